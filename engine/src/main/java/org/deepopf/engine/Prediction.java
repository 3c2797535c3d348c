package org.deepopf.engine;

/**
 * A snapshot between two steps of a {@link Dispatcher}. It holds no native memory, so it may be
 * dropped or handed to another thread. Only the engine implements this interface.
 */
public interface Prediction {
  /** Returns whether the prediction kept every limit as it came. Without a model it never is. */
  boolean feasible();
}
