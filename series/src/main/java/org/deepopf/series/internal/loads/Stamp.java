package org.deepopf.series.internal.loads;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** A time as a file writes it, with its offset if it has one. */
record Stamp(LocalDateTime local, @Nullable ZoneOffset offset) {}
