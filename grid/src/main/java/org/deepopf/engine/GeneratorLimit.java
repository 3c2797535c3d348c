package org.deepopf.engine;

/**
 * A unit's range for one snapshot, in place of the case's: a ramp limit, or what wind allows.
 *
 * @param generator the unit's row in the case
 * @param minMw its least output
 * @param maxMw its greatest output
 */
public record GeneratorLimit(int generator, double minMw, double maxMw) {}
