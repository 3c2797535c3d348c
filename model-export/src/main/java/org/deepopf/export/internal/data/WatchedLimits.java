package org.deepopf.export.internal.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/** The branch–outage pairs that bind or come close in the labels, the most often binding first. */
public final class WatchedLimits {
  private static final double NEAR_LOADING = 0.9;
  private static final double TIGHT_LOADING = 0.99;
  private static final int MOST_LOADED_BRANCHES = 1000;
  private static final int SCANNED_LABELS = 5000;
  private static final int CHUNK = 16;

  private final Map<Contingency, Integer> contingencyIndex = new HashMap<>();
  private final Map<KnownLimit, Tally> tallies = new HashMap<>();
  private final Security security;
  private final Grid grid;

  /** What the labels say of one limit. */
  public static final class Tally {
    private final KnownLimit limit;
    private int binding;
    private int overloaded;
    private int tight;
    private int near;

    private Tally(KnownLimit limit) {
      this.limit = limit;
    }

    public KnownLimit limit() {
      return limit;
    }

    /** Returns in how many labels the limit shapes the dispatch; coming close counts a little. */
    public double relevance() {
      return binding + 0.1 * tight + 0.001 * near;
    }
  }

  private WatchedLimits(Grid grid, Security security) {
    this.grid = grid;
    this.security = security;
    for (int i = 0; i < security.contingencies().size(); i++) {
      contingencyIndex.putIfAbsent(security.contingencies().get(i), i);
    }
  }

  /** Watches, in each label, the worst contingency of each branch that is near its rating. */
  public static WatchedLimits worstOfEachBranch(Samples samples, Engine engine, Security security) {
    return scan(
        samples,
        SCANNED_LABELS,
        engine,
        security,
        (analysis, mw) -> analysis.mostLoaded(mw, MOST_LOADED_BRANCHES));
  }

  /** Watches every pair that is near its rating in one of the first labels. */
  public static WatchedLimits everyPair(
      Samples samples, int labels, Engine engine, Security security) {
    return scan(
        samples,
        labels,
        engine,
        security,
        (analysis, mw) -> analysis.limitsAbove(mw, NEAR_LOADING));
  }

  private static WatchedLimits scan(
      Samples samples,
      int labels,
      Engine engine,
      Security security,
      BiFunction<GridAnalysis, double[], List<LimitFlow>> finder) {
    var watched = new WatchedLimits(engine.grid(), security);
    samples.labels().forEach(watched::countBinding);
    int scanned = Math.min(labels, samples.labels().size());
    for (int from = 0; from < scanned; from += CHUNK) {
      IntStream.range(from, Math.min(scanned, from + CHUNK))
          .parallel()
          .mapToObj(
              i ->
                  finder.apply(
                      engine.analyse(samples.snapshots().get(i)),
                      samples.labels().get(i).generationMw()))
          .toList()
          .forEach(flows -> flows.forEach(watched::countNear));
    }
    return watched;
  }

  private void countBinding(Label label) {
    for (LimitFlow flow : label.binding()) {
      // A limit that costs the whole penalty is overloaded, and stays so under a small change.
      if (flow.shadowPrice() < 0.999 * security.overloadPenalty()) {
        tally(flow).binding++;
      }
    }
    label.overloads().forEach(flow -> tally(flow).overloaded++);
  }

  private void countNear(LimitFlow flow) {
    if (flow.loading() >= NEAR_LOADING) {
      Tally tally = tally(flow);
      tally.near++;
      tally.tight += Math.abs(flow.loading() - 1) <= 1 - TIGHT_LOADING ? 1 : 0;
    }
  }

  private Tally tally(LimitFlow flow) {
    int contingency = contingencyIndex.getOrDefault(flow.contingency(), -1);
    return tallies.computeIfAbsent(KnownLimit.of(flow, grid, contingency), Tally::new);
  }

  /** Returns all that is watched. */
  public List<Tally> all() {
    List<Tally> sorted = new ArrayList<>(tallies.values());
    sorted.sort(
        Comparator.comparingDouble((Tally it) -> -it.relevance() - it.overloaded)
            .thenComparingInt(it -> it.limit.branch())
            .thenComparingInt(it -> it.limit.contingency())
            .thenComparing(it -> it.limit.forward()));
    return sorted;
  }

  /** Returns the limits that bound or were overloaded, for the bundle. */
  public List<KnownLimit> known() {
    return all().stream().filter(it -> it.binding + it.overloaded > 0).map(Tally::limit).toList();
  }

  /** Returns a limit's contingency. */
  public Contingency contingency(KnownLimit limit) {
    return limit.contingency() < 0
        ? Contingency.INTACT
        : security.contingencies().get(limit.contingency());
  }
}
