package org.deepopf.engine;

/**
 * The reserve that a zone needs for one snapshot, in place of the case's.
 *
 * @param zone the zone's place in the case, from 1
 * @param mw the reserve that its units must hold
 */
public record ReserveRequirement(int zone, double mw) {}
