package org.deepopf.stream.internal.console;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.LaterInterval;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.PlannedInterval;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.situation.Wording;
import org.jspecify.annotations.Nullable;

/** What an operator has done to the limits, in a snapshot and in the intervals of its plan. */
final class ControlTable {
  private static final int MOST_TERMS = 8;

  private final Wording words;
  private final List<InForce> rows = new ArrayList<>();
  private final Map<ListedControl, Long> since = new LinkedHashMap<>();

  /** What a control does, with what is switched off first. */
  enum Kind {
    UNMONITORED,
    OUTAGE_OFF,
    CONSTRAINT,
    MARGIN,
    PENALTY
  }

  /**
   * One control.
   *
   * @param limit the id of a constraint, or else null
   */
  record ListedControl(Kind kind, String name, String detail, @Nullable String limit) {}

  /**
   * A control, for as long as it stays the same.
   *
   * @param until null if it lasts as far as the result looks
   */
  record InForce(ListedControl control, long from, @Nullable Long until) {}

  private ControlTable(Wording words) {
    this.words = words;
  }

  static List<InForce> of(GridView view) {
    Snapshot snapshot = Snapshots.toEngine(view.snapshot());
    var table = new ControlTable(view.words());
    List<BranchControl> branches = snapshot.branchControls();
    List<String> off = snapshot.contingenciesOff();
    List<NamedConstraint> constraints = snapshot.constraints();
    table.change(table.controls(branches, off, constraints), view.result().timeMillis());
    List<PlannedInterval> plan = view.result().values().ahead();
    for (int k = 0; k < plan.size(); k++) {
      LaterInterval it = snapshot.ahead().get(k);
      if (it.branchControls() != null
          || it.contingenciesOff() != null
          || it.constraints() != null) {
        branches = Objects.requireNonNullElse(it.branchControls(), branches);
        off = Objects.requireNonNullElse(it.contingenciesOff(), off);
        constraints = Objects.requireNonNullElse(it.constraints(), constraints);
        table.change(
            table.controls(branches, off, constraints),
            view.result().millisAfter(plan.get(k).minutesAhead()));
      }
    }
    table.since.forEach((control, from) -> table.rows.add(new InForce(control, from, null)));
    table.rows.sort(
        Comparator.comparingLong(InForce::from).thenComparing(it -> it.control().kind()));
    return table.rows;
  }

  private void change(Set<ListedControl> inForce, long millis) {
    since.forEach(
        (control, from) -> {
          if (!inForce.contains(control)) {
            rows.add(new InForce(control, from, millis));
          }
        });
    since.keySet().retainAll(inForce);
    inForce.forEach(it -> since.putIfAbsent(it, millis));
  }

  private Set<ListedControl> controls(
      List<BranchControl> branches, List<String> off, List<NamedConstraint> constraints) {
    Set<ListedControl> controls = new LinkedHashSet<>();
    for (BranchControl it : branches) {
      String name = words.branch(it.branch());
      if (!it.isMonitored()) {
        controls.add(new ListedControl(Kind.UNMONITORED, name, "It has no limit.", null));
        continue;
      }
      if (it.limitShare() != null && it.limitShare() != 1) {
        String percent = Messages.number(Math.round(1e6 * it.limitShare()) / 1e4);
        controls.add(
            new ListedControl(
                Kind.MARGIN, name, "It is held to " + percent + "\u00a0% of its ratings.", null));
      }
      if (it.penalty() != null) {
        controls.add(new ListedControl(Kind.PENALTY, name, soft(it.penalty()), null));
      }
    }
    off.forEach(
        label ->
            controls.add(
                new ListedControl(
                    Kind.OUTAGE_OFF, words.contingency(label), "Its loss is not checked.", null)));
    for (NamedConstraint it : constraints) {
      controls.add(
          new ListedControl(
              Kind.CONSTRAINT,
              Wording.constraint(it.name()),
              sum(it)
                  + " ≤ "
                  + Wording.mw(it.maxMw())
                  + (it.penalty() == null ? "" : ". " + soft(it.penalty())),
              Constraint.NAMED + it.name()));
    }
    return controls;
  }

  private static String soft(double penalty) {
    return "It may be passed at " + Wording.price(penalty) + ".";
  }

  private String sum(NamedConstraint it) {
    int flows = it.branches().length;
    int count = flows + it.generators().length;
    var sum = new StringBuilder();
    for (int i = 0; i < Math.min(MOST_TERMS, count); i++) {
      double factor = i < flows ? it.branchFactors()[i] : it.generatorFactors()[i - flows];
      sum.append(factor < 0 ? " − " : i == 0 ? "" : " + ")
          .append(Math.abs(factor) == 1 ? "" : Messages.number(Math.abs(factor)) + " × ")
          .append(
              i < flows ? words.branch(it.branches()[i]) : words.unit(it.generators()[i - flows]));
    }
    return sum.toString().strip()
        + (count > MOST_TERMS ? " + " + Wording.count(count - MOST_TERMS, "other", "others") : "");
  }
}
