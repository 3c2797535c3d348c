package org.deepopf.examples.market;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.schemas.LoadSnapshot;

/** The intervals of one grid: each dispatch joined to its snapshot, and settled if it can be. */
final class Ledger {
  private record Answer(Dispatch dispatch, String source) {}

  private final NavigableSet<Instant> starts = new TreeSet<>();
  private final Map<String, LoadSnapshot> snapshots = new HashMap<>();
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

  /** Returns the lines of the statement, for intervals of at most the given length. */
  List<String> statement(Duration interval) {
    List<String> lines = new ArrayList<>();
    Map<Integer, Double> dollarsByUnit = new TreeMap<>();
    double rent = 0;
    lines.add(
        String.format(
            Locale.ROOT,
            "%-24s %13s %13s %13s %13s",
            "interval",
            "loads $",
            "other $",
            "units $",
            "rent $"));
    for (Instant start : starts) {
      Answer answer = answers.get(start);
      Dispatch dispatch = answer == null ? null : answer.dispatch();
      LoadSnapshot snapshot = answer == null ? null : snapshots.get(answer.source());
      if (dispatch == null || snapshot == null) {
        lines.add(unsettled(start, dispatch == null ? "no dispatch" : "no snapshot"));
      } else if (dispatch.getStatus() != DispatchStatus.SECURE) {
        lines.add(unsettled(start, dispatch.getStatus().name()));
      } else if (dispatch.getLmp() == null || dispatch.getWithdrawalsMw().isEmpty()) {
        lines.add(unsettled(start, "no prices"));
      } else {
        Settlement it = Settlement.of(dispatch, snapshot, hours(start, interval));
        lines.add(
            String.format(
                Locale.ROOT,
                "%-24s %13.2f %13.2f %13.2f %13.2f",
                start,
                cents(it.loads()),
                cents(it.other()),
                cents(it.units()),
                cents(it.congestionRent())));
        rent += it.congestionRent();
        for (int unit = 0; unit < it.byUnit().size(); unit++) {
          dollarsByUnit.merge(unit + 1, it.byUnit().get(unit), Double::sum);
        }
      }
    }
    lines.add(String.format(Locale.ROOT, "%-24s %13.2f", "congestion rent", cents(rent)));
    dollarsByUnit.forEach(
        (unit, dollars) ->
            lines.add(String.format(Locale.ROOT, "unit %-19d %13.2f", unit, cents(dollars))));
    return lines;
  }

  private double hours(Instant start, Duration interval) {
    Instant next = starts.higher(start);
    Instant end = start.plus(interval);
    return Duration.between(start, next != null && next.isBefore(end) ? next : end).toMillis()
        / 3.6e6;
  }

  /** Rounds first, so that a rounding error below zero does not print as −0.00. */
  private static double cents(double dollars) {
    return Math.round(100 * dollars) / 100.0;
  }

  private static String unsettled(Instant start, String why) {
    return String.format(Locale.ROOT, "%-24s not settled: %s", start, why);
  }
}
