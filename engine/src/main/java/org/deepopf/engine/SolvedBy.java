package org.deepopf.engine;

import java.util.Locale;

/** What refined a dispatch. */
public enum SolvedBy {
  /** Nothing did: the prediction, or its projection, was published. */
  NONE,
  /** DeepOPF's own solver. */
  OWN,
  /** HiGHS, after DeepOPF's own solver gave up. That can take a thousand times as long. */
  HIGHS;

  private final String id = name().toLowerCase(Locale.ROOT);

  /** Returns the word by which audits and metrics name it. */
  public String id() {
    return id;
  }
}
