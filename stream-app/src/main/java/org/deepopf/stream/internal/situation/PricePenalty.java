package org.deepopf.stream.internal.situation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.deepopf.grid.Security;
import org.deepopf.schemas.BranchLimit;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.stream.internal.events.Answer;

/** Something in a result's prices that no unit has offered. */
public enum PricePenalty {
  OVERLOAD(1),
  /** That of a limit which has its own. */
  OWN(2),
  RESERVE(3),
  SHORTAGE(4),
  /** A later interval's, which the prices may or may not hold. */
  LATER(5);

  /** That of its alarm. */
  final int subject;

  PricePenalty(int subject) {
    this.subject = subject;
  }

  /** Returns those of a result, if it has prices. A pricing run takes out those of overloads. */
  public static List<PricePenalty> in(Answer answer) {
    return Stream.of(values()).filter(it -> it.isIn(answer)).toList();
  }

  private boolean isIn(Answer answer) {
    var audit = answer.audit();
    return switch (this) {
      case OVERLOAD, OWN ->
          !audit.getPricingRun()
              && audit.getOverloads().stream()
                  .anyMatch(it -> (it.getPenalty() != null) == (this == OWN));
      case RESERVE ->
          Arrays.stream(answer.result().reserveShortMw())
              .anyMatch(mw -> mw > Security.TOLERANCE_MW);
      case SHORTAGE -> audit.getStatus() == DispatchStatus.UNBALANCED;
      case LATER -> audit.getPenaltyAhead();
    };
  }

  /** Says so in a sentence. */
  public String text(Answer answer) {
    Map<String, String> settings = answer.audit().getSettings();
    String what =
        switch (this) {
          case OVERLOAD ->
              "include the overload penalty of " + Wording.price(answer.overloadPenalty());
          case OWN -> "include " + own(answer.audit().getOverloads());
          case RESERVE ->
              "include the penalty for missing reserve of "
                  + Wording.price(answer.reservePenalty());
          case SHORTAGE ->
              "include the shortage price of %s\u00a0$/MWh"
                  .formatted(settings.getOrDefault("shortagePrice", "?"));
          case LATER ->
              "may include the penalty for a later interval's overload, imbalance or missing"
                  + " reserve";
        };
    return "The prices %s, which no unit has offered.".formatted(what);
  }

  private static String own(List<BranchLimit> overloads) {
    var penalties =
        overloads.stream()
            .filter(it -> it.getPenalty() != null)
            .mapToDouble(BranchLimit::getPenalty)
            .summaryStatistics();
    return (penalties.getCount() == 1
            ? "a limit's own penalty of "
            : "the limits' own penalties of up to ")
        + Wording.price(penalties.getMax());
  }
}
