package org.deepopf.stream.internal.events;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.schemas.BranchLimit;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.Island;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.schemas.SolutionPath;
import org.deepopf.schemas.UncoveredLoss;

/** Turns one dispatcher's results into events. It serves any number of threads. */
public final class Answers {
  private final String modelId;
  private final int[] busIds;
  private final int[] generatorBuses;
  private final int[] generatorAt;
  private final int[] branchFrom;
  private final int[] branchTo;
  private final Map<String, String> settings;
  private final List<String> notEnforced;
  private final Set<LargeArray> omitted;

  /** Prepares for one dispatcher's results. */
  public Answers(Dispatcher dispatcher) {
    this(dispatcher, Set.of());
  }

  /** The omitted arrays are left empty, and the prices null. The audit's settings name them. */
  public Answers(Dispatcher dispatcher, Set<LargeArray> omitted) {
    this.omitted = Set.copyOf(omitted);
    Grid grid = dispatcher.grid();
    this.modelId = dispatcher.modelId();
    this.busIds = grid.buses().stream().mapToInt(Bus::number).toArray();
    this.generatorBuses = grid.generators().stream().mapToInt(Generator::bus).toArray();
    Map<Integer, Integer> rows = new HashMap<>();
    for (int row = 0; row < busIds.length; row++) {
      rows.put(busIds[row], row);
    }
    ToIntFunction<Integer> rowOf = bus -> Objects.requireNonNull(rows.get(bus));
    this.generatorAt = Arrays.stream(generatorBuses).map(rowOf::applyAsInt).toArray();
    this.branchFrom = grid.branches().stream().map(Branch::fromBus).mapToInt(rowOf).toArray();
    this.branchTo = grid.branches().stream().map(Branch::toBus).mapToInt(rowOf).toArray();
    this.notEnforced = dispatcher.security().notEnforced(grid).stream().map(CaseLimit::id).toList();
    this.settings = SettingWords.ofAudit(dispatcher.security(), dispatcher.settings(), omitted);
  }

  /** Returns the dispatch and the audit of a snapshot. */
  public Answer of(LoadSnapshot snapshot, Result result) {
    DispatchStatus status = DispatchStatus.valueOf(result.status().name());
    double[] lmp = result.lmp();
    Coverage coverage = result.coverage();
    List<Island> islands = new ArrayList<>(1);
    for (IslandBalance island : result.islands()) {
      islands.add(new Island(island.referenceBus(), island.imbalanceMw(), island.energyPrice()));
    }
    return new Answer(
        new Dispatch(
            snapshot.getGridId(),
            snapshot.getSnapshotId(),
            snapshot.getTime(),
            status,
            PrimitiveLists.of(result.generationMw()),
            omitted.contains(LargeArray.ANGLES) ? List.of() : PrimitiveLists.of(result.anglesDeg()),
            omitted.contains(LargeArray.FLOWS) ? List.of() : PrimitiveLists.of(result.flowsMw()),
            result.cost(),
            lmp == null || omitted.contains(LargeArray.PRICES) ? null : PrimitiveLists.of(lmp),
            result.imbalanceMw(),
            modelId,
            omitted.contains(LargeArray.BUS_IDS) ? List.of() : PrimitiveLists.of(busIds),
            omitted.contains(LargeArray.GENERATOR_BUSES)
                ? List.of()
                : PrimitiveLists.of(generatorBuses),
            lmp == null || omitted.contains(LargeArray.WITHDRAWALS)
                ? List.of()
                : PrimitiveLists.of(withdrawalsMw(result)),
            result.unservedMw(),
            result.surplusMw(),
            PrimitiveLists.of(result.reserveMw()),
            PrimitiveLists.of(result.reservePrices()),
            PrimitiveLists.of(result.reserveShortMw()),
            PrimitiveLists.of(result.dcLinesMw()),
            PrimitiveLists.of(result.generatorReservePrices())),
        new FeasibilityAudit(
            snapshot.getGridId(),
            snapshot.getSnapshotId(),
            snapshot.getTime(),
            status,
            SolutionPath.valueOf(result.path().name()),
            result.predictionFeasible(),
            limits(result.violations()),
            result.projectionDistanceMw(),
            result.worstLoading(),
            result.overloadMw(),
            limits(result.overloads()),
            limits(result.binding()),
            result.gapBound(),
            result.outOfRange(),
            modelId,
            settings,
            result.computeMicros(),
            islands,
            result.contingenciesChecked(),
            snapshot.getStalePoints(),
            snapshot.getMissingPoints(),
            coverage.uncheckedOutages(),
            coverage.uncheckedMw(),
            coverage.uncheckedWorst(),
            uncovered(coverage),
            coverage.lostLoadMw(),
            coverage.pickupExcessMw(),
            notEnforced,
            coverage.unratedBranches(),
            coverage.disconnectedLoadMw(),
            result.solver().id(),
            result.iterations(),
            Dispatcher.release()));
  }

  private static List<UncoveredLoss> uncovered(Coverage coverage) {
    List<UncoveredLoss> losses = new ArrayList<>(coverage.uncovered().size());
    for (Coverage.Uncovered loss : coverage.uncovered()) {
      losses.add(new UncoveredLoss(loss.contingency().label(), loss.shortMw()));
    }
    return losses;
  }

  /** What a bus draws is its generation, less what its branches carry away. */
  private double[] withdrawalsMw(Result result) {
    double[] withdrawalsMw = new double[busIds.length];
    double[] generationMw = result.generationMw();
    double[] flowsMw = result.flowsMw();
    for (int unit = 0; unit < generationMw.length; unit++) {
      withdrawalsMw[generatorAt[unit]] += generationMw[unit];
    }
    for (int branch = 0; branch < flowsMw.length; branch++) {
      withdrawalsMw[branchFrom[branch]] -= flowsMw[branch];
      withdrawalsMw[branchTo[branch]] += flowsMw[branch];
    }
    return withdrawalsMw;
  }

  /** Returns what an event lists. An older one's direction 0 stands for the sign of the flow. */
  public static LimitFlow limit(BranchLimit it) {
    return new LimitFlow(
        it.getBranch(),
        new Contingency(it.getContingency(), it.getTrippedBranches(), it.getTrippedGenerators()),
        it.getFlowMw(),
        it.getLimitMw(),
        it.getShadowPrice(),
        Stream.of(LimitFlow.Kind.values())
            .filter(kind -> kind.id().equals(it.getKind()))
            .findFirst()
            .orElse(LimitFlow.Kind.RATING),
        it.getInterfaceId(),
        it.getDirection() != 0 ? it.getDirection() : it.getFlowMw() < 0 ? -1 : 1);
  }

  /** Returns flows beside their limits, as events list them. */
  public static List<BranchLimit> limits(List<LimitFlow> flows) {
    List<BranchLimit> limits = new ArrayList<>(flows.size());
    for (LimitFlow flow : flows) {
      limits.add(
          new BranchLimit(
              flow.branch(),
              flow.contingency().label(),
              flow.contingency().branches(),
              flow.contingency().generators(),
              flow.flowMw(),
              flow.limitMw(),
              flow.excessMw(),
              flow.shadowPrice(),
              flow.kind().id(),
              flow.interfaceId(),
              flow.direction()));
    }
    return limits;
  }
}
