package org.deepopf.export.internal.data;

/** Is told how far a long job has come. Steps may come from several threads. */
public interface Progress {
  /** Shows nothing. */
  Progress NONE = new Progress() {};

  /** A stage of so many steps begins, and the one before it ends. */
  default void begin(String stage, long steps) {}

  /** One step is done. */
  default void step() {}
}
