package org.deepopf.stream.internal.console;

import java.util.Comparator;
import org.deepopf.engine.LimitFlow;
import org.deepopf.grid.Security;
import org.deepopf.stream.internal.situation.Wording;

/**
 * A flow beside its limit, as the page lists it.
 *
 * @param id the same for this limit in every result
 * @param outage empty for the intact grid
 * @param flowMw in the direction of the limit for a rating, and else as signed in the case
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
    double shadowPrice) {

  /** Limits at their ratings differ by rounding alone, and would swap places every second. */
  static final Comparator<Constraint> GRAVEST_FIRST =
      Comparator.comparing(Constraint::state)
          .thenComparingLong(it -> -Math.round(1e3 * it.excessMw()))
          .thenComparingDouble(it -> -it.shadowPrice())
          .thenComparingLong(it -> -Math.round(1e6 * it.loading()))
          .thenComparing(Constraint::id);

  /** How a flow stands to its limit, the gravest first. */
  enum State {
    OVERLOADED_NOW,
    OVERLOADED_AFTER_OUTAGE,
    BINDING,
    WITHIN
  }

  static Constraint of(LimitFlow it, boolean binding, Wording words) {
    boolean intact = Wording.isIntact(it);
    State state = binding ? State.BINDING : State.WITHIN;
    if (it.excessMw() > Security.TOLERANCE_MW) {
      state = intact ? State.OVERLOADED_NOW : State.OVERLOADED_AFTER_OUTAGE;
    }
    boolean rating = it.kind() == LimitFlow.Kind.RATING;
    return new Constraint(
        id(it),
        state,
        words.holder(it),
        rating ? "rating" : (it.direction() < 0 ? "lower " : "upper ") + it.kind().id(),
        intact ? "" : words.contingency(it.contingency().label()),
        rating ? Math.abs(it.flowMw()) : it.flowMw(),
        rating ? it.limitMw() : it.direction() * it.limitMw(),
        it.excessMw(),
        it.loading(),
        it.shadowPrice());
  }

  static String id(LimitFlow it) {
    return holder(it) + "/" + it.direction() + "/" + it.contingency().label();
  }

  /** Returns a branch's row, or an interface's number made negative. */
  static int holder(LimitFlow it) {
    return it.branch() > 0 ? it.branch() : -it.interfaceId();
  }
}
