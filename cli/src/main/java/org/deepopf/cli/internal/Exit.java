package org.deepopf.cli.internal;

/** The exit codes of every command. */
final class Exit {
  /** Every snapshot was answered, whatever its status. */
  static final int OK = 0;

  /** Some snapshots were rejected. */
  static final int REJECTED = 1;

  /** The call or a file is unusable. */
  static final int UNUSABLE = 2;

  private Exit() {}
}
