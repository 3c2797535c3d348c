package org.deepopf.engine;

/**
 * A unit's block offer for one snapshot, in place of its cost. The first and the last block extend
 * without limit, the cost at 0 MW is 0, and the unit's range is unchanged. The arrays are read, and
 * neither copied nor changed.
 *
 * @param generator the unit's row in the case
 * @param upToMw the output at which each block ends, rising
 * @param price each block's price in $/MWh, never falling
 */
public record GeneratorOffer(int generator, double[] upToMw, double[] price) {}
