package org.deepopf.examples.market;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.deepopf.cluster.internal.LocalCluster;
import org.deepopf.schemas.AdvisoryInterval;
import org.deepopf.schemas.BranchLimit;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.Island;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.schemas.SolutionPath;
import org.deepopf.schemas.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The branch carries its rating of 100 MW, so an hour's rent is 100 × (50 − 20) = 3000 $.
 *
 * <pre>
 *   G2 110 MW ─ 7 ── 100 MW ──► 3 ─ G1 47 MW
 *      20 $/MWh │               │ 50 $/MWh
 *               └ 10 ═ DC ═► 9 ─┤
 *                               150 MW load, 6 MW shunt
 * </pre>
 */
class MarketClearingTest {
  private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");

  private static LoadSnapshot snapshot(int minute) {
    return LoadSnapshot.newBuilder()
        .setGridId("g")
        .setSnapshotId("s" + minute)
        .setTime(NOON.plusSeconds(60L * minute))
        .setBusIds(List.of(3))
        .setLoadMw(List.of(150.0))
        .build();
  }

  private static Dispatch.Builder dispatch(int minute) {
    return Dispatch.newBuilder()
        .setGridId("g")
        .setSnapshotId("s" + minute)
        .setTime(NOON.plusSeconds(60L * minute))
        .setStatus(DispatchStatus.SECURE)
        .setModelId("m")
        .setCost(4500)
        .setImbalanceMw(0)
        .setBusIds(List.of(7, 3))
        .setLmp(List.of(20.0, 50.0))
        .setAnglesDeg(List.of(0.0, -5.0))
        .setWithdrawalsMw(List.of(10.0, 150.0 + 6 - 9))
        .setFlowsMw(List.of(100.0))
        .setGeneratorBuses(List.of(3, 7))
        .setGenerationMw(List.of(47.0, 110.0));
  }

  @Test
  void rentIsFlowTimesPriceDifferenceWhateverElseTheBusesDraw() {
    Settlement settlement =
        Settlement.of(dispatch(0).build(), snapshot(0), List.of(), List.of(), 1);

    assertThat(settlement.congestionRent()).isEqualTo(100 * (50 - 20));
    assertThat(settlement.loads()).isEqualTo(150 * 50);
    assertThat(settlement.other()).isEqualTo(6 * 50 + 10 * 20 - 9 * 50);
    assertThat(settlement.byUnit()).containsExactly(47 * 50.0, 110 * 20.0);
  }

  @Test
  void aFilledInLoadLeavesTheRentAsItIs() {
    LoadSnapshot empty =
        LoadSnapshot.newBuilder(snapshot(0)).setBusIds(List.of()).setLoadMw(List.of()).build();

    Settlement settlement = Settlement.of(dispatch(0).build(), empty, List.of(), List.of(), 1);

    assertThat(settlement.other()).isEqualTo(150 * 50 + 50);
    assertThat(settlement.congestionRent()).isEqualTo(3000);
  }

  /** Both units are at their maxima, and bus 3 asks for 43 MW more than they can give. */
  private static Dispatch.Builder shortage(int minute) {
    return dispatch(minute)
        .setStatus(DispatchStatus.UNBALANCED)
        .setLmp(List.of(1000.0, 1000.0))
        .setImbalanceMw(43)
        .setUnservedMw(43)
        .setGenerationMw(List.of(4.0, 110.0))
        .setWithdrawalsMw(List.of(10.0 - 43, 150.0 + 6 - 9))
        .setFlowsMw(List.of(143.0));
  }

  @Test
  void loadThatIsNotServedIsRefundedAndIsNeitherRentNorOther() {
    Settlement settlement =
        Settlement.of(shortage(0).build(), snapshot(0), List.of(new Island(7, 43.0)), List.of(), 1);

    assertThat(settlement.imbalance()).isEqualTo(-43 * 1000);
    assertThat(settlement.other()).isEqualTo((6 + 10 - 9) * 1000);
    assertThat(settlement.congestionRent()).isZero();
  }

  /** An hour's rent is 3,000 $, so each length shows which dispatch was paid. */
  @Test
  void theDispatchThatStandsIsPaidForItsOwnLength() {
    var ledger = new Ledger();
    int[][] minuteRevisionLength = {
      {0, 1, 30}, {0, 0, 6}, {60, 0, 6}, {60, 0, 12}, {60, 0, 6}, {120, 0, 600}, {180, 0, 120}
    };
    int offset = 0;
    for (int[] it : minuteRevisionLength) {
      String place = "" + offset++;
      ledger.add(
          dispatch(it[0]).setRevision(it[1]).setIntervalMinutes(1.0 * it[2]).build(), place, "");
      ledger.add(snapshot(it[0]), place, Arrays.toString(it).getBytes(UTF_8));
    }

    assertThat(ledger.statement(Duration.ofMinutes(5)).subList(1, 5))
        .map(it -> it.split(" +")[5])
        .containsExactly("1500.00", "600.00", "3000.00", "6000.00");
  }

  /**
   * The branch loses 2 MW, one at each end, which are worth 20 + 50 $. Its shadow price is what its
   * marginal loss of 4 % leaves of the spread: 30 − 0.02 × (20 + 50) = 28.6 $/MWh.
   */
  @Test
  void theSurplusFromLossesIsNoCongestionRent() {
    Dispatch lossy = dispatch(0).setLossesMw(2).setGenerationMw(List.of(48.0, 111.0)).build();
    var limit = new BranchLimit();
    limit.setFlowMw(100.0);
    limit.setDirection(1);
    limit.setShadowPrice(28.6);
    var audit = new FeasibilityAudit();
    audit.setBinding(List.of(limit));
    var ledger = new Ledger();
    ledger.add(lossy, "0", "f");
    ledger.add(snapshot(0), "0", new byte[0]);
    assertThat(ledger.statement(Duration.ofHours(1)).get(1)).endsWith("not settled: no audit");

    ledger.add(audit, "0");

    assertThat(ledger.statement(Duration.ofHours(1)))
        .map(it -> it.replaceAll(" +", " "))
        .contains(
            "2026-01-01T12:00:00Z 7500.00 50.00 0.00 4620.00 2860.00 0.00 70.00",
            "surplus from losses 70.00");
  }

  /**
   * A third unit is a store at bus 3. For half an hour it draws 20 MW at 50 $/MWh, and for another
   * it gives 16 MW at 900 $/MWh. The other unit there makes up the difference.
   */
  @Test
  void aStorePaysForWhatItDrawsAndAPlanIsNeverPaid() {
    var ledger = new Ledger();
    double[][] minuteMwPriceMwh = {{0, -20, 50, 9}, {30, 16, 900, 0.5}};
    for (double[] it : minuteMwPriceMwh) {
      int minute = (int) it[0];
      var advice = new AdvisoryInterval();
      advice.setTime(NOON.plusSeconds(3600));
      advice.setGenerationMw(List.of(0.0, 0.0, 157.0));
      Dispatch dispatch =
          dispatch(minute)
              .setLmp(List.of(20.0, it[2]))
              .setGeneratorBuses(List.of(3, 7, 3))
              .setGenerationMw(List.of(47 - it[1], 110.0, it[1]))
              .setStorageGenerators(List.of(3))
              .setStorageMwh(List.of(it[3]))
              .setAhead(List.of(advice))
              .build();
      var audit = new FeasibilityAudit();
      audit.setBinding(List.of());
      audit.setPenaltyAhead(minute == 30);
      audit.setSettings(Map.of("pricingRun", "true"));
      ledger.add(dispatch, "" + minute, "");
      ledger.add(audit, "" + minute);
      ledger.add(snapshot(minute), "" + minute, new byte[0]);
    }

    assertThat(ledger.statement(Duration.ofMinutes(30)))
        .map(it -> it.replaceAll(" +", " "))
        .containsExactly(
            "interval loads $ other $ imbalance $ units $ rent $ reserves $",
            "2026-01-01T12:00:00Z 3750.00 25.00 0.00 2275.00 1500.00 0.00",
            "2026-01-01T12:30:00Z 67500.00 -1250.00 0.00 22250.00 44000.00 0.00 PENALTY AHEAD",
            "congestion rent 45500.00",
            "payments energy $ reserves $",
            "unit 1 15625.00 0.00",
            "unit 2 2200.00 0.00",
            "unit 3 6700.00 0.00",
            "stores bought MWh paid $ sold MWh received $ left MWh",
            "unit 3 10.00 500.00 8.00 7200.00 0.50");
  }

  @Test
  @Timeout(300)
  void onlyCommittedDispatchesWithPricesArePaidAndOnlyOnce(@TempDir Path folder) {
    var out = new ByteArrayOutputStream();
    try (var cluster = LocalCluster.start(folder)) {
      publish(cluster);
      MarketClearing.clear(
          cluster.bootstrap(),
          cluster.registryUrl(),
          Duration.ofHours(1),
          new PrintStream(out, true, UTF_8));
    }

    assertThat(out.toString(UTF_8).replaceAll(" +", " ").lines())
        .containsExactly(
            "not a snapshot: partition 0, offset 0",
            "grid g",
            "interval loads $ other $ imbalance $ units $ rent $ reserves $",
            "2026-01-01T12:00:00Z 3750.00 25.00 0.00 2275.00 1500.00 0.00",
            "2026-01-01T12:30:00Z 7500.00 50.00 0.00 4550.00 3000.00 100.00",
            "2026-01-01T14:00:00Z not settled: OVERLOADED, with no audit",
            "2026-01-01T15:00:00Z not settled: no prices",
            "2026-01-01T16:00:00Z not settled: no dispatch",
            "2026-01-01T17:00:00Z not settled: no snapshot",
            "2026-01-01T18:00:00Z 150000.00 7000.00 -43000.00 114000.00 0.00 0.00 UNBALANCED",
            "2026-01-01T19:00:00Z not settled: UNBALANCED, with no audit",
            "2026-01-01T20:00:00Z not settled: UNBALANCED, with no prices",
            "congestion rent 4500.00",
            "payments energy $ reserves $",
            "unit 1 7525.00 100.00",
            "unit 2 113300.00 0.00");
  }

  private static ProducerRecord<String, byte[]> answering(
      int offset, Dispatch.Builder dispatch, EventSerde<Dispatch> serde) {
    return answering(offset, Topics.DISPATCH, serde.encode(Topics.DISPATCH, dispatch.build()));
  }

  private static byte[] auditOfShortage(SchemaRegistry registry) {
    FeasibilityAudit audit =
        FeasibilityAudit.newBuilder()
            .setGridId("g")
            .setSnapshotId("s360")
            .setTime(NOON.plusSeconds(6 * 3600))
            .setStatus(DispatchStatus.UNBALANCED)
            .setPath(SolutionPath.SOLVED)
            .setPredictionFeasible(false)
            .setViolations(List.of())
            .setProjectionDistanceMw(0)
            .setWorstLoading(1.43)
            .setOverloadMw(43)
            .setOverloads(List.of())
            .setBinding(List.of())
            .setOutOfRange(false)
            .setModelId("m")
            .setSettings(Map.of())
            .setComputeMicros(1)
            .setIslands(List.of(new Island(7, 43.0)))
            .build();
    return new EventSerde<>(FeasibilityAudit.class, registry).encode(Topics.AUDIT, audit);
  }

  private static ProducerRecord<String, byte[]> answering(int offset, String topic, byte[] value) {
    var record = new ProducerRecord<>(topic, "g", value);
    record.headers().add(Topics.SOURCE_HEADER, (Topics.SNAPSHOTS + "/0/" + offset).getBytes(UTF_8));
    return record;
  }

  private static void publish(LocalCluster cluster) {
    SchemaRegistry registry = SchemaRegistry.at(cluster.registryUrl());
    var snapshots = new EventSerde<>(LoadSnapshot.class, registry);
    var dispatches = new EventSerde<>(Dispatch.class, registry);
    // One request at a time, since a topic that is just being created can lose a first batch.
    Map<String, Object> config =
        Map.of(
            "bootstrap.servers",
            cluster.bootstrap(),
            "transactional.id",
            "t",
            "max.in.flight.requests.per.connection",
            1);
    try (var producer =
        new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(Topics.SNAPSHOTS, 0, "g", new byte[] {1}));
      for (int minute : new int[] {0, 30, 120, 180, 240}) {
        producer.send(
            new ProducerRecord<>(
                Topics.SNAPSHOTS, 0, "g", snapshots.encode(Topics.SNAPSHOTS, snapshot(minute))));
      }
      // Sent again under the same id with an unknown bus, and so rejected.
      LoadSnapshot rejected = LoadSnapshot.newBuilder(snapshot(30)).setBusIds(List.of(99)).build();
      producer.send(
          new ProducerRecord<>(
              Topics.SNAPSHOTS, 0, "g", snapshots.encode(Topics.SNAPSHOTS, rejected)));
      producer.send(answering(1, dispatch(0), dispatches));
      producer.send(answering(1, dispatch(0), dispatches));
      producer.send(
          answering(
              2,
              dispatch(30)
                  .setReserveMw(List.of(25.0, 0.0))
                  .setGeneratorReservePrices(List.of(4.0, 3.0)),
              dispatches));
      producer.send(answering(3, dispatch(120).setStatus(DispatchStatus.OVERLOADED), dispatches));
      producer.send(answering(4, dispatch(180).setLmp(null), dispatches));
      producer.send(answering(99, dispatch(300), dispatches));
      for (int hour = 6; hour <= 8; hour++) {
        producer.send(
            new ProducerRecord<>(
                Topics.SNAPSHOTS, 0, "g", snapshots.encode(Topics.SNAPSHOTS, snapshot(60 * hour))));
      }
      producer.send(answering(7, shortage(360), dispatches));
      producer.send(answering(7, Topics.AUDIT, auditOfShortage(registry)));
      producer.send(answering(8, shortage(420), dispatches));
      producer.send(answering(9, shortage(480).setLmp(null), dispatches));
      producer.commitTransaction();
      // The next transaction can send only once this one's end is written, and so visible.
      producer.beginTransaction();
      producer.send(answering(5, dispatch(240), dispatches));
      producer.flush();
      producer.abortTransaction();
    }
  }
}
