package org.deepopf.export.internal.data;

import java.math.BigDecimal;
import org.deepopf.engine.InputException;

/** Factors on a load, from the least to the greatest. */
public record Range(double low, double high) {
  /** No variation. */
  public static final Range NONE = new Range(1, 1);

  private static final double MAX_FACTOR = 1000;

  /** Refuses factors that are out of order or out of reason. */
  public Range {
    if (!(low >= 0 && low <= high && high <= MAX_FACTOR)) {
      throw new InputException(
          "The range %s:%s cannot be used. Give two factors from 0 to 1000, the lower first, such as 0.9:1.1."
              .formatted(low, high));
    }
  }

  /** Reads {@code LO:HI}. */
  public static Range parse(String text) {
    String[] parts = text.split(":", -1);
    String fault = "'" + text + "' is not a range. Give two factors as LO:HI, such as 0.9:1.1.";
    if (parts.length != 2) {
      throw new InputException(fault);
    }
    try {
      return new Range(
          new BigDecimal(parts[0].strip()).doubleValue(),
          new BigDecimal(parts[1].strip()).doubleValue());
    } catch (NumberFormatException e) {
      throw new InputException(fault, e);
    }
  }

  /** Returns the factor at a position from 0 to 1. */
  double at(double position) {
    return Math.min(high, low + position * (high - low));
  }

  @Override
  public String toString() {
    return low + ":" + high;
  }
}
