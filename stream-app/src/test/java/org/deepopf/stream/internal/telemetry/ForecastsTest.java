package org.deepopf.stream.internal.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Grid;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.ForecastInterval;
import org.deepopf.schemas.GeneratorRange;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.Quality;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.schemas.TimedForecast;
import org.deepopf.schemas.TimedOffer;
import org.deepopf.schemas.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Forecasts among the readings of {@link Feed}, which measure 30 and 90 MW and a maximum of 150.
 * Each scan looks three intervals of five minutes ahead. Times are minutes from noon.
 */
class ForecastsTest extends Driven {
  private static final LookAhead THREE = LookAhead.of(3, Settings.defaults());

  ForecastsTest() {
    feed = open(THREE, Feed.POINTS, Feed.GRID, 1 << 20);
  }

  private static Feed open(LookAhead ahead, PointMap points, Grid grid, int bytes) {
    var settings = TelemetrySettings.of(Map.of("g", points), Duration.ofMinutes(1));
    var opened = new Feed(registry, settings.withLookAhead(ahead), grid, bytes);
    opened.allPoints(-30);
    return opened;
  }

  private void reopen(LookAhead ahead, List<Point> points, Grid grid) {
    feed.close();
    feed = open(ahead, new PointMap("points.csv", points), grid, 1 << 20);
  }

  private void forecast(String kind, int from, int until, String ids, String mw) {
    feed.send(
        "g",
        ("{'gridId':'g','tag':'deepopf.forecast','time':'%s','forecast':{'kind':'%s',"
                + "'validFrom':'%s','validUntil':'%s','ids':%s,'mw':%s}}")
            .formatted(
                Feed.NOON,
                kind,
                Feed.NOON.plusSeconds(60L * from),
                Feed.NOON.plusSeconds(60L * until),
                ids,
                mw)
            .replace('\'', '"'));
  }

  private void total(int from, int until, double mw) {
    forecast("total-load", from, until, "null", "[" + mw + "]");
  }

  private void sendAvro(String tag, TimedOffer offer, TimedForecast forecast) {
    var reading =
        new TelemetryReading("g", tag, Feed.NOON, 0.0, Quality.GOOD, offer, forecast, null);
    feed.send(
        "g", new EventSerde<>(TelemetryReading.class, registry).encode(Topics.TELEMETRY, reading));
  }

  private LoadSnapshot scanOf(int minute) {
    feed.heartbeat(60 * minute + 5);
    List<LoadSnapshot> all = feed.snapshots();
    return all.get(all.size() - 1);
  }

  private static List<List<Double>> loads(LoadSnapshot snapshot) {
    return snapshot.getAhead().stream().map(ForecastInterval::getLoadMw).toList();
  }

  private static List<Double> maxima(LoadSnapshot snapshot) {
    return snapshot.getAhead().stream()
        .map(ForecastInterval::getGeneratorLimits)
        .map(it -> it == null ? null : Double.valueOf(it.get(0).getMaxMw()))
        .toList();
  }

  @Test
  void theTotalIsSharedAsTheLoadsAreNowAndABusesOwnForecastComesFirst() {
    total(0, 60, 160);
    sendAvro(
        ReservedTags.FORECAST,
        null,
        new TimedForecast(
            "load",
            Feed.NOON.plusSeconds(900),
            Feed.NOON.plusSeconds(1200),
            List.of(1),
            List.of(55.0)));

    LoadSnapshot snapshot = scanOf(0);

    assertThat(snapshot.getLoadMw()).containsExactly(30.0, 90.0);
    assertThat(snapshot.getIntervalMinutes()).isNull();
    assertThat(snapshot.getAhead().get(0).getIntervalMinutes()).isEqualTo(5);
    assertThat(loads(snapshot)).containsExactly(List.of(40.0, 120.0), null, List.of(55.0, 105.0));
    assertThat(snapshot.getMissingPoints()).isEmpty();
    assertThat(feed.gauge("intervals.ahead")).isEqualTo(3);
    assertThat(feed.gauge("forecast.lacking")).isZero();
  }

  @Test
  void theLatestForecastHoldsInItsSpanAndTheRestOfTheEarlierStays() {
    total(0, 60, 160);
    total(10, 15, 200);

    assertThat(loads(scanOf(0)))
        .containsExactly(List.of(40.0, 120.0), List.of(50.0, 150.0), List.of(40.0, 120.0));
    assertThat(loads(scanOf(5))).containsExactly(List.of(50.0, 150.0), List.of(40.0, 120.0), null);
  }

  @Test
  void theIntervalsEndWhereTheForecastDoesAndThatIsNamed() {
    total(0, 12, 160);

    LoadSnapshot partly = scanOf(0);
    long entries = feed.store().approximateNumEntries();
    LoadSnapshot alone = scanOf(12);

    assertThat(partly.getAhead()).hasSize(2);
    assertThat(alone.getAhead()).isEmpty();
    assertThat(List.of(partly, alone))
        .allSatisfy(it -> assertThat(it.getMissingPoints()).containsExactly("deepopf.forecast"));
    assertThat(feed.store().approximateNumEntries()).isEqualTo(entries - 1);
    assertThat(feed.gauge("forecast.lacking")).isEqualTo(1);
  }

  @Test
  void aSmallPartOfTheLoadMayLackAForecastAndALargeOneMayNot() {
    forecast("load", 0, 60, "[2]", "[100]");
    assertThat(scanOf(0).getAhead()).as("30 of 120 MW lack one").isEmpty();

    feed.good("c", 30, 10_000);
    LoadSnapshot snapshot = scanOf(1);

    assertThat(loads(snapshot)).containsExactly(List.of(10.0, 100.0), null, null);
    assertThat(snapshot.getMissingPoints()).containsExactly("deepopf.forecast");
  }

  @Test
  void aForecastThatIsTooOldDoesNotCount() {
    reopen(THREE.withMaxAge(Duration.ofMinutes(2)), Feed.POINTS.points(), Feed.GRID);
    total(0, 60, 160);

    assertThat(scanOf(2).getAhead()).hasSize(3);
    assertThat(scanOf(3).getAhead()).isEmpty();
  }

  @Test
  void theTotalCountsTheBusesThatHaveNoTag() {
    Grid grid =
        Grid.of(
            100,
            List.of(Bus.of(1, 30), Bus.of(2, 90), Bus.of(3, 80), Bus.of(4, 0), Bus.of(5, 0)),
            Feed.GRID.generators(),
            Feed.GRID.branches());
    var settings = Settings.defaults().withMissingLoads(MissingLoads.CASE);
    reopen(LookAhead.of(1, settings), Feed.POINTS.points(), grid);
    total(0, 60, 310);
    forecast("load", 0, 60, "[5]", "[10]");

    LoadSnapshot snapshot = scanOf(0);

    assertThat(snapshot.getBusIds()).containsExactly(1, 2, 3, 5);
    assertThat(snapshot.getLoadMw()).containsExactly(30.0, 90.0, 80.0, 0.0);
    assertThat(loads(snapshot)).containsExactly(List.of(45.0, 135.0, 120.0, 10.0));
  }

  @Test
  void aBusThatGivesPowerDoesNotTurnTheSharesRound() {
    feed.good("c", -20, -90_000);
    total(0, 60, 18);

    assertThat(loads(scanOf(0)).get(0)).containsExactly(-81.0, 99.0);
  }

  @Test
  void aMeasuredMaximumHoldsNowAndItsForecastLater() {
    total(0, 60, 120);
    forecast("generator-max", 0, 10, "[1]", "[140]");
    forecast("generator-max", 10, 60, "[1]", "[4]");

    LoadSnapshot snapshot = scanOf(0);

    assertThat(snapshot.getGeneratorLimits()).containsExactly(new GeneratorRange(1, 10.0, 150.0));
    assertThat(maxima(snapshot)).containsExactly(140.0, 4.0, null);
    assertThat(snapshot.getAhead().get(1).getGeneratorLimits().get(0).getMinMw()).isEqualTo(4);
    assertThat(snapshot.getMissingPoints()).isEmpty();
  }

  @Test
  void aUnitWhoseForecastHasRunOutNeverGoesBackToTheCaseUntilItIsWithdrawn() {
    reopen(THREE, Feed.POINTS.points().subList(0, 5), Feed.GRID);
    total(0, 60, 120);
    forecast("generator-max", 0, 5, "[1]", "[140]");
    forecast("generator-max", 5, 10, "[1]", "[130]");
    assertThat(scanOf(0).getGeneratorLimits().get(0).getMaxMw()).isEqualTo(140);

    LoadSnapshot later = scanOf(20);
    forecast("generator-max", -60, 60, "[1]", "[]");
    LoadSnapshot withdrawn = scanOf(21);

    assertThat(later.getGeneratorLimits().get(0).getMaxMw()).isEqualTo(130);
    assertThat(maxima(later)).containsOnlyNulls();
    assertThat(later.getMissingPoints()).containsExactly("deepopf.forecast");
    assertThat(withdrawn.getGeneratorLimits()).isEmpty();
    assertThat(withdrawn.getMissingPoints()).isEmpty();
  }

  @Test
  void anOfferShowsWhereItBeginsAndAnEmptyListWhereItEnds() {
    total(0, 60, 120);
    sendAvro(
        ReservedTags.OFFER,
        new TimedOffer(
            1,
            Feed.NOON.plusSeconds(300),
            Feed.NOON.plusSeconds(900),
            List.of(200.0),
            List.of(7.0)),
        null);

    List<ForecastInterval> ahead = scanOf(0).getAhead();

    assertThat(ahead.get(0).getGeneratorOffers().get(0).getPrice()).containsExactly(7.0);
    assertThat(ahead.get(1).getGeneratorOffers()).isNull();
    assertThat(ahead.get(2).getGeneratorOffers()).isEmpty();
  }

  @Test
  void theEntriesThatFollowAGridToAnotherPartitionGiveTheSameSnapshot() {
    total(0, 60, 160);
    forecast("generator-max", 10, 60, "[1]", "[40]");
    scanOf(0);
    Map<Bytes, byte[]> entries =
        new HashMap<>(MovedGrids.entries(feed.store(), GridState.keysOf("g")));
    LoadSnapshot uninterrupted = scanOf(1);

    reopen(THREE, Feed.POINTS.points(), Feed.GRID);
    entries.forEach(feed.store()::put);
    GridState.checkFormat(feed.store());

    assertThat(scanOf(1).toString()).isEqualTo(uninterrupted.toString()).contains("40.0");
  }

  @Test
  void forecastsOfFormatThreeAreAlwaysReadBesideOffersOfFormatTwo() {
    String noon = "%016x".formatted(Feed.NOON.toEpochMilli());
    String one = "%016x".formatted(Feed.NOON.plusSeconds(3600).toEpochMilli());
    String grid = "00000001" + "67";
    feed.put("02" + grid + "00000001" + noon, one + "4059000000000000" + "4045000000000000");
    feed.put("03" + grid + "74" + "00000000" + noon, one + "4064000000000000" + noon);
    feed.put("03" + grid + "6c" + "00000002" + noon, one + "4059000000000000" + noon);
    feed.put("03" + grid + "67" + "00000001" + noon, one + "4045000000000000" + noon);
    GridState.checkFormat(feed.store());

    LoadSnapshot snapshot = scanOf(0);

    assertThat(snapshot.getGeneratorOffers().get(0).getPrice()).containsExactly(42.0);
    assertThat(loads(snapshot)).containsExactly(List.of(60.0, 100.0), null, null);
    assertThat(maxima(snapshot)).containsExactly(42.0, null, null);
  }

  @Test
  void laterIntervalsThatDoNotFitARecordGiveWayToThePresent() {
    feed.close();
    feed = open(LookAhead.of(100, Settings.defaults()), Feed.POINTS, Feed.GRID, 4096 + 1000);
    for (int interval = 1; interval <= 100; interval++) {
      total(5 * interval, 5 * interval + 5, 120 + interval);
    }

    LoadSnapshot snapshot = scanOf(0);

    assertThat(snapshot.getAhead()).hasSizeBetween(20, 35);
    assertThat(loads(snapshot).get(19).get(0)).isCloseTo(35, within(1e-9));
    assertThat(snapshot.getMissingPoints()).containsExactly("deepopf.forecast");
  }

  @Test
  void withoutALookAheadAForecastChangesNoSnapshot() {
    reopen(LookAhead.NONE, Feed.POINTS.points().subList(0, 5), Feed.GRID);
    total(0, 60, 160);
    forecast("generator-max", 0, 60, "[1]", "[40]");

    LoadSnapshot snapshot = scanOf(0);

    assertThat(snapshot.getAhead()).isEmpty();
    assertThat(snapshot.getGeneratorLimits()).isEmpty();
    assertThat(snapshot.getMissingPoints()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "wind          | 0  | 60 | [1]   | [5]      | has no known kind",
        "load          | 9  | 9  | [1]   | [5]      | does not end after it begins",
        "load          | -9 | 1  | [1]   | [5]      | comes too late",
        "load          | 0  | 60 | [1,7] | [5,5]    | names bus 7, which is not in the case",
        "load          | 0  | 60 | [1,1] | [5,5]    | names bus 1 twice",
        "load          | 0  | 60 | [1,2] | [5]      | has 2 ids and 1 values",
        "load          | 0  | 60 | [1,2] | [5,NaN]  | gives bus 2 NaN MW",
        "load          | 0  | 60 | [1.5] | [5]      | forecast.ids",
        "load          | 0  | 60 | null  | [5]      | has 0 ids and 1 values",
        "total-load    | 0  | 60 | [1]   | [5]      | one value and no id",
        "total-load    | 0  | 60 | []    | 5        | forecast.mw",
        "generator-max | 0  | 60 | [2]   | [5]      | names generator 2, which is not",
        "generator-max | 0  | 60 | [1]   | [-5]     | from 0 to 1e8"
      })
  void aBadForecastIsRejectedWholeAndTheEarlierOnesStay(
      String kind, int from, int until, String ids, String mw, String reason) {
    total(0, 60, 160);
    scanOf(0);

    forecast(kind, from, until, ids, mw);

    assertThat(feed.reasons()).singleElement().asString().contains(reason);
    assertThat(loads(scanOf(1))).containsExactly(List.of(40.0, 120.0), null, null);
  }
}
