package org.deepopf.reports.internal.totals;

import java.time.Instant;
import org.deepopf.engine.LimitFlow;
import org.jspecify.annotations.Nullable;

/** What one limit, under one contingency and in one direction, has done to a run. */
public final class LimitTotal {
  private LimitFlow worst;
  private Instant worstTime;
  private double hours;
  private double pricedHours;
  private double shadowPriceHours;
  private long overloadedSnapshots;
  private double overloadedHours;
  private double rent;
  private double penalisedRent;

  /** What tells one limit from another. */
  public record Identity(
      LimitFlow.Kind kind,
      int branch,
      int interfaceId,
      @Nullable String constraint,
      int direction,
      String contingency) {
    static Identity of(LimitFlow flow) {
      return new Identity(
          flow.kind(),
          flow.branch(),
          flow.interfaceId(),
          flow.constraint(),
          flow.direction(),
          flow.contingency().label());
    }
  }

  LimitTotal(LimitFlow first, Instant time) {
    worst = first;
    worstTime = time;
  }

  /** Returns what a binding limit earns in $/h: its shadow price times its flow. */
  public static double rentPerHour(LimitFlow binding) {
    return binding.shadowPrice() * binding.direction() * binding.flowMw();
  }

  void addHours(double more, boolean priced) {
    hours += more;
    pricedHours += priced ? more : 0;
  }

  void addPriced(LimitFlow binding, boolean penalised, double more) {
    shadowPriceHours += binding.shadowPrice() * more;
    rent += rentPerHour(binding) * more;
    penalisedRent += penalised ? rentPerHour(binding) * more : 0;
  }

  void addOverload(LimitFlow overload, Instant time, double more) {
    if (overloadedSnapshots++ == 0 || overload.excessMw() > worst.excessMw()) {
      worst = overload;
      worstTime = time;
    }
    overloadedHours += more;
  }

  /** Returns its largest overload or, if it has none, any flow that names it. */
  public LimitFlow worst() {
    return worst;
  }

  public Instant worstTime() {
    return worstTime;
  }

  /** Returns the hours at the limit or beyond it. */
  public double hours() {
    return hours;
  }

  /** Returns those of its hours that have prices. */
  public double pricedHours() {
    return pricedHours;
  }

  public boolean overloaded() {
    return overloadedSnapshots > 0;
  }

  public double overloadedHours() {
    return overloadedHours;
  }

  /** Returns its mean shadow price over those hours, or NaN. */
  public double meanShadowPrice() {
    return shadowPriceHours / pricedHours;
  }

  /** Returns its congestion rent in $. */
  public double rent() {
    return rent;
  }

  /** Returns the part of the rent that comes from snapshots whose prices hold a penalty. */
  public double penalisedRent() {
    return penalisedRent;
  }
}
