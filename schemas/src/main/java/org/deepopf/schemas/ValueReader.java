package org.deepopf.schemas;

import org.jspecify.annotations.Nullable;

/** Reads one value as a writer wrote it, into the form that our generated classes hold. */
@FunctionalInterface
interface ValueReader {
  @Nullable Object read(AvroInput in);
}
