package org.deepopf.engine.internal.network;

/** The case's own ranges, a usual demand by bus, and the flows of its merit order. */
public record Typical(UnitRanges ranges, double[] demandMw, Flows flows) {}
