package org.deepopf.cli.internal.dispatch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.deepopf.cli.internal.options.GridSource;
import org.deepopf.cli.internal.options.LoadFileOptions;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.options.SecurityOptions;
import org.deepopf.cli.internal.options.SettingsOptions;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Branch;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.text.Caveats;
import org.deepopf.grid.internal.text.CsvNumbers;
import org.deepopf.grid.internal.text.NameIndex;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.results.FileDispatch;
import org.deepopf.series.internal.results.ResultCsv;
import org.deepopf.series.internal.results.ResultFormat;
import org.deepopf.series.internal.results.RowAnswerer;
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
public final class DispatchCommand implements Callable<Integer> {
  private static final int MAX_THREADS = 1024;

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
      description = "A case (.m, .mat or .raw), to be solved exactly and with no model.")
  private @Nullable Path caseFile;

  @Option(names = "--format", paramLabel = "jsonl|csv", description = "Default: jsonl.")
  private Format format = Format.JSONL;

  @Option(
      names = "--names",
      description = "Adds the names of units, buses and branches to the headings of the CSV.")
  private boolean withNames;

  @Option(
      names = "--after-outage",
      paramLabel = "ROW",
      description =
          "Gives angles and flows after this branch trips, or after the contingency with this"
              + " label.")
  private @Nullable String afterOutage;

  @Option(
      names = "--follow",
      description =
          "Simulates ramps: each snapshot starts from the set-points of the one before, and has the"
              + " time between the two to move.")
  private boolean follow;

  @Option(names = "--threads", paramLabel = "N", description = "Default: all cores.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin private SettingsOptions settingsOptions;
  @Mixin private SecurityOptions securityOptions;
  @Mixin private LoadFileOptions loadOptions;

  private enum Format {
    JSONL,
    CSV
  }

  public DispatchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (threads < 1 || threads > MAX_THREADS) {
      throw OptionValues.invalid("--threads", "" + threads, "Give 1 to " + MAX_THREADS + ".");
    }
    if (loads == null) {
      loadOptions.refuseWithoutFile();
    }
    if (withNames && format != Format.CSV) {
      throw new InputException("--names adds to the headings of a table. Give --format csv.");
    }
    Settings settings = settingsOptions.settings();
    GridSource source = GridSource.of("dispatch", model, caseFile, securityOptions);
    Caveats.of(source.grid(), source.security()).forEach(terminal::note);
    try (LoadFile file = loads == null ? null : loadOptions.open(loads, source.grid());
        Dispatcher dispatcher = source.open(settings)) {
      var answerer =
          new RowAnswerer(
              dispatcher,
              source.gridId(),
              source.bundle() == null,
              afterOutage == null ? null : contingency(afterOutage, source));
      if (follow) {
        answerer.follow();
      }
      ResultFormat lines =
          format == Format.CSV
              ? new ResultCsv(source.grid(), source.security(), withNames)
              : new ResultJson(dispatcher, follow);
      var run = new FileDispatch(answerer, lines, terminal.results(), threads);
      if (file == null) {
        run.answerOwnLoads();
      } else {
        run.answer(file);
      }
      answerer.summary().lines().forEach(terminal::note);
      return answerer.summary().rejectedAny() ? Exit.REJECTED : Exit.OK;
    }
  }

  /** Reads --after-outage: a branch's row or name, or the label of one of the contingencies. */
  private static Contingency contingency(String rowOrLabel, GridSource source) {
    List<Branch> branches = source.grid().branches();
    boolean isLabel =
        CsvNumbers.whole(rowOrLabel) < 0
            && source.security().contingencies().stream()
                .anyMatch(it -> it.label().equals(rowOrLabel));
    int row =
        isLabel
            ? -1
            : new NameIndex(source.grid())
                .find(
                    GridNames.Kind.BRANCH,
                    rowOrLabel,
                    it -> new InputException("--after-outage: " + it));
    if (row >= 1 && row <= branches.size() && branches.get(row - 1).inService()) {
      return Contingency.ofBranch(row);
    }
    String remedy =
        "Give the row of a branch in service, from 1 to %d, or the label of a contingency."
            .formatted(branches.size());
    return source.security().contingencies().stream()
        .filter(it -> it.label().equals(rowOrLabel))
        .findFirst()
        .orElseThrow(() -> OptionValues.invalid("--after-outage", rowOrLabel, remedy));
  }
}
