package org.deepopf.cli.internal.lab;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.deepopf.cli.internal.options.GridSource;
import org.deepopf.cli.internal.options.LoadFileOptions;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.options.RollingOptions;
import org.deepopf.cli.internal.options.SecurityOptions;
import org.deepopf.cli.internal.options.SettingsOptions;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cli.internal.terminal.TerminalProgress;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.messages.Caveats;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.lab.internal.bench.Bench;
import org.deepopf.lab.internal.bench.BenchReport;
import org.deepopf.lab.internal.bench.FeedBench;
import org.deepopf.lab.internal.bench.HorizonBench;
import org.deepopf.lab.internal.bench.Timed;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.series.internal.loads.LoadRow;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code deepopf bench}. */
@Command(
    name = "bench",
    customSynopsis = {
      "deepopf bench --model DIR [OPTIONS]",
      "       deepopf bench (--model DIR | --case CASE) [OPTIONS] LOADS"
    },
    description = {
      "Measures speed against HiGHS, on one thread: on fresh samples from a bundle's range, or on a"
          + " file of snapshots, in its order and shuffled. On a file, a bundle is also timed"
          + " against no model. Snapshots that look ahead or have stores are timed exactly, in"
          + " order, and also against their intervals apart.",
      "Exits with 1 if the solvers' costs do not agree."
    },
    footer = {
      "",
      "Examples:",
      "  deepopf bench --model out/grid --format json",
      "  deepopf bench --case grid.m week.jsonl",
      "  deepopf bench --case grid.m --look-ahead 11 day.jsonl"
    })
public final class BenchCommand implements Callable<Integer> {
  private static final int MOST_SAMPLES = 200_000;
  private static final int MOST_WARM_UP_SECONDS = 600;

  private final Terminal terminal;

  @Parameters(arity = "0..1", paramLabel = "LOADS", description = LoadFileOptions.LOADS)
  private @Nullable Path loads;

  @Option(names = "--model", paramLabel = "DIR", description = "A bundle.")
  private @Nullable Path model;

  @Option(
      names = "--case",
      paramLabel = "CASE",
      description = "With LOADS: a case, to be solved exactly and with no model.")
  private @Nullable Path caseFile;

  @Option(names = "--format", paramLabel = "text|json", description = "Default: text.")
  private Format format = Format.TEXT;

  @Option(
      names = "--samples",
      paramLabel = "N",
      description =
          "How many fresh samples, or how many of the first snapshots of LOADS. Default: 5000, or"
              + " 200 from 1,000 buses, or all of LOADS.")
  private @Nullable Integer samples;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the samples, or the shuffle. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description =
          "About how long each contender is warmed up and tuned before it is timed. Default: 8.")
  private int warmUpSeconds = 8;

  @Option(
      names = "--follow",
      description =
          "With LOADS: each snapshot ramps from our set-points for the one before, for every"
              + " contender.")
  private boolean follow;

  @Option(
      names = "--in-order",
      description =
          "With LOADS: leaves out the shuffled pass, which is slow where the topology changes.")
  private boolean inOrder;

  @Mixin private RollingOptions rollingOptions;
  @Mixin private StreamBenchOptions stream;
  @Mixin private SettingsOptions settingsOptions;
  @Mixin private SecurityOptions securityOptions;
  @Mixin private LoadFileOptions loadOptions;

  enum Format {
    TEXT,
    JSON
  }

  public BenchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    if (samples != null) {
      OptionValues.checkRange("--samples", samples, 1, MOST_SAMPLES);
    }
    OptionValues.checkRange("--warm-up", warmUpSeconds, 0, MOST_WARM_UP_SECONDS);
    if (loads == null) {
      loadOptions.refuseWithoutFile();
    }
    GridSource source = GridSource.of("bench", model, caseFile, securityOptions);
    Settings settings = settingsOptions.settings(source.gridId(), source.grid());
    if (rollingOptions.given() && (loads == null || stream.asked())) {
      throw new InputException(
          "--look-ahead and --storage roll through a file. Give LOADS, and leave out --stream.");
    }
    if (stream.asked()) {
      if (follow) {
        throw new InputException("--stream sends the snapshots as they are. Leave out --follow.");
      }
      return stream.run(
          source,
          settings,
          loads == null ? List.of() : read(loads, source.grid()),
          format == Format.JSON,
          terminal);
    }
    if (loads != null) {
      return timeFile(source, settings, loads);
    }
    Bundle bundle = source.bundle();
    if (bundle == null || settingsOptions.given() || follow || inOrder) {
      throw new InputException(
          "--case, --follow, --in-order, --max-gap and the other settings apply to a file of"
              + " snapshots. Give LOADS, or leave them out.");
    }
    return timeSamples(bundle);
  }

  private List<Snapshot> read(Path path, Grid grid) throws IOException {
    List<Snapshot> feed = new ArrayList<>();
    try (LoadFile file = loadOptions.open(path, grid)) {
      for (var rows = file.iterator();
          rows.hasNext() && (samples == null || feed.size() < samples); ) {
        LoadRow row = rows.next();
        if (row instanceof LoadRow.Rejected rejected) {
          throw new InputException(rejected.reason());
        }
        feed.add(((LoadRow.Read) row).snapshot());
      }
    }
    if (feed.isEmpty()) {
      throw Messages.inFile(path.toString(), "this holds no snapshot. Give a file that does.");
    }
    return feed;
  }

  private int timeSamples(Bundle bundle) throws IOException {
    int usual = bundle.grid().buses().size() < 1000 ? 5000 : 200;
    BenchReport report;
    try (TerminalProgress progress = new TerminalProgress(terminal)) {
      report =
          new Bench(
                  bundle,
                  samples == null ? usual : samples,
                  seed,
                  Duration.ofSeconds(warmUpSeconds),
                  progress)
              .run();
    }
    return print(report);
  }

  private int timeFile(GridSource source, Settings settings, Path path) throws IOException {

    if (settings.maxGap().isEmpty()) {
      throw OptionValues.invalid("--max-gap", "off", "Give a gap that both solvers can prove.");
    }
    Caveats.of(source.grid(), source.security()).forEach(terminal::note);
    Duration warmUp = Duration.ofSeconds(warmUpSeconds);
    Timed report;
    try (LoadFile file = loadOptions.open(path, source.grid());
        TerminalProgress progress = new TerminalProgress(terminal)) {
      var bench =
          new FeedBench(
              source.grid(), source.security(), source.bundle(), settings, warmUp, progress);
      List<Snapshot> feed =
          bench.read(
              file,
              samples == null ? Integer.MAX_VALUE : samples,
              follow,
              rollingOptions.rolling(path, loadOptions, source.grid(), settings));
      if (feed.stream().noneMatch(HorizonBench::plans)) {
        report =
            bench.run(
                source.gridId(), feed, inOrder ? OptionalLong.empty() : OptionalLong.of(seed));
      } else if (settings.maxGap().equals(Settings.defaults().maxGap())
          || settings.maxGap().getAsDouble() == 0) {
        report =
            new HorizonBench(
                    source.grid(), source.security(), source.bundle(), settings, warmUp, progress)
                .run(source.gridId(), feed);
      } else {
        throw new InputException(
            "Later intervals and stores are timed exactly. Leave out --max-gap.");
      }
    }
    return print(report);
  }

  private int print(Timed report) throws IOException {
    terminal.println(
        format == Format.JSON ? new ObjectMapper().writeValueAsString(report) : report.text());
    return report.costsAgree() ? Exit.OK : Exit.REJECTED;
  }
}
