package org.deepopf.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** A process of the command, with all that it prints in a file. */
record Spawned(Process process, Path log) implements AutoCloseable {
  static Spawned start(Path folder, Object... args) throws IOException {
    return start(folder, Run.process(args));
  }

  static Spawned start(Path folder, ProcessBuilder command) throws IOException {
    Path log = Files.createTempFile(folder, "process", ".log");
    return new Spawned(command.redirectErrorStream(true).redirectOutput(log.toFile()).start(), log);
  }

  /**
   * Returns the first line that holds the text, for as long as it takes while the process lives.
   */
  String awaitLine(String text) throws IOException, InterruptedException {
    while (true) {
      boolean alive = process.isAlive();
      Optional<String> line = output().lines().filter(it -> it.contains(text)).findFirst();
      if (line.isPresent()) {
        return line.get();
      }
      if (!alive) {
        throw new AssertionError("The process ended before it said " + text + ": " + output());
      }
      Thread.sleep(50);
    }
  }

  String output() throws IOException {
    return Files.readString(log);
  }

  /** Ends it as kill -9 does. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
