package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.deepopf.grid.testing.Slow;
import org.deepopf.schemas.Topics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Later intervals, stores and controls through a real broker and real processes.
 *
 * <pre>
 * 20 $/MWh up to 100 MW, then 50 $/MWh (1) ═══ (2) load, and a battery of ±30 MW
 * </pre>
 */
@Slow
@Timeout(600)
class LookAheadOnKafkaTest {
  private static final Instant NOON = Instant.parse("2026-01-15T12:00:00Z");
  private static final String CASE =
      """
      mpc.version = '2';
      mpc.baseMVA = 100;
      mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 1 60 0 0 0 1 1 0 230 1 1.1 0.9];
      mpc.gen = [1 0 0 0 0 1 100 1 100 0; 1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 30 -30];
      mpc.branch = [1 2 0 0.1 0 500 0 0 0 0 1 -360 360; 1 2 0 0.1 0 500 0 0 0 0 1 -360 360];
      mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 50 0; 2 0 0 2 0 0];
      """;

  @TempDir Path folder;
  private OwnCluster cluster;
  private Path grid;

  @BeforeEach
  void start() throws IOException {
    cluster = new OwnCluster(folder.resolve("cluster"));
    grid = Files.writeString(folder.resolve("g.m"), CASE);
  }

  @AfterEach
  void stop() {
    cluster.close();
  }

  @Test
  void aPlanComesThroughAsDispatchMakesItAndIsReplayedAndLearnedFrom() throws Exception {
    String planned =
        """
        {"gridId":"g","time":"%s","intervalMinutes":60,"busIds":[2,1],"loadMw":[%d,0],\
        "ahead":[{"loadMw":[118,0]},{"generatorsOut":[2],"loadMw":[100,0]}],\
        "storage":[{"generator":3,"energyMwh":0,"minMwh":0,"maxMwh":60,\
        "chargeEfficiency":0.9,"dischargeEfficiency":0.8}]}\
        """;
    String bare = "{\"gridId\":\"g\",\"time\":\"%s\",\"busIds\":[2],\"loadMw\":[%d]}";
    Path loads =
        Files.write(
            folder.resolve("loads.jsonl"),
            IntStream.range(0, 12)
                .mapToObj(it -> (it < 10 ? planned : bare).formatted(minute(60 * it), 60 + it))
                .toList());
    assertThat(cluster.run("feed", loads).exit()).isZero();
    assertThat(tail(Topics.SNAPSHOTS).get(0).at("/ahead/1/generatorsOut")).hasToString("[2]");

    try (var run = Spawned.start(folder, run("--balance-penalty=900"))) {
      cluster.await(run, Topics.AUDIT, 12);
      assertThat(run.output().lines().filter(it -> it.contains("No energy limit")))
          .singleElement()
          .asString()
          .contains("generator 3");
    }

    List<JsonNode> live = tail(Topics.DISPATCH);
    assertThat(live)
        .isEqualTo(
            Run.of("dispatch", "--case", grid, loads, "--balance-penalty=900").json().stream()
                .map(it -> it.get("dispatch"))
                .toList());
    assertChargesForThePeak(live.get(0));
    assertThat(tail(Topics.AUDIT).get(0).at("/settings/balancePenalty").asText()).isEqualTo("900");
    assertThat(cluster.run("replay", "--case", grid, "--balance-penalty=900", "--suffix=a").out())
        .contains("12 of 12, bit for bit");
    cluster.run("replay", "--case", grid, "--omit=ahead", "--suffix=b");
    JsonNode shorter = tail(Topics.DISPATCH + ".b").get(0);
    assertThat(shorter.required("ahead")).isEmpty();
    assertThat(shorter.required("storageMwh")).isEqualTo(live.get(0).get("storageMwh"));

    Run train =
        cluster.run(
            "train", grid, "--from-topic", "--samples=50", "--out", folder.resolve("model"));
    assertThat(train.exit()).as(train.err()).isZero();
    assertThat(train.err()).containsOnlyOnce("A model predicts one interval.");
  }

  @Test
  void scansLookAheadThroughAKillAndAreAssembledAgainTheSame() throws Exception {
    Path points =
        Files.writeString(
            folder.resolve("points.csv"), "tag,kind,id,unit\nP,load,2,\nE,storage-energy,3,kWh\n");
    Path stores =
        Files.writeString(
            folder.resolve("stores.csv"),
            "generator,minMwh,maxMwh,chargeEfficiency,dischargeEfficiency\n3,0,60,0.9,0.8\n");
    Object[] options = {
      "--points=g=" + points,
      "--storage=g=" + stores,
      "--look-ahead=2",
      "--interval=1h",
      "--scan=1h"
    };
    forecast("total-load,,%s,%s,100", "load,2,%3$s,%4$s,118", "generator-max,2,%1$s,%2$s,150");
    cluster.send(List.of(reading("P", -1, 60), reading("E", -1, 0), reading("heartbeat", 1, 0)));
    try (var run = Spawned.start(folder, run(options))) {
      cluster.await(run, Topics.AUDIT, 1);
    }
    forecast("total-load,,%4$s,%2$s,90");
    cluster.send(List.of(reading("E", 59, 22_500), reading("heartbeat", 61, 0)));
    try (var run = Spawned.start(folder, run(options))) {
      cluster.await(run, Topics.AUDIT, 2);
      assertThat(run.output()).doesNotContain("No energy limit");
    }

    List<JsonNode> scans = tail(Topics.SNAPSHOTS);
    assertThat(scans)
        .map(
            it ->
                Stream.of(
                        "/storage/0/energyMwh",
                        "/generatorLimits/0/maxMw",
                        "/ahead/0/loadMw",
                        "/ahead/1/loadMw",
                        "/missingPoints")
                    .map(field -> it.requiredAt(field).toString())
                    .collect(Collectors.joining(" ")))
        .containsExactly("0.0 150.0 [118.0] [100.0] []", "22.5 150.0 [90.0] null []");
    assertChargesForThePeak(tail(Topics.DISPATCH).get(0));

    Object[] again = {"--application-id=again", "--answer-again"};
    try (var run =
        Spawned.start(folder, run(Stream.concat(Stream.of(options), Stream.of(again)).toArray()))) {
      cluster.await(run, Topics.AUDIT, 6);
    }
    assertThat(tail(Topics.SNAPSHOTS).subList(2, 4)).isEqualTo(scans);
    assertThat(tail(Topics.REJECTED)).isEmpty();
  }

  /** The second unit gives what a constraint keeps the first from giving of the 60 MW. */
  @Test
  void controlsHoldThroughAKillUntilTheyAreWithdrawnAndAreAssembledAgainTheSame() throws Exception {
    Path points =
        Files.writeString(
            folder.resolve("points.csv"), "tag,kind,id\nP,load,2\nB,generator-status,3\n");
    Object[] options = {"--points=g=" + points, "--look-ahead=1", "--interval=1h", "--scan=1h"};
    forecast("total-load,,%s,%s,60");
    controls(
        "constraint,Storm,%s,%s,45,1,1,",
        "contingency-off,branch 2,%1$s,%4$s,,,,", "contingency-off,branch 9,%1$s,%2$s,,,,");
    cluster.send(List.of(reading("P", -1, 60), reading("B", -1, 0), reading("heartbeat", 1, 0)));
    try (var run = Spawned.start(folder, run(options))) {
      cluster.await(run, Topics.AUDIT, 1);
    }
    controls("constraint,Storm,%4$s,%2$s,,,,yes");
    cluster.send(List.of(reading("heartbeat", 61, 0), reading("heartbeat", 121, 0)));
    try (var run = Spawned.start(folder, run(options))) {
      cluster.await(run, Topics.AUDIT, 3);
    }

    assertThat(tail(Topics.DISPATCH))
        .map(
            it ->
                Stream.of("/generationMw/1", "/outagesOff", "/ahead/0/generationMw/1")
                    .map(field -> Math.round(it.requiredAt(field).asDouble()))
                    .toList())
        .containsExactly(List.of(15L, 1L, 15L), List.of(15L, 1L, 0L), List.of(0L, 0L, 0L));
    assertThat(tail(Topics.REJECTED))
        .singleElement()
        .asString()
        .contains("branch 9", "names no contingency");

    List<JsonNode> scans = tail(Topics.SNAPSHOTS);
    Object[] again = {"--application-id=again", "--answer-again"};
    try (var run =
        Spawned.start(folder, run(Stream.concat(Stream.of(options), Stream.of(again)).toArray()))) {
      cluster.await(run, Topics.AUDIT, 9);
    }
    assertThat(tail(Topics.SNAPSHOTS).subList(3, 6)).isEqualTo(scans);
  }

  /** The second hour's 18 MW above the cheap unit take 22.5 MWh, and so 25 MW in the first. */
  private static void assertChargesForThePeak(JsonNode dispatch) {
    assertThat(dispatch.requiredAt("/generationMw/2").asDouble()).isCloseTo(-25, within(1e-6));
    assertThat(dispatch.requiredAt("/storageMwh/0").asDouble()).isCloseTo(22.5, within(1e-6));
    assertThat(dispatch.requiredAt("/ahead/0/generationMw/2").asDouble())
        .isCloseTo(18, within(1e-6));
    assertThat(dispatch.requiredAt("/ahead/1/time").asText()).isEqualTo(minute(120).toString());
  }

  /** Sends rows, whose four times are noon, midnight, one o'clock and two. */
  private void forecast(String... rows) {
    String table = "kind,id,validFrom,validUntil,mw\n" + String.join("\n", rows);
    Run feed =
        Run.withInput(
            table.formatted(NOON, minute(720), minute(60), minute(120)),
            cluster.command("feed", "-", "--forecast", "--grid-id=g"));
    assertThat(feed).isEqualTo(new Run(0, "", "Forecasts sent: " + rows.length + ".\n"));
  }

  /** Does the same for controls. */
  private void controls(String... rows) {
    String table = "kind,id,from,until,maxMw,generator,factor,withdraw\n" + String.join("\n", rows);
    Run feed =
        Run.withInput(
            table.formatted(NOON, minute(720), minute(60), minute(120)),
            cluster.command("feed", "-", "--controls", "--grid-id=g"));
    assertThat(feed.exit()).as(feed.err()).isZero();
    assertThat(feed.err()).startsWith("Controls sent: " + rows.length + ".\n");
  }

  private static ProducerRecord<byte[], byte[]> reading(String tag, int minute, double value) {
    return Readings.of("g", tag, minute(minute), value, "GOOD");
  }

  private static Instant minute(int fromNoon) {
    return NOON.plusSeconds(60L * fromNoon);
  }

  private Object[] run(Object... options) {
    return cluster.command(
        Stream.concat(Stream.of("run", "--case", grid), Stream.of(options)).toArray());
  }

  private List<JsonNode> tail(String topic) {
    return cluster.run("tail", topic, "--until-end").json();
  }
}
