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
 * @param intervalMinutes how long it lasts, and so how long the units have to ramp, or null for the
 *     interval of the settings
 * @param revision of two snapshots for one time, the one with the higher revision stands
 * @param gridVersion the only version of the grid that may answer it, or null for any
 * @param generatorTargets outputs that units are sent to, whatever they cost
 * @param branchFlows measured flows, which correct those of the DC power flow
 * @param ahead the intervals that follow, which are planned together with this one
 * @param storage the units that have a store of energy behind them
 * @param branchControls what an operator says of the limits of branches
 * @param contingenciesOff the labels of contingencies that are not checked in this snapshot
 * @param constraints an operator's limits on sums of flows and outputs
 * @param reserveOffers offers of reserve in place of the case's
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
    @Nullable Double intervalMinutes,
    int revision,
    @Nullable String gridVersion,
    List<GeneratorTarget> generatorTargets,
    List<BranchFlow> branchFlows,
    List<LaterInterval> ahead,
    List<Storage> storage,
    List<BranchControl> branchControls,
    List<String> contingenciesOff,
    List<NamedConstraint> constraints,
    List<ReserveOffer> reserveOffers) {
  private static final double NANOS_PER_MINUTE = 6e10;

  /**
   * A snapshot of one interval, with no targets, measured flows, stores or controls, for any
   * version of the grid.
   */
  public Snapshot(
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
    this(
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
        minutes(interval),
        0,
        null,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of());
  }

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
    var draft = new Draft();
    draft.branchesOut = rows;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with the units in these rows out of service. */
  public Snapshot withGeneratorsOut(List<Integer> rows) {
    var draft = new Draft();
    draft.generatorsOut = rows;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these ranges in place of the case's. */
  public Snapshot withGeneratorLimits(List<GeneratorLimit> limits) {
    var draft = new Draft();
    draft.generatorLimits = limits;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with the units in these rows in service. */
  public Snapshot withGeneratorsIn(List<Integer> rows) {
    var draft = new Draft();
    draft.generatorsIn = rows;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with the branches in these rows in service. */
  public Snapshot withBranchesIn(List<Integer> rows) {
    var draft = new Draft();
    draft.branchesIn = rows;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these offers in place of the units' costs. */
  public Snapshot withGeneratorOffers(List<GeneratorOffer> offers) {
    var draft = new Draft();
    draft.generatorOffers = offers;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these measured outputs to ramp from. */
  public Snapshot withGeneratorOutputs(List<GeneratorOutput> outputs) {
    var draft = new Draft();
    draft.generatorOutputs = outputs;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these ratings in place of the case's. */
  public Snapshot withBranchRatings(List<BranchRating> ratings) {
    var draft = new Draft();
    draft.branchRatings = ratings;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these requirements in place of the case's. */
  public Snapshot withReserveRequirements(List<ReserveRequirement> requirements) {
    var draft = new Draft();
    draft.reserveRequirements = requirements;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these limits in place of the case's. */
  public Snapshot withInterfaceLimits(List<InterfaceLimit> limits) {
    var draft = new Draft();
    draft.interfaceLimits = limits;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with this time to ramp in place of that of the settings. */
  public Snapshot withInterval(Duration time) {
    return withIntervalMinutes(minutes(time));
  }

  /** Does the same with a number of minutes, or with null for the interval of the settings. */
  public Snapshot withIntervalMinutes(@Nullable Double minutes) {
    var draft = new Draft();
    draft.intervalMinutes = minutes;
    return draft.snapshot();
  }

  /** Returns {@link #intervalMinutes} to the nearest nanosecond, or null if there are none. */
  public @Nullable Duration interval() {
    return intervalMinutes == null
        ? null
        : Duration.ofNanos(Math.round(intervalMinutes * NANOS_PER_MINUTE));
  }

  private static @Nullable Double minutes(@Nullable Duration time) {
    return time == null ? null : time.getSeconds() / 60.0 + time.getNano() / NANOS_PER_MINUTE;
  }

  /** Returns the same snapshot, as this revision of its time. */
  public Snapshot withRevision(int number) {
    var draft = new Draft();
    draft.revision = number;
    return draft.snapshot();
  }

  /** Returns the same snapshot, for this version of the grid alone. */
  public Snapshot withGridVersion(String version) {
    var draft = new Draft();
    draft.gridVersion = version;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with units sent to these outputs. */
  public Snapshot withGeneratorTargets(List<GeneratorTarget> targets) {
    var draft = new Draft();
    draft.generatorTargets = targets;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these measured flows. */
  public Snapshot withBranchFlows(List<BranchFlow> flows) {
    var draft = new Draft();
    draft.branchFlows = flows;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these intervals to follow it. */
  public Snapshot withAhead(List<LaterInterval> intervals) {
    var draft = new Draft();
    draft.ahead = intervals;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these stores of energy. */
  public Snapshot withStorage(List<Storage> stores) {
    var draft = new Draft();
    draft.storage = stores;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these controls on the limits of branches. */
  public Snapshot withBranchControls(List<BranchControl> list) {
    var draft = new Draft();
    draft.branchControls = list;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with the contingencies that have these labels left unchecked. */
  public Snapshot withContingenciesOff(List<String> list) {
    var draft = new Draft();
    draft.contingenciesOff = list;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these constraints. */
  public Snapshot withConstraints(List<NamedConstraint> list) {
    var draft = new Draft();
    draft.constraints = list;
    return draft.snapshot();
  }

  /** Returns the same snapshot, with these offers of reserve in place of the case's. */
  public Snapshot withReserveOffers(List<ReserveOffer> list) {
    var draft = new Draft();
    draft.reserveOffers = list;
    return draft.snapshot();
  }

  /** This snapshot's components, for a {@code with} method to change. */
  private final class Draft {
    List<Integer> branchesOut = branchesOut();
    List<Integer> generatorsOut = generatorsOut();
    List<GeneratorLimit> generatorLimits = generatorLimits();
    List<Integer> generatorsIn = generatorsIn();
    List<Integer> branchesIn = branchesIn();
    List<GeneratorOffer> generatorOffers = generatorOffers();
    List<GeneratorOutput> generatorOutputs = generatorOutputs();
    List<BranchRating> branchRatings = branchRatings();
    List<ReserveRequirement> reserveRequirements = reserveRequirements();
    List<InterfaceLimit> interfaceLimits = interfaceLimits();
    @Nullable Double intervalMinutes = intervalMinutes();
    int revision = revision();
    @Nullable String gridVersion = gridVersion();
    List<GeneratorTarget> generatorTargets = generatorTargets();
    List<BranchFlow> branchFlows = branchFlows();
    List<LaterInterval> ahead = ahead();
    List<Storage> storage = storage();
    List<BranchControl> branchControls = branchControls();
    List<String> contingenciesOff = contingenciesOff();
    List<NamedConstraint> constraints = constraints();
    List<ReserveOffer> reserveOffers = reserveOffers();

    Snapshot snapshot() {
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
          intervalMinutes,
          revision,
          gridVersion,
          generatorTargets,
          branchFlows,
          ahead,
          storage,
          branchControls,
          contingenciesOff,
          constraints,
          reserveOffers);
    }
  }
}
