package org.deepopf.examples.market;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.Island;
import org.deepopf.schemas.LoadSnapshot;

/** The intervals of one grid: each dispatch joined to its snapshot, and settled if it can be. */
final class Ledger {
  private record Answer(Dispatch dispatch, String source) {}

  private final NavigableSet<Instant> starts = new TreeSet<>();
  private final Map<String, LoadSnapshot> snapshots = new HashMap<>();
  private final Map<String, List<Island>> unbalancedIslands = new HashMap<>();
  private final Map<Instant, Answer> answers = new HashMap<>();

  /** Adds a snapshot under its place in Kafka, which unlike its id is never used twice. */
  void add(LoadSnapshot snapshot, String place) {
    starts.add(snapshot.getTime());
    snapshots.put(place, snapshot);
  }

  /** A later dispatch of the same moment replaces the earlier, so that none is paid twice. */
  void add(Dispatch dispatch, String source) {
    starts.add(dispatch.getTime());
    answers.put(dispatch.getTime(), new Answer(dispatch, source));
  }

  /** Only an audit says which islands could not be balanced. */
  void add(FeasibilityAudit audit, String source) {
    if (audit.getStatus() == DispatchStatus.UNBALANCED) {
      unbalancedIslands.put(source, audit.getIslands());
    }
  }

  /** Returns the lines of the statement, for intervals of at most the given length. */
  List<String> statement(Duration interval) {
    List<String> lines = new ArrayList<>();
    Map<Integer, Double> dollarsByUnit = new TreeMap<>();
    Map<Integer, Double> reserveByUnit = new TreeMap<>();
    double rent = 0;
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
            "reserves $"));
    for (Instant start : starts) {
      Answer answer = answers.get(start);
      String obstacle = answer == null ? "no dispatch" : obstacle(answer);
      if (answer == null || !obstacle.isEmpty()) {
        lines.add(String.format(Locale.ROOT, "%-24s not settled: %s", start, obstacle));
        continue;
      }
      Dispatch dispatch = answer.dispatch();
      Settlement it =
          Settlement.of(
              dispatch,
              Objects.requireNonNull(snapshots.get(answer.source())),
              unbalancedIslands.getOrDefault(answer.source(), List.of()),
              hours(start, interval));
      lines.add(
          row(
                  start.toString(),
                  it.loads(),
                  it.other(),
                  it.imbalance(),
                  it.units(),
                  it.congestionRent(),
                  it.reserves())
              + (dispatch.getStatus() == DispatchStatus.SECURE ? "" : " " + dispatch.getStatus()));
      rent += it.congestionRent();
      for (int unit = 0; unit < it.byUnit().size(); unit++) {
        dollarsByUnit.merge(unit + 1, it.byUnit().get(unit), Double::sum);
        reserveByUnit.merge(unit + 1, it.reserveByUnit().get(unit), Double::sum);
      }
    }
    lines.add(row("congestion rent", rent));
    lines.add(String.format(Locale.ROOT, "%-24s %13s %13s", "payments", "energy $", "reserves $"));
    dollarsByUnit.forEach(
        (unit, dollars) ->
            lines.add(row("unit " + unit, dollars, reserveByUnit.getOrDefault(unit, 0.0))));
    return lines;
  }

  /** Returns why a dispatch cannot be settled, which is empty if it can. */
  private String obstacle(Answer answer) {
    Dispatch dispatch = answer.dispatch();
    boolean priced = dispatch.getLmp() != null && !dispatch.getWithdrawalsMw().isEmpty();
    if (!snapshots.containsKey(answer.source())) {
      return "no snapshot";
    }
    return switch (dispatch.getStatus()) {
      case SECURE -> priced ? "" : "no prices";
      case OVERLOADED -> "OVERLOADED";
      case UNBALANCED -> {
        if (!priced) {
          yield "UNBALANCED, with no prices";
        }
        yield unbalancedIslands.containsKey(answer.source()) ? "" : "UNBALANCED, with no audit";
      }
    };
  }

  private double hours(Instant start, Duration interval) {
    Instant next = starts.higher(start);
    Instant end = start.plus(interval);
    return Duration.between(start, next != null && next.isBefore(end) ? next : end).toMillis()
        / 3.6e6;
  }

  /** Rounds first, so that a rounding error below zero does not print as −0.00. */
  private static String row(String title, double... dollars) {
    var row = new StringBuilder(String.format(Locale.ROOT, "%-24s", title));
    for (double amount : dollars) {
      row.append(String.format(Locale.ROOT, " %13.2f", Math.round(100 * amount) / 100.0));
    }
    return row.toString();
  }
}
