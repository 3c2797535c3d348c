package org.deepopf.engine.internal.grid;

/**
 * A line or transformer: flow = base · (θ(from) − θ(to) − shift) / reactance.
 *
 * <p>The reactance includes the tap ratio, and may be negative or zero. A rating that sets no limit
 * is infinite.
 */
public record Branch(
    int fromBus,
    int toBus,
    boolean inService,
    double reactancePu,
    double shiftDeg,
    double ratingMw,
    double ratingBMw,
    double ratingCMw) {}
