/**
 * What a run adds up to: hours, money and energy, by unit and by limit. Memory grows with the grid,
 * and not with the number of snapshots. Nothing here is for more than one thread at a time.
 *
 * <p>A result is a rate that holds from its snapshot's time to the next one's. {@link
 * IntervalLengths} finds those hours, and each total is the sum of rate · hours.
 */
package org.deepopf.series.internal.totals;
