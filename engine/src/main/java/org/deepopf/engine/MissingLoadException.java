package org.deepopf.engine;

/** A snapshot leaves out a bus that has load in the case, under {@link MissingLoads#REJECT}. */
public final class MissingLoadException extends InputException {
  private static final long serialVersionUID = 1L;

  private final int bus;

  /** An error about the bus with this number. */
  public MissingLoadException(int bus) {
    super(
        "Bus "
            + bus
            + " has load in the case but none in the snapshot. Add it, or fill such buses in with"
            + " Settings.withMissingLoads.");
    this.bus = bus;
  }

  /** Returns the number of the first bus that is left out. */
  public int bus() {
    return bus;
  }
}
