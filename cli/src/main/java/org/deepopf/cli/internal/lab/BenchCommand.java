package org.deepopf.cli.internal.lab;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cli.internal.terminal.TerminalProgress;
import org.deepopf.engine.Bundle;
import org.deepopf.lab.internal.bench.Bench;
import org.deepopf.lab.internal.bench.BenchReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code deepopf bench}. */
@Command(
    name = "bench",
    description = {
      "Measures a bundle's speed against HiGHS, warm and cold, on one thread.",
      "Exits with 1 if the solvers' costs do not agree."
    },
    footer = {"", "Example:", "  deepopf bench --model out/grid --format json"})
public final class BenchCommand implements Callable<Integer> {
  private static final int MOST_SAMPLES = 200_000;
  private static final int MOST_WARM_UP_SECONDS = 600;

  private final Terminal terminal;

  @Option(names = "--model", paramLabel = "DIR", required = true, description = "A bundle.")
  private Path model;

  @Option(names = "--format", paramLabel = "text|json", description = "Default: text.")
  private Format format = Format.TEXT;

  @Option(
      names = "--samples",
      paramLabel = "N",
      description = "How many fresh samples. Default: 5000, or 200 from 1,000 buses.")
  private @Nullable Integer samples;

  @Option(names = "--seed", paramLabel = "N", description = "Chooses the samples. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "About how long everything runs before it is timed. Default: 8.")
  private int warmUpSeconds = 8;

  @Mixin private StreamBenchOptions stream;

  enum Format {
    TEXT,
    JSON
  }

  public BenchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Bundle bundle = Bundle.read(model);
    if (stream.asked()) {
      return stream.run(bundle, format == Format.JSON, terminal);
    }
    int usual = bundle.grid().buses().size() < 1000 ? 5000 : 200;
    int count = samples == null ? usual : samples;
    if (count < 1 || count > MOST_SAMPLES) {
      throw OptionValues.invalid("--samples", "" + count, "Give 1 to " + MOST_SAMPLES + ".");
    }
    if (warmUpSeconds < 0 || warmUpSeconds > MOST_WARM_UP_SECONDS) {
      throw OptionValues.invalid(
          "--warm-up", "" + warmUpSeconds, "Give 0 to " + MOST_WARM_UP_SECONDS + ".");
    }
    BenchReport report;
    try (TerminalProgress progress = new TerminalProgress(terminal)) {
      report = new Bench(bundle, count, seed, Duration.ofSeconds(warmUpSeconds), progress).run();
    }
    terminal.println(
        format == Format.JSON ? new ObjectMapper().writeValueAsString(report) : report.text());
    return report.costsAgree() ? Exit.OK : Exit.REJECTED;
  }
}
