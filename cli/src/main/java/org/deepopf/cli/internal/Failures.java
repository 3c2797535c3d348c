package org.deepopf.cli.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.StandardOutput;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cluster.internal.ClusterException;
import org.deepopf.engine.InputException;
import org.deepopf.schemas.RegistryException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever ends a command into one line and an exit code. */
final class Failures {
  private static final int MAX_CAUSES = 20;

  /** Exceptions whose messages are written for users. */
  private static final List<Class<? extends Exception>> EXPLAINED =
      List.of(InputException.class, ClusterException.class, RegistryException.class);

  private Failures() {}

  /** Returns the level asked for in DEEPOPF_LOG, which also turns on stack traces. */
  static Optional<String> logLevel() {
    return Optional.ofNullable(System.getenv("DEEPOPF_LOG")).filter(level -> !level.isBlank());
  }

  static int reportUsage(ParameterException e, Terminal terminal) {
    String message = String.valueOf(e.getMessage()).replaceFirst("^Error: ", "");
    List<String> near =
        e instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
    terminal.note(
        "%s%s%s See %s --help."
            .formatted(
                message,
                message.endsWith(".") ? "" : ".",
                near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?",
                e.getCommandLine().getCommandSpec().qualifiedName()));
    return Exit.UNUSABLE;
  }

  static int report(Throwable failure, Terminal terminal) {
    List<Throwable> causes =
        Stream.iterate(failure, it -> it != null, Throwable::getCause).limit(MAX_CAUSES).toList();
    if (causes.stream().anyMatch(StandardOutput.ReaderLeft.class::isInstance)) {
      return Exit.OK;
    }
    terminal.note(explain(causes));
    if (logLevel().isPresent()) {
      failure.printStackTrace(terminal.err());
    }
    return Exit.UNUSABLE;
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
