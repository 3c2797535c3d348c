package org.deepopf.lab.internal.stream;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.deepopf.engine.Snapshot;
import org.deepopf.lab.internal.stream.StreamReport.Figures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.models.TrainedLoads;

/** Measures the processor beside a pass-through topology, in alternating rounds on one broker. */
public final class StreamBench {
  /** Fewer events than this give no 99th percentile. */
  private static final int LEAST_PACED = 250;

  /** Beyond that, a paced round sends no more than this many seconds' worth. */
  private static final int PACED_SECONDS = 8;

  /** On two cores, the JIT compiler takes about a minute to finish with the broker and clients. */
  private static final int WARM_UP_ROUNDS = 6;

  /** A plan whose rounds take this long warms the JVM in fewer of them. */
  private static final Duration WARM_UP = Duration.ofSeconds(60);

  private static final int FRESH_SAMPLES = 1000;

  private StreamBench() {}

  /**
   * What to send.
   *
   * @param feed snapshots to send in order to one partition, or none for fresh samples on all
   * @param asTelemetry whether each snapshot's loads go as single readings
   * @param events in a round, which goes through the snapshots again if they are fewer
   */
  public record Plan(List<Snapshot> feed, boolean asTelemetry, int events, int rounds) {}

  /** One contender, and its figures by round. */
  private record Rounds(
      StreamContender contender, double[] rates, double[] medians, double[] tails) {
    Rounds(StreamContender contender, int count) {
      this(contender, new double[count], new double[count], new double[count]);
    }

    Figures figures() {
      return new Figures(quantile(rates, 0.5), quantile(medians, 0.5), quantile(tails, 0.5));
    }
  }

  /** Runs the rounds on a cluster of their own, after some that only warm the JVM. */
  public static StreamReport run(
      KafkaSettings kafka, Models models, Plan plan, Consumer<String> progress) {
    ServedModel model = models.current().get(0);
    int events = plan.events();
    int rounds = plan.rounds();
    List<Snapshot> loads =
        plan.feed().isEmpty()
            ? Stream.generate(TrainedLoads.of(model, 2)::next)
                .limit(Math.min(FRESH_SAMPLES, events))
                .toList()
            : plan.feed();
    if (plan.asTelemetry()) {
      loads = loads.stream().map(it -> Snapshot.of(it.busIds(), it.loadMw())).toList();
    }
    EncodedEvents samples = new EncodedEvents(model, kafka.registry(), loads);
    Traffic traffic =
        plan.asTelemetry()
            ? new ScanTraffic(model.gridId(), loads)
            : new SnapshotTraffic(samples, !plan.feed().isEmpty());
    var deepOpf = new Rounds(StreamContender.deepOpf(kafka, models, traffic), rounds);
    var passThrough = new Rounds(StreamContender.passThrough(kafka, samples, traffic), rounds);
    List<Rounds> both = List.of(deepOpf, passThrough);
    Track track = new Track(kafka, traffic);
    track.fill(events);
    progress.accept("Warming up.");
    long start = System.nanoTime();
    for (int round = 0;
        round < WARM_UP_ROUNDS && System.nanoTime() - start < WARM_UP.toNanos();
        round++) {
      both.forEach(it -> track.drain(it.contender, events));
    }
    for (int round = 0; round < rounds; round++) {
      for (Rounds it : both) {
        it.rates[round] = track.drain(it.contender, events);
      }
      progress.accept(
          "Throughput, round %d: %.0f and %.0f events/s."
              .formatted(round + 1, deepOpf.rates[round], passThrough.rates[round]));
    }
    double offered = quantile(deepOpf.rates, 0.5) / 2;
    int paced = (int) Math.min(events, Math.max(LEAST_PACED, offered * PACED_SECONDS));
    for (int round = 0; round < rounds; round++) {
      for (Rounds it : both) {
        double[] millis = track.pace(it.contender, paced, offered);
        it.medians[round] = quantile(millis, 0.5);
        it.tails[round] = quantile(millis, 0.99);
      }
      progress.accept(
          "Latency, round %d: %.1f and %.1f ms at the 99th percentile."
              .formatted(round + 1, deepOpf.tails[round], passThrough.tails[round]));
    }
    Figures ours = deepOpf.figures();
    Figures theirs = passThrough.figures();
    return new StreamReport(
        model.gridId(),
        events,
        rounds,
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("java.version"),
        samples.meanBytes(),
        ours,
        theirs,
        ours.eventsPerSecond() / theirs.eventsPerSecond(),
        offered,
        ours.p99LatencyMillis() / theirs.p99LatencyMillis(),
        plan.asTelemetry()
            ? new StreamReport.ScanSize(traffic.recordsPerEvent(), traffic.recordBytes())
            : null);
  }

  private static double quantile(double[] values, double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) Math.ceil(share * sorted.length) - 1];
  }
}
