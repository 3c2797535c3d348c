package org.deepopf.engine;

import java.util.Locale;
import org.deepopf.engine.internal.screening.Loading;
import org.jspecify.annotations.Nullable;

/**
 * The flow on a branch after a contingency, or over an interface or a constraint, beside its limit.
 * The limit holds while direction · flow ≤ limit.
 *
 * @param branch the branch's row in the case, or 0 for an interface or a constraint
 * @param contingency what has tripped, or {@link Contingency#INTACT}
 * @param flowMw the flow, positive from the branch's first bus to its second
 * @param limitMw the limit that applies. Only a rating is always above 0.
 * @param shadowPrice in {@link Result#binding()}, what one more MW of the limit saves, in $/MWh;
 *     else 0
 * @param kind what sets the limit
 * @param interfaceId the interface's number, or 0 for a branch or a constraint
 * @param direction 1 for a limit from above, and −1 for one from below
 * @param constraint the name of a snapshot's constraint, whose kind is {@code INTERFACE}, or else
 *     null
 * @param penalty the limit's own penalty in $/MWh, or null if it has none
 */
public record LimitFlow(
    int branch,
    Contingency contingency,
    double flowMw,
    double limitMw,
    double shadowPrice,
    Kind kind,
    int interfaceId,
    int direction,
    @Nullable String constraint,
    @Nullable Double penalty) {

  /** What sets a limit. */
  public enum Kind {
    /** A branch's rating. */
    RATING,
    /**
     * A limit on the difference between the angles at a branch's ends, as the flow that it allows.
     */
    ANGLE,
    /** One of an interface's two limits, or a snapshot's constraint. */
    INTERFACE;

    private final String id = name().toLowerCase(Locale.ROOT);

    /** Returns the word by which audits name it. */
    public String id() {
      return id;
    }
  }

  /** A flow beside a limit of the case, with no penalty of its own. */
  public LimitFlow(
      int branch,
      Contingency contingency,
      double flowMw,
      double limitMw,
      double shadowPrice,
      Kind kind,
      int interfaceId,
      int direction) {
    this(
        branch,
        contingency,
        flowMw,
        limitMw,
        shadowPrice,
        kind,
        interfaceId,
        direction,
        null,
        null);
  }

  /** A flow beside a branch's rating. */
  public LimitFlow(
      int branch, Contingency contingency, double flowMw, double limitMw, double shadowPrice) {
    this(branch, contingency, flowMw, limitMw, shadowPrice, Kind.RATING, 0, flowMw < 0 ? -1 : 1);
  }

  /** Returns the megawatts by which the flow exceeds the limit, or 0. */
  public double excessMw() {
    return Math.max(0, direction * flowMw - limitMw);
  }

  /**
   * Returns the flow as a fraction of the limit. For a limit of 0 or less, that is 1 plus the
   * excess over the size of the limit, taken as 1 MW at least.
   */
  public double loading() {
    return Loading.fractionOf(direction * flowMw, limitMw);
  }
}
