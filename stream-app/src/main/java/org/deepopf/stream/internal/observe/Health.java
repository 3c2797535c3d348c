package org.deepopf.stream.internal.observe;

/**
 * The state of a processor.
 *
 * @param live false if only a restart can help
 * @param ready whether snapshots are being answered
 * @param state a few words that say why
 * @param lagRecords how many records wait, or NaN if that is not known
 */
public record Health(boolean live, boolean ready, String state, double lagRecords) {}
