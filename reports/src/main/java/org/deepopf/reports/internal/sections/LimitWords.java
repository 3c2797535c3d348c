package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.amount;

import org.deepopf.engine.LimitFlow;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.reports.internal.totals.Dispatched;

/** Names a limit, and the outage under which it bites. */
record LimitWords(Captions captions) {

  /** Returns "branch 7 (ABEL to ADAMS)", or the like for an angle, an interface or a constraint. */
  String limit(LimitFlow flow) {
    String side = flow.direction() > 0 ? "upper" : "lower";
    return switch (flow.kind()) {
      case RATING -> branch(flow.branch());
      case ANGLE -> branch(flow.branch()) + ", " + side + " angle limit";
      case INTERFACE ->
          flow.constraint() == null
              ? "interface " + flow.interfaceId() + ", " + side + " limit"
              : "constraint \"" + flow.constraint() + "\"";
    };
  }

  /** Adds the direction of a flow against its branch's, which is a limit of its own. */
  String directed(LimitFlow flow) {
    boolean reverse = flow.kind() == LimitFlow.Kind.RATING && flow.direction() < 0;
    return limit(flow) + (reverse ? ", in reverse" : "");
  }

  /** Returns what has tripped. */
  String outage(LimitFlow flow) {
    return Dispatched.isNow(flow)
        ? "nothing: intact grid"
        : captions.contingency(flow.contingency());
  }

  /** Returns what to add to a limit that has a penalty of its own, or else nothing. */
  static String ownPenalty(LimitFlow flow) {
    Double penalty = flow.penalty();
    return penalty == null ? "" : ", at its own penalty of " + Messages.number(penalty) + " $/MWh";
  }

  /** Says by how much a limit is passed, and when. */
  String overload(LimitFlow flow) {
    return Dispatched.isNow(flow)
        ? "%s is overloaded by %s MW now, with no outage"
            .formatted(limit(flow), amount(flow.excessMw()))
        : "%s would be overloaded by %s MW after the loss of %s"
            .formatted(limit(flow), amount(flow.excessMw()), outage(flow));
  }

  private String branch(int row) {
    return "branch %d (%s)".formatted(row, captions.branchNameOrBuses(row));
  }
}
