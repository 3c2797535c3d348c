package org.deepopf.engine.internal.snapshot;

import org.deepopf.engine.BranchControl;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.InterfaceLimit;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Segments;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Grid;
import org.jspecify.annotations.Nullable;

/**
 * Measures the {@link org.deepopf.engine.internal.model.PriceModel#TRAITS traits} of a snapshot,
 * for one thread.
 */
public final class Traits {
  private final double[] ratingMw;

  /** Those of a snapshot with nothing but loads, once one has come. */
  private double @Nullable [] usual;

  public Traits(Grid grid) {
    ratingMw = grid.branches().stream().mapToDouble(Branch::ratingMw).toArray();
  }

  /** Takes a valid snapshot, the equipment that it switches, and its offers. */
  public double[] of(
      Snapshot snapshot, EquipmentChanges changes, Offers offers, boolean loadsOnly) {
    if (!loadsOnly) {
      return measure(snapshot, changes, offers);
    }
    usual = usual == null ? measure(snapshot, changes, offers) : usual;
    return usual;
  }

  private double[] measure(Snapshot snapshot, EquipmentChanges changes, Offers offers) {
    double capacityMw = 0;
    double minimumMw = 0;
    for (int island = 0; island < offers.variables().islands(); island++) {
      capacityMw += offers.islandMaxMw(island);
      minimumMw += offers.islandMinMw(island);
    }
    double interfacesMw = 0;
    for (InterfaceLimit limit : snapshot.interfaceLimits()) {
      interfacesMw += Math.min(Loads.LARGEST_MW, limit.maxMw() - limit.minMw());
    }
    double[] prices = meanAndHighestPrice(offers);
    double[] shares = lowestAndHighestShare(snapshot);
    double[] requiredMw = offers.terms().requiredMw();
    return new double[] {
      changes.branchesIn().size() + changes.branchesOut().size(),
      capacityMw,
      minimumMw,
      prices[0],
      prices[1],
      shares[0],
      shares[1],
      Vectors.sum(requiredMw, requiredMw.length),
      interfacesMw
    };
  }

  private static double[] meanAndHighestPrice(Offers offers) {
    Segments segments = offers.segments();
    int units = offers.variables().units();
    double sum = 0;
    double sumMw = 0;
    double highest = 0;
    for (int j = 0; j < segments.count(); j++) {
      if (segments.variable()[j] < units) {
        double price = segments.slope()[j];
        sum += price * segments.widthMw()[j];
        sumMw += segments.widthMw()[j];
        highest = price > highest ? price : highest;
      }
    }
    return new double[] {sumMw > 0 ? sum / sumMw : 0, highest};
  }

  /** A rating counts as a share of the case's, which is 0 for a branch that had none. */
  private double[] lowestAndHighestShare(Snapshot snapshot) {
    double lowest = 1;
    double highest = 1;
    for (BranchRating rating : snapshot.branchRatings()) {
      Double emergencyMw = rating.emergencyMw();
      double mw =
          emergencyMw == null ? rating.normalMw() : Math.min(emergencyMw, rating.normalMw());
      double share = Vectors.clamp(mw, 0, Loads.LARGEST_MW) / ratingMw[rating.branch() - 1];
      lowest = share < lowest ? share : lowest;
      highest = share > highest ? share : highest;
    }
    for (BranchControl control : snapshot.branchControls()) {
      if (control.limitShare() != null) {
        lowest = Math.min(lowest, control.limitShare());
        highest = Math.max(highest, control.limitShare());
      }
    }
    return new double[] {lowest, highest};
  }
}
