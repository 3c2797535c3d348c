package org.deepopf.stream.internal.console;

import java.util.Comparator;
import java.util.Objects;
import org.deepopf.engine.LimitFlow;
import org.deepopf.grid.Security;
import org.deepopf.stream.internal.situation.Wording;
import org.jspecify.annotations.Nullable;

/**
 * A flow beside its limit, as the page lists it.
 *
 * @param id the same for this limit in every result
 * @param outage empty for the intact grid
 * @param flowMw in the direction of the limit for a rating, and else as signed in the case
 * @param shadowPrice null in a result without prices
 * @param penalty its own, if it has one
 */
record Constraint(
    String id,
    State state,
    String name,
    String kind,
    String outage,
    double flowMw,
    double limitMw,
    double excessMw,
    double loading,
    @Nullable Double shadowPrice,
    @Nullable Double penalty) {
  /** What stands before a name in the id of a snapshot's constraint. */
  static final String NAMED = "constraint/";

  /** An approximate dispatch stays a little short of the limits that hold it back. */
  private static final double NEAR_LOADING = 0.99;

  /** Limits at their ratings differ by rounding alone, and would swap places every second. */
  static final Comparator<Constraint> GRAVEST_FIRST =
      Comparator.comparing(Constraint::state)
          .thenComparingLong(it -> -Math.round(1e3 * it.excessMw()))
          .thenComparingDouble(it -> -Objects.requireNonNullElse(it.shadowPrice(), 0.0))
          .thenComparingLong(it -> -Math.round(1e6 * it.loading()))
          .thenComparing(Constraint::id);

  /** How a flow stands to its limit, the gravest first. */
  enum State {
    OVERLOADED_NOW,
    OVERLOADED_AFTER_OUTAGE,
    /** It has a shadow price. */
    BINDING,
    AT_LIMIT,
    /** It may bind, in a result that cannot tell. */
    NEAR_LIMIT,
    WITHIN
  }

  static Constraint of(LimitFlow it, boolean priced, Wording words) {
    boolean intact = Wording.isIntact(it);
    boolean rating = it.kind() == LimitFlow.Kind.RATING;
    return new Constraint(
        id(it),
        judge(it, priced),
        words.holder(it),
        kind(it),
        intact ? "" : words.contingency(it.contingency()),
        rating ? Math.abs(it.flowMw()) : it.flowMw(),
        rating ? it.limitMw() : it.direction() * it.limitMw(),
        it.excessMw(),
        it.loading(),
        priced ? Double.valueOf(it.shadowPrice()) : null,
        it.penalty());
  }

  private static String kind(LimitFlow it) {
    if (it.constraint() != null) {
      return "upper";
    }
    return it.kind() == LimitFlow.Kind.RATING
        ? "rating"
        : (it.direction() < 0 ? "lower " : "upper ") + it.kind().id();
  }

  private static State judge(LimitFlow it, boolean priced) {
    if (it.excessMw() > Security.TOLERANCE_MW) {
      return Wording.isIntact(it) ? State.OVERLOADED_NOW : State.OVERLOADED_AFTER_OUTAGE;
    }
    if (it.shadowPrice() > 0) {
      return State.BINDING;
    }
    if (Precision.same(it.direction() * it.flowMw(), it.limitMw())) {
      return State.AT_LIMIT;
    }
    return !priced && it.loading() >= NEAR_LOADING ? State.NEAR_LIMIT : State.WITHIN;
  }

  static String id(LimitFlow it) {
    return it.constraint() != null
        ? holder(it)
        : holder(it) + "/" + it.direction() + "/" + it.contingency().label();
  }

  /** Returns a branch's row, an interface's number made negative, or a constraint's id. */
  static String holder(LimitFlow it) {
    return it.constraint() != null
        ? NAMED + it.constraint()
        : String.valueOf(it.branch() > 0 ? it.branch() : -it.interfaceId());
  }
}
