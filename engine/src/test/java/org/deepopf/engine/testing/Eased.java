package org.deepopf.engine.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.deepopf.engine.BranchFlow;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InterfaceLimit;
import org.deepopf.engine.LaterInterval;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Security;

/** The snapshot that a pricing run solves, written out from the slow way's flows. */
public final class Eased {
  private static final double MARGIN_MW = 0.01;

  /** A snapshot must give finite limits. */
  private static final double NONE_MW = 1e6;

  private final BruteForce model;
  private final CorrectedGrid.Loaded loaded;
  private final double[] generationMw;

  private Eased(CorrectedGrid slow, CorrectedGrid.Loaded loaded, double[] generationMw) {
    model = slow.model;
    this.loaded = loaded;
    this.generationMw = generationMw;
  }

  /**
   * Returns the snapshot in which each broken limit lies 0.01 MW above its worst flow, and the
   * loads of each later interval are 0.01 MW short of what was served. There is none where an angle
   * is broken, or an island has a surplus or no load to shed, since no snapshot can say that. A
   * plan does not give its DC lines, so a grid that looks ahead must have none.
   */
  public static Optional<Snapshot> of(SetPointTrial trial, Result result) {
    var horizon = new SlowHorizon(trial.dispatcher(), trial.snapshot());
    List<Snapshot> intervals = SlowHorizon.intervalsOf(trial.snapshot());
    List<LaterInterval> ahead = new ArrayList<>();
    Snapshot first = null;
    for (int t = 0; t < horizon.size(); t++) {
      CorrectedGrid slow = horizon.intervals.get(t).slow();
      double[] mw = HorizonVerdict.outputsMw(result, t);
      var eased = new Eased(slow, t == 0 ? slow.at(result) : slow.at(new double[0], mw), mw);
      double[] loadMw = eased.loadsMw();
      if (eased.breaksAnAngle() || loadMw == null) {
        return Optional.empty();
      }
      if (t == 0) {
        first = eased.raise(trial.snapshot());
      } else {
        ahead.add(SlowHorizon.inFull(eased.raise(intervals.get(t))).withLoadMw(loadMw));
      }
    }
    // The ratings already allow for the Mvar.
    return Optional.of(
        first
            .withAhead(ahead)
            .withBranchFlows(
                first.branchFlows().stream()
                    .map(it -> new BranchFlow(it.branch(), it.mw(), 0))
                    .toList()));
  }

  private boolean breaksAnAngle() {
    double[] flowsMw = loaded.flowsMw(Contingency.INTACT);
    return IntStream.range(0, flowsMw.length)
        .anyMatch(l -> model.limits().angleExcessMw(l, flowsMw[l]) > Security.TOLERANCE_MW);
  }

  private double[] loadsMw() {
    int[] buses = model.snapshot.busIds();
    double[] givenMw = model.snapshot.loadMw();
    double[] loadMw = givenMw.clone();
    for (int island : model.after(Contingency.INTACT).islands().toArray()) {
      double mw = loaded.imbalanceMw(model.grid.buses().get(island).number());
      int[] sharing =
          IntStream.range(0, buses.length)
              .filter(i -> model.island[model.at(buses[i])] == island && givenMw[i] > 0)
              .toArray();
      double allMw = IntStream.of(sharing).mapToDouble(i -> givenMw[i]).sum();
      if (Math.abs(mw) > 1e-3) {
        if (allMw == 0 || mw < 0) {
          return null;
        }
        IntStream.of(sharing).forEach(i -> loadMw[i] -= (mw + MARGIN_MW) * givenMw[i] / allMw);
      }
    }
    return loadMw;
  }

  private Snapshot raise(Snapshot given) {
    double[] intactMw = loaded.flowsMw(Contingency.INTACT);
    List<double[]> afterMw = model.contingencies().stream().map(loaded::flowsMw).toList();
    List<BranchRating> ratings = new ArrayList<>();
    for (int l = 0; l < intactMw.length; l++) {
      int branch = l;
      double worstMw = afterMw.stream().mapToDouble(it -> Math.abs(it[branch])).max().orElse(0);
      double share = model.limits().share(l);
      ratings.add(
          new BranchRating(
              l + 1,
              above(Math.abs(intactMw[l]), model.limitMw(l, Contingency.INTACT)) / share,
              above(worstMw, model.limitMw(l, Contingency.ofBranch(1))) / share));
    }
    return given
        .withBranchRatings(ratings)
        .withInterfaceLimits(
            model.interfaces().stream()
                .map(
                    it -> {
                      double mw = BruteForce.flowMw(it, intactMw);
                      return new InterfaceLimit(
                          it.id(), -above(-mw, -it.minMw()), above(mw, it.maxMw()));
                    })
                .toList())
        .withConstraints(
            given.constraints().stream()
                .map(
                    it ->
                        RandomControls.withMax(
                            it, above(SlowLimits.sumMw(it, intactMw, generationMw), it.maxMw())))
                .toList());
  }

  private static double above(double flowMw, double limitMw) {
    return flowMw > limitMw + Security.TOLERANCE_MW
        ? flowMw + MARGIN_MW
        : Math.min(NONE_MW, limitMw);
  }
}
