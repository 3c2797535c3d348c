package org.deepopf.cli.internal.lab;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Settings;
import org.deepopf.lab.internal.stream.StreamBench;
import org.deepopf.lab.internal.stream.StreamReport;
import org.deepopf.lab.internal.stream.TemporaryCluster;
import org.deepopf.stream.internal.models.Models;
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
      description = "With --stream: events in a round. Default: 100000.")
  private int events = 100_000;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "With --stream: rounds of each kind. Default: 3.")
  private int rounds = 3;

  boolean asked() {
    return stream;
  }

  int run(Bundle bundle, boolean json, Terminal terminal) throws IOException {
    if (events < 100 || events > MOST_EVENTS) {
      throw OptionValues.invalid(
          "--events", Integer.toString(events), "Give 100 to " + MOST_EVENTS + ".");
    }
    if (rounds < 1 || rounds > 100) {
      throw OptionValues.invalid("--rounds", Integer.toString(rounds), "Give 1 to 100.");
    }
    try (Models models = new Models(List.of(bundle), Settings.defaults());
        TemporaryCluster cluster = new TemporaryCluster()) {
      StreamReport report =
          StreamBench.run(cluster.settings(), models, events, rounds, terminal::note);
      terminal.println(
          json ? new ObjectMapper().writeValueAsString(report) : String.join("\n", report.lines()));
    }
    return Exit.OK;
  }
}
