package org.deepopf.stream.internal.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Branch;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.Security;
import org.deepopf.schemas.EventSerde;
import org.deepopf.schemas.ForecastInterval;
import org.deepopf.schemas.LimitControl;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.OperatorConstraint;
import org.deepopf.schemas.Quality;
import org.deepopf.schemas.TelemetryReading;
import org.deepopf.schemas.TimedControl;
import org.deepopf.schemas.Topics;
import org.deepopf.schemas.UnitReserveOffer;
import org.deepopf.stream.internal.events.Snapshots;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Controls among the readings of {@link Feed}, whose grid gains a dear unit at bus 2. Each scan
 * looks three intervals of five minutes ahead. Times are minutes from noon.
 */
class ControlsTest extends Driven {
  private static final Grid GRID =
      Grid.of(
              100,
              Feed.GRID.buses(),
              List.of(
                  Feed.GRID.generators().get(0),
                  Generator.of(2, 0, 100, new Cost.Polynomial(0, 50, 0))),
              Feed.GRID.branches())
          .withReserveZones(List.of(new ReserveZone(10, List.of(1, 2))));
  private static final Security SECURITY =
      Security.singleOutages(GRID).withEnforced(Set.of(CaseLimit.RESERVES));
  private static final String ON_BRANCH = "'branches':[1],'branchFactors':[1],'maxMw':";
  private static final String WITHDRAW = "'withdraw':true";

  ControlsTest() {
    open(1 << 20);
  }

  private void open(int recordBytes) {
    var settings = TelemetrySettings.of(Map.of("g", Feed.POINTS), Duration.ofMinutes(1));
    feed =
        new Feed(
            registry,
            settings.withLookAhead(LookAhead.of(3, Settings.defaults())),
            GRID,
            recordBytes);
    feed.security = SECURITY;
    feed.allPoints(-30);
    send(
        "'tag':'deepopf.forecast','forecast':{'kind':'total-load','mw':[120],%s}"
            .formatted(span(0, 10_000)));
  }

  private static Instant minute(double fromNoon) {
    return Feed.NOON.plusSeconds(Math.round(60 * fromNoon));
  }

  private static String span(double from, double until) {
    return "'validFrom':'%s','validUntil':'%s'".formatted(minute(from), minute(until));
  }

  private void send(String fields) {
    feed.send(
        "g", "{'gridId':'g','time':'%s',%s}".formatted(minute(20), fields).replace('\'', '"'));
  }

  private void control(String kind, Object id, double from, double until, String rest) {
    send(
        "'tag':'deepopf.control','control':{'kind':'%s','id':%s,%s%s}"
            .formatted(
                kind,
                id instanceof String ? "'" + id + "'" : id,
                span(from, until),
                rest.isEmpty() ? "" : "," + rest));
  }

  private void sendAvro(String gridId, String tag, Quality quality, TimedControl control) {
    var reading = new TelemetryReading(gridId, tag, Feed.NOON, 0.0, quality, null, null, control);
    feed.send(
        gridId,
        new EventSerde<>(TelemetryReading.class, registry).encode(Topics.TELEMETRY, reading));
  }

  private LoadSnapshot scanOf(int minute) {
    feed.heartbeat(60 * minute + 5);
    List<LoadSnapshot> all = feed.snapshots();
    return all.get(all.size() - 1);
  }

  private Result dispatch(LoadSnapshot snapshot) {
    try (var dispatcher = Dispatcher.forGrid(feed.grid, feed.security, Settings.defaults())) {
      return dispatcher.dispatch(Snapshots.toEngine(snapshot));
    }
  }

  @Test
  void everyKindReachesTheSnapshotAndMovesNoClock() {
    control("limit-share", 1, 0, 60, "'limitShare':0.95");
    control("Limit penalty", "1", 0, 60, "'penalty':'700','maxMw':null");
    control("unmonitored", 2, 0, 60, "");
    control("contingency-off", "branch 2", 0, 60, "");
    control(
        "constraint",
        "Stürm",
        0,
        60,
        ON_BRANCH + "80,'generators':[2,1],'generatorFactors':[-0.5,2],'penalty':300");
    TimedControl reserve = ControlKind.RESERVE_OFFER.of("2", minute(0), minute(60));
    reserve.setMaxMw(25.0);
    reserve.setPrice(-4.0);
    sendAvro("g", ReservedTags.CONTROL, Quality.GOOD, reserve);
    assertThat(feed.snapshots()).isEmpty();

    LoadSnapshot snapshot = scanOf(0);

    assertThat(feed.reasons()).isEmpty();
    assertThat(snapshot.getBranchControls())
        .containsExactly(
            new LimitControl(1, null, 0.95, 700.0), new LimitControl(2, false, null, null));
    assertThat(snapshot.getContingenciesOff()).containsExactly("branch 2");
    assertThat(snapshot.getConstraints())
        .containsExactly(
            new OperatorConstraint(
                "Stürm", List.of(1), List.of(1.0), List.of(2, 1), List.of(-0.5, 2.0), 80.0, 300.0));
    assertThat(snapshot.getReserveOffers()).containsExactly(new UnitReserveOffer(2, 25.0, -4.0));
    assertThat(snapshot.getMissingPoints()).isEmpty();
    assertThat(feed.gauge("controls.in.force")).isEqualTo(6);
  }

  @Test
  void aPenaltyForAWhileLeavesTheBranchItsMargin() {
    control("limit-share", 1, 0, 60, "'limitShare':0.9");
    control("limit-penalty", 1, 1, 2, "'penalty':700");

    assertThat(IntStream.range(0, 3).mapToObj(it -> scanOf(it).getBranchControls().get(0)))
        .containsExactly(
            new LimitControl(1, null, 0.9, null),
            new LimitControl(1, null, 0.9, 700.0),
            new LimitControl(1, null, 0.9, null));
  }

  @Test
  void aLaterIntervalHasWhatChangesAndAnEmptyListWhereTheLastHasEnded() {
    control("contingency-off", "branch 1", 0, 10, "");
    control("unmonitored", 2, 5, 15, "");
    control("constraint", "Storm", 0, 5, ON_BRANCH + 40);
    control("constraint", "Storm", 5, 60, ON_BRANCH + 40);
    control("reserve-offer", 1, 0, 1, "'maxMw':20,'price':3");

    List<ForecastInterval> ahead = scanOf(0).getAhead();

    assertThat(ahead)
        .map(ForecastInterval::getContingenciesOff)
        .containsExactly(null, List.of(), null);
    assertThat(ahead)
        .map(ForecastInterval::getBranchControls)
        .containsExactly(List.of(new LimitControl(2, false, null, null)), null, List.of());
    assertThat(ahead).map(ForecastInterval::getConstraints).containsOnlyNulls();
    assertThat(ahead)
        .map(ForecastInterval::getReserveOffers)
        .containsExactly(List.of(), null, null);
  }

  /** The dear unit gives what the branches cannot bring of the 90 MW at its bus. */
  @Test
  void theEnginePlansEachIntervalWithItsOwnControls() {
    control("limit-share", 1, 0, 10, "'limitShare':0.4");
    control("contingency-off", "branch 2", 5, 10, "");
    control("constraint", "Storm", 10, 15, ON_BRANCH + 20);
    control("reserve-offer", 2, 0, 60, "'maxMw':20,'price':3");

    Result result = dispatch(scanOf(0));

    assertThat(result.generationMw()[1]).isCloseTo(90 - 0.4 * 150, within(1e-6));
    assertThat(result.ahead().stream().mapToDouble(it -> it.generationMw()[1]).toArray())
        .containsExactly(new double[] {0, 90 - 2 * 20, 0}, within(1e-6));
  }

  @Test
  void controlsOfEquipmentThatIsOutOrInNoZoneSpoilNoSnapshot() {
    feed.grid = GRID.withReserveZones(List.of());
    control("limit-share", 2, 0, 60, "'limitShare':0.4");
    control("unmonitored", 2, 0, 60, "");
    control("contingency-off", "branch 2", 0, 60, "");
    control(
        "constraint",
        "Storm",
        0,
        60,
        "'branches':[2],'branchFactors':[1],'generators':[1],'generatorFactors':[1],'maxMw':0");
    control("reserve-offer", 1, 0, 60, "'maxMw':20,'price':3");
    feed.good("breaker", -10, 0);
    feed.good("running", -10, 0);

    assertThat(dispatch(scanOf(0)).generationMw())
        .containsExactly(new double[] {0, 100}, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          limit-share|3|'limitShare':0.5|limit-share of branch 3 from 2026-06-01T12:00:00Z until 2026-06-01T13:00:00Z names no row of the case, which has 1 to 2
          limit-share|North|'limitShare':0.5|"North" from 2026-06-01T12:00:00Z until 2026-06-01T13:00:00Z names no row
          limit-share|1|'limitShare':95|a limitShare of 95.0
          limit-share|1|'limitShare':NaN|a limitShare of NaN
          limit-share|1|'limitShare':'high'|control.limitShare for "1" is "high"
          limit-share|1|'withdraw':false|has no limitShare
          limit-share|1|'limitShare':0.5,'penalty':9|a penalty, which its kind does not take
          limit-share|1|'limitShare':0.5,'withdrawn':true|unknown field "withdrawn"
          limit-share|1|'withdraw':'no'|true or false
          limit-share|2|'withdraw':true|withdrawal of limit-share of branch 2
          limit-penalty|1|'penalty':0|a penalty of 0.0
          unmonitored|1|'branches':[2]|only a constraint takes
          margin|1|'limitShare':0.5|has the kind "margin"
          contingency-off|Branch 1|'withdraw':false|"Branch 1" from 2026-06-01T12:00:00Z until 2026-06-01T13:00:00Z names no contingency
          constraint|Storm|'maxMw':5|has no terms
          constraint|Storm|'branches':[1],'branchFactors':[1]|has no maxMw
          constraint|Storm|'maxMw':5,'branches':[1]|branchFactors of length 0, and rows of length 1
          constraint|Storm|'maxMw':5,'branches':[1.5]|a list of rows
          constraint|Storm|'maxMw':5,'generators':[3],'generatorFactors':[1]|generator 3, but the case has rows 1 to 2
          constraint|St\\norm|'maxMw':5,'branches':[1],'branchFactors':[1]|a name that cannot be shown
          constraint|storm|'withdraw':true|finds no such control
          reserve-offer|3|'maxMw':5,'price':1|reserve-offer of generator 3
          reserve-offer|1|'maxMw':-5,'price':1|a maxMw of -5.0
          """)
  void aBadControlIsRejectedAndChangesNothing(String kind, String id, String rest, String reason) {
    control("limit-share", 1, 0, 60, "'limitShare':0.9");
    control("constraint", "Storm", 0, 60, ON_BRANCH + 40);
    LoadSnapshot before = scanOf(0);

    control(kind, id, 0, 60, rest);

    assertThat(feed.reasons()).singleElement().asString().contains(reason);
    LoadSnapshot after = scanOf(1);
    after.setTime(before.getTime());
    after.setSnapshotId(before.getSnapshotId());
    assertThat(after).isEqualTo(before);
  }

  @Test
  void oneThatCouldNeverTakeEffectIsRejected() {
    scanOf(1);
    TimedControl good = ControlKind.UNMONITORED.of("1", minute(0), minute(60));
    control("unmonitored", 1, 0, 2, "");
    control("unmonitored", 1, 5.2, 5.8, "");
    control("unmonitored", 1, 9, 8, "");
    sendAvro("g", ReservedTags.CONTROL, Quality.SUSPECT, good);
    sendAvro("g", "a", Quality.GOOD, good);
    sendAvro("other", ReservedTags.CONTROL, Quality.GOOD, good);
    feed.security = Security.singleOutages(GRID);
    control("reserve-offer", 1, 0, 60, "'maxMw':20,'price':3");
    Branch unrated = Branch.of(1, 2, 0.1, Double.POSITIVE_INFINITY);
    feed.grid = Grid.of(100, GRID.buses(), GRID.generators(), List.of(unrated, unrated));
    control("limit-share", 1, 0, 60, "'limitShare':0.9");

    assertThat(feed.reasons())
        .zipSatisfy(
            List.of(
                "comes too late",
                "lies between two scans",
                "does not end after it begins",
                "quality SUSPECT",
                "only one of the tag deepopf.control and a control",
                "The control is for the grid \"other\"",
                "reserves are not enforced",
                "would limit nothing"),
            (reason, words) -> assertThat(reason).contains(words));
    assertThat(feed.count("controls", "g", "rejected")).isEqualTo(7);
    assertThat(scanOf(2).getBranchControls()).isEmpty();
  }

  @Test
  void aContingencyThatIsSkippedOrLeftOutMayBeSwitchedOff() {
    feed.security =
        SECURITY
            .withoutOutagesOf(Set.of(1))
            .withLeftOut(List.of(new LeftOut("Tower", "it moves load", false)));
    control("contingency-off", "branch 1", 0, 60, "");
    control("contingency-off", "Tower", 0, 60, "");

    LoadSnapshot snapshot = scanOf(0);

    assertThat(snapshot.getContingenciesOff()).containsExactlyInAnyOrder("branch 1", "Tower");
    assertThat(dispatch(snapshot).coverage().outagesOff()).isZero();
  }

  @Test
  void whatAnotherVersionCannotTakeIsNamedUntilItIsBackOrWithdrawn() {
    control("limit-share", 1, 0, 60, "'limitShare':0.9");
    control("unmonitored", 2, 0, 60, "");
    control("contingency-off", "branch 2", 0, 60, "");
    control("constraint", "Storm", 10, 60, "'branches':[2],'branchFactors':[1],'maxMw':40");
    control("reserve-offer", 1, 0, 60, "'maxMw':20,'price':3");
    Grid smaller = Grid.of(100, GRID.buses(), GRID.generators(), GRID.branches().subList(0, 1));
    feed.grid = smaller;
    feed.security = Security.singleOutages(smaller);

    LoadSnapshot lacking = scanOf(0);
    assertThat(lacking.getMissingPoints()).containsExactly(ReservedTags.CONTROL);
    assertThat(lacking.getBranchControls()).containsExactly(new LimitControl(1, null, 0.9, null));
    assertThat(dispatch(lacking).generationMw()[0]).isCloseTo(120, within(1e-6));
    assertThat(feed.gauge("controls.left.out")).isEqualTo(4);

    control("contingency-off", "branch 2", 0, 60, WITHDRAW);
    feed.grid = GRID;
    feed.security = SECURITY;
    LoadSnapshot whole = scanOf(1);
    assertThat(feed.reasons()).isEmpty();
    assertThat(whole.getMissingPoints()).isEmpty();
    assertThat(whole.getContingenciesOff()).isEmpty();
    assertThat(whole.getReserveOffers()).hasSize(1);
    assertThat(whole.getAhead().get(1).getConstraints()).hasSize(1);
    assertThat(feed.gauge("controls.left.out")).isZero();
  }

  @Test
  void constraintsThatWouldNotFitARecordAreRejectedAndNoScanIs() {
    feed.close();
    open(8000);
    String longName = "x".repeat(150);
    IntStream.range(0, 60).forEach(it -> control("constraint", longName + it, 0, 9, ON_BRANCH + 9));
    List<String> reasons = feed.reasons();
    control("constraint", longName + 0, 0, 9, ON_BRANCH + 8);
    control("constraint", longName + "later", 9, 60, ON_BRANCH + 9);

    assertThat(reasons).hasSize(51).allMatch(it -> it.contains("past the 2000 bytes"));
    assertThat(scanOf(0).getConstraints()).hasSize(9);
    assertThat(feed.reasons()).isEmpty();
  }

  @Test
  void theBookIsBoundedAndForgetsWhatHasEnded() {
    scanOf(0);
    long others = feed.store().approximateNumEntries();
    for (int at = 1; at <= SpanBook.MOST_SPANS + 1; at++) {
      control("contingency-off", "branch 1", at, at + 1, "");
    }
    List<Integer> ones = Collections.nCopies(ControlRules.MOST_TERMS + 1, 1);
    control(
        "constraint", "Wide", 1, 2, "'maxMw':1,'branches':%s,'branchFactors':%1$s".formatted(ones));
    assertThat(feed.reasons())
        .satisfiesExactly(
            it -> assertThat(it).contains("more than 1000 spans"),
            it -> assertThat(it).contains("more than 1000 terms"));

    control("contingency-off", "branch 1", 3, 2000, WITHDRAW);
    control("constraint", "Storm", 1, 3, ON_BRANCH + 9);
    control("unmonitored", 1, 1, 3, "");
    assertThat(scanOf(3).getContingenciesOff()).isEmpty();
    assertThat(feed.store().approximateNumEntries()).isEqualTo(others);
  }

  @Test
  void controlsOfFormatThreeAreAlwaysRead() {
    long noonMs = Feed.NOON.toEpochMilli();
    String none = "7ff8000000000000";
    feed.put(
        "03" + "0000000167" + "6363" + "0000000153" + "00000000" + "%016x".formatted(noonMs),
        "%016x".formatted(noonMs + 60_000)
            + ("63" + "00000000" + "0000000153")
            + (none + none + "4059000000000000" + none)
            + ("00000001" + "00000002" + "bff0000000000000" + "00000000"));

    GridState.checkFormat(feed.store());
    assertThat(scanOf(0).getConstraints())
        .containsExactly(
            new OperatorConstraint(
                "S", List.of(2), List.of(-1.0), List.of(), List.of(), 100.0, null));
    assertThat(scanOf(1).getConstraints()).isEmpty();
  }

  /** The other way: keep all that was sent, and take each name's last that covers the moment. */
  @Test
  void replacementsAndWithdrawalsAgreeWithASearchOfAllThatWereSent() {
    record Sent(String name, int from, int until, double maxMw) {}
    var random = new Random(5);
    List<Sent> sent = new ArrayList<>();
    for (int minute = 0; minute < 150; minute++) {
      for (int left = random.nextInt(3); left > 0; left--) {
        int from = minute + random.nextInt(-3, 20);
        String name = "a".repeat(random.nextInt(1, 4));
        var it = new Sent(name, from, from + random.nextInt(1, 12), random.nextInt(4));
        sent.add(it);
        control(
            "constraint",
            name,
            from,
            it.until(),
            it.maxMw() == 0 ? WITHDRAW : ON_BRANCH + it.maxMw());
      }
      LoadSnapshot snapshot = scanOf(minute);
      List<OperatorConstraint> held = snapshot.getConstraints();
      for (int later = 0; later <= 3; later++) {
        if (later > 0) {
          held =
              Objects.requireNonNullElse(snapshot.getAhead().get(later - 1).getConstraints(), held);
        }
        int moment = minute + 5 * later;
        Map<String, Double> expected = new TreeMap<>();
        sent.stream()
            .filter(it -> it.from() <= moment && moment < it.until())
            .forEach(it -> expected.put(it.name(), it.maxMw()));
        expected.values().removeIf(it -> it == 0);
        assertThat(held)
            .map(it -> Map.entry(it.getName(), it.getMaxMw()))
            .containsExactlyElementsOf(expected.entrySet());
      }
    }
  }
}
