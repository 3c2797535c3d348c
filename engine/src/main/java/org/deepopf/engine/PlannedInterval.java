package org.deepopf.engine;

/**
 * What a result plans for a later interval. It is advice, which the next snapshot replaces.
 *
 * @param minutesAhead the time from the snapshot's start to this interval's
 * @param status what the plan achieves, by the same check as the dispatch
 * @param cost that of energy, reserves and DC lines in $/h, without any penalty
 * @param overloadMw the sum over branches and interfaces of each one's worst overload
 * @param unservedMw the load that is not met, summed over the islands that are short
 * @param surplusMw the generation beyond the load, summed over the islands that have too much
 * @param generationMw each unit's output
 * @param generatorPrices the price at each unit's bus in $/MWh. It is empty where the result has no
 *     prices.
 * @param storageMwh what each store holds at the interval's end
 * @param unmonitoredBranches as in {@link Coverage}
 * @param outagesOff likewise
 */
public record PlannedInterval(
    double minutesAhead,
    Status status,
    double cost,
    double overloadMw,
    double unservedMw,
    double surplusMw,
    double[] generationMw,
    double[] generatorPrices,
    double[] storageMwh,
    int unmonitoredBranches,
    int outagesOff) {}
