package org.deepopf.stream.internal.situation;

import org.jspecify.annotations.Nullable;

/**
 * A result, with the earlier ones that are shown beside it. Any of them may be in brief.
 *
 * @param before the result of the snapshot before it, if that is known
 * @param priced the latest result up to its time that has prices, if any
 */
public record Scene(Published result, @Nullable Published before, @Nullable Published priced) {}
