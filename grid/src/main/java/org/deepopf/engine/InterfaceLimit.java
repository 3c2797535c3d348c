package org.deepopf.engine;

/**
 * An interface's limits for one snapshot, in place of the case's.
 *
 * @param interfaceId its number in the case
 * @param minMw its least flow
 * @param maxMw its greatest flow
 */
public record InterfaceLimit(int interfaceId, double minMw, double maxMw) {}
