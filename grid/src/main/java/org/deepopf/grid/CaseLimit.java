package org.deepopf.grid;

import java.util.Locale;

/**
 * A kind of limit that a case can hold, and that a dispatch ignores unless its {@link Security}
 * enforces it.
 */
public enum CaseLimit {
  /** Limits on the difference between the angles at a branch's ends. */
  ANGLES,
  /** Limits on sums of flows. */
  INTERFACES,
  /** Requirements for reserve in zones. */
  RESERVES,
  /** The ranges of DC lines, each of which is otherwise held at its scheduled transfer. */
  DCLINES,
  /** Any of the first three, in a bundle of format 1, which does not record them. */
  UNKNOWN;

  /** Returns the name that events and files give it. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
