package org.deepopf.export.internal.prices;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Work;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * A whole snapshot with its exact answer.
 *
 * @param shadowPrices of the case's limits that have one
 * @param energyPrices by island. It is empty, as are the other prices, if the answer has none.
 * @param work what solving it took, as {@link Work} weighs it
 */
public record Solved(
    Snapshot snapshot,
    Label label,
    Map<KnownLimit, Double> shadowPrices,
    double[] energyPrices,
    double[] reservePrices,
    double work) {
  /** Neighbours in time share their topology, so one thread takes so many of them in a row. */
  private static final int RUN = 8;

  /** The work of preparing a topology, for each branch. */
  private static final double WORK_OF_A_SWITCH = 4000;

  /**
   * Solves runs of snapshots on all cores, in a random order, until all are done or the budget of
   * work is spent. So whatever part of the result is taken from its start is a fair sample.
   */
  public static List<Solved> all(
      List<Snapshot> snapshots,
      Engine exact,
      Security security,
      double budget,
      long seed,
      Progress progress) {
    List<List<Snapshot>> runs = new ArrayList<>();
    for (int from = 0; from < snapshots.size(); from += RUN) {
      runs.add(snapshots.subList(from, Math.min(snapshots.size(), from + RUN)));
    }
    Collections.shuffle(runs, new Random(seed));
    Map<Contingency, Integer> places = new HashMap<>();
    List<Contingency> asked =
        Stream.concat(security.contingencies().stream(), security.standby().stream()).toList();
    IntStream.range(0, asked.size()).forEach(i -> places.putIfAbsent(asked.get(i), i));
    List<Solved> solved = new ArrayList<>();
    double spent = 0;
    for (int done = 0; done < runs.size() && spent < budget; ) {
      double affordable = spent == 0 ? 0 : Math.min(3.0 * done, (budget - spent) / spent * done);
      int end = (int) Math.min(runs.size(), done + Math.max(4, affordable));
      solved.addAll(
          runs.subList(done, end).parallelStream()
              .flatMap(run -> solve(run, exact, places, progress).stream())
              .toList());
      spent = solved.stream().mapToDouble(Solved::work).sum();
      done = end;
    }
    if (solved.isEmpty()) {
      throw new InputException(
          "None of the snapshots to train or test on can be solved. Correct the case, or the"
              + " history.");
    }
    return solved;
  }

  private static List<Solved> solve(
      List<Snapshot> run, Engine exact, Map<Contingency, Integer> places, Progress progress) {
    List<Solved> solved = new ArrayList<>();
    List<List<Integer>> topology = List.of(List.of(), List.of());
    for (Snapshot snapshot : run) {
      Engine.Counted counted;
      try {
        counted = exact.dispatchCounting(snapshot);
      } catch (InputException e) {
        progress.leftOut(snapshot, e);
        continue;
      }
      Result result = counted.result();
      List<List<Integer>> before = topology;
      topology = List.of(snapshot.branchesOut(), snapshot.branchesIn());
      double switching =
          topology.equals(before) ? 0 : WORK_OF_A_SWITCH * exact.grid().branches().size();
      double[] energyPrices =
          result.islands().stream()
              .map(IslandBalance::energyPrice)
              .filter(Objects::nonNull)
              .mapToDouble(it -> it)
              .toArray();
      solved.add(
          new Solved(
              snapshot,
              Label.of(result),
              shadowPrices(result, exact.grid(), places),
              energyPrices,
              result.reservePrices(),
              Work.of(counted.counts()) + switching));
      progress.step();
    }
    return solved;
  }

  private static Map<KnownLimit, Double> shadowPrices(
      Result result, Grid grid, Map<Contingency, Integer> places) {
    Map<KnownLimit, Double> prices = new HashMap<>();
    for (LimitFlow flow : result.binding()) {
      // A constraint is its snapshot's own, and no limit of the case that a bundle could name.
      if (flow.shadowPrice() > 0 && flow.constraint() == null) {
        int place = places.getOrDefault(flow.contingency(), -1);
        prices.put(KnownLimit.of(flow, grid, place), flow.shadowPrice());
      }
    }
    return prices;
  }

  /**
   * Returns the limits that have had a price more than once, the most frequent first, and at most
   * so many.
   */
  static List<KnownLimit> frequentLimits(List<Solved> all, int most) {
    Map<KnownLimit, Integer> counts = new HashMap<>();
    all.forEach(
        it -> it.shadowPrices.keySet().forEach(limit -> counts.merge(limit, 1, Integer::sum)));
    return counts.entrySet().stream()
        .filter(it -> it.getValue() > 1)
        .sorted(
            Map.Entry.<KnownLimit, Integer>comparingByValue()
                .reversed()
                .thenComparingInt(it -> it.getKey().branch())
                .thenComparingInt(it -> it.getKey().contingency())
                .thenComparing(it -> it.getKey().forward()))
        .limit(most)
        .map(Map.Entry::getKey)
        .toList();
  }
}
