package org.deepopf.engine;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a grid at one moment. The arrays are read, and neither copied nor changed.
 *
 * <p>Make one with {@link #of} and the {@code with} methods. Later releases add components, which
 * those methods carry over, and which the constructors leave empty.
 *
 * @param busIds bus numbers, in any order
 * @param loadMw the load at each of those buses
 * @param branchesOut rows of branches that are out of service for this snapshot
 * @param generatorsOut rows of units that are out of service for this snapshot
 * @param generatorLimits ranges that hold for this snapshot
 * @param generatorsIn rows of units that the case has out of service, and that run in this snapshot
 * @param branchesIn rows of branches that the case has out of service, and that are closed in this
 *     snapshot
 * @param generatorOffers offers in place of the units' costs
 * @param generatorOutputs measured outputs, from which the units must ramp
 * @param branchRatings ratings that hold for this snapshot
 * @param reserveRequirements reserves that zones need in this snapshot
 * @param interfaceLimits limits on interfaces that hold for this snapshot
 * @param interval the time that the units have to ramp, or null for that of the settings
 */
public record Snapshot(
    int[] busIds,
    double[] loadMw,
    List<Integer> branchesOut,
    List<Integer> generatorsOut,
    List<GeneratorLimit> generatorLimits,
    List<Integer> generatorsIn,
    List<Integer> branchesIn,
    List<GeneratorOffer> generatorOffers,
    List<GeneratorOutput> generatorOutputs,
    List<BranchRating> branchRatings,
    List<ReserveRequirement> reserveRequirements,
    List<InterfaceLimit> interfaceLimits,
    @Nullable Duration interval) {

  /** A snapshot of loads, outages and ranges alone. */
  public Snapshot(
      int[] busIds,
      double[] loadMw,
      List<Integer> branchesOut,
      List<Integer> generatorsOut,
      List<GeneratorLimit> generatorLimits) {
    this(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        generatorLimits,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        null);
  }

  /** Returns a snapshot of loads alone, on the grid as the case has it. */
  public static Snapshot of(int[] busIds, double[] loadMw) {
    return new Snapshot(busIds, loadMw, List.of(), List.of(), List.of());
  }

  /** Returns the same snapshot, with the branches in these rows out of service. */
  public Snapshot withBranchesOut(List<Integer> rows) {
    return new Snapshot(
        busIds,
        loadMw,
        rows,
        generatorsOut,
        generatorLimits,
        generatorsIn,
        branchesIn,
        generatorOffers,
        generatorOutputs,
        branchRatings,
        reserveRequirements,
        interfaceLimits,
        interval);
  }

  /** Returns the same snapshot, with the units in these rows out of service. */
  public Snapshot withGeneratorsOut(List<Integer> rows) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        rows,
        generatorLimits,
        generatorsIn,
        branchesIn,
        generatorOffers,
        generatorOutputs,
        branchRatings,
        reserveRequirements,
        interfaceLimits,
        interval);
  }

  /** Returns the same snapshot, with these ranges in place of the case's. */
  public Snapshot withGeneratorLimits(List<GeneratorLimit> limits) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        limits,
        generatorsIn,
        branchesIn,
        generatorOffers,
        generatorOutputs,
        branchRatings,
        reserveRequirements,
        interfaceLimits,
        interval);
  }

  /** Returns the same snapshot, with the units in these rows in service. */
  public Snapshot withGeneratorsIn(List<Integer> rows) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        generatorLimits,
        rows,
        branchesIn,
        generatorOffers,
        generatorOutputs,
        branchRatings,
        reserveRequirements,
        interfaceLimits,
        interval);
  }

  /** Returns the same snapshot, with the branches in these rows in service. */
  public Snapshot withBranchesIn(List<Integer> rows) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        generatorLimits,
        generatorsIn,
        rows,
        generatorOffers,
        generatorOutputs,
        branchRatings,
        reserveRequirements,
        interfaceLimits,
        interval);
  }

  /** Returns the same snapshot, with these offers in place of the units' costs. */
  public Snapshot withGeneratorOffers(List<GeneratorOffer> offers) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        generatorLimits,
        generatorsIn,
        branchesIn,
        offers,
        generatorOutputs,
        branchRatings,
        reserveRequirements,
        interfaceLimits,
        interval);
  }

  /** Returns the same snapshot, with these measured outputs to ramp from. */
  public Snapshot withGeneratorOutputs(List<GeneratorOutput> outputs) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        generatorLimits,
        generatorsIn,
        branchesIn,
        generatorOffers,
        outputs,
        branchRatings,
        reserveRequirements,
        interfaceLimits,
        interval);
  }

  /** Returns the same snapshot, with these ratings in place of the case's. */
  public Snapshot withBranchRatings(List<BranchRating> ratings) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        generatorLimits,
        generatorsIn,
        branchesIn,
        generatorOffers,
        generatorOutputs,
        ratings,
        reserveRequirements,
        interfaceLimits,
        interval);
  }

  /** Returns the same snapshot, with these requirements in place of the case's. */
  public Snapshot withReserveRequirements(List<ReserveRequirement> requirements) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        generatorLimits,
        generatorsIn,
        branchesIn,
        generatorOffers,
        generatorOutputs,
        branchRatings,
        requirements,
        interfaceLimits,
        interval);
  }

  /** Returns the same snapshot, with these limits in place of the case's. */
  public Snapshot withInterfaceLimits(List<InterfaceLimit> limits) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        generatorLimits,
        generatorsIn,
        branchesIn,
        generatorOffers,
        generatorOutputs,
        branchRatings,
        reserveRequirements,
        limits,
        interval);
  }

  /** Returns the same snapshot, with this time to ramp in place of that of the settings. */
  public Snapshot withInterval(Duration time) {
    return new Snapshot(
        busIds,
        loadMw,
        branchesOut,
        generatorsOut,
        generatorLimits,
        generatorsIn,
        branchesIn,
        generatorOffers,
        generatorOutputs,
        branchRatings,
        reserveRequirements,
        interfaceLimits,
        time);
  }
}
