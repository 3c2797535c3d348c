package org.deepopf.cli.internal.terminal;

import java.io.IOException;
import java.util.regex.Pattern;

/** A write that failed, with a message for the user that names the file. */
public final class WriteFailure extends IOException {
  private static final long serialVersionUID = 1L;

  /** Java gives no error number. These are the words of Linux, macOS and Windows. */
  private static final Pattern FULL =
      Pattern.compile("(?i)no space left|quota exceeded|not enough space");

  /**
   * Explains a failure.
   *
   * @param file what was being written
   * @param elsewhere how to write somewhere else, as in "give another --out"
   */
  public WriteFailure(String file, String elsewhere, IOException cause) {
    super(
        isFullDisk(cause)
            ? "Cannot write all of %s: its disk is full. Free some space, or %s."
                .formatted(file, elsewhere)
            : "Cannot write all of %s: %s. Check its disk and permissions, or %s."
                .formatted(file, cause.getMessage(), elsewhere),
        cause);
  }

  /** Returns whether a failure is the system's word that a disk, or a quota on it, is full. */
  public static boolean isFullDisk(Throwable failure) {
    return failure instanceof IOException
        && FULL.matcher(String.valueOf(failure.getMessage())).find();
  }
}
