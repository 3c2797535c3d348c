package org.deepopf.engine;

/** The last step that set a dispatch's outputs. */
public enum DispatchPath {
  /** The network's prediction, balanced. */
  PREDICTED,
  /** The secure dispatch nearest to the prediction, in the ℓ1 norm. */
  PROJECTED,
  /** An optimiser's result. */
  SOLVED
}
