package org.deepopf.engine.internal.analysis;

/** A branch's flow after an outage: generatorPtdf · generation + loadPtdf · load + constant. */
public record FlowEquation(
    double[] generatorPtdf, double[] loadPtdf, double constantMw, double limitMw) {}
