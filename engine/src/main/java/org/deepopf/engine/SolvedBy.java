package org.deepopf.engine;

/** What refined a dispatch. */
public enum SolvedBy {
  /** Nothing did: the prediction, or its projection, was published. */
  NONE,
  /** DeepOPF's own solver. */
  OWN,
  /** HiGHS, after DeepOPF's own solver gave up. That can take a thousand times as long. */
  HIGHS
}
