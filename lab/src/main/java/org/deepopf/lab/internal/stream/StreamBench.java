package org.deepopf.lab.internal.stream;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.deepopf.lab.internal.stream.StreamReport.Figures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedModel;

/** Measures the processor beside a pass-through topology, in alternating rounds on one broker. */
public final class StreamBench {
  /** A paced round sends no more than this many seconds' worth. */
  private static final int PACED_SECONDS = 8;

  /** On two cores, the JIT compiler takes about a minute to finish with the broker and clients. */
  private static final int WARM_UP_ROUNDS = 6;

  private StreamBench() {}

  /** Runs the rounds on a cluster of their own, after some that only warm the JVM. */
  public static StreamReport run(
      KafkaSettings kafka, Models models, int events, int rounds, Consumer<String> progress) {
    ServedModel model = models.current().get(0);
    EncodedEvents samples = new EncodedEvents(model, kafka.registry(), events);
    List<StreamContender> contenders =
        List.of(
            StreamContender.deepOpf(kafka, models),
            StreamContender.passThrough(kafka, models.mostBuses(), samples));
    double[][] rates = new double[2][rounds];
    double[][] medians = new double[2][rounds];
    double[][] tails = new double[2][rounds];
    Track track = new Track(kafka, samples);
    String backlog = track.fill(events);
    progress.accept("Warming up.");
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      contenders.forEach(it -> track.drain(it, backlog, events));
    }
    for (int round = 0; round < rounds; round++) {
      for (int who = 0; who < 2; who++) {
        rates[who][round] = track.drain(contenders.get(who), backlog, events);
      }
      progress.accept(
          "Throughput, round %d: %.0f and %.0f events/s."
              .formatted(round + 1, rates[0][round], rates[1][round]));
    }
    double offered = quantile(rates[0], 0.5) / 2;
    int paced = (int) Math.max(10, Math.min(events, offered * PACED_SECONDS));
    for (int round = 0; round < rounds; round++) {
      for (int who = 0; who < 2; who++) {
        double[] millis = track.pace(contenders.get(who), paced, offered);
        medians[who][round] = quantile(millis, 0.5);
        tails[who][round] = quantile(millis, 0.99);
      }
      progress.accept(
          "Latency, round %d: %.1f and %.1f ms at the 99th percentile."
              .formatted(round + 1, tails[0][round], tails[1][round]));
    }
    Figures ours = figures(rates[0], medians[0], tails[0]);
    Figures theirs = figures(rates[1], medians[1], tails[1]);
    return new StreamReport(
        model.bundle().gridId(),
        events,
        rounds,
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("java.version"),
        samples.meanBytes(),
        ours,
        theirs,
        ours.eventsPerSecond() / theirs.eventsPerSecond(),
        offered,
        ours.p99LatencyMillis() / theirs.p99LatencyMillis());
  }

  private static Figures figures(double[] rates, double[] medians, double[] tails) {
    return new Figures(quantile(rates, 0.5), quantile(medians, 0.5), quantile(tails, 0.5));
  }

  private static double quantile(double[] values, double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[(int) Math.ceil(share * sorted.length) - 1];
  }
}
