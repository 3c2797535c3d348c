package org.deepopf.engine;

/**
 * A unit's offer of reserve for one snapshot, in place of the case's.
 *
 * @param generator the unit's row in the case
 * @param maxMw the most that it may hold
 * @param price what each MW costs, in $/MWh
 */
public record ReserveOffer(int generator, double maxMw, double price) {}
