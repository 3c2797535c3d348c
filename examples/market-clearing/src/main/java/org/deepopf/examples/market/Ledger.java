package org.deepopf.examples.market;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.LoadSnapshot;
import org.jspecify.annotations.Nullable;

/** The intervals of one grid: each dispatch joined to its snapshot, and settled if it can be. */
final class Ledger {
  private static final String NO_PRICING_RUN = "no pricing run";

  /** A limit holds if it is passed by no more than this. */
  private static final double TOLERANCE_MW = 1e-4;

  private record Answer(Dispatch dispatch, String source, String fingerprint) {}

  private final NavigableSet<Instant> starts = new TreeSet<>();
  private final Map<String, LoadSnapshot> snapshots = new HashMap<>();
  private final Map<String, UUID> hashes = new HashMap<>();
  private final Map<String, FeasibilityAudit> audits = new HashMap<>();
  private final Map<Instant, List<Answer>> answers = new HashMap<>();
  private boolean withLosses;

  /** Adds a snapshot under its place in Kafka, which unlike its id is never used twice. */
  void add(LoadSnapshot snapshot, String place, byte[] bytes) {
    starts.add(snapshot.getTime());
    snapshot.setAhead(List.of());
    snapshots.put(place, snapshot);
    hashes.put(place, UUID.nameUUIDFromBytes(bytes));
  }

  /** Adds a dispatch, and drops its plan, which is large and is never paid. */
  void add(Dispatch dispatch, String source, String fingerprint) {
    dispatch.setAhead(List.of());
    starts.add(dispatch.getTime());
    answers
        .computeIfAbsent(dispatch.getTime(), it -> new ArrayList<>())
        .add(new Answer(dispatch, source, fingerprint));
    withLosses |= dispatch.getLossesMw() > 0;
  }

  /**
   * Only an audit says which islands could not be balanced, what each limit earns, and whether the
   * prices hold a penalty or come from a pricing run.
   */
  void add(FeasibilityAudit audit, String source) {
    if (audit.getStatus() != DispatchStatus.SECURE
        || withLosses
        || audit.getPricingRun()
        || audit.getPenaltyAhead()) {
      audits.put(source, audit);
    }
  }

  /**
   * Returns the one dispatch that is paid for a time: that of the highest revision, and on a tie
   * the later, unless its snapshot repeats an earlier one.
   */
  private Optional<Answer> standing(Instant start) {
    Set<Object> seen = new HashSet<>();
    return answers.getOrDefault(start, List.of()).stream()
        .filter(it -> seen.add(content(it)))
        .reduce(
            (stood, next) ->
                next.dispatch().getRevision() < stood.dispatch().getRevision() ? stood : next);
  }

  /** Where a dispatch has no fingerprint, its snapshot's bytes tell a repeat. */
  private Object content(Answer answer) {
    return answer.fingerprint().isEmpty()
        ? Objects.<Object>requireNonNullElse(hashes.get(answer.source()), answer.source())
        : answer.fingerprint();
  }

  /** Returns the lines of the statement, given the length of a snapshot that states none. */
  List<String> statement(Duration interval) {
    List<String> lines = new ArrayList<>();
    Map<Integer, Double> dollarsByUnit = new TreeMap<>();
    Map<Integer, Double> reserveByUnit = new TreeMap<>();
    var stores = new StoreAccounts();
    double rent = 0;
    double lossSurplus = 0;
    int heldBack = 0;
    lines.add(
        String.format(
                Locale.ROOT,
                "%-24s" + " %13s".repeat(6),
                "interval",
                "loads $",
                "other $",
                "imbalance $",
                "units $",
                "rent $",
                "reserves $")
            + (withLosses ? " %13s".formatted("losses $") : ""));
    for (Instant start : starts) {
      Answer answer = standing(start).orElse(null);
      String obstacle = answer == null ? "no dispatch" : obstacle(answer);
      if (answer == null || !obstacle.isEmpty()) {
        lines.add(
            String.format(Locale.ROOT, "%-24s not settled: %s", start, obstacle)
                + (answer == null ? "" : switchedOff(answer.dispatch())));
        heldBack += obstacle.endsWith(NO_PRICING_RUN) ? 1 : 0;
        continue;
      }
      Dispatch dispatch = answer.dispatch();
      FeasibilityAudit audit = audits.get(answer.source());
      double hours = hours(dispatch, interval);
      Settlement it =
          Settlement.of(
              dispatch,
              Objects.requireNonNull(snapshots.get(answer.source())),
              dispatch.getStatus() == DispatchStatus.UNBALANCED && audit != null
                  ? audit.getIslands()
                  : List.of(),
              audit == null ? List.of() : audit.getBinding(),
              hours);
      lines.add(
          row(
                  start.toString(),
                  it.loads(),
                  it.other(),
                  it.imbalance(),
                  it.units(),
                  it.congestionRent(),
                  it.reserves())
              + (withLosses ? cell(it.lossSurplus()) : "")
              + marks(dispatch, audit)
              + switchedOff(dispatch));
      stores.add(dispatch, it, hours);
      rent += it.congestionRent();
      lossSurplus += it.lossSurplus();
      for (int unit = 0; unit < it.byUnit().size(); unit++) {
        dollarsByUnit.merge(unit + 1, it.byUnit().get(unit), Double::sum);
        reserveByUnit.merge(unit + 1, it.reserveByUnit().get(unit), Double::sum);
      }
    }
    lines.add(row("congestion rent", rent));
    if (withLosses) {
      lines.add(row("surplus from losses", lossSurplus));
    }
    lines.add(String.format(Locale.ROOT, "%-24s %13s %13s", "payments", "energy $", "reserves $"));
    dollarsByUnit.forEach(
        (unit, dollars) ->
            lines.add(row("unit " + unit, dollars, reserveByUnit.getOrDefault(unit, 0.0))));
    lines.addAll(stores.statement());
    if (heldBack > 0) {
      lines.add(
          "Intervals held back for a penalty in their prices: "
              + heldBack
              + ". Give the processor --pricing-run, and send their snapshots again with a higher"
              + " revision.");
    }
    return lines;
  }

  /** Returns why a dispatch cannot be settled, which is empty if it can. */
  private String obstacle(Answer answer) {
    Dispatch dispatch = answer.dispatch();
    FeasibilityAudit audit = audits.get(answer.source());
    boolean secure = dispatch.getStatus() == DispatchStatus.SECURE;
    String status = secure ? "" : dispatch.getStatus() + ", with ";
    if (!snapshots.containsKey(answer.source())) {
      return "no snapshot";
    }
    if (dispatch.getLmp() == null || dispatch.getWithdrawalsMw().isEmpty()) {
      return status + "no prices";
    }
    if (audit == null) {
      return secure && dispatch.getLossesMw() == 0 ? "" : status + "no audit";
    }
    if (paysForOverloads(audit) && !audit.getPricingRun()) {
      return status + NO_PRICING_RUN;
    }
    // A later penalty that a pricing run leaves is a price of reserve, or a cap on a limit's.
    return audit.getPenaltyAhead() && !audit.getSettings().containsKey("pricingRun")
        ? "PENALTY AHEAD, with " + NO_PRICING_RUN
        : "";
  }

  /** An island that cannot be balanced has one price, so its overloads do not bind. */
  private static boolean paysForOverloads(FeasibilityAudit audit) {
    return audit.getStatus() == DispatchStatus.UNBALANCED
        ? audit.getBinding().stream().anyMatch(it -> it.getExcessMw() > TOLERANCE_MW)
        : audit.getOverloadMw() > 0;
  }

  private static String marks(Dispatch dispatch, @Nullable FeasibilityAudit audit) {
    return (dispatch.getStatus() == DispatchStatus.SECURE ? "" : " " + dispatch.getStatus())
        + (audit != null && audit.getPricingRun() ? " PRICING RUN" : "")
        + (audit != null && audit.getPenaltyAhead() ? " PENALTY AHEAD" : "");
  }

  /** A status says nothing of what its snapshot has switched off. */
  private static String switchedOff(Dispatch dispatch) {
    int branches = dispatch.getUnmonitoredBranches();
    int outages = dispatch.getOutagesOff();
    return (branches == 0 ? "" : " (unmonitored branches: " + branches + ")")
        + (outages == 0 ? "" : " (outages off: " + outages + ")");
  }

  private double hours(Dispatch dispatch, Duration usual) {
    Instant start = dispatch.getTime();
    Double minutes = dispatch.getIntervalMinutes();
    Duration interval = minutes == null ? usual : Duration.ofMillis(Math.round(60_000 * minutes));
    Instant next = starts.higher(start);
    Instant end = start.plus(interval);
    return Duration.between(start, next != null && next.isBefore(end) ? next : end).toMillis()
        / 3.6e6;
  }

  static String row(String title, double... amounts) {
    var row = new StringBuilder(String.format(Locale.ROOT, "%-24s", title));
    for (double amount : amounts) {
      row.append(cell(amount));
    }
    return row.toString();
  }

  /** Rounds first, so that a rounding error below zero does not print as −0.00. */
  private static String cell(double dollars) {
    return String.format(Locale.ROOT, " %13.2f", Math.round(100 * dollars) / 100.0);
  }
}
