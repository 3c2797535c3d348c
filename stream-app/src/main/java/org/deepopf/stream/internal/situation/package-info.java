/**
 * What is known of each grid's present state, and how far that can be trusted.
 *
 * <p>All of it is read back from the topics, so every instance knows the same, whichever partitions
 * it owns and whenever it started.
 *
 * <pre>
 * feasibility-audit ─┐
 * dispatch ──────────┼─► Published ─┬─► Outcomes ─► GreenRule ─► GridStatus
 * load-snapshots ────┘              │
 * load-snapshots-rejected ─► Rejection
 * </pre>
 */
package org.deepopf.stream.internal.situation;
