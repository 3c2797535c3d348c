package org.deepopf.cli.internal;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Locale;
import org.deepopf.cli.internal.dispatch.DispatchCommand;
import org.deepopf.cli.internal.dispatch.InspectCommand;
import org.deepopf.cli.internal.explain.ExplainCommand;
import org.deepopf.cli.internal.kafka.FeedCommand;
import org.deepopf.cli.internal.kafka.LocalCommand;
import org.deepopf.cli.internal.kafka.ReplayCommand;
import org.deepopf.cli.internal.kafka.RunCommand;
import org.deepopf.cli.internal.kafka.TailCommand;
import org.deepopf.cli.internal.lab.BenchCommand;
import org.deepopf.cli.internal.lab.DemoCommand;
import org.deepopf.cli.internal.lab.DemoGridCommand;
import org.deepopf.cli.internal.lab.StudyCommand;
import org.deepopf.cli.internal.options.NamedFiles;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cli.internal.training.EvaluateCommand;
import org.deepopf.cli.internal.training.SimulateCommand;
import org.deepopf.cli.internal.training.TrainCommand;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.InputException;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.IFactory;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/**
 * The {@code deepopf} command. A subcommand is a {@code Callable<Integer>} that returns an {@link
 * Exit} code. It, or a mixin, is handed the {@link Terminal} if its constructor takes one.
 */
@Command(
    name = "deepopf",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    description = "Secure, least-cost generator set-points from a stream of load snapshots.",
    subcommands = {
      DemoCommand.class,
      TrainCommand.class,
      DispatchCommand.class,
      ExplainCommand.class,
      LocalCommand.class,
      RunCommand.class,
      FeedCommand.class,
      TailCommand.class,
      ReplayCommand.class,
      InspectCommand.class,
      SimulateCommand.class,
      EvaluateCommand.class,
      StudyCommand.class,
      BenchCommand.class,
      DemoGridCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Main {
  private Main() {}

  /** Runs a command on the process's own streams, and exits with its code. */
  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    Failures.logLevel()
        .ifPresent(
            level -> {
              System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", level);
              System.setProperty("org.slf4j.simpleLogger.log.org.deepopf", level);
            });
    System.exit(run(Terminal.ofProcess(), args));
  }

  /** Runs a command, and returns its exit code. */
  static int run(Terminal terminal, String... args) {
    int code = exitCode(terminal, args);
    terminal.settleFiles(code);
    return code;
  }

  private static int exitCode(Terminal terminal, String... args) {
    try {
      int code =
          commandLine(terminal)
              .setErr(terminal.err())
              .setExpandAtFiles(false)
              .setCaseInsensitiveEnumValuesAllowed(true)
              .setExecutionStrategy(parsed -> execute(parsed, terminal))
              .setParameterExceptionHandler(
                  (e, unused) -> {
                    terminal.note(UsageErrors.explain(e, List.of(args)));
                    return Exit.UNUSABLE;
                  })
              .setExecutionExceptionHandler(
                  (e, command, parsed) ->
                      Failures.report(e, terminal, NamedFiles.of(command.getCommandSpec())))
              .execute(args);
      terminal.flush();
      return code;
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      return Failures.report(e, terminal, NamedFiles.NONE);
    }
  }

  static CommandLine commandLine(Terminal terminal) {
    CommandLine root = new CommandLine(new Main(), factory(terminal));
    var completion = new CommandLine(new AutoComplete.GenerateCompletion());
    completion
        .getCommandSpec()
        .usageMessage()
        .description(
            "Prints the completion script for bash and zsh.", "  source <(deepopf completion)");
    return root.addSubcommand("completion", completion);
  }

  private static int execute(ParseResult parsed, Terminal terminal) {
    CommandLine root = parsed.commandSpec().commandLine();
    if (parsed.hasSubcommand()
        && !parsed.isUsageHelpRequested()
        && !parsed.isVersionHelpRequested()
        && !parsed.subcommand().isUsageHelpRequested()) {
      UsageErrors.refuseUnknownOption(
          parsed.subcommand().commandSpec().commandLine(), parsed.originalArgs());
    }
    var help = new StringWriter();
    root.setOut(new PrintWriter(help));
    Integer helped = CommandLine.executeHelpRequest(parsed);
    if (helped == null && !parsed.hasSubcommand()) {
      root.usage(terminal.err());
      return Exit.UNUSABLE;
    }
    if (helped == null) {
      CommandSpec command = parsed.subcommand().commandSpec();
      try {
        NamedFiles.of(command).refuseOverwriting();
      } catch (InputException e) {
        throw new ExecutionException(root, "An output is refused.", e);
      }
      terminal.guardResults();
    }
    int code = helped == null ? new CommandLine.RunLast().execute(parsed) : helped;
    try {
      terminal.print(help.toString());
    } catch (UncheckedIOException e) {
      throw new ExecutionException(root, "The help cannot be printed.", e);
    }
    return code;
  }

  private static IFactory factory(Terminal terminal) {
    return new IFactory() {
      @Override
      public <T> T create(Class<T> type) throws Exception {
        Constructor<T> constructor;
        try {
          constructor = type.getDeclaredConstructor(Terminal.class);
        } catch (NoSuchMethodException e) {
          return CommandLine.defaultFactory().create(type);
        }
        return constructor.newInstance(terminal);
      }
    };
  }

  /** The version that the build wrote down. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"deepopf " + Dispatcher.release()};
    }
  }
}
