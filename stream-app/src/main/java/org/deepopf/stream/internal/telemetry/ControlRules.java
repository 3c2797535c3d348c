package org.deepopf.stream.internal.telemetry;

import java.util.Set;
import java.util.stream.Collectors;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.ReserveOffer;
import org.deepopf.grid.Branch;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.rules.SnapshotRules;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.schemas.TimedControl;
import org.jspecify.annotations.Nullable;

/**
 * What a control must be before it is kept, and again at each scan, since another version of the
 * grid may be served by then. One that the engine refused would spoil every snapshot of its span.
 */
final class ControlRules {
  static final int MOST_TERMS = 1000;

  /** Stands for a case's number of rows, where no case is known. */
  private static final int ANY_ROWS = 10_000_000;

  private final Grid grid;
  private final Security security;
  private final Set<String> labels;

  ControlRules(Grid grid, Security security) {
    this.grid = grid;
    this.security = security;
    labels = SnapshotRules.contingencyLabels(security).collect(Collectors.toSet());
  }

  @SuppressWarnings("ReferenceEquality") // To compare the contents would take longer than a scan.
  boolean areFor(Grid served, Security asked) {
    return grid == served && security == asked;
  }

  /** Throws an error that names the control, unless it would suit some grid. */
  static void checkForAnyGrid(Control control) {
    refuse(control, faultOf(control, ANY_ROWS, ANY_ROWS));
  }

  /** Does the same for this grid, with these points. */
  void check(Control control, PointMap points) {
    refuse(control, faultOf(control));
    if (control.kind() == ControlKind.LIMIT_SHARE
        && !control.sent().getWithdraw()
        && !isRated(control.row(), points)) {
      throw control.refusal(
          "would limit nothing, since neither the case nor a point rates that branch. Send a"
              + " constraint on its flow.");
    }
  }

  private boolean isRated(int row, PointMap points) {
    Branch branch = grid.branches().get(row - 1);
    return Double.isFinite(branch.ratingMw())
        || Double.isFinite(security.emergencyRating().limitMw(branch))
        || points.points().stream()
            .anyMatch(it -> it.kind() == Point.Kind.BRANCH_RATING && it.id() == row);
  }

  /**
   * Returns why this grid cannot take a control and what to do about it, or null if it can. What it
   * no longer takes may still be withdrawn.
   */
  @Nullable String faultOf(Control control) {
    int branches = grid.branches().size();
    int units = grid.generators().size();
    String fault = faultOf(control, branches, units);
    if (fault != null || control.sent().getWithdraw()) {
      return fault;
    }
    if (control.kind() == ControlKind.CONTINGENCY_OFF && !labels.contains(control.sent().getId())) {
      return "names no contingency of the grid. Give its label as audits do, such as \"branch"
          + " 12\".";
    }
    if (control.kind() == ControlKind.RESERVE_OFFER
        && !security.enforced().contains(CaseLimit.RESERVES)) {
      return "is for a grid whose reserves are not enforced. Enforce them with the case or in"
          + " training.";
    }
    int rows = control.kind() == ControlKind.RESERVE_OFFER ? units : branches;
    return control.row() <= rows
        ? null
        : "names no row of the case, which has 1 to %s. Correct it, or check the grid id."
            .formatted(rows);
  }

  private static @Nullable String faultOf(Control control, int branches, int units) {
    TimedControl sent = control.sent();
    String ofSpan = OfferRules.faultOfSpan(sent.getValidFrom(), sent.getValidUntil());
    if (ofSpan != null || sent.getWithdraw()) {
      return ofSpan;
    }
    String fault = faultOfFields(control);
    if (fault == null) {
      fault =
          switch (control.kind()) {
            case LIMIT_SHARE, LIMIT_PENALTY ->
                SnapshotRules.faultOf(
                    new BranchControl(
                        control.row(), null, sent.getLimitShare(), sent.getPenalty()));
            case CONSTRAINT -> SnapshotRules.faultOf(constraint(sent), branches, units);
            case RESERVE_OFFER ->
                SnapshotRules.faultOf(
                    new ReserveOffer(control.row(), sent.getMaxMw(), sent.getPrice()));
            case UNMONITORED, CONTINGENCY_OFF -> null;
          };
    }
    return fault == null ? null : "has " + fault;
  }

  /** A number that its kind does not use would be lost in silence. */
  private static @Nullable String faultOfFields(Control control) {
    TimedControl sent = control.sent();
    for (String number : ControlKind.NUMBERS) {
      if (sent.get(number) == null && control.kind().needs(number)) {
        return "no " + number + ". Give one, or withdraw the control.";
      }
      if (sent.get(number) != null && !control.kind().takes(number)) {
        return "a " + number + ", which its kind does not take. Send that as a control of its own.";
      }
    }
    int terms = sent.getBranches().size() + sent.getGenerators().size();
    int factors = sent.getBranchFactors().size() + sent.getGeneratorFactors().size();
    if (control.kind() != ControlKind.CONSTRAINT && terms + factors > 0) {
      return "branches, generators or factors, which only a constraint takes. Leave them out.";
    }
    return terms <= MOST_TERMS
        ? null
        : "more than %s terms. Leave out those with the least factors.".formatted(MOST_TERMS);
  }

  private static NamedConstraint constraint(TimedControl sent) {
    return new NamedConstraint(
        sent.getId(),
        sent.getMaxMw(),
        PrimitiveLists.ints(sent.getBranches()),
        PrimitiveLists.doubles(sent.getBranchFactors()),
        PrimitiveLists.ints(sent.getGenerators()),
        PrimitiveLists.doubles(sent.getGeneratorFactors()),
        sent.getPenalty());
  }

  private static void refuse(Control control, @Nullable String fault) {
    if (fault != null) {
      throw control.refusal(fault);
    }
  }
}
