package org.deepopf.cli.internal.lab;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.deepopf.cli.internal.options.OutputFiles;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cli.internal.terminal.TerminalProgress;
import org.deepopf.lab.internal.study.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code deepopf study}. */
@Command(
    name = "study",
    description = {
      "Reruns the experiments of the DeepOPF paper.",
      "Trained networks are kept, so a second run resumes, and measures everything again."
    },
    footer = {"", "Example:", "  deepopf study cases/ --out out/study"})
public final class StudyCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "CASES",
      description =
          "A folder with case30.m, case57.m, case118.m, case300.m, case118-light.m and"
              + " case118-heavy.m, or some of them.")
  private Path cases;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the trained networks are kept. Default: out/study.")
  private Path out = Path.of("out", "study");

  @Option(
      names = "--page",
      paramLabel = "FILE",
      description = "The Markdown page to write, with its plots beside it. Default: DIR/study.md.")
  private @Nullable Path page;

  @Option(names = "--quick", description = "Tries the machinery on few samples and epochs.")
  private boolean quick;

  public StudyCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Path file = page == null ? out.resolve("study.md") : page;
    String table;
    try (var progress = new TerminalProgress(terminal)) {
      var study = new Study(cases, out, quick, progress);
      study
          .missingCases()
          .forEach(it -> terminal.note("Left out: there is no " + cases.resolve(it)));
      OutputFiles.prepare("--page", file);
      table = study.run(file);
    }
    terminal.print(table);
    terminal.note("Wrote " + file + ".");
    return Exit.OK;
  }
}
