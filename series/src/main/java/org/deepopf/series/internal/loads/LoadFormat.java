package org.deepopf.series.internal.loads;

import java.time.ZoneId;
import java.time.ZoneOffset;
import org.deepopf.grid.internal.text.DecimalMark;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a load file. Where a choice is null, the file must settle it.
 *
 * @param zone the zone of times that name none
 */
public record LoadFormat(
    ZoneId zone,
    @Nullable DateOrder dateOrder,
    @Nullable RepeatedHour repeatedHour,
    @Nullable DecimalMark decimalMark) {
  public static final LoadFormat DEFAULTS = new LoadFormat(ZoneOffset.UTC, null, null, null);

  /** Whether 03/04/2026 starts with its day or its month. */
  public enum DateOrder {
    DMY,
    MDY
  }

  /** Which moment is meant by a time that comes twice when clocks go back. */
  public enum RepeatedHour {
    FIRST,
    SECOND,
    /** The first, until the file's times stop rising. */
    IN_ORDER
  }
}
