package org.deepopf.grid.internal.rules;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.ReserveOffer;
import org.deepopf.engine.Storage;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Generator;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/**
 * What a snapshot may say. The engine rejects one that breaks these rules, and telemetry keeps out
 * of its snapshots whatever would. Each words the refusal for its own sender.
 */
public final class SnapshotRules {
  /** No number of megawatts may be larger, either way. */
  public static final double LARGEST_MW = 1e8;

  /** No snapshot may have more later intervals. */
  public static final int MOST_AHEAD = 288;

  /** No snapshot may have more constraints. */
  public static final int MOST_CONSTRAINTS = 10_000;

  /** A larger share is more likely a percentage, and would all but lift a limit. */
  private static final double LARGEST_SHARE = 10;

  /** A limit is judged to 0.0001 MW, which the rounding of larger terms could pass. */
  private static final double LARGEST_FACTOR = 1000;

  private static final int LONGEST_NAME = 200;

  /** What can be wrong with one block of an offer. */
  public enum BlockFault {
    MW_TOO_LARGE,
    MW_NOT_RISING,
    PRICE_TOO_LARGE,
    PRICE_FALLING
  }

  private SnapshotRules() {}

  /** Returns whether a power is finite and within the limit. */
  public static boolean isPower(double mw) {
    return Math.abs(mw) <= LARGEST_MW;
  }

  /**
   * Returns what is wrong with a store's numbers and what to do about it, or null if nothing is.
   */
  public static @Nullable String faultOf(Storage store) {
    if (!isPower(store.energyMwh())) {
      return "an energyMwh of %s. Give a finite number within ±1e8.".formatted(store.energyMwh());
    }
    if (!(store.minMwh() >= 0 && store.minMwh() <= store.maxMwh() && isPower(store.maxMwh()))) {
      return "the limits %s to %s MWh. Give numbers from 0 to 1e8, with minMwh no greater than maxMwh."
          .formatted(store.minMwh(), store.maxMwh());
    }
    if (!isEfficiency(store.chargeEfficiency()) || !isEfficiency(store.dischargeEfficiency())) {
      return "a chargeEfficiency of %s and a dischargeEfficiency of %s. Give each as a fraction from 0.01 to 1, such as 0.93."
          .formatted(store.chargeEfficiency(), store.dischargeEfficiency());
    }
    return Math.abs(store.endValue()) <= Security.MAX_PENALTY
        ? null
        : "an endValue of %s. Give a finite price within ±1e9.".formatted(store.endValue());
  }

  private static boolean isEfficiency(double share) {
    return share >= 0.01 && share <= 1;
  }

  /**
   * Returns the labels that a snapshot may switch off: those of the whole list, whether or not they
   * are checked.
   */
  public static Stream<String> contingencyLabels(Security security) {
    return Stream.concat(
        Stream.of(security.contingencies(), security.standby(), security.skipped())
            .flatMap(List::stream)
            .map(Contingency::label),
        security.leftOut().stream().map(LeftOut::label));
  }

  /** Returns whether a text may name a constraint or a hub. */
  public static boolean isName(String text) {
    return !text.isBlank()
        && text.length() <= LONGEST_NAME
        && text.chars().noneMatch(Character::isISOControl);
  }

  /**
   * Returns what is wrong with a control's numbers and what to do about it, or null if nothing is.
   */
  public static @Nullable String faultOf(BranchControl control) {
    Double share = control.limitShare();
    if (share != null && !(share > 0 && share <= LARGEST_SHARE)) {
      return "a limitShare of %s. Give a fraction above 0 and up to 10, such as 0.95 for 95 %%."
          .formatted(share);
    }
    return penaltyFault(control.penalty());
  }

  /** Does the same for an offer of reserve. */
  public static @Nullable String faultOf(ReserveOffer offer) {
    if (!(offer.maxMw() >= 0 && isPower(offer.maxMw()))) {
      return "a maxMw of %s. Give a number from 0 to 1e8.".formatted(offer.maxMw());
    }
    return Math.abs(offer.price()) <= Security.MAX_PENALTY
        ? null
        : "a price of %s. Give a finite price within ±1e9.".formatted(offer.price());
  }

  /** Does the same for a constraint, in a case with so many branches and units. */
  public static @Nullable String faultOf(NamedConstraint constraint, int branches, int units) {
    if (!isName(constraint.name())) {
      return "a name that cannot be shown. Give one of 1 to 200 characters, on one line.";
    }
    if (!isPower(constraint.maxMw())) {
      return "a maxMw of %s. Give a finite number within ±1e8.".formatted(constraint.maxMw());
    }
    String fault =
        termsFault("branch", constraint.branches(), constraint.branchFactors(), branches);
    if (fault == null) {
      fault =
          termsFault("generator", constraint.generators(), constraint.generatorFactors(), units);
    }
    if (fault == null && constraint.branches().length + constraint.generators().length == 0) {
      fault = "no terms. Give it branches or generators, each with its factor.";
    }
    return fault == null ? penaltyFault(constraint.penalty()) : fault;
  }

  private static @Nullable String termsFault(String noun, int[] rows, double[] factors, int count) {
    if (rows.length != factors.length) {
      return "%1$sFactors of length %2$d, and rows of length %3$d. Give one factor for each %1$s."
          .formatted(noun, factors.length, rows.length);
    }
    BitSet seen = new BitSet();
    for (int i = 0; i < rows.length; i++) {
      if (rows[i] < 1 || rows[i] > count) {
        return "%s %d, but the case has rows 1 to %d. Correct it, or check the grid id."
            .formatted(noun, rows[i], count);
      }
      if (seen.get(rows[i])) {
        return "%s %d twice. Give it one factor.".formatted(noun, rows[i]);
      }
      seen.set(rows[i]);
      if (!(Math.abs(factors[i]) <= LARGEST_FACTOR)) {
        return "a factor of %s for %s %d. Give a finite one within ±1000."
            .formatted(factors[i], noun, rows[i]);
      }
    }
    return null;
  }

  private static @Nullable String penaltyFault(@Nullable Double penalty) {
    return penalty == null || (penalty > 0 && penalty <= Security.MAX_PENALTY)
        ? null
        : "a penalty of %s. Give a price in $/MWh above 0 and up to 1e9, or leave it out."
            .formatted(penalty);
  }

  /** Returns the first fault of a block, counted from 0, or null if it has none. */
  public static @Nullable BlockFault faultOf(double[] upToMw, double[] price, int block) {
    if (!isPower(upToMw[block])) {
      return BlockFault.MW_TOO_LARGE;
    }
    if (block > 0 && upToMw[block] <= upToMw[block - 1]) {
      return BlockFault.MW_NOT_RISING;
    }
    if (!(Math.abs(price[block]) <= Security.MAX_PENALTY)) {
      return BlockFault.PRICE_TOO_LARGE;
    }
    return block > 0 && price[block] < price[block - 1] ? BlockFault.PRICE_FALLING : null;
  }

  /**
   * Returns whether a unit runs in the case, or a snapshot may bring it in.
   *
   * @param live tells by its number whether a bus is in service
   */
  public static boolean canRun(Generator unit, IntPredicate live) {
    return (unit.inService() || unit.usable()) && live.test(unit.bus());
  }

  /** Returns whether a branch is closed in the case, or a snapshot may bring it in. */
  public static boolean canClose(Branch branch, IntPredicate live) {
    return (branch.inService() || branch.usable())
        && branch.fromBus() != branch.toBus()
        && live.test(branch.fromBus())
        && live.test(branch.toBus());
  }
}
