package org.deepopf.engine.internal.result;

import java.util.List;
import java.util.Map;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.FlowBias;
import org.deepopf.engine.HeldBy;
import org.deepopf.engine.IgnoredFlow;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.MissedTarget;
import org.deepopf.engine.PlannedInterval;
import org.deepopf.engine.Result;
import org.deepopf.engine.SolvedBy;
import org.deepopf.engine.Status;
import org.jspecify.annotations.Nullable;

/**
 * A result. {@link Decision} names each value that it passes, and Error Prone fails the build if a
 * name is not that of its place. A builder would allocate for every snapshot.
 */
public record DispatchResult(
    Status status,
    double[] generationMw,
    double[] anglesDeg,
    double[] flowsMw,
    double cost,
    double @Nullable [] lmp,
    double imbalanceMw,
    List<IslandBalance> islands,
    DispatchPath path,
    boolean predictionFeasible,
    List<LimitFlow> violations,
    double projectionDistanceMw,
    double worstLoading,
    double overloadMw,
    List<LimitFlow> overloads,
    List<LimitFlow> binding,
    @Nullable Double gapBound,
    boolean outOfRange,
    int contingenciesChecked,
    Coverage coverage,
    double computeMicros,
    SolvedBy solver,
    int iterations,
    double[] reserveMw,
    double[] reserveShortMw,
    double reserveShortCost,
    double[] reservePrices,
    double[] generatorReservePrices,
    double[] dcLinesMw,
    double[] withdrawalsMw,
    List<HeldBy> heldBy,
    double lossesMw,
    double[] lossPrices,
    List<MissedTarget> missedTargets,
    @Nullable FlowBias worstFlowBias,
    List<IgnoredFlow> ignoredFlows,
    int[] storageGenerators,
    double[] storageMwh,
    List<PlannedInterval> ahead,
    @Nullable Double horizonCost,
    boolean penaltyAhead,
    boolean pricingRun,
    Map<String, Double> hubPrices,
    double overloadCost)
    implements Result {}
