package org.deepopf.stream.internal.situation;

import java.util.function.Supplier;
import org.deepopf.engine.LimitFlow;
import org.deepopf.stream.internal.events.PlanDigest;
import org.jspecify.annotations.Nullable;

/**
 * Something in a result that an operator should know of.
 *
 * @param subject the number of its branch, interface, unit, zone or island, or 0
 * @param limit the limit that is passed, if it is about one
 * @param text a sentence, made only if it is read
 * @param sinceMillis the time of the first snapshot of the unbroken run that has it
 * @param orEarlier whether that run reaches back to where the known history begins
 */
public record Alarm(
    Kind kind,
    int subject,
    @Nullable LimitFlow limit,
    Supplier<String> text,
    long sinceMillis,
    boolean orEarlier) {

  /** How grave an alarm is. */
  public enum Level {
    CRITICAL,
    WARNING,
    NOTICE
  }

  /** What an alarm is about, the gravest first. */
  public enum Kind {
    UNBALANCED(Level.CRITICAL, "Unbalanced"),
    OVERLOAD_NOW(Level.CRITICAL, "Overloaded now"),
    UNCOVERED(Level.WARNING, "Loss not covered"),
    OVERLOAD_AFTER_OUTAGE(Level.WARNING, "Overload after an outage"),
    SHORTAGE_AHEAD(Level.WARNING, "Shortage ahead"),
    SURPLUS_AHEAD(Level.WARNING, "Surplus ahead"),
    OVERLOAD_AHEAD(Level.WARNING, "Overload ahead"),
    RESERVE_SHORT(Level.WARNING, "Reserve short"),
    LARGE_BIAS(Level.WARNING, "Large bias"),
    FLOW_LEFT_OUT(Level.WARNING, "Flow left out"),
    CONTROL_LEFT_OUT(Level.WARNING, "Control left out"),
    PART_MISSING(Level.WARNING, "Incomplete"),
    SWITCHED_OFF(Level.NOTICE, "Switched off"),
    NO_PLAN(Level.NOTICE, "No plan"),
    FORECAST_LACKING(Level.NOTICE, "Forecast lacking"),
    UNITS_LOST(Level.NOTICE, "Units lost"),
    BRANCH_OUT(Level.NOTICE, "Branch out"),
    TARGET_MISSED(Level.NOTICE, "Target not reached"),
    PENALTY_IN_PRICES(Level.NOTICE, "Penalty in the prices"),
    TELEMETRY(Level.NOTICE, "Telemetry"),
    UNCHECKED(Level.NOTICE, "Not checked"),
    LOST_LOAD(Level.NOTICE, "Load at risk"),
    NOT_SUPPLIED(Level.NOTICE, "Not supplied"),
    NOT_ENFORCED(Level.NOTICE, "Not enforced");

    private final Level level;
    private final String title;

    Kind(Level level, String title) {
      this.level = level;
      this.title = title;
    }

    /** Returns the kind that reports some trouble in a plan. */
    public static Kind of(PlanDigest.Kind coming) {
      return switch (coming) {
        case SHORTAGE -> SHORTAGE_AHEAD;
        case SURPLUS -> SURPLUS_AHEAD;
        case OVERLOAD -> OVERLOAD_AHEAD;
      };
    }

    public Level level() {
      return level;
    }

    public String title() {
      return title;
    }

    /** Returns whether it shows that the snapshot and the real grid differ. */
    boolean doubtsTheData() {
      return this == LARGE_BIAS || this == FLOW_LEFT_OUT;
    }
  }

  /** What is the same about an alarm from one result to the next. */
  record Key(Kind kind, int subject, @Nullable String constraint) {}

  Key key() {
    return new Key(kind, subject, limit == null ? null : limit.constraint());
  }

  Alarm since(long millis, boolean orBefore) {
    return new Alarm(kind, subject, limit, text, millis, orBefore);
  }
}
