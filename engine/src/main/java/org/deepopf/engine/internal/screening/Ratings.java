package org.deepopf.engine.internal.screening;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.BranchFlow;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.outages.Outages;
import org.deepopf.grid.Branch;
import org.deepopf.grid.EmergencyRating;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/** Each branch's ratings, before and after an outage. An open branch has none. */
final class Ratings {

  private static final double NONE = Double.POSITIVE_INFINITY;

  /** A rating must stay above 0, since flows are divided by it. */
  private static final double LEAST_MW = 1e-3;

  final double[] normalMw;
  final double[] emergencyMw;

  /** The lower of the two. */
  final double[] lowerMw;

  /** The branches that have a rating only because a snapshot gives them one, or brings them in. */
  final int[] newlyRated;

  /** What the branches can bear: these ratings, before an operator's controls. */
  final Ratings physical;

  /** How many closed branches those controls have freed of their limits. */
  final int unmonitored;

  private final boolean[] closed;
  private int unratedIntact;
  private int unratedAtAll;

  private Ratings(boolean[] closed, double[] normalMw, double[] emergencyMw, int[] newlyRated) {
    this(closed, normalMw, emergencyMw, newlyRated, null, 0);
  }

  /** Takes other heights for the limits of some ratings. */
  private Ratings(Ratings other, double[] normalMw, double[] emergencyMw, int unmonitored) {
    this(other.closed, normalMw, emergencyMw, other.newlyRated, other.physical, unmonitored);
  }

  private Ratings(
      boolean[] closed,
      double[] normalMw,
      double[] emergencyMw,
      int[] newlyRated,
      @Nullable Ratings physical,
      int unmonitored) {
    this.physical = physical == null ? this : physical;
    this.unmonitored = unmonitored;
    this.closed = closed;
    this.normalMw = normalMw;
    this.emergencyMw = emergencyMw;
    this.newlyRated = newlyRated;
    lowerMw = new double[closed.length];
    for (int l = 0; l < closed.length; l++) {
      lowerMw[l] = normalMw[l] < emergencyMw[l] ? normalMw[l] : emergencyMw[l];
      if (normalMw[l] + emergencyMw[l] == NONE && closed[l]) {
        unratedAtAll++;
        unratedIntact += normalMw[l] == NONE ? 1 : 0;
      }
    }
  }

  static Ratings of(Network network, EmergencyRating emergency) {
    List<Branch> branches = network.wiring().grid().branches();
    boolean[] closed = network.closed();
    double[] normalMw = new double[closed.length];
    double[] emergencyMw = new double[closed.length];
    Arrays.setAll(normalMw, l -> closed[l] ? branches.get(l).ratingMw() : NONE);
    Arrays.setAll(emergencyMw, l -> closed[l] ? emergency.limitMw(branches.get(l)) : NONE);
    return new Ratings(closed, normalMw, emergencyMw, new int[0]);
  }

  boolean limited(int branch) {
    return lowerMw[branch] < NONE;
  }

  double limitMw(int branch, int outage) {
    return outage == Outages.INTACT ? normalMw[branch] : emergencyMw[branch];
  }

  /**
   * Returns how many closed branches have no limit: in the intact grid, or also after an outage.
   */
  int unratedCount(boolean afterOutages) {
    return afterOutages ? physical.unratedAtAll : physical.unratedIntact;
  }

  /** Returns the case's ratings on a network with switched branches. */
  Ratings on(Network network, EmergencyRating emergencyRating) {
    double[] normal = normalMw.clone();
    double[] emergency = emergencyMw.clone();
    IntStream.Builder fresh = IntStream.builder();
    for (int l = 0; l < normal.length; l++) {
      if (!network.closed()[l]) {
        normal[l] = NONE;
        emergency[l] = NONE;
      } else if (!closed[l]) {
        Branch branch = network.wiring().grid().branches().get(l);
        normal[l] = branch.ratingMw();
        emergency[l] = emergencyRating.limitMw(branch);
        if (Math.min(normal[l], emergency[l]) < NONE) {
          fresh.add(l);
        }
      }
    }
    return new Ratings(network.closed(), normal, emergency, fresh.build().toArray());
  }

  /** Returns what measured reactive flows leave of these ratings. */
  Ratings beside(List<BranchFlow> measured) {
    double[] normal = normalMw.clone();
    double[] emergency = emergencyMw.clone();
    for (BranchFlow flow : measured) {
      int l = flow.branch() - 1;
      normal[l] = beside(normal[l], flow.mvar());
      emergency[l] = beside(emergency[l], flow.mvar());
    }
    return new Ratings(this, normal, emergency, unmonitored);
  }

  /**
   * A reactive flow is below what its branch can bear, but may take up all that a margin leaves.
   */
  private static double beside(double ratingMw, double mvar) {
    double share = mvar / ratingMw;
    return Math.abs(share) < 1
        ? ratingMw * Math.sqrt((1 - share) * (1 + share))
        : Math.min(ratingMw, LEAST_MW);
  }

  /** Returns these ratings under an operator's valid controls. */
  Ratings under(List<BranchControl> controls) {
    double[] normal = normalMw.clone();
    double[] emergency = emergencyMw.clone();
    int freed = 0;
    for (BranchControl control : controls) {
      int l = control.branch() - 1;
      if (!control.isMonitored()) {
        normal[l] = NONE;
        emergency[l] = NONE;
        freed += closed[l] ? 1 : 0;
      } else if (control.limitShare() != null) {
        normal[l] = Math.max(normal[l] * control.limitShare(), Double.MIN_NORMAL);
        emergency[l] = Math.max(emergency[l] * control.limitShare(), Double.MIN_NORMAL);
      }
    }
    return new Ratings(this, normal, emergency, freed);
  }

  /** Returns these ratings, with each that one of some flows breaks raised to a margin above it. */
  Ratings above(List<Loading> flows, double marginMw) {
    double[] normal = normalMw.clone();
    double[] emergency = emergencyMw.clone();
    for (Loading it : flows) {
      double[] ratingMw = it.outage() == Outages.INTACT ? normal : emergency;
      int l = it.monitored();
      if (l < closed.length && Math.abs(it.flowMw()) > ratingMw[l] + Security.TOLERANCE_MW) {
        ratingMw[l] = Math.abs(it.flowMw()) + marginMw;
      }
    }
    return new Ratings(this, normal, emergency, unmonitored);
  }

  /** Returns the case's ratings, with a snapshot's valid ones in their place. */
  Ratings with(List<BranchRating> given) {
    double[] normal = normalMw.clone();
    double[] emergency = emergencyMw.clone();
    IntStream.Builder fresh = IntStream.builder();
    for (BranchRating rating : given) {
      int l = rating.branch() - 1;
      if (closed[l]) {
        Double afterMw = rating.emergencyMw();
        double proportion = normalMw[l] == NONE ? 1 : emergencyMw[l] / normalMw[l];
        normal[l] = rating.normalMw();
        emergency[l] = afterMw == null ? proportion * rating.normalMw() : afterMw;
        if (!limited(l)) {
          fresh.add(l);
        }
      }
    }
    return new Ratings(
        closed,
        normal,
        emergency,
        IntStream.concat(IntStream.of(newlyRated), fresh.build()).sorted().toArray());
  }
}
