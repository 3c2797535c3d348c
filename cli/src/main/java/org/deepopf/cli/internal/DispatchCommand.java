package org.deepopf.cli.internal;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.loads.LoadFile;
import org.deepopf.engine.internal.loads.LoadRow;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The engine on files, with no Kafka. */
@Command(
    name = "dispatch",
    customSynopsis = "deepopf dispatch (--model DIR | --case CASE) [OPTIONS] [LOADS]",
    description = "Answers a file of load snapshots, without Kafka.",
    footer = {
      "",
      "Examples:",
      "  deepopf dispatch --case grid.m",
      "  deepopf dispatch --model out/grid loads.csv --format csv > results.csv"
    })
final class DispatchCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 1024;

  /** Snapshots go to a thread in batches of about so many buses, to spread the cost of that. */
  private static final int BUSES_PER_BATCH = 2048;

  private static final int MAX_BATCH = 32;

  private final Terminal terminal;

  @Parameters(
      arity = "0..1",
      paramLabel = "LOADS",
      description = LoadFileOptions.LOADS + " Default: the case's own loads.")
  private @Nullable Path loads;

  @Option(names = "--model", paramLabel = "DIR", description = "A bundle, as train writes it.")
  private @Nullable Path model;

  @Option(
      names = "--case",
      paramLabel = "CASE",
      description = "A MATPOWER case, to be solved exactly and with no model.")
  private @Nullable Path caseFile;

  @Option(names = "--format", paramLabel = "jsonl|csv", description = "Default: jsonl.")
  private Format format = Format.JSONL;

  @Option(
      names = "--after-outage",
      paramLabel = "ROW",
      description =
          "Gives angles and flows after this branch trips, or after the contingency with this"
              + " label.")
  private @Nullable String afterOutage;

  @Option(names = "--threads", paramLabel = "N", description = "Default: all cores.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin private SettingsOptions settingsOptions;
  @Mixin private SecurityOptions securityOptions;
  @Mixin private LoadFileOptions loadOptions;

  private enum Format {
    JSONL,
    CSV
  }

  DispatchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (threads < 1 || threads > MAX_THREADS) {
      throw OptionValues.invalid("--threads", "" + threads, "Give 1 to " + MAX_THREADS + ".");
    }
    Settings settings = settingsOptions.settings();
    GridSource source = source();
    Grid grid = source.grid();
    try (LoadFile file = loads == null ? null : loadOptions.open(loads);
        Engine engine = source.open(settings)) {

      var answerer =
          new RowAnswerer(
              source,
              engine,
              afterOutage == null
                  ? null
                  : new AfterOutage(afterOutage, engine, grid, source.security()));
      if (file == null) {
        var own = new LoadRow.Read("1", Instant.EPOCH, null, grid.ownLoads(), "the case's loads");
        answer(List.of(own), 1, answerer, grid);
      } else {
        // A pipe may pause after any row, and its answer must not wait for the next.
        int batch = Math.min(MAX_BATCH, 1 + BUSES_PER_BATCH / grid.buses().size());
        answer(file, file.isFile() ? batch : 1, answerer, grid);
      }
      int leftOut = engine.analyse(grid.ownLoads()).leftOut().size();
      if (leftOut > 0 && !securityOptions.hasFile()) {
        terminal.note(
            "Outages that would split an island are not checked: "
                + leftOut
                + ". inspect lists them.");
      }
      terminal.note(answerer.summary() + ".");
      return answerer.rejectedAny() ? Exit.REJECTED : Exit.OK;
    }
  }

  private GridSource source() {
    if (model != null && caseFile == null) {
      return GridSource.ofBundle(model, securityOptions);
    }
    if (caseFile != null && model == null) {
      return GridSource.ofCase(caseFile, securityOptions);
    }
    throw new InputException(
        "Give either --model DIR or --case CASE. See deepopf dispatch --help.");
  }

  private void answer(Iterable<LoadRow> rows, int batchSize, RowAnswerer answerer, Grid grid) {
    ResultFormat lines = start(grid);
    try (var writer = new OrderedWriter(terminal.results(), threads)) {
      var batch = new ArrayList<LoadRow>();
      Runnable submit =
          () -> {
            List<LoadRow> job = List.copyOf(batch);
            batch.clear();
            writer.submit(() -> lines.lines(job.stream().map(answerer::answer).toList()));
          };
      try {
        for (LoadRow row : rows) {
          batch.add(row);
          if (batch.size() == batchSize) {
            submit.run();
          }
        }
      } finally {
        if (!batch.isEmpty()) {
          submit.run(); // Also when the file turns out unusable: the rows before are answered.
        }
      }
    }
  }

  private ResultFormat start(Grid grid) {
    if (format == Format.JSONL) {
      return ResultFormat::jsonLines;
    }
    var csv = new ResultCsv(grid);
    terminal.println(csv.header());
    return csv;
  }
}
