package org.deepopf.grid;

import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A unit with a finite range, which may lie below zero. It is immutable. */
public final class Generator {

  private final Fields fields;

  private record Fields(
      int bus,
      boolean inService,
      double minMw,
      double maxMw,
      Cost cost,
      boolean usable,
      OptionalDouble rampMwPerMin,
      double reservePrice,
      double maxReserveMw,
      boolean unlimited) {}

  /** This unit's fields, for a {@code with} method to change. */
  private final class Draft {
    boolean inService = inService();
    Cost cost = cost();
    boolean usable = usable();
    OptionalDouble rampMwPerMin = rampMwPerMin();
    double reservePrice = reservePrice();
    double maxReserveMw = maxReserveMw();
    boolean unlimited = unlimited();

    Generator generator() {
      return new Generator(
          new Fields(
              bus(),
              inService,
              minMw(),
              maxMw(),
              cost,
              usable,
              rampMwPerMin,
              reservePrice,
              maxReserveMw,
              unlimited));
    }
  }

  private Generator(Fields fields) {
    this.fields = fields;
  }

  /** Returns a unit in service, at the bus with this number. It can ramp at any speed. */
  public static Generator of(int bus, double minMw, double maxMw, Cost cost) {
    double unlimited = Double.POSITIVE_INFINITY;
    return new Generator(
        new Fields(
            bus,
            true,
            minMw,
            maxMw,
            Objects.requireNonNull(cost, "cost"),
            true,
            OptionalDouble.of(unlimited),
            0,
            unlimited,
            false));
  }

  /** Returns the same unit, in or out of service. */
  public Generator withInService(boolean inService) {
    var draft = new Draft();
    draft.inService = inService;
    return draft.generator();
  }

  /** Returns the same unit, which a snapshot may or may not bring into service. */
  public Generator withUsable(boolean usable) {
    var draft = new Draft();
    draft.usable = usable;
    return draft.generator();
  }

  /** Returns the same unit, with a ramp that is above 0, infinite, or not known. */
  public Generator withRampMwPerMin(OptionalDouble rampMwPerMin) {
    var draft = new Draft();
    draft.rampMwPerMin = rampMwPerMin;
    return draft.generator();
  }

  /** Returns the same unit, offering up to so much reserve to its zones, at a price in $/MWh. */
  public Generator withReserve(double reservePrice, double maxReserveMw) {
    var draft = new Draft();
    draft.reservePrice = reservePrice;
    draft.maxReserveMw = maxReserveMw;
    return draft.generator();
  }

  /** Returns the same unit, whose maximum does or does not stand in for no limit at all. */
  public Generator withUnlimited(boolean unlimited) {
    var draft = new Draft();
    draft.unlimited = unlimited;
    return draft.generator();
  }

  /** Returns the same unit, with another cost. */
  public Generator withCost(Cost cost) {
    var draft = new Draft();
    draft.cost = Objects.requireNonNull(cost, "cost");
    return draft.generator();
  }

  /**
   * Returns whether its maximum only stands in for no limit. It then picks up a loss as a unit
   * would whose maximum is its island's load in the case.
   */
  public boolean unlimited() {
    return fields.unlimited;
  }

  /** Returns the number of the unit's bus. */
  public int bus() {
    return fields.bus;
  }

  /** Returns whether the unit runs, unless a snapshot says otherwise. */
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

  /** Returns whether enough is known of the unit for a snapshot to bring it into service. */
  public boolean usable() {
    return fields.usable;
  }

  /** Returns the ramp that holds where a snapshot gives none, or nothing if it is not known. */
  public OptionalDouble rampMwPerMin() {
    return fields.rampMwPerMin;
  }

  /** Returns what a megawatt of its reserve costs, in $/MWh. */
  public double reservePrice() {
    return fields.reservePrice;
  }

  /** Returns the most reserve that it may hold, which may be infinite. */
  public double maxReserveMw() {
    return fields.maxReserveMw;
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
