package org.deepopf.engine;

import org.jspecify.annotations.Nullable;

/**
 * A branch's ratings for one snapshot, in place of the case's.
 *
 * @param branch the branch's row in the case
 * @param normalMw its limit in the intact grid
 * @param emergencyMw its limit after an outage. Null keeps the proportion that the two limits have
 *     otherwise, or means the normal one if the branch has no rating.
 */
public record BranchRating(int branch, double normalMw, @Nullable Double emergencyMw) {}
