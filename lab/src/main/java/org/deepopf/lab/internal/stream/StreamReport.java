package org.deepopf.lab.internal.stream;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What {@link StreamBench} measured. Each figure is the median over the rounds.
 *
 * @param throughputRatio DeepOPF's events a second over pass-through's
 * @param offeredEventsPerSecond the load under which latency was measured
 * @param p99LatencyRatio DeepOPF's 99th percentile over pass-through's
 * @param scan null unless the events were sent as telemetry
 */
public record StreamReport(
    String gridId,
    int events,
    int rounds,
    int cores,
    String java,
    RecordBytes meanRecordBytes,
    Figures deepOpf,
    Figures passThrough,
    double throughputRatio,
    double offeredEventsPerSecond,
    double p99LatencyRatio,
    @Nullable ScanSize scan) {
  /** The readings that make up one event, and the size of each. */
  public record ScanSize(int readings, long readingBytes) {}

  /** The sizes of the records' values. */
  public record RecordBytes(long snapshot, long dispatch, long audit) {}

  /** One topology's speed. Latency runs from the send to a read_committed consumer's receipt. */
  public record Figures(
      double eventsPerSecond, double medianLatencyMillis, double p99LatencyMillis) {}

  /** Returns the report as a table. */
  public List<String> lines() {
    return List.of(
        String.format(Locale.ROOT, "%s through Kafka: %d cores, Java %s", gridId, cores, java),
        String.format(
                Locale.ROOT,
                "Median of %d rounds of %d events. Records of %d bytes in, %d and %d out.",
                rounds,
                events,
                meanRecordBytes.snapshot(),
                meanRecordBytes.dispatch(),
                meanRecordBytes.audit())
            + (scan == null
                ? ""
                : " Each event is a scan of %d readings of %d bytes."
                    .formatted(scan.readings(), scan.readingBytes())),
        "",
        "%-14s%12s%14s%14s".formatted("", "events/s", "median ms", "99th pct ms"),
        row("DeepOPF", deepOpf),
        row("pass-through", passThrough),
        String.format(
            Locale.ROOT, "%-14s%12.2f%14s%14.2f", "ratio", throughputRatio, "", p99LatencyRatio),
        "",
        String.format(
            Locale.ROOT,
            "Latency is at %.0f events/s for both, half of DeepOPF's most.",
            offeredEventsPerSecond));
  }

  private static String row(String name, Figures it) {
    return String.format(
        Locale.ROOT,
        "%-14s%12.0f%14.1f%14.1f",
        name,
        it.eventsPerSecond(),
        it.medianLatencyMillis(),
        it.p99LatencyMillis());
  }
}
