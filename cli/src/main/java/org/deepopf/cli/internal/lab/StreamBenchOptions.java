package org.deepopf.cli.internal.lab;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.deepopf.cli.internal.options.GridSource;
import org.deepopf.cli.internal.options.OmitOptions;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.lab.internal.stream.StreamBench;
import org.deepopf.lab.internal.stream.StreamReport;
import org.deepopf.lab.internal.stream.TemporaryCluster;
import org.deepopf.stream.internal.models.Models;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The part of {@code bench} that measures through a broker. */
final class StreamBenchOptions {
  private static final int MOST_EVENTS = 10_000_000;

  @Option(
      names = "--stream",
      description =
          "Measures events a second and latency through a local broker, beside a pass-through"
              + " topology.")
  private boolean stream;

  @Option(
      names = "--events",
      paramLabel = "N",
      description =
          "With --stream: events in a round. Default: all of LOADS, or else 100000, or 300 with"
              + " --telemetry.")
  private @Nullable Integer events;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "With --stream: rounds of each kind. Default: 3.")
  private int rounds = 3;

  @Option(
      names = "--telemetry",
      description = "With --stream: sends each event as a scan, with a reading for each load.")
  private boolean telemetry;

  @Mixin private OmitOptions omit = new OmitOptions();

  boolean asked() {
    if (!stream && (telemetry || !omit.arrays().isEmpty())) {
      throw new InputException(
          "--telemetry and --omit apply to the stream. Add --stream, or leave them out.");
    }
    return stream;
  }

  /** Measures on a feed, or on fresh samples if that is empty. */
  int run(
      GridSource source, Settings settings, List<Snapshot> feed, boolean json, Terminal terminal)
      throws IOException {
    int fresh = telemetry ? 300 : 100_000;
    int events =
        Objects.requireNonNullElse(
            this.events, feed.isEmpty() ? fresh : Math.max(100, feed.size()));
    OptionValues.checkRange("--events", events, 100, MOST_EVENTS);
    OptionValues.checkRange("--rounds", rounds, 1, 100);
    try (Models models = source.serve(settings, omit.arrays());
        TemporaryCluster cluster = new TemporaryCluster()) {
      StreamReport report =
          StreamBench.run(
              cluster.settings(),
              models,
              new StreamBench.Plan(feed, telemetry, events, rounds),
              terminal::note);
      terminal.println(
          json ? new ObjectMapper().writeValueAsString(report) : String.join("\n", report.lines()));
    }
    return Exit.OK;
  }
}
