package org.deepopf.stream.internal.processor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Settings;
import org.deepopf.grid.testing.Slow;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.runtime.PartitionReader;
import org.deepopf.stream.internal.runtime.RunningTopology;
import org.deepopf.stream.internal.telemetry.Point;
import org.deepopf.stream.internal.telemetry.PointMap;
import org.deepopf.stream.internal.telemetry.TelemetrySettings;
import org.deepopf.stream.internal.testing.Fixtures;
import org.deepopf.stream.internal.testing.Rig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What befalls the telemetry stage in a year. One meter, one offer and one control are sent only at
 * the start, so every later scan shows whether the state has come through.
 */
class TelemetryLifeTest {
  private static final Instant START = Instant.parse("2026-01-15T00:00:00Z");
  private static final int[] BUSES = Fixtures.BUNDLE.grid().ownLoads().busIds();
  private static final PointMap POINTS =
      new PointMap(
          "points.csv",
          List.of(
              new Point("quiet", Point.Kind.LOAD, BUSES[0], 1),
              new Point("busy", Point.Kind.LOAD, BUSES[1], 1)));
  private static final TelemetrySettings TELEMETRY =
      TelemetrySettings.of(Map.of("demo", POINTS), Duration.ofMinutes(1));

  private final Models models =
      new Models(List.of(Fixtures.BUNDLE), Settings.defaults().withMissingLoads(MissingLoads.CASE));
  private final Rig rig = new Rig(Rig.settings().with("metadata.max.age.ms", "1000"));
  private final String readings = rig.topics.telemetry();
  private final String changelog = rig.name + "-telemetry-points-changelog";
  private int scans;

  @BeforeEach
  void begin() throws Exception {
    Rig.TWO_PARTITIONS.createMissing(rig.kafka, List.of(readings));
    rig.configure(readings, "message.timestamp.after.max.ms", "" + Long.MAX_VALUE);
    rig.send(
        new ProducerRecord<>(
            readings,
            1,
            System.currentTimeMillis() + 7_200_000,
            "demo".getBytes(UTF_8),
            json("quiet", -30, "'value':7")));
    send(
        1,
        "deepopf.offer",
        -30,
        "'offer':{'generator':1,'validFrom':'2026-01-01T00:00Z','validUntil':'2027-01-01T00:00Z','upToMw':[50],'price':[12]}");
    send(
        1,
        "deepopf.control",
        -30,
        "'control':{'kind':'contingency-off','id':'branch"
            + " 3','validFrom':'2026-01-01T00:00Z','validUntil':'2027-01-01T00:00Z'}");
  }

  @AfterEach
  void close() {
    rig.close();
    models.close();
  }

  @Test
  void itGoesOnWithoutItsOffsetsAndThenWithoutItsStore() throws Exception {
    sendScans(1, 3);
    rig.send(new ProducerRecord<>(readings, 1, null, new byte[] {9}));
    runUntilAnswered();
    rig.admin(it -> it.deleteConsumerGroups(List.of(rig.name)).all());
    sendScans(1, 2);
    runUntilAnswered();

    sendScans(1, 2);
    rig.start(models, TELEMETRY, rig.options(rig.name + "-new", false));
    awaitAnswers();

    assertEachScanOnceAndWhole();
    assertThat(rig.read(rig.topics.rejected())).hasSize(1);
  }

  @Test
  void aRollBackCatchesUpWithWhatTheOtherIdHasRead() throws Exception {
    sendScans(1, 2);
    runUntilAnswered();
    send(1, "quiet", 60 * scans - 20, "'value':8");
    sendScans(1, 3);
    try (var other = new Processor(rig.kafka, models, rig.options("next", false), line -> {})) {
      other.start(TELEMETRY);
      awaitAnswers();
    }
    sendScans(1, 2);
    runUntilAnswered();

    assertThat(snapshots())
        .map(it -> it.getLoadMw().get(0))
        .containsExactly(7.0, 7.0, 8.0, 8.0, 8.0, 8.0, 8.0);
  }

  /** Whichever partition the thread reads first, it has the other two still to read. */
  @ParameterizedTest
  @CsvSource({"2, 3", "3, 2", "0, 3"})
  @Slow
  void aGridThatHasMovedTwiceDuringAStopLosesNoScan(int second, int third) throws Exception {
    sendScans(1, 2);
    runUntilAnswered();
    sendScans(1, 50);
    rig.grow(readings, 4);
    sendScans(second, 50);
    sendScans(third, 2);

    runUntilAnswered();

    assertEachScanOnceAndWhole();
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "streams"})
  @Slow
  void aGridTakesItsStateAlongWhenTheTopicGrows(String protocol) throws Exception {
    rig.set("group.protocol", protocol);
    sendScans(1, 2);
    runUntilAnswered();

    // While it is stopped, and with readings left in the old partition.
    sendScans(1, 200);
    rig.grow(readings, 3);
    sendScans(2, 2);
    rig.start(models, TELEMETRY);
    awaitAnswers();

    // While it runs, and then back to a partition that still has an old state of the grid.
    rig.grow(readings, 4);
    sendScans(3, 2);
    awaitAnswers();
    rig.stop();
    rig.grow(readings, 5);
    sendScans(1, 2);
    runUntilAnswered();
    sendScans(1, 2);
    runUntilAnswered();

    assertEachScanOnceAndWhole();
    assertThat(rig.log).hasSize(3).allMatch(it -> it.startsWith(readings + " now has"));
  }

  @Test
  @Slow
  void duringARollingUpdateItIsReadOrTheInstanceSaysWhyNot() throws Exception {
    sendScans(1, 500);
    try (var leader = withoutPoints()) {
      RunningTopology.await(leader.start().running());
      rig.start(models, TELEMETRY);
      Fixtures.await(
          "the reason",
          () -> rig.get("/health/ready").body().contains("unread until every instance"));
      assertThat(rig.log).anyMatch(it -> it.startsWith(readings + " lies unread"));
      assertThat(rig.metric("deepopf_input_unread")).isEqualTo(1);
      assertThat(rig.metric("deepopf_input_lag_records{topic=\"" + readings)).isEqualTo(1003);
      assertThat(rig.metric("deepopf_lag_records")).isEqualTo(1003);
    }
    awaitAnswers();

    // Now the instance with the points leads the group, and one without them joins.
    try (var follower = withoutPoints()) {
      RunningTopology joined = follower.start();
      Fixtures.await("a share", () -> joined.tasks() > 0);
      sendScans(1, 2);
      awaitAnswers();
      assertThat(joined.ended()).isNotDone();
    }
    assertEachScanOnceAndWhole();
    Fixtures.await("the all-clear", () -> rig.metric("deepopf_input_unread") == 0);
  }

  @Test
  @Slow
  void whatARestoreReadsDoesNotGrowWithTheReadings() throws Exception {
    int readingsPerScan = 2000;
    rig.start(models, TELEMETRY);
    sendScans(1, 1);
    while (scans < 200) {
      IntStream.range(0, readingsPerScan)
          .forEach(it -> send(1, "quiet", 60 * scans - 10, "'value':7"));
      sendScans(1, 1);
    }
    awaitAnswers();

    assertThat(PartitionReader.spans(rig.kafka, changelog).get(1).end())
        .as("about one record a reading")
        .isLessThan(Math.round(1.1 * scans * readingsPerScan));
    // A segment of 4 MiB holds fewer than 70,000 of these records.
    Fixtures.await(
        "the compaction",
        () -> {
          Thread.sleep(1000);
          return rig.read(changelog).size() < 70_000;
        });
    rig.stop();
    sendScans(1, 1);
    runUntilAnswered();
    assertEachScanOnceAndWhole();
  }

  private Processor withoutPoints() {
    return new Processor(rig.kafka, models, rig.options(rig.name, false), line -> {});
  }

  private void runUntilAnswered() throws Exception {
    rig.start(models, TELEMETRY);
    awaitAnswers();
    rig.stop();
  }

  private void awaitAnswers() throws Exception {
    Fixtures.await(scans + " answers", () -> rig.read(rig.topics.audit()).size() >= scans);
  }

  private List<LoadSnapshot> snapshots() {
    var serde = new EventSerde<>(LoadSnapshot.class, rig.kafka.registry());
    return rig.read(rig.topics.snapshots()).stream()
        .map(it -> serde.decode(it.value()))
        .sorted(Comparator.comparing(LoadSnapshot::getTime))
        .toList();
  }

  private void assertEachScanOnceAndWhole() {
    List<LoadSnapshot> snapshots = snapshots();
    assertThat(snapshots).hasSize(scans);
    assertThat(rig.read(rig.topics.audit())).hasSize(scans);
    for (int scan = 0; scan < scans; scan++) {
      LoadSnapshot it = snapshots.get(scan);
      assertThat(it.getTime()).isEqualTo(START.plusSeconds(60L * scan));
      assertThat(it.getLoadMw()).containsExactly(7.0, scan / 64.0);
      assertThat(it.getGeneratorOffers()).hasSize(1);
      assertThat(it.getContingenciesOff()).containsExactly("branch 3");
    }
  }

  private void sendScans(int partition, int count) {
    for (int end = scans + count; scans < end; scans++) {
      send(partition, "busy", 60 * scans - 10, "'value':" + scans / 64.0);
      send(partition, "heartbeat", 60 * scans + 5, "'value':0");
    }
    rig.flush();
    // Only their timestamps order the records of two partitions, and a flush can take less than 1
    // ms.
    long sent = System.currentTimeMillis();
    while (System.currentTimeMillis() <= sent) {
      Thread.onSpinWait();
    }
  }

  private void send(int partition, String tag, int second, String rest) {
    rig.send(
        new ProducerRecord<>(readings, partition, "demo".getBytes(UTF_8), json(tag, second, rest)));
  }

  private static byte[] json(String tag, int second, String rest) {
    return ("{'gridId':'demo','tag':'"
            + tag
            + "','time':'"
            + START.plusSeconds(second)
            + "',"
            + rest
            + "}")
        .replace('\'', '"')
        .getBytes(UTF_8);
  }
}
