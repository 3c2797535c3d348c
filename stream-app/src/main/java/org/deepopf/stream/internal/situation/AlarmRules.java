package org.deepopf.stream.internal.situation;

import static org.deepopf.stream.internal.situation.Wording.capital;
import static org.deepopf.stream.internal.situation.Wording.count;
import static org.deepopf.stream.internal.situation.Wording.mw;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.engine.LimitFlow;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.schemas.BranchBias;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.ImpossibleFlow;
import org.deepopf.schemas.Island;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.TargetDistance;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.PlanDigest;
import org.deepopf.stream.internal.situation.Alarm.Kind;
import org.deepopf.stream.internal.telemetry.ReservedTags;
import org.jspecify.annotations.Nullable;

/** Finds the alarms of one result. */
final class AlarmRules {
  private static final int MOST_NAMED = 3;

  /** A bias is large beyond this share of the normal rating, unless a meter's error explains it. */
  private static final double LARGE_BIAS_SHARE = 0.25;

  private static final double LEAST_LARGE_BIAS_MW = 10;
  private static final double LARGE_UNRATED_BIAS_MW = 100;

  private static final Map<String, String> LIMITS =
      Map.of(
          "angles", "angle limits",
          "dclines", "the ranges of DC lines",
          "unknown", "any angle limits, interfaces and reserves");

  private final Published result;
  private final FeasibilityAudit audit;
  private final @Nullable Grid grid;
  private final Wording words;
  private final List<Alarm> found = new ArrayList<>();

  private AlarmRules(Published result, Wording words) {
    this.result = result;
    this.audit = result.audit();
    this.grid = words.grid();
    this.words = words;
  }

  /** Returns a result's alarms, the gravest kind first, as if each began with it. */
  static List<Alarm> of(Published result, Wording words) {
    var rules = new AlarmRules(result, words);
    rules.balance();
    rules.overloads();
    rules.plan();
    rules.reserves();
    rules.penalties();
    rules.inputs();
    rules.measuredFlows();
    rules.targets();
    rules.switchedOff();
    rules.coverage();
    rules.found.sort(Comparator.comparing(Alarm::kind));
    return rules.found;
  }

  /** Returns the alarm for the units that gave power in one result, and are out in the next. */
  static Optional<Alarm> unitsLost(Published before, Published after, Wording words) {
    if (before.snapshot() == null || after.snapshot() == null) {
      return Optional.empty();
    }
    Grid grid = words.grid();
    double[] gaveMw = before.generationMw();
    Set<Integer> stillIn = new HashSet<>(after.snapshot().getGeneratorsIn());
    Stream<Integer> noLongerIn =
        before.snapshot().getGeneratorsIn().stream()
            .filter(row -> !stillIn.contains(row))
            .filter(
                row ->
                    grid != null
                        && row <= grid.generators().size()
                        && !grid.generators().get(row - 1).inService());
    List<Integer> rows =
        Stream.concat(after.snapshot().getGeneratorsOut().stream(), noLongerIn)
            .filter(row -> row <= gaveMw.length && gaveMw[row - 1] > Security.TOLERANCE_MW)
            .distinct()
            .sorted(Comparator.comparingDouble(row -> -gaveMw[row - 1]))
            .toList();
    var rules = new AlarmRules(after, words);
    if (!rows.isEmpty()) {
      rules.add(Kind.UNITS_LOST, rows.get(0), () -> rules.lost(rows, gaveMw));
    }
    return rules.found.stream().findFirst();
  }

  private String lost(List<Integer> rows, double[] gaveMw) {
    String total = mw(rows.stream().mapToDouble(row -> gaveMw[row - 1]).sum());
    String largest = words.unit(rows.get(0));
    return rows.size() == 1
        ? "%s has tripped or been shut down. It gave %s.".formatted(capital(largest), total)
        : "%s have tripped or been shut down. They gave %s, of which %s gave %s."
            .formatted(
                count(rows.size(), "unit", "units"), total, largest, mw(gaveMw[rows.get(0) - 1]));
  }

  private void add(Kind kind, int subject, Supplier<String> text) {
    found.add(new Alarm(kind, subject, null, text, result.timeMillis(), false));
  }

  private void balance() {
    for (Island it : audit.getIslands()) {
      if (audit.getStatus() == DispatchStatus.UNBALANCED && it.getImbalanceMw() != 0) {
        add(
            Kind.UNBALANCED,
            it.getReferenceBus(),
            () ->
                "The island of bus %s has %s too %s generation."
                    .formatted(
                        it.getReferenceBus(),
                        mw(Math.abs(it.getImbalanceMw())),
                        it.getImbalanceMw() > 0 ? "little" : "much"));
      }
    }
    if (!audit.getUncovered().isEmpty()) {
      var worst = audit.getUncovered().get(0);
      int others = audit.getUncovered().size() - 1;
      add(
          Kind.UNCOVERED,
          0,
          () ->
              "After the loss of %s, the other units would be %s short of the load.%s"
                  .formatted(
                      words.contingency(worst.getContingency()),
                      mw(worst.getShortMw()),
                      others == 0
                          ? ""
                          : " "
                              + count(others, "other loss is", "other losses are")
                              + " not covered either."));
    }
  }

  /** A branch that is overloaded now has both alarms if an outage would make that worse. */
  private void overloads() {
    List<LimitFlow> now = result.overloadedNow();
    if (now != null) {
      now.forEach(it -> found.add(overload(Kind.OVERLOAD_NOW, it)));
    }
    Set<Alarm.Key> known = found.stream().map(Alarm::key).collect(Collectors.toSet());
    for (LimitFlow it : result.values().overloads()) {
      Alarm alarm =
          overload(Wording.isIntact(it) ? Kind.OVERLOAD_NOW : Kind.OVERLOAD_AFTER_OUTAGE, it);
      if (!known.contains(alarm.key())) {
        found.add(alarm);
      }
    }
  }

  private Alarm overload(Kind kind, LimitFlow limit) {
    Supplier<String> text = () -> words.overload(limit);
    return new Alarm(kind, subject(limit), limit, text, result.timeMillis(), false);
  }

  private static int subject(LimitFlow limit) {
    return limit.branch() > 0 ? limit.branch() : -Math.abs(limit.interfaceId());
  }

  private void plan() {
    PlanDigest plan = result.plan();
    for (PlanDigest.Trouble it : plan.troubles()) {
      add(Kind.of(it.kind()), 0, () -> Wording.coming(it, plan.intervals()));
    }
    if (!result.whyUnplanned().isEmpty()) {
      add(Kind.NO_PLAN, 0, result::whyUnplanned);
    }
  }

  private void reserves() {
    double[] shortMw = result.values().reserveShortMw();
    for (int i = 0; i < shortMw.length; i++) {
      int zone = i + 1;
      double mw = shortMw[i];
      if (mw > Security.TOLERANCE_MW) {
        add(
            Kind.RESERVE_SHORT,
            zone,
            () -> "Reserve is short by %s in zone %s.".formatted(mw(mw), zone));
      }
    }
  }

  private void penalties() {
    if (result.hasPrices()) {
      Answer answer = result.answer();
      PricePenalty.in(answer)
          .forEach(it -> add(Kind.PENALTY_IN_PRICES, it.subject, () -> it.text(answer)));
    }
  }

  private void inputs() {
    points(1, "stale", audit.getStalePoints());
    List<String> missing = new ArrayList<>(audit.getMissingPoints());
    if (missing.remove(ReservedTags.FLOWS)) {
      add(
          Kind.TELEMETRY,
          3,
          () -> "All measured flows are left out, since a running unit has no measured output.");
    }
    if (missing.remove(ReservedTags.CONTROL)) {
      add(Kind.CONTROL_LEFT_OUT, 0, () -> "A control does not fit this grid. The log names it.");
    }
    if (missing.remove(ReservedTags.FORECAST)) {
      add(
          Kind.FORECAST_LACKING,
          0,
          () ->
              "The plan rests on old values, or ends early, so it may miss trouble that is coming."
                  + " The log says why.");
    }
    points(2, "missing", missing);
    LoadSnapshot snapshot = result.snapshot();
    if (snapshot != null) {
      snapshot.getBranchesOut().stream()
          .distinct()
          .filter(
              row ->
                  grid == null
                      || row > grid.branches().size()
                      || grid.branches().get(row - 1).inService())
          .forEach(
              row ->
                  add(
                      Kind.BRANCH_OUT,
                      row,
                      () -> capital(words.branch(row)) + " has tripped or been switched out."));
    }
    if (snapshot == null || result.dispatch() == null) {
      add(
          Kind.PART_MISSING,
          1,
          () ->
              "This result's %s cannot be read from its topic, so trips, missing reserve and overloads now may go unreported."
                  .formatted(snapshot == null ? "snapshot" : "dispatch"));
    } else if (result.overloadedNow() == null) {
      add(
          Kind.PART_MISSING,
          2,
          () ->
              "This instance lacks the result's case, so it cannot tell which branches are"
                  + " overloaded now.");
    }
  }

  private void measuredFlows() {
    BranchBias worst = audit.getWorstFlowBias();
    if (worst != null && Math.abs(worst.getMw()) > largeBiasMw(worst.getBranch())) {
      add(
          Kind.LARGE_BIAS,
          worst.getBranch(),
          () ->
              "The measured flow on %s is %s from what the loads and outputs give. The dispatch trusts the meter."
                  .formatted(words.branch(worst.getBranch()), mw(Math.abs(worst.getMw()))));
    }
    for (ImpossibleFlow it : audit.getIgnoredFlows()) {
      add(
          Kind.FLOW_LEFT_OUT,
          it.getBranch(),
          () ->
              "The measured flow on %s is left out, because %s."
                  .formatted(words.branch(it.getBranch()), it.getReason()));
    }
  }

  private double largeBiasMw(int row) {
    double ratingMw =
        grid != null && row >= 1 && row <= grid.branches().size()
            ? grid.branches().get(row - 1).ratingMw()
            : Double.POSITIVE_INFINITY;
    return Double.isFinite(ratingMw)
        ? Math.max(LEAST_LARGE_BIAS_MW, LARGE_BIAS_SHARE * ratingMw)
        : LARGE_UNRATED_BIAS_MW;
  }

  private void targets() {
    for (TargetDistance it : audit.getMissedTargets()) {
      add(
          Kind.TARGET_MISSED,
          it.getGenerator(),
          () ->
              "%s is still %s from its target at this set-point."
                  .formatted(capital(words.unit(it.getGenerator())), mw(it.getMw())));
    }
  }

  private void points(int subject, String state, List<String> tags) {
    if (!tags.isEmpty()) {
      add(
          Kind.TELEMETRY,
          subject,
          () ->
              "%s %s%s."
                  .formatted(
                      count(tags.size(), "point is", "points are"), state, named(tags.stream())));
    }
  }

  /** Returns the first few names after a colon, or nothing if none is known. */
  private static String named(Stream<String> names) {
    List<String> first = names.limit(MOST_NAMED + 1).toList();
    return first.isEmpty()
        ? ""
        : ": "
            + String.join(", ", first.subList(0, Math.min(MOST_NAMED, first.size())))
            + (first.size() > MOST_NAMED ? " and others" : "");
  }

  /** The snapshot may name more than count, such as a branch that is open. */
  private void switchedOff() {
    LoadSnapshot snapshot = result.snapshot();
    if (audit.getUnmonitoredBranches() > 0) {
      add(
          Kind.SWITCHED_OFF,
          1,
          () ->
              "%s not monitored%s."
                  .formatted(
                      count(audit.getUnmonitoredBranches(), "branch is", "branches are"),
                      snapshot == null
                          ? ""
                          : named(
                              snapshot.getBranchControls().stream()
                                  .filter(it -> Boolean.FALSE.equals(it.getMonitored()))
                                  .filter(it -> !snapshot.getBranchesOut().contains(it.getBranch()))
                                  .map(it -> words.branch(it.getBranch())))));
    }
    if (audit.getOutagesOff() > 0) {
      add(
          Kind.SWITCHED_OFF,
          2,
          () ->
              "%s switched off%s."
                  .formatted(
                      count(audit.getOutagesOff(), "outage is", "outages are"),
                      snapshot == null
                          ? ""
                          : named(
                              snapshot.getContingenciesOff().stream()
                                  .distinct()
                                  .map(words::contingency))));
    }
    String later = result.switchedOffAhead();
    if (!later.isEmpty()) {
      add(Kind.SWITCHED_OFF, 3, () -> "Later intervals have up to %s.".formatted(later));
    }
  }

  private void coverage() {
    if (audit.getUncheckedOutages() > 0) {
      add(Kind.UNCHECKED, 0, this::unchecked);
    }
    if (audit.getLostLoadMw() > 0) {
      add(
          Kind.LOST_LOAD,
          0,
          () -> "A checked outage would cut off %s of load.".formatted(mw(audit.getLostLoadMw())));
    }
    if (audit.getDisconnectedLoadMw() > 0) {
      add(
          Kind.NOT_SUPPLIED,
          0,
          () ->
              "%s of load is at buses that are out of service."
                  .formatted(mw(audit.getDisconnectedLoadMw())));
    }
    if (!audit.getNotEnforced().isEmpty()) {
      add(
          Kind.NOT_ENFORCED,
          0,
          () ->
              audit.getNotEnforced().stream()
                  .map(it -> LIMITS.getOrDefault(it, it))
                  .collect(
                      Collectors.joining(", ", "The dispatch ignores these in the case: ", ".")));
    }
  }

  private String unchecked() {
    String worst = audit.getUncheckedWorst();
    return count(audit.getUncheckedOutages(), "outage is", "outages are")
        + " not checked."
        + (worst == null || audit.getUncheckedMw() == 0
            ? ""
            : " The loss of %s would cut off %s."
                .formatted(words.contingency(worst), mw(audit.getUncheckedMw())));
  }
}
