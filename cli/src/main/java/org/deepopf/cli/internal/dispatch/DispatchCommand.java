package org.deepopf.cli.internal.dispatch;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.deepopf.cli.internal.options.GridSource;
import org.deepopf.cli.internal.options.LoadFileOptions;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.options.RollingOptions;
import org.deepopf.cli.internal.options.SecurityOptions;
import org.deepopf.cli.internal.options.SettingsOptions;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Storage;
import org.deepopf.grid.Branch;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.messages.Caveats;
import org.deepopf.grid.internal.table.CsvNumbers;
import org.deepopf.grid.internal.table.NameIndex;
import org.deepopf.reports.internal.results.FileDispatch;
import org.deepopf.reports.internal.results.ResultFormat;
import org.deepopf.reports.internal.results.RowAnswerer;
import org.deepopf.reports.internal.results.RowResult;
import org.deepopf.reports.internal.sections.RunReport;
import org.deepopf.reports.internal.totals.RunRecord;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.LoadRow;
import org.deepopf.series.internal.loads.Rolling;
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
      "  deepopf dispatch --model out/grid loads.csv --out results.csv --report run.html",
      "  deepopf dispatch --case grid.m loads.csv --look-ahead 12 --storage stores.csv"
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

  @Mixin private DispatchOutputs outputs;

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

  @Mixin private RollingOptions rollingOptions;

  @Option(names = "--threads", paramLabel = "N", description = "Default: all cores.")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin private SettingsOptions settingsOptions;
  @Mixin private SecurityOptions securityOptions;
  @Mixin private LoadFileOptions loadOptions;

  public DispatchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    OptionValues.checkRange("--threads", threads, 1, MAX_THREADS);
    if (loads == null) {
      loadOptions.refuseWithoutFile();
    }
    outputs.check(afterOutage != null);

    GridSource source = GridSource.of("dispatch", model, caseFile, securityOptions);
    Settings settings = settingsOptions.settings(source.gridId(), source.grid());
    if (source.bundle() != null) {
      settingsOptions.noteForBundle(terminal::note);
    }
    if (!outputs.showsSummary()) {
      Caveats.of(source.grid(), source.security()).forEach(terminal::note);
    }
    try (LoadFile file = loads == null ? null : loadOptions.open(loads, source.grid());
        Dispatcher dispatcher = source.open(settings)) {
      var answerer =
          new RowAnswerer(
              dispatcher,
              source.gridId(),
              source.bundle() == null,
              afterOutage == null ? null : contingency(afterOutage, source));
      Rolling rolling = rollingOptions.rolling(loads, loadOptions, source.grid(), settings);
      if (rolling != null) {
        answerer.roll(rolling);
      } else if (follow) {
        answerer.follow();
      }
      try (OutputStream results = outputs.open()) {
        ResultFormat lines =
            outputs.lines(dispatcher, ownSettings(rolling), () -> firstStores(file, rolling));
        if (outputs.sumsUp()) {
          try (var run = new RunRecord(dispatcher)) {
            answer(file, answerer, lines, results, run);
            run.finish();
            outputs.sumUp(
                new RunReport(source.gridId(), dispatcher, run, answerer.summary(), file == null),
                results);
          }
        } else {
          answer(file, answerer, lines, results, result -> {});
        }
      }
      if (!outputs.showsSummary()) {
        answerer.summary().lines().forEach(terminal::note);
      }
      return answerer.summary().rejectedAny() ? Exit.REJECTED : Exit.OK;
    }
  }

  private Map<String, String> ownSettings(@Nullable Rolling rolling) {
    Map<String, String> settings = new LinkedHashMap<>();
    if (follow || rolling != null) {
      settings.put("follow", "true");
    }
    if (rolling != null && rolling.lookAhead() != null) {
      settings.put("lookAhead", rolling.lookAhead().toString());
    }
    return settings;
  }

  /** Returns the stores that are known before the first result. */
  private static List<Storage> firstStores(@Nullable LoadFile file, @Nullable Rolling rolling) {
    List<Storage> stores = new ArrayList<>(rolling == null ? List.of() : rolling.stores());
    if (file != null && file.peek() instanceof LoadRow.Read first) {
      stores.addAll(first.snapshot().storage());
    }
    return stores;
  }

  private void answer(
      @Nullable LoadFile file,
      RowAnswerer answerer,
      ResultFormat lines,
      OutputStream results,
      Consumer<RowResult> listener)
      throws IOException {
    if (file == null) {
      new FileDispatch(answerer, lines, results, listener, threads).answerOwnLoads();
    } else if (file.isFile() && terminal.watched() && !outputs.scrolls()) {
      try (var progress = new FileProgress(terminal, loadOptions.opened())) {
        new FileDispatch(answerer, lines, results, listener.andThen(progress), threads)
            .answer(file);
      }
    } else {
      if (outputs.showsSummary() && !file.isFile()) {
        terminal.note(
            "The summary follows once the input ends. --format jsonl prints results as they come.");
      }
      new FileDispatch(answerer, lines, results, listener, threads).answer(file);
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
