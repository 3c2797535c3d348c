package org.deepopf.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An interval that follows a snapshot's own. Each component means what it does in a {@link
 * Snapshot}. One that is null is as in the interval before, and a list replaces the whole list.
 *
 * <p>Make one with {@link #unchanged} and the {@code with} methods. Later releases add components,
 * which those methods carry over, and which the constructors leave null.
 *
 * @param intervalMinutes how long it lasts
 * @param loadMw the load at each of the snapshot's buses
 * @param branchesOut the branches that are out of service
 * @param generatorsOut the units that are out of service
 * @param generatorLimits the units' ranges
 * @param generatorsIn the units that are brought in
 * @param branchesIn the branches that are brought in
 * @param generatorOffers the offers
 * @param branchRatings the branches' ratings
 * @param reserveRequirements the reserves that the zones need
 * @param interfaceLimits the limits on interfaces
 * @param generatorTargets the targets
 * @param branchControls the controls on the limits of branches
 * @param contingenciesOff the labels of the contingencies that are not checked
 * @param constraints the constraints
 * @param reserveOffers the offers of reserve
 */
public record LaterInterval(
    @Nullable Double intervalMinutes,
    double @Nullable [] loadMw,
    @Nullable List<Integer> branchesOut,
    @Nullable List<Integer> generatorsOut,
    @Nullable List<GeneratorLimit> generatorLimits,
    @Nullable List<Integer> generatorsIn,
    @Nullable List<Integer> branchesIn,
    @Nullable List<GeneratorOffer> generatorOffers,
    @Nullable List<BranchRating> branchRatings,
    @Nullable List<ReserveRequirement> reserveRequirements,
    @Nullable List<InterfaceLimit> interfaceLimits,
    @Nullable List<GeneratorTarget> generatorTargets,
    @Nullable List<BranchControl> branchControls,
    @Nullable List<String> contingenciesOff,
    @Nullable List<NamedConstraint> constraints,
    @Nullable List<ReserveOffer> reserveOffers) {

  /** Returns an interval in which all is as in the one before. */
  public static LaterInterval unchanged() {
    return new LaterInterval(
        null, null, null, null, null, null, null, null, null, null, null, null, null, null, null,
        null);
  }

  /** Returns the same interval, with this for how long it lasts. */
  public LaterInterval withIntervalMinutes(@Nullable Double value) {
    var draft = new Draft();
    draft.intervalMinutes = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the load at each of the snapshot's buses. */
  public LaterInterval withLoadMw(double @Nullable [] value) {
    var draft = new Draft();
    draft.loadMw = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the branches that are out of service. */
  public LaterInterval withBranchesOut(@Nullable List<Integer> value) {
    var draft = new Draft();
    draft.branchesOut = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the units that are out of service. */
  public LaterInterval withGeneratorsOut(@Nullable List<Integer> value) {
    var draft = new Draft();
    draft.generatorsOut = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the units' ranges. */
  public LaterInterval withGeneratorLimits(@Nullable List<GeneratorLimit> value) {
    var draft = new Draft();
    draft.generatorLimits = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the units that are brought in. */
  public LaterInterval withGeneratorsIn(@Nullable List<Integer> value) {
    var draft = new Draft();
    draft.generatorsIn = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the branches that are brought in. */
  public LaterInterval withBranchesIn(@Nullable List<Integer> value) {
    var draft = new Draft();
    draft.branchesIn = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the offers. */
  public LaterInterval withGeneratorOffers(@Nullable List<GeneratorOffer> value) {
    var draft = new Draft();
    draft.generatorOffers = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the branches' ratings. */
  public LaterInterval withBranchRatings(@Nullable List<BranchRating> value) {
    var draft = new Draft();
    draft.branchRatings = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the reserves that the zones need. */
  public LaterInterval withReserveRequirements(@Nullable List<ReserveRequirement> value) {
    var draft = new Draft();
    draft.reserveRequirements = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the limits on interfaces. */
  public LaterInterval withInterfaceLimits(@Nullable List<InterfaceLimit> value) {
    var draft = new Draft();
    draft.interfaceLimits = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the targets. */
  public LaterInterval withGeneratorTargets(@Nullable List<GeneratorTarget> value) {
    var draft = new Draft();
    draft.generatorTargets = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the controls on the limits of branches. */
  public LaterInterval withBranchControls(@Nullable List<BranchControl> value) {
    var draft = new Draft();
    draft.branchControls = value;
    return draft.interval();
  }

  /**
   * Returns the same interval, with this for the labels of the contingencies that are not checked.
   */
  public LaterInterval withContingenciesOff(@Nullable List<String> value) {
    var draft = new Draft();
    draft.contingenciesOff = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the constraints. */
  public LaterInterval withConstraints(@Nullable List<NamedConstraint> value) {
    var draft = new Draft();
    draft.constraints = value;
    return draft.interval();
  }

  /** Returns the same interval, with this for the offers of reserve. */
  public LaterInterval withReserveOffers(@Nullable List<ReserveOffer> value) {
    var draft = new Draft();
    draft.reserveOffers = value;
    return draft.interval();
  }

  /** This interval's components, for a {@code with} method to change. */
  private final class Draft {
    @Nullable Double intervalMinutes = intervalMinutes();
    double @Nullable [] loadMw = loadMw();
    @Nullable List<Integer> branchesOut = branchesOut();
    @Nullable List<Integer> generatorsOut = generatorsOut();
    @Nullable List<GeneratorLimit> generatorLimits = generatorLimits();
    @Nullable List<Integer> generatorsIn = generatorsIn();
    @Nullable List<Integer> branchesIn = branchesIn();
    @Nullable List<GeneratorOffer> generatorOffers = generatorOffers();
    @Nullable List<BranchRating> branchRatings = branchRatings();
    @Nullable List<ReserveRequirement> reserveRequirements = reserveRequirements();
    @Nullable List<InterfaceLimit> interfaceLimits = interfaceLimits();
    @Nullable List<GeneratorTarget> generatorTargets = generatorTargets();
    @Nullable List<BranchControl> branchControls = branchControls();
    @Nullable List<String> contingenciesOff = contingenciesOff();
    @Nullable List<NamedConstraint> constraints = constraints();
    @Nullable List<ReserveOffer> reserveOffers = reserveOffers();

    LaterInterval interval() {
      return new LaterInterval(
          intervalMinutes,
          loadMw,
          branchesOut,
          generatorsOut,
          generatorLimits,
          generatorsIn,
          branchesIn,
          generatorOffers,
          branchRatings,
          reserveRequirements,
          interfaceLimits,
          generatorTargets,
          branchControls,
          contingenciesOff,
          constraints,
          reserveOffers);
    }
  }
}
