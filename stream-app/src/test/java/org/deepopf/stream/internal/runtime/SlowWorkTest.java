package org.deepopf.stream.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsBuilder;
import org.deepopf.grid.testing.SharedData;
import org.deepopf.stream.internal.testing.Fixtures;
import org.deepopf.stream.internal.testing.Rig;
import org.junit.jupiter.api.Test;

/** Quick records, then one that takes longer than a transaction may stay open. */
class SlowWorkTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final AtomicInteger attempts = new AtomicInteger();

  @Test
  void slowWorkIsCommittedAtTheFirstAttempt() throws Exception {
    AtomicInteger committed = new AtomicInteger();
    try (Rig rig = new Rig();
        var topology =
            start(rig, 1, Clients.deferring((record, now) -> committed.incrementAndGet()))) {
      Fixtures.await("a commit or a retry", () -> committed.get() == 2 || attempts.get() > 1);
      assertThat(attempts).hasValue(1);
      assertThat(topology.ended()).isNotDone();
      assertThat(rig.read(rig.topics.dispatch())).hasSize(2);
    }
  }

  @Test
  void afterAFloodItCostsOneAbortAtMost() throws Exception {
    SharedData.assumeCi();
    AtomicInteger committed = new AtomicInteger();
    try (Rig rig = new Rig();
        var topology =
            start(rig, 300, Clients.deferring((record, now) -> committed.incrementAndGet()))) {
      Fixtures.await("a commit or a loop", () -> committed.get() == 301 || attempts.get() > 2);
      assertThat(attempts).hasValueBetween(1, 2);
      assertThat(topology.ended()).isNotDone();
      assertThat(rig.read(rig.topics.dispatch())).hasSize(301);
    }
  }

  /** Shows that the tests above can fail, and that the deferring producer is still needed. */
  @Test
  void withKafkasOwnProducerItIsAborted() throws Exception {
    SharedData.assumeCi();
    try (Rig rig = new Rig();
        var topology = start(rig, 1, Clients.stock())) {
      Fixtures.await("a retry", () -> attempts.get() > 1);

      assertThat(topology.ended()).isNotDone();
    }
  }

  @Test
  void aPollsWorstCaseFitsBetweenTwoPolls() {
    for (int buses : List.of(5, 300, 2000, 10_000, 70_000)) {
      var config = KafkaTuning.streams(Rig.settings(), "app", 1, buses);
      double worstMillis =
          60_000 * Math.pow(buses / 10_000.0, 2) * (int) config.get("max.poll.records");
      assertThat(worstMillis)
          .isPositive()
          .isLessThan((int) config.get("max.poll.interval.ms") / 4.0);
    }
  }

  private RunningTopology start(Rig rig, int quick, Clients clients) {
    for (int i = 0; i < quick; i++) {
      rig.send("quick", new byte[] {0});
    }
    rig.send("slow", new byte[] {1});
    rig.flush();
    StreamsBuilder builder = new StreamsBuilder();
    builder.<byte[], byte[]>stream(rig.topics.snapshots())
        .mapValues(this::work)
        .to(rig.topics.dispatch());
    var kafka =
        rig.kafka
            .with("transaction.timeout.ms", "" + TIMEOUT.toMillis())
            // No commit comes between the two records.
            .with("commit.interval.ms", "" + TIMEOUT.toMillis())
            .with(
                "default.key.serde", "org.apache.kafka.common.serialization.Serdes$ByteArraySerde")
            .with(
                "default.value.serde",
                "org.apache.kafka.common.serialization.Serdes$ByteArraySerde");
    return new RunningTopology(
        builder.build(), KafkaTuning.streams(kafka, rig.name, 1, 100), clients, line -> {});
  }

  private byte[] work(byte[] value) {
    if (value[0] == 1) {
      attempts.incrementAndGet();
      Utils.sleep(TIMEOUT.plusSeconds(2).toMillis());
    }
    return value;
  }
}
