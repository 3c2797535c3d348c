package org.deepopf.cli.internal.lab;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.deepopf.cli.internal.options.OutputFiles;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cli.internal.terminal.TerminalProgress;
import org.deepopf.engine.InputException;
import org.deepopf.lab.internal.cases.StudyCases;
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
    customSynopsis = "deepopf study (CASES | --pglib DIR --matpower DIR) [OPTIONS]",
    footer = {
      "",
      "Example:",
      "  deepopf study --pglib pglib-opf --matpower matpower --out out/study"
    })
public final class StudyCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      arity = "0..1",
      paramLabel = "CASES",
      description =
          "A folder with case30.m, case57.m, case118.m, case300.m, case118-light.m and"
              + " case118-heavy.m, or some of them.")
  private @Nullable Path cases;

  @Option(
      names = "--pglib",
      paramLabel = "DIR",
      description =
          "PGLib-OPF v19.05. The cases are built from it and --matpower, into the folder cases of"
              + " --out.")
  private @Nullable Path pglib;

  @Option(names = "--matpower", paramLabel = "DIR", description = "MATPOWER, or its data folder.")
  private @Nullable Path matpower;

  @Option(names = "--cases-only", description = "Stops once the cases are built.")
  private boolean casesOnly;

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
  public Integer call() throws IOException {
    if (cases != null && pglib == null && matpower == null && !casesOnly) {
      study(cases);
    } else if (cases == null && pglib != null && matpower != null) {
      Path built = out.resolve("cases");
      new StudyCases(pglib, matpower).writeTo(built);
      terminal.note("Wrote the six cases to " + built + ".");
      if (!casesOnly) {
        study(built);
      }
    } else {
      throw new InputException(
          "Give either CASES, or --pglib and --matpower, which --cases-only needs. See deepopf"
              + " study --help.");
    }
    return Exit.OK;
  }

  private void study(Path folder) {
    Path file = page == null ? out.resolve("study.md") : page;
    String table;
    try (var progress = new TerminalProgress(terminal)) {
      var study = new Study(folder, out, quick, progress);
      study
          .missingCases()
          .forEach(it -> terminal.note("Left out: there is no " + folder.resolve(it)));
      OutputFiles.prepare("--page", file);
      table = study.run(file);
    }
    terminal.print(table);
    terminal.note("Wrote " + file + ".");
  }
}
