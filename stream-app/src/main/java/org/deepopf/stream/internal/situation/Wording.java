package org.deepopf.stream.internal.situation;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.LimitFlow;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.stream.internal.events.PlanDigest;
import org.jspecify.annotations.Nullable;

/**
 * What the console calls things. A result may come from an instance with another case, or of a grid
 * that is not served here, so a row that the grid lacks keeps its bare number.
 */
public final class Wording {
  private final @Nullable Grid grid;
  private final @Nullable Security security;
  private Map<String, Contingency> byLabel = Map.of();

  /** Serves one thread at a time. Without a grid and its security, only numbers are known. */
  public Wording(@Nullable Grid grid, @Nullable Security security) {
    this.grid = grid;
    this.security = security;
  }

  @Nullable Grid grid() {
    return grid;
  }

  /** Returns "branch 7 (ABEL to ADAMS)", or with no names "branch 7 (bus 3 to 4)". */
  public String branch(int row) {
    return contingency(Contingency.ofBranch(row));
  }

  /** Returns "generator 3 (101_STEAM_3)", or with no names "generator 3 (bus 101)". */
  public String unit(int row) {
    return contingency(Contingency.ofGenerator(row));
  }

  /** Returns a contingency's label with what it trips, which some events leave to the security. */
  public String contingency(Contingency given) {
    Contingency it =
        given.branches().isEmpty() && given.generators().isEmpty() ? listed(given) : given;
    return grid != null
            && within(it.branches(), grid.branches().size())
            && within(it.generators(), grid.generators().size())
        ? new Captions(grid).contingency(it)
        : it.label();
  }

  /** Does the same for a label alone. */
  public String contingency(String label) {
    return contingency(new Contingency(label, List.of(), List.of()));
  }

  private Contingency listed(Contingency bare) {
    if (security != null && byLabel.isEmpty()) {
      byLabel = Captions.listed(security);
    }
    return byLabel.getOrDefault(bare.label(), bare);
  }

  private static boolean within(List<Integer> rows, int count) {
    return rows.stream().allMatch(row -> row >= 1 && row <= count);
  }

  /** Returns the branch, the interface or the constraint that has a limit. */
  public String holder(LimitFlow limit) {
    if (limit.constraint() != null) {
      return constraint(limit.constraint());
    }
    return limit.kind() == LimitFlow.Kind.INTERFACE
        ? "interface " + limit.interfaceId()
        : branch(limit.branch());
  }

  /** A name is a user's text, and stands in quotes so that it cannot pass for ours. */
  public static String constraint(String name) {
    return "constraint \"" + name + "\"";
  }

  /** Says by how much a limit is passed, and when. Only a rating is the same both ways. */
  String overload(LimitFlow it) {
    String limit =
        it.kind() == LimitFlow.Kind.RATING
            ? "over its " + mw(it.limitMw())
            : "past its %s %slimit of %s"
                .formatted(
                    it.direction() < 0 ? "lower" : "upper",
                    it.kind() == LimitFlow.Kind.ANGLE ? "angle " : "",
                    mw(it.direction() * it.limitMw()));
    String allowed =
        it.penalty() == null
            ? ""
            : " It may be passed at its own penalty of %s.".formatted(price(it.penalty()));
    return isIntact(it)
        ? "%s is %s %s, with no further outage.%s"
            .formatted(capital(holder(it)), mw(it.excessMw()), limit, allowed)
        : "%s would be %s %s after the loss of %s.%s"
            .formatted(
                capital(holder(it)),
                mw(it.excessMw()),
                limit,
                contingency(it.contingency()),
                allowed);
  }

  /** Returns "2 branches not monitored and 1 outage switched off", or a part, or an empty text. */
  public static String switchedOff(int unmonitoredBranches, int outagesOff) {
    return Stream.of(
            unmonitoredBranches == 0
                ? ""
                : count(unmonitoredBranches, "branch", "branches") + " not monitored",
            outagesOff == 0 ? "" : count(outagesOff, "outage", "outages") + " switched off")
        .filter(it -> !it.isEmpty())
        .collect(Collectors.joining(" and "));
  }

  /** Does the same for a result's own interval. */
  public static String switchedOff(FeasibilityAudit audit) {
    return switchedOff(audit.getUnmonitoredBranches(), audit.getOutagesOff());
  }

  /** Returns a result's status, with whatever is switched off. */
  public static String status(FeasibilityAudit audit) {
    String off = switchedOff(audit);
    return audit.getStatus() + (off.isEmpty() ? "" : ", with " + off);
  }

  /** Says how large some trouble in a plan is, and how long after the snapshot it comes. */
  static String coming(PlanDigest.Trouble it, int planned) {
    String what =
        switch (it.kind()) {
          case SHORTAGE -> mw(it.firstMw()) + " of load would go unserved";
          case SURPLUS -> "The units would give %s too much".formatted(mw(it.firstMw()));
          case OVERLOAD ->
              it.firstMw() > Security.TOLERANCE_MW
                  ? "Overloads would add up to " + mw(it.firstMw())
                  : "The units could not cover some loss";
        };
    String worst =
        it.worstMinutes() == it.firstMinutes()
            ? ""
            : " The worst is %s, after %s.".formatted(mw(it.worstMw()), span(it.worstMinutes()));
    return "%s, %s after this snapshot.%s It affects %s of %s."
        .formatted(
            what,
            span(it.firstMinutes()),
            worst,
            it.intervals(),
            count(planned, "later interval", "later intervals"));
  }

  private static String span(double minutes) {
    long whole = Math.round(minutes);
    if (whole < 120) {
      return Messages.number(Math.round(10 * minutes) / 10.0) + "\u00a0min";
    }
    return whole / 60 + "\u00a0h" + (whole % 60 == 0 ? "" : "\u00a0" + whole % 60 + "\u00a0min");
  }

  public static boolean isIntact(LimitFlow limit) {
    return limit.contingency().label().equals(Contingency.INTACT.label());
  }

  public static String mw(double value) {
    boolean tiny = value != 0 && Math.abs(value) < 0.1;
    return String.format(Locale.ROOT, tiny ? "%.4f\u00a0MW" : "%,.1f\u00a0MW", value);
  }

  /** Returns a price with its unit, in as many digits as it was given. */
  public static String price(double value) {
    return Messages.number(value) + "\u00a0$/MWh";
  }

  public static String count(int count, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? one : many);
  }

  public static String capital(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
