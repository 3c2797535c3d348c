package org.deepopf.stream.internal.telemetry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.schemas.GeneratorRange;
import org.deepopf.schemas.LoadSnapshot;

/**
 * The points of a grid at one moment, as a snapshot. A stale point keeps its last good value. For a
 * missing one the case stands in: its status, its limit, or an equal share of the bus's load.
 */
final class Scan {
  private final PointMap points;
  private final ScanRules rules;
  private final Grid grid;
  private final long timeMs;
  private final Map<Integer, Double> loadMw = new TreeMap<>();
  private final Set<Integer> branchesOut = new TreeSet<>();
  private final Set<Integer> generatorsOut = new TreeSet<>();
  private final Map<Integer, GeneratorRange> limits = new TreeMap<>();
  private final Set<String> stale = new LinkedHashSet<>();
  private final Set<String> missing = new LinkedHashSet<>();

  Scan(
      PointMap points,
      ScanRules rules,
      Grid grid,
      long timeMs,
      Function<String, PointHistory> histories) {
    this.points = points;
    this.rules = rules;
    this.grid = grid;
    this.timeMs = timeMs;
    for (Point point : points.points()) {
      PointHistory history = histories.apply(point.tag());
      if (history.missing()) {
        missing.add(point.tag());
      } else {
        apply(point, history.value());
        if (history.stale(timeMs, rules)) {
          stale.add(point.tag());
        }
      }
    }
    if (!missing.isEmpty()) {
      fillMissingLoads();
    }
  }

  int unusable() {
    return stale.size() + missing.size();
  }

  /** Returns why the snapshot is too much of a guess to publish, if it is. */
  Optional<String> refusal() {
    int tags = points.tags().size();
    if ((double) unusable() / tags <= rules.maxUnusable()) {
      return Optional.empty();
    }
    return Optional.of(
        "In the scan of %s, %s of %s points are stale or missing, and the limit is %s %%.%s%s Check the feed and the point map."
            .formatted(
                Instant.ofEpochMilli(timeMs),
                unusable(),
                tags,
                Messages.number(Math.round(1e8 * rules.maxUnusable()) / 1e6),
                listed("Stale", stale),
                listed("Missing", missing)));
  }

  LoadSnapshot snapshot(String gridId) {
    Instant time = Instant.ofEpochMilli(timeMs);
    return new LoadSnapshot(
        gridId,
        time.toString(),
        time,
        new ArrayList<>(loadMw.keySet()),
        new ArrayList<>(loadMw.values()),
        List.copyOf(branchesOut),
        List.copyOf(generatorsOut),
        List.copyOf(limits.values()),
        List.copyOf(stale),
        List.copyOf(missing));
  }

  private void apply(Point point, double value) {
    switch (point.kind()) {
      case LOAD -> loadMw.merge(point.id(), value * point.scale(), Double::sum);
      case GENERATOR_MAX -> limits.put(point.id(), range(point.id(), value * point.scale()));
      case BRANCH_STATUS, GENERATOR_STATUS -> {
        if (value == 0) {
          (point.kind() == Point.Kind.BRANCH_STATUS ? branchesOut : generatorsOut).add(point.id());
        }
      }
    }
  }

  /** A unit that a newer bundle lacks is passed on, for the engine to reject by name. */
  private GeneratorRange range(int row, double maxMw) {
    double minMw = row <= grid.generators().size() ? grid.generators().get(row - 1).minMw() : maxMw;
    return new GeneratorRange(row, Math.min(minMw, maxMw), maxMw);
  }

  private void fillMissingLoads() {
    List<Point> loads =
        points.points().stream().filter(it -> it.kind() == Point.Kind.LOAD).toList();
    Map<Integer, Long> tagsAtBus =
        loads.stream().collect(Collectors.groupingBy(Point::id, Collectors.counting()));
    Map<Integer, Double> caseMw =
        grid.buses().stream().collect(Collectors.toMap(Bus::number, Bus::loadMw));
    for (Point point : loads) {
      if (missing.contains(point.tag())) {
        double shareMw =
            caseMw.getOrDefault(point.id(), 0.0) / tagsAtBus.getOrDefault(point.id(), 1L);
        loadMw.merge(point.id(), shareMw, Double::sum);
      }
    }
  }

  private static String listed(String label, Set<String> tags) {
    return tags.isEmpty() ? "" : " " + label + ": " + Messages.printable(Messages.list(tags)) + ".";
  }
}
