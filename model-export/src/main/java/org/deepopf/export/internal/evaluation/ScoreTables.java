package org.deepopf.export.internal.evaluation;

import static org.deepopf.export.internal.evaluation.Table.count;
import static org.deepopf.export.internal.evaluation.Table.number;
import static org.deepopf.export.internal.evaluation.Table.percent;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Status;
import org.deepopf.export.internal.evaluation.Scores.Score;

/** The tables that {@code train} and {@code evaluate} show. */
public final class ScoreTables {
  private ScoreTables() {}

  /** Returns a column of accuracy for each named set of samples. */
  public static Table accuracy(Map<String, Scores> sets) {
    var table = new Table(Stream.concat(Stream.of(""), sets.keySet().stream()).toList());
    var rows = new Rows(table, List.copyOf(sets.values()));
    rows.add("samples", it -> count(it.size()));
    rows.addCount("  OVERLOADED", it -> it.with(Status.OVERLOADED));
    rows.addCount("  UNBALANCED", it -> it.with(Status.UNBALANCED));
    rows.addCount("  out of the trained range", it -> it.where(Score::outOfRange));
    rows.addCount("  status differs from the solver's", it -> it.where(s -> !s.sameStatus()));
    rows.add("feasible before projection", it -> percent(it.feasibleShare(), 2));
    rows.add("cost loss, mean", it -> percent(it.costed().mean(Score::loss), 4));
    rows.add("  99th percentile", it -> percent(it.costed().quantile(Score::loss, 0.99), 4));
    rows.add("  worst", it -> percent(it.costed().quantile(Score::loss, 1), 4));
    return table;
  }

  private record Rows(Table table, List<Scores> sets) {
    void add(String name, Function<Scores, String> cell) {
      table.add(Stream.concat(Stream.of(name), sets.stream().map(cell)).toList());
    }

    void addCount(String name, Function<Scores, Scores> subset) {
      if (sets.stream().anyMatch(it -> subset.apply(it).size() > 0)) {
        add(name, it -> count(subset.apply(it).size()));
      }
    }
  }

  /** Returns the time of each path that was taken. */
  public static Table times(Scores scores) {
    var table = new Table(List.of("path", "samples", "mean µs", "median µs", "99th pct µs"));
    for (DispatchPath path : DispatchPath.values()) {
      Scores taken = scores.where(it -> it.path() == path);
      if (taken.size() > 0) {
        table.add(timeRow(path.name(), taken));
      }
    }
    return table.add(timeRow("all", scores));
  }

  private static List<String> timeRow(String name, Scores scores) {
    return List.of(
        name,
        count(scores.size()),
        number(scores.mean(Score::micros), 1),
        number(scores.quantile(Score::micros, 0.5), 1),
        number(scores.quantile(Score::micros, 0.99), 1));
  }
}
