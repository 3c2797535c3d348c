package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.SchemaRegistry;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.kafka.RecordLimits;
import org.deepopf.stream.internal.telemetry.Point.Kind;
import org.deepopf.stream.internal.topology.Ends;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.deepopf.stream.internal.topology.TopicNames;

/**
 * The stage on a test driver, for the grids g and h. Times are seconds from noon.
 *
 * <pre>
 *   G1 (10..200 MW) ─ 1 ══ two branches ══ 2 ─ 90 MW, measured as a + b
 *                     └ 30 MW, measured in kW as c
 * </pre>
 */
final class Feed implements AutoCloseable {
  static final Instant NOON = Instant.parse("2026-06-01T12:00:00Z");
  static final ScanRules DEFAULTS = ScanRules.of(Duration.ofSeconds(60));
  static final Grid GRID =
      Grid.of(
          100,
          List.of(Bus.of(1, 30).withReference(true), Bus.of(2, 90)),
          List.of(Generator.of(1, 10, 200, new Cost.Polynomial(0, 20, 0))),
          IntStream.range(0, 2).mapToObj(it -> Branch.of(1, 2, 0.1, 150)).toList());
  static final PointMap POINTS =
      new PointMap(
          "points.csv",
          List.of(
              new Point("a", Kind.LOAD, 2, 1),
              new Point("b", Kind.LOAD, 2, 1),
              new Point("c", Kind.LOAD, 1, 0.001),
              new Point("breaker", Kind.BRANCH_STATUS, 2, 1),
              new Point("running", Kind.GENERATOR_STATUS, 1, 1),
              new Point("wind", Kind.GENERATOR_MAX, 1, 2)));

  final MockClock wallClock = new MockClock();
  final MeterRegistry meters = new SimpleMeterRegistry(SimpleConfig.DEFAULT, wallClock);
  final TopologyTestDriver driver;
  final EventSerde<LoadSnapshot> serde;

  /** The grid that is served, which a test may replace as a new bundle would. */
  Grid grid;

  Security security = Security.singleOutages(GRID);

  Feed(SchemaRegistry registry, ScanRules rules) {
    this(registry, rules, POINTS);
  }

  Feed(SchemaRegistry registry, ScanRules rules, PointMap points) {
    this(registry, rules, points, GRID);
  }

  Feed(SchemaRegistry registry, ScanRules rules, PointMap points, Grid grid) {
    this(
        registry,
        new TelemetrySettings(Map.of("g", points, "h", points), rules, Duration.ofMinutes(3)),
        grid,
        1 << 20);
  }

  Feed(SchemaRegistry registry, TelemetrySettings settings, Grid grid, int snapshotBytes) {
    this.grid = grid;
    TelemetryStage.check(settings, id -> grid);
    var builder = new StreamsBuilder();
    var stage =
        new TelemetryStage(
            settings,
            id -> this.grid,
            id -> security,
            registry,
            new RegistryWait(registry, Duration.ZERO, line -> {}),
            new Outputs(TopicNames.LIVE, RecordLimits.USUAL),
            snapshotBytes,
            meters,
            step -> {});
    stage.addTo(builder, Ends.read(builder, Topics.TELEMETRY), TelemetryStage.Past.NONE);
    driver = new TopologyTestDriver(builder.build(), new Properties());
    serde = new EventSerde<>(LoadSnapshot.class, registry);
  }

  static String json(String grid, String tag, double second, double value, String quality) {
    return "{'gridId':'%s','tag':'%s','time':'%s','value':%s,'quality':'%s'}"
        .formatted(grid, tag, NOON.plusMillis(Math.round(1000 * second)), value, quality)
        .replace('\'', '"');
  }

  void send(String key, byte[] value) {
    driver
        .createInputTopic(Topics.TELEMETRY, new StringSerializer(), new ByteArraySerializer())
        .pipeInput(key, value);
  }

  void send(String key, String json) {
    send(key, json.getBytes(UTF_8));
  }

  void good(String tag, double second, double value) {
    send("g", json("g", tag, second, value, "GOOD"));
  }

  void bad(String tag, double second) {
    send("g", json("g", tag, second, -999, "BAD"));
  }

  void heartbeat(double second) {
    good("heartbeat", second, 0);
  }

  /** Sends every point but those named: 50 + 40 MW and 30 MW of load, and all in service. */
  void allPoints(double second, String... except) {
    Map.of("a", 50, "b", 40, "c", 30_000, "breaker", 1, "running", 1, "wind", 75)
        .forEach(
            (tag, value) -> {
              if (!List.of(except).contains(tag)) {
                good(tag, second, value);
              }
            });
  }

  /** Returns the snapshots published since the last call. */
  List<LoadSnapshot> snapshots() {
    return read(Topics.SNAPSHOTS).stream().map(it -> serde.decode(it.value())).toList();
  }

  List<TestRecord<String, byte[]>> read(String topic) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }

  double count(String meter, String grid, String outcome) {
    return meters
        .get("deepopf.telemetry." + meter)
        .tags("grid", grid, "outcome", outcome)
        .counter()
        .count();
  }

  double gauge(String name) {
    return meters.get("deepopf.telemetry." + name).tag("grid", "g").gauge().value();
  }

  KeyValueStore<Bytes, byte[]> store() {
    return driver.getKeyValueStore(TelemetryStage.STORE);
  }

  void put(String hexKey, String hexValue) {
    store().put(Bytes.wrap(HexFormat.of().parseHex(hexKey)), HexFormat.of().parseHex(hexValue));
  }

  /** Returns the reasons of the rejections since the last call. */
  List<String> reasons() {
    return read(Topics.REJECTED).stream().map(Feed::reason).toList();
  }

  static long second(LoadSnapshot snapshot) {
    return Duration.between(NOON, snapshot.getTime()).toSeconds();
  }

  static double busTwoMw(LoadSnapshot snapshot) {
    return snapshot.getLoadMw().get(snapshot.getBusIds().indexOf(2));
  }

  static String reason(TestRecord<String, byte[]> rejection) {
    return new String(rejection.headers().lastHeader(Topics.REASON_HEADER).value(), UTF_8);
  }

  @Override
  public void close() {
    driver.close();
  }
}
