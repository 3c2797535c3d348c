package org.deepopf.engine;

/** What to do when a snapshot leaves out a bus that has load in the case. */
public enum MissingLoads {
  /** Refuse the snapshot. */
  REJECT,
  /** Use the load of the case. */
  CASE,
  /** Use no load. */
  ZERO
}
