package org.deepopf.engine.internal.snapshot;

import java.util.List;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.GeneratorTarget;
import org.deepopf.engine.InputException;
import org.deepopf.engine.ReserveOffer;
import org.deepopf.engine.ReserveRequirement;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.outages.UnitRanges;
import org.deepopf.engine.internal.problem.CostCurve;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Stated;
import org.deepopf.engine.internal.problem.Terms;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Generator;
import org.deepopf.grid.internal.rules.SnapshotRules;
import org.deepopf.grid.internal.rules.SnapshotRules.BlockFault;
import org.jspecify.annotations.Nullable;

/**
 * Checks what a snapshot says of its units and zones, and lays that over the case's terms. What it
 * leaves alone is shared with the case's.
 */
public final class SnapshotTerms {

  private static final int MOST_BLOCKS = 1000;

  private final Snapshot snapshot;
  private final Wiring wiring;
  private final List<Generator> units;
  private final Terms usual;

  private SnapshotTerms(Snapshot snapshot, Wiring wiring, Terms usual) {
    this.snapshot = snapshot;
    this.wiring = wiring;
    this.usual = usual;
    units = wiring.grid().generators();
  }

  /**
   * Returns what is on offer, which is the very offers of the case if the snapshot changes nothing.
   */
  public static Offers offers(
      Snapshot snapshot,
      EquipmentChanges changes,
      TopologyModel topologyModel,
      double minutes,
      @Nullable Trajectory trajectory) {
    Offers usual = topologyModel.offers();

    if (snapshot.revision() < 0) {
      throw new InputException(
          "The snapshot's revision is "
              + snapshot.revision()
              + ". Give 0, or more for a correction.");
    }
    boolean ranged = changes.switchesUnits() || !snapshot.generatorLimits().isEmpty();
    if (!ranged
        && trajectory == null
        && snapshot.generatorOffers().isEmpty()
        && snapshot.generatorOutputs().isEmpty()
        && snapshot.generatorTargets().isEmpty()
        && snapshot.reserveOffers().isEmpty()
        && snapshot.reserveRequirements().isEmpty()) {
      return usual;
    }
    var given = new SnapshotTerms(snapshot, topologyModel.network().wiring(), usual.terms());
    UnitRanges ranges = ranged ? given.ranges(changes) : usual.terms().ranges();
    ranges = trajectory == null ? ranges : trajectory.widen(ranges);
    CostCurve[] costs = given.costs();
    double[] requiredMw = given.requiredMw();
    Stated stated = Ramps.of(snapshot, given.units, ranges, usual.terms(), minutes, trajectory);
    return usual.under(
        new Terms(
            given.withTargetsFixed(stated),
            stated.lowMw(),
            stated.highMw(),
            costs,
            requiredMw,
            stated),
        usual.reserves().with(given.reserveOffers()));
  }

  /**
   * A unit with a target counts as one that cannot move, so it holds no reserve and picks up
   * nothing.
   */
  private UnitRanges withTargetsFixed(Stated stated) {
    if (snapshot.generatorTargets().isEmpty()) {
      return stated.ranges();
    }
    UnitRanges ranges = stated.ranges().without(new int[0]);
    for (GeneratorTarget target : snapshot.generatorTargets()) {
      int unit = target.generator() - 1;
      ranges.minMw()[unit] = stated.lowMw()[unit];
      ranges.maxMw()[unit] = stated.highMw()[unit];
    }
    return ranges;
  }

  private RowCheck unitCheck(String field) {
    return new RowCheck(field, "generator", units.size());
  }

  /** A unit that is out stays out, whatever its limits. */
  private UnitRanges ranges(EquipmentChanges changes) {
    UnitRanges ranges = usual.ranges().without(changes.generatorsOut().stream().toArray());
    changes.generatorsIn().stream()
        .forEach(
            unit -> {
              ranges.running()[unit] = true;
              ranges.minMw()[unit] = units.get(unit).minMw();
              ranges.maxMw()[unit] = units.get(unit).maxMw();
            });
    RowCheck check = unitCheck("generatorLimits");
    for (GeneratorLimit limit : snapshot.generatorLimits()) {
      int unit = check.once(limit.generator(), "range");
      if (!(SnapshotRules.isPower(limit.minMw())
          && SnapshotRules.isPower(limit.maxMw())
          && limit.minMw() <= limit.maxMw())) {
        throw check.fault(
            limit.generator(),
            "the range %s to %s MW".formatted(limit.minMw(), limit.maxMw()),
            "Give finite numbers within ±1e8, with minMw no greater than maxMw.");
      }
      if (ranges.running()[unit]) {
        ranges.minMw()[unit] = limit.minMw();
        ranges.maxMw()[unit] = limit.maxMw();
      }
    }
    return ranges;
  }

  private CostCurve[] costs() {
    if (snapshot.generatorOffers().isEmpty()) {
      return usual.costs();
    }
    CostCurve[] costs = usual.costs().clone();
    RowCheck check = unitCheck("generatorOffers");
    for (GeneratorOffer offer : snapshot.generatorOffers()) {
      int unit = check.once(offer.generator(), "offer");
      requireValid(offer, check);
      costs[unit] = CostCurve.of(offer);
    }
    return costs;
  }

  private static void requireValid(GeneratorOffer offer, RowCheck check) {
    double[] upToMw = offer.upToMw();
    double[] price = offer.price();
    int row = offer.generator();
    if (upToMw.length != price.length || price.length == 0 || price.length > MOST_BLOCKS) {
      throw check.fault(
          row,
          "%d upToMw and %d prices".formatted(upToMw.length, price.length),
          "Give one of each for each block, and from 1 to " + MOST_BLOCKS + " blocks.");
    }
    for (int k = 0; k < price.length; k++) {
      BlockFault fault = SnapshotRules.faultOf(upToMw, price, k);
      if (fault == BlockFault.MW_TOO_LARGE || fault == BlockFault.MW_NOT_RISING) {
        throw check.fault(
            row,
            "an upToMw of %s in block %d".formatted(upToMw[k], k + 1),
            "Give finite numbers within ±1e8, each above the one before.");
      }
      if (fault != null) {
        throw check.fault(
            row,
            "a price of %s in block %d".formatted(price[k], k + 1),
            "Give finite prices within ±1e9 that never fall.");
      }
    }
  }

  private List<ReserveOffer> reserveOffers() {
    if (!snapshot.reserveOffers().isEmpty()) {
      SnapshotLimits.requireEnforced("reserveOffers", CaseLimit.RESERVES, wiring);
      RowCheck check = unitCheck("reserveOffers");
      for (ReserveOffer offer : snapshot.reserveOffers()) {
        check.once(offer.generator(), "offer");
        check.refuse(offer.generator(), SnapshotRules.faultOf(offer));
      }
    }
    return snapshot.reserveOffers();
  }

  private double[] requiredMw() {
    if (snapshot.reserveRequirements().isEmpty()) {
      return usual.requiredMw();
    }
    SnapshotLimits.requireEnforced("reserveRequirements", CaseLimit.RESERVES, wiring);
    double[] requiredMw = usual.requiredMw().clone();
    RowCheck check = new RowCheck("reserveRequirements", "zone", requiredMw.length);
    for (ReserveRequirement need : snapshot.reserveRequirements()) {
      if (need.zone() < 1 || need.zone() > requiredMw.length) {
        throw new InputException(
            "reserveRequirements names zone %d, but the case has %d, counted from 1. Correct it, or check the grid id."
                .formatted(need.zone(), requiredMw.length));
      }
      if (!(need.mw() >= 0 && SnapshotRules.isPower(need.mw()))) {
        throw check.fault(
            need.zone(), "a requirement of " + need.mw() + " MW", "Give a number from 0 to 1e8.");
      }
      requiredMw[check.once(need.zone(), "requirement")] = need.mw();
    }
    return requiredMw;
  }
}
