package org.deepopf.engine.internal.screening;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.InputException;
import org.deepopf.engine.InterfaceLimit;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.outages.Outages;
import org.deepopf.grid.Branch;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Security;

/**
 * The limits that hold in the intact grid alone, and may differ by direction: those on interfaces,
 * on a snapshot's constraints, and on angles. Since θ(from) − θ(to) = f / b + shift, a limit on an
 * angle is one on its branch's flow. It stands in for the normal rating where it is the tighter.
 */
final class IntactLimits {

  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Wiring wiring;

  /** The closed branches that have a limit on their angle, and then all sums. */
  private final int[] limited;

  // By monitored flow: the most that may flow in each direction.
  private final double[] forwardMw;
  private final double[] backwardMw;

  /** The forward flow of each interface, and then of each constraint. */
  private final Limit[] sums;

  IntactLimits(Network network) {
    wiring = network.wiring();
    forwardMw = new double[wiring.limitCount()];
    backwardMw = new double[forwardMw.length];
    Arrays.fill(forwardMw, NONE);
    Arrays.fill(backwardMw, NONE);
    int branches = wiring.branchCount();
    for (int l = 0; l < branches && wiring.enforces(CaseLimit.ANGLES); l++) {
      if (network.closed()[l]) {
        limitAngle(l, wiring.grid().branches().get(l));
      }
    }
    sums = new Limit[wiring.interfaces().size()];
    for (int i = 0; i < sums.length; i++) {
      FlowInterface it = wiring.interfaces().get(i);
      forwardMw[branches + i] = it.maxMw();
      backwardMw[branches + i] = 0 - it.minMw();
      int[] members = it.branches().stream().mapToInt(row -> Math.abs(row) - 1).toArray();
      double[] signs = it.branches().stream().mapToDouble(Integer::signum).toArray();
      sums[i] = new Limit(branches + i, Outages.INTACT, 1, NONE, members, signs);
    }
    limited =
        IntStream.range(0, forwardMw.length)
            .filter(l -> l >= branches || Math.min(forwardMw[l], backwardMw[l]) < NONE)
            .toArray();
  }

  /** Copies some limits, and adds constraints to them. */
  private IntactLimits(IntactLimits usual, List<NamedConstraint> constraints) {
    wiring = usual.wiring;
    int added = constraints.size();
    limited = Arrays.copyOf(usual.limited, usual.limited.length + added);
    sums = Arrays.copyOf(usual.sums, usual.sums.length + added);
    forwardMw = Arrays.copyOf(usual.forwardMw, usual.count() + added);
    backwardMw = Arrays.copyOf(usual.backwardMw, forwardMw.length);
    for (int i = 0; i < added; i++) {
      int number = usual.count() + i;
      limited[usual.limited.length + i] = number;
      sums[usual.sums.length + i] = sum(number, constraints.get(i), wiring.branchCount());
      forwardMw[number] = constraints.get(i).maxMw();
      backwardMw[number] = NONE;
    }
  }

  private static Limit sum(int number, NamedConstraint it, int branches) {
    int flows = it.branches().length;
    int[] elements = new int[flows + it.generators().length];
    Arrays.setAll(
        elements,
        e -> e < flows ? it.branches()[e] - 1 : branches + it.generators()[e - flows] - 1);
    double[] factors = Arrays.copyOf(it.branchFactors(), elements.length);
    System.arraycopy(it.generatorFactors(), 0, factors, flows, elements.length - flows);
    return new Limit(number, Outages.INTACT, 1, NONE, elements, factors);
  }

  private void limitAngle(int l, Branch branch) {
    double b = wiring.susceptance[l];
    double least = Math.toRadians(branch.minAngleDeg() - branch.shiftDeg());
    double most = Math.toRadians(branch.maxAngleDeg() - branch.shiftDeg());
    if (b != 0) {
      forwardMw[l] = b * (b > 0 ? most : least);
      backwardMw[l] = 0 - b * (b > 0 ? least : most);
    } else if (least > 0 || most < 0) {
      throw new InputException(
          "Branch "
              + (l + 1)
              + " has no reactance, so its angle is its phase shift, which lies outside its limits."
              + " Correct them.");
    }
  }

  /** Returns the case's limits, with a snapshot's valid ones in their place. */
  IntactLimits with(List<InterfaceLimit> given) {
    IntactLimits changed = new IntactLimits(this, List.of());
    for (InterfaceLimit limit : given) {
      int at = wiring.branchCount() + wiring.interfaceAt(limit.interfaceId());
      changed.forwardMw[at] = limit.maxMw();
      changed.backwardMw[at] = 0 - limit.minMw();
    }
    return changed;
  }

  /**
   * Returns these limits with a snapshot's valid constraints, and without the angles of branches
   * that it does not monitor.
   */
  IntactLimits under(List<BranchControl> controls, List<NamedConstraint> constraints) {
    if (limited.length == 0 && constraints.isEmpty()) {
      return this;
    }
    IntactLimits changed = new IntactLimits(this, constraints);
    for (BranchControl control : controls) {
      if (!control.isMonitored()) {
        changed.forwardMw[control.branch() - 1] = NONE;
        changed.backwardMw[control.branch() - 1] = NONE;
      }
    }
    return changed;
  }

  /** Returns these limits, with each that a state breaks raised to a margin above its flow. */
  IntactLimits above(Flows flows, double marginMw) {
    IntactLimits changed = new IntactLimits(this, List.of());
    for (int number : limited) {
      Loading it = loading(number, flows, NONE);
      if (it.excessMw() > Security.TOLERANCE_MW) {
        double[] limitMw = it.sign() > 0 ? changed.forwardMw : changed.backwardMw;
        limitMw[number] = it.sign() * it.flowMw() + marginMw;
      }
    }
    return changed;
  }

  /** Returns the number of monitored flows. */
  int count() {
    return forwardMw.length;
  }

  /**
   * Returns whether each of these limits has the same flow in two states, or is loaded above the
   * threshold in neither.
   */
  boolean fareAlike(Flows first, Flows second, double threshold) {
    for (int number : limited) {
      Loading one = loading(number, first, NONE);
      Loading other = loading(number, second, NONE);
      if (one.flowMw() != other.flowMw()
          && Math.max(one.fraction(), other.fraction()) > threshold) {
        return false;
      }
    }
    return true;
  }

  double limitMw(int branchOrInterface, int sign) {
    return sign > 0 ? forwardMw[branchOrInterface] : backwardMw[branchOrInterface];
  }

  /** Returns one side of the limit of the interface or the constraint with this number. */
  Limit limit(int number, int sign) {
    Limit sum = sums[number - wiring.branchCount()];
    return new Limit(
        number, Outages.INTACT, sign, limitMw(number, sign), sum.elements(), sum.factors());
  }

  /**
   * Returns the side of a branch's or an interface's limits that its intact flow is nearer to, or
   * further beyond.
   */
  Loading loading(int number, Flows flows, double ratingMw) {
    int branches = wiring.branchCount();
    double flowMw =
        number < branches ? flows.flowsMw()[number] : sums[number - branches].flowMw(flows);
    double forward = Math.min(ratingMw, forwardMw[number]);
    double backward = Math.min(ratingMw, backwardMw[number]);
    return flowMw - forward >= -flowMw - backward
        ? new Loading(number, Outages.INTACT, 1, flowMw, forward)
        : new Loading(number, Outages.INTACT, -1, flowMw, backward);
  }

  /**
   * Adds these limits to what the check of the ratings has found. A branch keeps only its worst
   * case.
   */
  Screening addTo(Screening rated, Flows flows, Ratings ratings, double threshold) {
    if (limited.length == 0) {
      return rated;
    }
    double worst = rated.worstLoading();
    Map<Integer, Loading> loaded = new LinkedHashMap<>();
    rated.loaded().forEach(it -> loaded.put(it.monitored(), it));
    for (int number : limited) {
      double ratingMw = number < wiring.branchCount() ? ratings.normalMw[number] : NONE;
      if (forwardMw[number] < ratingMw || backwardMw[number] < ratingMw) {
        Loading loading = loading(number, flows, ratingMw);
        worst = Math.max(worst, loading.fraction());
        if (loading.fraction() > threshold) {
          loaded.merge(number, loading, (a, b) -> b.excessMw() > a.excessMw() ? b : a);
        }
      }
    }
    return new Screening(worst, new ArrayList<>(loaded.values()), rated.complete());
  }
}
