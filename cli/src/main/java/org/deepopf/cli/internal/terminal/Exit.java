package org.deepopf.cli.internal.terminal;

/** The exit codes of every command. */
public final class Exit {
  /** Every snapshot was answered, whatever its status. */
  public static final int OK = 0;

  /** Some snapshots were rejected. */
  public static final int REJECTED = 1;

  /** The call or a file is unusable. */
  public static final int UNUSABLE = 2;

  private Exit() {}
}
