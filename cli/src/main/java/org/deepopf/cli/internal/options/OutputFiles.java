package org.deepopf.cli.internal.options;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.deepopf.engine.InputException;

/** Checks where a long command will write, before it starts. */
public final class OutputFiles {
  private OutputFiles() {}

  /** Makes a file's folder, and refuses a file that cannot be written. */
  public static void prepare(String option, Path file) {
    Path folder = file.toAbsolutePath().getParent();
    try {
      if (folder != null && !Files.isDirectory(file)) {
        Files.createDirectories(folder);
        if (Files.isWritable(Files.exists(file) ? file : folder)) {
          return;
        }
      }
    } catch (IOException e) {
      throw new InputException(
          "Cannot make the folder of " + file + ". Give another " + option + ".", e);
    }
    throw new InputException(
        file + " is a folder or cannot be written. Give another " + option + ".");
  }
}
