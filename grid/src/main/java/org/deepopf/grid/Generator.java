package org.deepopf.grid;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A unit with a finite range, which may lie below zero. It is immutable. */
public final class Generator {
  private final Fields fields;

  private record Fields(int bus, boolean inService, double minMw, double maxMw, Cost cost) {}

  private Generator(Fields fields) {
    this.fields = fields;
  }

  /** Returns a unit in service, at the bus with this number. */
  public static Generator of(int bus, double minMw, double maxMw, Cost cost) {
    return new Generator(new Fields(bus, true, minMw, maxMw, Objects.requireNonNull(cost, "cost")));
  }

  /** Returns the same unit, in or out of service. */
  public Generator withInService(boolean inService) {
    return new Generator(new Fields(bus(), inService, minMw(), maxMw(), cost()));
  }

  /** Returns the number of the unit's bus. */
  public int bus() {
    return fields.bus;
  }

  /** Returns whether the unit runs, unless a snapshot takes it out. */
  public boolean inService() {
    return fields.inService;
  }

  /** Returns its least output. */
  public double minMw() {
    return fields.minMw;
  }

  /** Returns its greatest output. */
  public double maxMw() {
    return fields.maxMw;
  }

  /** Returns its cost curve. */
  public Cost cost() {
    return fields.cost;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Generator it && fields.equals(it.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  @Override
  public String toString() {
    return "Generator " + fields;
  }
}
