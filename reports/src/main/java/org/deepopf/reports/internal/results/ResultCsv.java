package org.deepopf.reports.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.FlowBias;
import org.deepopf.engine.IgnoredFlow;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.MissedTarget;
import org.deepopf.engine.PlannedInterval;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Storage;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.series.internal.loads.LoadRow;
import org.jspecify.annotations.Nullable;

/** Results as a table with a row for each snapshot, in which no text can act as a formula. */
public final class ResultCsv implements ResultFormat {
  private static final List<String> SUMMARY =
      List.of(
          "snapshotId",
          "time",
          "status",
          "reason",
          "path",
          "cost",
          "imbalanceMw",
          "overloadMw",
          "worstLoading",
          "gapBound",
          "outOfRange");

  private static final List<String> COVERAGE =
      List.of(
          "uncheckedOutages",
          "uncheckedMw",
          "uncheckedWorst",
          "uncoveredMw",
          "uncoveredWorst",
          "lostLoadMw",
          "pickupExcessMw",
          "unservedMw",
          "surplusMw",
          "notEnforced",
          "unratedBranches",
          "disconnectedLoadMw");

  private static final List<String> PROVENANCE = List.of("solver", "iterations", "release");

  private static final List<String> WORST =
      List.of(
          "worstBranch",
          "worstBranchName",
          "worstContingency",
          "worstContingencyName",
          "worstFlowMw",
          "worstLimitMw");

  private static final List<String> SET_POINTS =
      List.of(
          "gridVersion",
          "revision",
          "intervalMinutes",
          "missedTargets",
          "missedTargetsMw",
          "worstFlowBiasBranch",
          "worstFlowBiasMw",
          "ignoredFlows");

  private static final List<String> PLAN =
      List.of("horizonCost", "intervalsAhead", "worstStatusAhead", "penaltyAhead");

  private static final List<String> CONTROLS =
      List.of(
          "unmonitoredBranches",
          "outagesOff",
          "unmonitoredBranchesAhead",
          "outagesOffAhead",
          "overloadCost",
          "pricingRun");

  /** Loadings that differ by a smaller share are the same one, computed twice. */
  private static final double SAME_LOADING = 1e-9;

  /** A cell starts at the text's start or, in some locales, at a separator within it. */
  private static final Pattern FORMULA =
      Pattern.compile("(^|[;\\t\\r\\n])(?=[ \"]{0,100}+[-=+@\\t\\r])");

  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private final List<String> headings = new ArrayList<>(SUMMARY);
  private final Dispatcher dispatcher;
  private final Captions fullCaptions;
  private final int buses;
  private final int zones;
  private final List<Integer> storeRows;

  /**
   * Heads the columns by number and, if asked, adds the names that the case has.
   *
   * @param stores those that get a column each. Any others share the last.
   */
  public ResultCsv(Dispatcher dispatcher, boolean withNames, List<Storage> stores) {
    this.dispatcher = dispatcher;
    Grid grid = dispatcher.grid();
    Security security = dispatcher.security();
    fullCaptions = new Captions(grid);
    GridNames names = withNames ? grid.names() : GridNames.NONE;
    var captions = new Captions(grid.withNames(names));
    IntFunction<String> busName = number -> names.of(GridNames.Kind.BUS, number);
    buses = grid.buses().size();
    addNumbered("generationMw_", grid.generators().size(), captions::generatorName);
    grid.buses().forEach(bus -> add("lmp_", bus.number(), busName));
    grid.buses().forEach(bus -> add("anglesDeg_", bus.number(), busName));
    addNumbered("flowsMw_", grid.branches().size(), captions::branchName);
    headings.addAll(COVERAGE);
    headings.addAll(PROVENANCE);
    zones = security.enforced().contains(CaseLimit.RESERVES) ? grid.reserveZones().size() : 0;
    addNumbered("reserveMw_", zones == 0 ? 0 : grid.generators().size(), captions::generatorName);
    addNumbered("reservePrices_", zones);
    addNumbered("reserveShortMw_", zones);
    addNumbered(
        "dcLinesMw_",
        security.enforced().contains(CaseLimit.DCLINES) ? grid.dcLineRows().size() : 0);
    headings.addAll(WORST);
    headings.addAll(SET_POINTS);
    addNumbered("heldBy_", grid.generators().size(), captions::generatorName);
    if (dispatcher.settings().losses()) {
      headings.add("lossesMw");
      grid.buses().forEach(bus -> add("lossPrices_", bus.number(), busName));
    }
    headings.addAll(PLAN);
    storeRows =
        stores.stream()
            .map(Storage::generator)
            .filter(row -> row >= 1 && row <= grid.generators().size())
            .distinct()
            .sorted()
            .toList();
    storeRows.forEach(row -> add("storageMwh_", row, captions::generatorName));
    headings.add("otherStorageMwh");
    headings.addAll(CONTROLS);
    dispatcher.settings().hubs().forEach(hub -> headings.add(text("hubPrices_" + hub.name())));
  }

  private void addNumbered(String heading, int count) {
    addNumbered(heading, count, row -> "");
  }

  private void addNumbered(String heading, int count, IntFunction<String> names) {
    IntStream.rangeClosed(1, count).forEach(row -> add(heading, row, names));
  }

  private void add(String heading, int number, IntFunction<String> names) {
    headings.add(text((heading + number + " " + names.apply(number)).strip()));
  }

  @Override
  public byte[] header() {
    return (String.join(",", headings) + "\n").getBytes(UTF_8);
  }

  @Override
  public byte[] lines(List<RowResult> results) {
    var csv = new StringBuilder();
    for (RowResult result : results) {
      if (result instanceof RowResult.Answered answered) {
        append(csv, answered);
      } else {
        LoadRow.Rejected row = ((RowResult.Rejected) result).row();
        Instant time = row.time();
        csv.append(text(Objects.requireNonNullElse(row.snapshotId(), ""))).append(',');
        csv.append(time == null ? "" : time.truncatedTo(ChronoUnit.MILLIS));
        csv.append(",REJECTED,").append(text(row.reason()));
        csv.append(",".repeat(headings.size() - headings.indexOf("reason") - 1));
      }
      csv.append('\n');
    }
    return csv.toString().getBytes(UTF_8);
  }

  private void append(StringBuilder csv, RowResult.Answered answered) {
    Result result = answered.result();
    RowResult.AfterOutage after = answered.afterOutage();
    // Events carry milliseconds, and both formats give the same time.
    Instant time = answered.row().time().truncatedTo(ChronoUnit.MILLIS);
    csv.append(text(answered.row().snapshotId())).append(',').append(time);
    csv.append(',').append(result.status()).append(",,").append(result.path());
    append(csv, result.cost(), result.imbalanceMw(), result.overloadMw(), result.worstLoading());
    appendOrBlank(csv, result.gapBound());
    csv.append(',').append(result.outOfRange());
    append(csv, result.generationMw());
    appendOrBlanks(csv, result.lmp(), buses);
    append(csv, after == null ? result.anglesDeg() : after.anglesDeg());
    append(csv, after == null ? result.flowsMw() : after.flowsMw());
    appendCoverage(csv, result);
    csv.append(',').append(result.solver().id()).append(',').append(result.iterations());
    csv.append(',').append(Dispatcher.release());
    append(csv, result.reserveMw());
    appendOrBlanks(csv, result.lmp() == null ? null : result.reservePrices(), zones);
    append(csv, result.reserveShortMw());
    append(csv, result.dcLinesMw());
    worst(answered)
        .ifPresentOrElse(it -> appendWorst(csv, it), () -> appendOrBlanks(csv, null, WORST.size()));
    csv.append(',').append(text(dispatcher.gridVersion()));
    appendSetPoints(csv, answered.row().snapshot(), result);
    if (dispatcher.settings().losses()) {
      append(csv, result.lossesMw());
      appendOrBlanks(csv, result.lmp() == null ? null : result.lossPrices(), buses);
    }
    appendPlan(csv, result);
    appendStores(csv, result);
    appendControls(csv, result);
  }

  private void appendControls(StringBuilder csv, Result result) {
    for (SwitchedOff off : List.of(SwitchedOff.of(result.coverage()), SwitchedOff.ahead(result))) {
      csv.append(',').append(off.branches()).append(',').append(off.outages());
    }
    append(csv, result.overloadCost());
    csv.append(',').append(result.pricingRun());
    dispatcher
        .settings()
        .hubs()
        .forEach(hub -> appendOrBlank(csv, result.hubPrices().get(hub.name())));
  }

  private static void appendPlan(StringBuilder csv, Result result) {
    appendOrBlank(csv, result.horizonCost());
    csv.append(',').append(result.ahead().size()).append(',');
    result.ahead().stream()
        .map(PlannedInterval::status)
        .max(Comparator.naturalOrder())
        .ifPresent(csv::append);
    csv.append(',').append(result.penaltyAhead());
  }

  private void appendStores(StringBuilder csv, Result result) {
    Map<Integer, Double> mwh = new TreeMap<>();
    for (int at = 0; at < result.storageMwh().length; at++) {
      mwh.put(result.storageGenerators()[at], result.storageMwh()[at]);
    }
    storeRows.forEach(row -> appendOrBlank(csv, mwh.remove(row)));
    var others = new StringJoiner(" ", ",", "");
    mwh.forEach((row, left) -> others.add(row + "=" + NumberOutput.toString(left, true)));
    csv.append(others);
  }

  private static void appendSetPoints(StringBuilder csv, Snapshot snapshot, Result result) {
    csv.append(',').append(snapshot.revision());
    appendOrBlank(csv, snapshot.intervalMinutes());
    appendRows(csv, result.missedTargets().stream().map(MissedTarget::generator));
    append(csv, result.missedTargets().stream().mapToDouble(MissedTarget::mw).sum());
    FlowBias bias = result.worstFlowBias();
    appendRows(csv, Stream.ofNullable(bias).map(FlowBias::branch));
    appendOrBlank(csv, bias == null ? null : bias.mw());
    appendRows(csv, result.ignoredFlows().stream().map(IgnoredFlow::branch));
    result.heldBy().forEach(it -> csv.append(',').append(it));
  }

  private static void appendRows(StringBuilder csv, Stream<Integer> rows) {
    csv.append(',').append(rows.map(String::valueOf).collect(Collectors.joining(" ")));
  }

  /** Finds the flow of {@code worstLoading}. The grid is checked again unless the result has it. */
  private Optional<LimitFlow> worst(RowResult.Answered answered) {
    Result result = answered.result();
    double near = result.worstLoading() * (1 - SAME_LOADING);
    if (near <= 0) {
      return Optional.empty();
    }
    return Stream.concat(result.overloads().stream(), result.binding().stream())
        .filter(it -> it.loading() > near)
        .findFirst()
        .or(
            () ->
                answered.analysis(dispatcher).limitsAbove(result.generationMw(), near).stream()
                    .findFirst());
  }

  private void appendWorst(StringBuilder csv, LimitFlow flow) {
    boolean branch = flow.kind() != LimitFlow.Kind.INTERFACE;
    String sum =
        flow.constraint() == null
            ? "interface " + flow.interfaceId()
            : "constraint " + flow.constraint();
    csv.append(',').append(branch ? Integer.toString(flow.branch()) : "");
    csv.append(',').append(text(branch ? fullCaptions.branchNameOrBuses(flow.branch()) : sum));
    csv.append(',').append(text(flow.contingency().label()));
    csv.append(',').append(text(equipmentName(flow.contingency())));
    append(csv, flow.flowMw(), flow.limitMw());
  }

  /** Returns the case's name for what trips, if the label only gives its row. It may be empty. */
  private String equipmentName(Contingency lost) {
    return Stream.concat(
            lost.branches().stream()
                .filter(row -> lost.label().equals("branch " + row))
                .map(fullCaptions::branchName),
            lost.generators().stream()
                .filter(row -> lost.label().equals("generator " + row))
                .map(fullCaptions::generatorName))
        .findFirst()
        .orElse("");
  }

  private static void appendCoverage(StringBuilder csv, Result result) {
    Coverage coverage = result.coverage();
    csv.append(',').append(coverage.uncheckedOutages());
    append(csv, coverage.uncheckedMw());
    csv.append(',').append(text(Objects.requireNonNullElse(coverage.uncheckedWorst(), "")));
    Coverage.Uncovered worst = coverage.uncovered().isEmpty() ? null : coverage.uncovered().get(0);
    append(csv, worst == null ? 0 : worst.shortMw());
    csv.append(',').append(worst == null ? "" : text(worst.contingency().label()));
    append(
        csv,
        coverage.lostLoadMw(),
        coverage.pickupExcessMw(),
        result.unservedMw(),
        result.surplusMw());
    csv.append(',')
        .append(
            coverage.notEnforced().stream().map(CaseLimit::id).collect(Collectors.joining(" ")));
    csv.append(',').append(coverage.unratedBranches());
    append(csv, coverage.disconnectedLoadMw());
  }

  private static void appendOrBlank(StringBuilder csv, @Nullable Double value) {
    appendOrBlanks(csv, value == null ? null : new double[] {value}, 1);
  }

  private static void appendOrBlanks(StringBuilder csv, double @Nullable [] values, int cells) {
    if (values == null) {
      csv.append(",".repeat(cells));
    } else {
      append(csv, values);
    }
  }

  private static void append(StringBuilder csv, double... values) {
    for (double value : values) {
      csv.append(',').append(NumberOutput.toString(value, true));
    }
  }

  private static String text(String text) {
    String inert = FORMULA.matcher(text).replaceAll("$1'");
    return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
