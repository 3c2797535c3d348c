package org.deepopf.engine.testing;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.Result;
import org.deepopf.grid.Branch;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.FlowInterface;

/**
 * A snapshot's limits under its controls, the slow way. Each branch, then each interface, and then
 * each constraint is one group, which pays its penalty once.
 */
public final class SlowLimits {
  private final BruteForce model;

  SlowLimits(BruteForce model) {
    this.model = model;
  }

  /** Returns whether a result passes no limit but those that have a penalty of their own. */
  public static boolean kept(Result result) {
    return result.overloads().stream().allMatch(it -> it.penalty() != null);
  }

  /** Returns a constraint's sum. */
  public static double sumMw(NamedConstraint it, double[] flowsMw, double[] generationMw) {
    return IntStream.range(0, it.branches().length)
            .mapToDouble(i -> it.branchFactors()[i] * flowsMw[it.branches()[i] - 1])
            .sum()
        + IntStream.range(0, it.generators().length)
            .mapToDouble(i -> it.generatorFactors()[i] * generationMw[it.generators()[i] - 1])
            .sum();
  }

  /** Returns what a limit is set on, given the flows after its contingency. */
  public double flowMw(LimitFlow limit, double[] flowsMw, double[] generationMw) {
    int beyond = group(limit) - model.grid.branches().size();
    if (limit.constraint() != null) {
      return sumMw(constraints().get(beyond - model.interfaces().size()), flowsMw, generationMw);
    }
    return beyond < 0
        ? flowsMw[limit.branch() - 1]
        : BruteForce.flowMw(model.interfaces().get(beyond), flowsMw);
  }

  /** Returns the island of each term of an interface or a constraint. */
  IntStream islands(LimitFlow limit) {
    int group = group(limit);
    IntStream buses;
    if (group < firstConstraint()) {
      buses =
          model.interfaces().get(group - model.grid.branches().size()).branches().stream()
              .mapToInt(this::firstBus);
    } else {
      NamedConstraint it = constraints().get(group - firstConstraint());
      buses =
          IntStream.concat(
              IntStream.of(it.branches()).map(this::firstBus),
              IntStream.of(it.generators()).map(row -> model.busOf(row - 1)));
    }
    return buses.map(bus -> model.island[bus]);
  }

  private int firstBus(int signedRow) {
    return model.at(model.grid.branches().get(Math.abs(signedRow) - 1).fromBus());
  }

  public int group(LimitFlow limit) {
    if (limit.constraint() != null) {
      return firstConstraint()
          + constraints().stream().map(NamedConstraint::name).toList().indexOf(limit.constraint());
    }
    return limit.branch() > 0
        ? limit.branch() - 1
        : model.grid.branches().size()
            + model.interfaces().stream()
                .map(FlowInterface::id)
                .toList()
                .indexOf(limit.interfaceId());
  }

  List<NamedConstraint> constraints() {
    return model.snapshot.constraints();
  }

  int firstConstraint() {
    return model.grid.branches().size() + model.interfaces().size();
  }

  int groups() {
    return firstConstraint() + constraints().size();
  }

  /** Returns a group's own penalty, or null if it has none. */
  Double ownPenalty(int group) {
    return group < firstConstraint()
        ? control(group).penalty()
        : constraints().get(group - firstConstraint()).penalty();
  }

  double penalty(int group) {
    return requireNonNullElse(ownPenalty(group), model.security.overloadPenalty());
  }

  private BranchControl control(int l) {
    return model.snapshot.branchControls().stream()
        .filter(it -> it.branch() == l + 1)
        .findFirst()
        .orElse(BranchControl.of(l + 1));
  }

  public double share(int l) {
    return requireNonNullElse(control(l).limitShare(), 1.0);
  }

  public boolean monitors(int l) {
    return !Boolean.FALSE.equals(control(l).monitored());
  }

  /** Returns how many closed branches are not monitored. */
  public long unmonitored() {
    return IntStream.range(0, model.grid.branches().size())
        .filter(l -> !monitors(l) && model.closed(l, Contingency.INTACT))
        .count();
  }

  double limitMw(int l, Contingency c) {
    return monitors(l) ? share(l) * ratingMw(l, c) : Double.POSITIVE_INFINITY;
  }

  /** Returns what a branch can bear, whatever its control. Measurements are judged by that. */
  public double ratingMw(int l, Contingency c) {
    Branch branch = model.grid.branches().get(l);
    double emergencyMw = model.security.emergencyRating().limitMw(branch);
    for (BranchRating given : model.snapshot.branchRatings()) {
      if (given.branch() == l + 1) {
        double proportion =
            Double.isFinite(branch.ratingMw()) ? emergencyMw / branch.ratingMw() : 1;
        return c == Contingency.INTACT
            ? given.normalMw()
            : requireNonNullElse(given.emergencyMw(), proportion * given.normalMw());
      }
    }
    return c == Contingency.INTACT ? branch.ratingMw() : emergencyMw;
  }

  boolean limitsAngle(int l) {
    return model.enforces(CaseLimit.ANGLES)
        && monitors(l)
        && model.closed(l, Contingency.INTACT)
        && model.grid.branches().get(l).reactancePu() != 0;
  }

  double angleExcessMw(int l, double flowMw) {
    Branch it = model.grid.branches().get(l);
    double mwPerDeg = Math.toRadians(model.grid.baseMva()) / it.reactancePu();
    double deg = flowMw / mwPerDeg + it.shiftDeg();
    return limitsAngle(l)
        ? Math.max(deg - it.maxAngleDeg(), it.minAngleDeg() - deg) * Math.abs(mwPerDeg)
        : 0;
  }

  BruteForce.Check check(Function<Contingency, double[]> flowsAfter, double[] generationMw) {
    double worstLoading = 0;
    double[] excessMw = new double[groups()];
    for (Contingency c : model.cases) {
      double[] flowsMw = flowsAfter.apply(c);
      for (int l = 0; l < flowsMw.length; l++) {
        worstLoading = Math.max(worstLoading, Math.abs(flowsMw[l]) / limitMw(l, c));
        excessMw[l] = Math.max(excessMw[l], Math.abs(flowsMw[l]) - limitMw(l, c));
      }
    }
    double[] intactMw = flowsAfter.apply(Contingency.INTACT);
    int group = 0;
    for (; group < intactMw.length; group++) {
      excessMw[group] = Math.max(excessMw[group], angleExcessMw(group, intactMw[group]));
    }
    for (FlowInterface it : model.interfaces()) {
      double mw = BruteForce.flowMw(it, intactMw);
      excessMw[group++] = Math.max(0, Math.max(mw - it.maxMw(), it.minMw() - mw));
    }
    for (NamedConstraint it : constraints()) {
      excessMw[group++] = Math.max(0, sumMw(it, intactMw, generationMw) - it.maxMw());
    }
    double[] costs = new double[excessMw.length];
    Arrays.setAll(costs, i -> penalty(i) * excessMw[i]);
    return new BruteForce.Check(worstLoading, excessMw, Arrays.stream(costs).sum());
  }
}
