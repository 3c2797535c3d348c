package org.deepopf.stream.internal.telemetry;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.deepopf.schemas.ForecastInterval;
import org.deepopf.schemas.LimitControl;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.OperatorConstraint;
import org.deepopf.schemas.TimedControl;
import org.deepopf.schemas.UnitReserveOffer;
import org.jspecify.annotations.Nullable;

/**
 * The controls of a scan and of its later intervals. One that the grid now served cannot take is
 * left out and named. It stays in the book, in case that version is rolled back.
 */
final class ControlsInForce {
  private final long[] momentsMs;
  private final List<Control> usable = new ArrayList<>();
  private final Set<String> leftOut = new LinkedHashSet<>();

  /** A snapshot's four lists, at one moment. */
  private record Lists(
      List<LimitControl> branches,
      List<String> off,
      List<OperatorConstraint> constraints,
      List<UnitReserveOffer> reserves) {}

  /** Brings the book up to the scan, which is the first of the moments. */
  ControlsInForce(ControlBook book, ControlRules rules, long[] momentsMs) {
    this.momentsMs = momentsMs.clone();
    for (Control control : book.advanceTo(momentsMs[0], momentsMs[momentsMs.length - 1])) {
      if (rules.faultOf(control) == null) {
        usable.add(control);
      } else {
        leftOut.add(control.subject());
      }
    }
  }

  /** Returns the subjects of those that are left out. */
  List<String> leftOut() {
    return List.copyOf(leftOut);
  }

  /** Returns how many hold at the scan. */
  int atScan() {
    return at(momentsMs[0]).size();
  }

  /** Gives each interval of a snapshot the lists that differ from those of the one before. */
  void addTo(LoadSnapshot snapshot) {
    List<Control> held = at(momentsMs[0]);
    Lists before = lists(held);
    snapshot.setBranchControls(before.branches);
    snapshot.setContingenciesOff(before.off);
    snapshot.setConstraints(before.constraints);
    snapshot.setReserveOffers(before.reserves);
    int at = 0;
    for (ForecastInterval interval : snapshot.getAhead()) {
      List<Control> holding = at(momentsMs[++at]);
      if (!holding.equals(held)) {
        Lists next = lists(holding);
        interval.setBranchControls(ifChanged(next.branches, before.branches));
        interval.setContingenciesOff(ifChanged(next.off, before.off));
        interval.setConstraints(ifChanged(next.constraints, before.constraints));
        interval.setReserveOffers(ifChanged(next.reserves, before.reserves));
        held = holding;
        before = next;
      }
    }
    if (!leftOut.isEmpty()) {
      snapshot.setMissingPoints(
          Stream.concat(Stream.of(ReservedTags.CONTROL), snapshot.getMissingPoints().stream())
              .toList());
    }
  }

  private List<Control> at(long timeMs) {
    return usable.stream().filter(it -> it.fromMs() <= timeMs && timeMs < it.untilMs()).toList();
  }

  private static <T> @Nullable List<T> ifChanged(List<T> list, List<T> before) {
    return list.equals(before) ? null : list;
  }

  private static Lists lists(List<Control> controls) {
    Map<Integer, LimitControl> branches = new TreeMap<>();
    List<String> off = new ArrayList<>();
    List<OperatorConstraint> constraints = new ArrayList<>();
    List<UnitReserveOffer> reserves = new ArrayList<>();
    for (Control control : controls) {
      TimedControl it = control.sent();
      switch (control.kind()) {
        case LIMIT_SHARE -> entry(branches, control).setLimitShare(it.getLimitShare());
        case LIMIT_PENALTY -> entry(branches, control).setPenalty(it.getPenalty());
        case UNMONITORED -> entry(branches, control).setMonitored(false);
        case CONTINGENCY_OFF -> off.add(it.getId());
        case CONSTRAINT ->
            constraints.add(
                new OperatorConstraint(
                    it.getId(),
                    it.getBranches(),
                    it.getBranchFactors(),
                    it.getGenerators(),
                    it.getGeneratorFactors(),
                    it.getMaxMw(),
                    it.getPenalty()));
        case RESERVE_OFFER ->
            reserves.add(new UnitReserveOffer(control.row(), it.getMaxMw(), it.getPrice()));
      }
    }
    return new Lists(List.copyOf(branches.values()), off, constraints, reserves);
  }

  private static LimitControl entry(Map<Integer, LimitControl> branches, Control control) {
    return branches.computeIfAbsent(control.row(), row -> new LimitControl(row, null, null, null));
  }
}
