package org.deepopf.cli.internal.options;

import org.deepopf.stream.internal.replay.TimeRange;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a part of a topic, by the snapshots' own times. */
public final class TimeRangeOptions {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "The first snapshot time to take, such as 2026-03-01 or 2026-03-01T06:00+01:00. UTC"
              + " unless it says otherwise.")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "The first snapshot time to leave out.")
  private @Nullable String to;

  public boolean given() {
    return from != null || to != null;
  }

  public TimeRange range() {
    return new TimeRange(
        from == null ? TimeRange.ALL.from() : OptionValues.time("--from", from),
        to == null ? TimeRange.ALL.to() : OptionValues.time("--to", to));
  }
}
