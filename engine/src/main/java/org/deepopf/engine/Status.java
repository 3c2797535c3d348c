package org.deepopf.engine;

/** What a dispatch achieves, from best to worst. */
public enum Status {
  /** Load is met and every rating holds, in the intact grid and after each contingency. */
  SECURE,
  /**
   * Load is met, but a limit is passed, or a loss is left uncovered. A limit is passed only if no
   * dispatch keeps them all, or if it is soft.
   */
  OVERLOADED,
  /** An island's load lies outside the range of its units. */
  UNBALANCED
}
