package org.deepopf.engine.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The N-1 check: each branch's worst flow over all outages, exactly and in double precision.
 *
 * <p>If no element carries more than s times its scale, an outage moves a branch's flow by at most
 * s · reach, beside the pattern of the pick-up. So a branch's outages are tried in falling order of
 * reach, until |f| + s · reach can no longer matter. Scales come from a typical state. They decide
 * the speed, never the answer.
 */
final class SecurityCheck {
  /** An outage must beat the worst so far by this much, so that rounding does not name culprits. */
  private static final double TIE_MW = 1e-10;

  private final Outages outages;
  private final BranchFactors factors;
  private final Ratings ratings;
  private final double[] inverseScale;

  // By rated branch, the typically most loaded first: an early high score rules out the others.
  private final int[] branch;
  private final ThreatList[] threats;
  private final double[] firstReachMw;
  private final double[] normalMw;
  private final double[] emergencyMw;

  SecurityCheck(
      Outages outages,
      BranchFactors factors,
      Ratings ratings,
      Flows typical,
      Aftermath usual,
      UnitRanges ranges) {
    this.outages = outages;
    this.factors = factors;
    this.ratings = ratings;
    double[] scaleMw = scales(typical, ranges);
    inverseScale = Arrays.stream(scaleMw).map(scale -> 1 / scale).toArray();

    record Rated(int branch, ThreatList threats, double loading) {}
    List<Rated> rated = new ArrayList<>();
    for (int l : IntStream.range(0, typical.flowsMw().length).filter(ratings::limited).toArray()) {
      ThreatList list = ThreatList.of(l, factors.compute(l).lodf(), scaleMw, outages);
      double worstMw = Math.abs(typical.flowsMw()[l]);
      for (int i = 0; i < list.outage().length; i++) {
        double sizeMw =
            Math.abs(usual.flowMw(l, list.outage()[i], list.listedLodf(), list.firstLodf()[i]));
        worstMw = sizeMw > worstMw ? sizeMw : worstMw;
      }
      rated.add(new Rated(l, list, worstMw / ratings.emergencyMw()[l]));
    }
    rated.sort(Comparator.comparingDouble(Rated::loading).reversed());
    branch = rated.stream().mapToInt(Rated::branch).toArray();
    threats = rated.stream().map(Rated::threats).toArray(ThreatList[]::new);
    firstReachMw = Arrays.stream(threats).mapToDouble(list -> list.reachMw()[0]).toArray();
    normalMw = Arrays.stream(branch).mapToDouble(l -> ratings.normalMw()[l]).toArray();
    emergencyMw = Arrays.stream(branch).mapToDouble(l -> ratings.emergencyMw()[l]).toArray();
  }

  private double[] scales(Flows typical, UnitRanges ranges) {
    double[] capacityMw = outages.order.sumsByUnit(ranges.maxMw());
    double meanMw = Arrays.stream(typical.flowsMw()).map(Math::abs).average().orElse(0) + 1e-3;
    double[] scaleMw = new double[outages.element.length];
    for (int term = 0; term < scaleMw.length; term++) {
      int element = outages.element[term];
      double ratingMw =
          element < typical.flowsMw().length ? ratings.normalMw()[element] : Double.MAX_VALUE;
      // A flow strays from the typical by a part of its rating, unless that is only nominal.
      double swingMw = Math.min(ratingMw / 3, 3 * meanMw);
      scaleMw[term] = Math.abs(typical.carriedMw(element)) + swingMw;
      // A unit may rise to its maximum from wherever it typically is.
      if (outages.sign[term] != 0) {
        IslandLoss loss = outages.losses[outages.lossOfTerm[term]];
        scaleMw[term] = Math.max(scaleMw[term], loss.total(ranges.maxMw(), capacityMw));
      }
    }
    return scaleMw;
  }

  /** Returns the worst loading, and the worst case of each branch loaded above the threshold. */
  Screening run(Flows flows, Aftermath aftermath, double threshold) {
    double[] lostMw = aftermath.lostMw;
    double stress = Double.MIN_NORMAL;
    for (int term = 0; term < inverseScale.length; term++) {
      double relative = Math.abs(lostMw[term]) * inverseScale[term];
      if (relative > stress) {
        stress = relative;
      }
    }
    List<Loading> loaded = new ArrayList<>();
    double[] flowsMw = flows.flowsMw();
    double worst = 0;
    double bar = Double.MIN_NORMAL;
    for (int i = 0; i < branch.length; i++) {
      double flowMw = flowsMw[branch[i]];
      double sizeMw = Math.abs(flowMw);
      if (sizeMw <= bar * normalMw[i]
          && aftermath.largestStartMw(branch[i]) + stress * firstReachMw[i]
              <= bar * emergencyMw[i]) {
        continue;
      }
      if (!Double.isFinite(flowMw)) {
        throw new IllegalStateException("The flow on branch " + (branch[i] + 1) + " is " + flowMw);
      }
      double intactFraction = sizeMw / normalMw[i];
      double toBeatMw = bar * emergencyMw[i];
      if (normalMw[i] <= emergencyMw[i] && sizeMw > toBeatMw) {
        toBeatMw = sizeMw;
      }
      Loading after = worstOutage(i, toBeatMw, stress, aftermath);
      double fraction = after == null ? intactFraction : Math.max(intactFraction, after.fraction());
      if (fraction > threshold) {
        boolean intactIsWorse =
            after == null
                || after.fraction() <= threshold
                || (intactFraction > threshold && sizeMw - normalMw[i] >= after.excessMw());
        loaded.add(
            intactIsWorse ? new Loading(branch[i], Outages.INTACT, flowMw, normalMw[i]) : after);
      }
      if (fraction > worst) {
        worst = fraction;
        bar = Math.max(Double.MIN_NORMAL, Math.min(worst, threshold));
      }
    }
    return new Screening(worst, loaded);
  }

  /** Returns the outage that loads a rated branch the most, if it beats the given flow. */
  private @Nullable Loading worstOutage(
      int rated, double toBeatMw, double stress, Aftermath aftermath) {
    int l = branch[rated];
    ThreatList list = threats[rated];
    double barMw = toBeatMw + TIE_MW;
    double sizeMw = aftermath.largestStartMw(l);
    int culprit = Outages.INTACT;
    double worstMw = 0;
    int i = 0;
    for (; i < list.outage().length && sizeMw + stress * list.reachMw()[i] > barMw; i++) {
      double afterMw =
          aftermath.flowMw(l, list.outage()[i], list.listedLodf(), list.firstLodf()[i]);
      if (beats(afterMw, list.outage()[i], barMw, culprit)) {
        barMw = Math.abs(afterMw) + TIE_MW;
        worstMw = afterMw;
        culprit = list.outage()[i];
      }
    }
    if (sizeMw + stress * list.reachMw()[i] > barMw) {
      double[] lodf = factors.of(l).lodf();
      for (int c = 0; c < outages.count(); c++) {
        double afterMw = aftermath.flowMw(l, c, lodf, outages.firstTerm[c]);
        if (beats(afterMw, c, barMw, culprit)) {
          barMw = Math.abs(afterMw) + TIE_MW;
          worstMw = afterMw;
          culprit = c;
        }
      }
    }
    return culprit == Outages.INTACT ? null : new Loading(l, culprit, worstMw, emergencyMw[rated]);
  }

  /** Of outages that do the same, as those of branches in series, the later one is named. */
  private static boolean beats(double flowMw, int outage, double barMw, int culprit) {
    return Math.abs(flowMw)
        > (culprit != Outages.INTACT && outage > culprit ? barMw - 2 * TIE_MW : barMw);
  }

  long bytes() {
    return Arrays.stream(threats).mapToLong(ThreatList::bytes).sum();
  }
}
