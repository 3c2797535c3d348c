package org.deepopf.cli.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.cli.internal.options.NamedFiles;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.StandardOutput;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cli.internal.terminal.WriteFailure;
import org.deepopf.cluster.internal.ClusterException;
import org.deepopf.engine.InputException;
import org.deepopf.schemas.RegistryException;

/** Turns whatever ends a command into one line and an exit code. */
final class Failures {
  private static final int MAX_CAUSES = 20;

  /** Exceptions whose messages are written for users. */
  private static final List<Class<? extends Exception>> EXPLAINED =
      List.of(
          InputException.class,
          ClusterException.class,
          RegistryException.class,
          WriteFailure.class);

  private Failures() {}

  /** Returns the level asked for in DEEPOPF_LOG, which also turns on stack traces. */
  static Optional<String> logLevel() {
    return Optional.ofNullable(System.getenv("DEEPOPF_LOG")).filter(level -> !level.isBlank());
  }

  static int report(Throwable failure, Terminal terminal, NamedFiles files) {
    List<Throwable> causes =
        Stream.iterate(failure, it -> it != null, Throwable::getCause).limit(MAX_CAUSES).toList();
    if (causes.stream().anyMatch(StandardOutput.ReaderLeft.class::isInstance)) {
      return Exit.OK;
    }
    terminal.note(fullDisk(causes, files.outputs()).orElseGet(() -> explain(causes)));
    if (logLevel().isPresent()) {
      failure.printStackTrace(terminal.err());
    }
    return Exit.UNUSABLE;
  }

  /** Names the outputs that a full disk may have stopped, where the writer has not done so. */
  private static Optional<String> fullDisk(List<Throwable> causes, Map<String, Path> outputs) {
    Optional<Throwable> full = causes.stream().filter(WriteFailure::isFullDisk).findFirst();
    if (full.isEmpty() || causes.stream().anyMatch(WriteFailure.class::isInstance)) {
      return Optional.empty();
    }
    String said = causes.stream().map(Throwable::getMessage).toList().toString();
    Map<String, Path> named = new LinkedHashMap<>(outputs);
    named.values().removeIf(file -> !said.contains(file.toString()));
    Map<String, Path> suspects = named.isEmpty() ? outputs : named;
    if (suspects.isEmpty()) {
      suspects =
          Map.of("-Djava.io.tmpdir in JAVA_OPTS", Path.of(System.getProperty("java.io.tmpdir")));
    }
    return Optional.ofNullable(
        new WriteFailure(
                suspects.values().stream().map(Path::toString).collect(Collectors.joining(" or ")),
                "give another " + String.join(" or ", suspects.keySet()),
                (IOException) full.get())
            .getMessage());
  }

  private static String explain(List<Throwable> causes) {
    for (Throwable cause : causes) {
      if (EXPLAINED.stream().anyMatch(type -> type.isInstance(cause))) {
        return String.valueOf(cause.getMessage());
      }
      if (cause instanceof OutOfMemoryError) {
        return "Out of memory, with a heap of %d MB. Allow more, as in JAVA_OPTS=-Xmx8g."
            .formatted(Runtime.getRuntime().maxMemory() >> 20);
      }
      if (cause instanceof UnsatisfiedLinkError) {
        return "A native library cannot be loaded (%s). Check that this platform is supported, and that JAVA_OPTS=-Djava.io.tmpdir=DIR names a folder where programs may run."
            .formatted(cause.getMessage());
      }
    }
    Throwable first = causes.get(0);
    Throwable root = causes.get(causes.size() - 1);
    return first instanceof IOException || first instanceof UncheckedIOException
        ? "Input or output failed: %s (%s)."
            .formatted(root.getMessage(), root.getClass().getSimpleName())
        : "Unexpected failure: " + root + ". Run again with DEEPOPF_LOG=warn for the details.";
  }
}
