package org.deepopf.engine;

/**
 * Every solver gave up on a snapshot. The snapshot is valid, so the fault is the engine's. It is an
 * {@link InputException} so that a caller who goes on after those goes on after this too.
 */
public final class SolverException extends InputException {
  private static final long serialVersionUID = 1L;

  /** The error, with a message for a user. */
  public SolverException() {
    super(
        "Every solver gave up on this snapshot, so there is no dispatch to publish. The snapshot is"
            + " valid, and the fault is DeepOPF's. Please report it, with the case and the"
            + " snapshot.");
  }
}
