package org.deepopf.engine.internal.network;

/** Which units run, and between which outputs. One that does not run has the range 0 to 0. */
public record UnitRanges(boolean[] running, double[] minMw, double[] maxMw) {}
