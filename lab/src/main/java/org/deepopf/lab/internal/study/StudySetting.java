package org.deepopf.lab.internal.study;

import java.util.List;
import java.util.Set;
import org.deepopf.export.internal.data.Range;

/** The grids and load ranges of the paper's experiments, each with what the paper reports. */
enum StudySetting {
  CASE30("case30", 0.9, 1.1, "100 %", "< 0.1 %", "24"),
  CASE57("case57", 0.9, 1.1, "100 %", "< 0.1 %", "133"),
  CASE118("case118", 0.9, 1.1, "100 %", "< 0.2 %", "281"),
  CASE300("case300", 0.9, 1.1, "81.7 %", "< 0.1 %", "318"),
  WIDE("case118", 0.5, 1.5, "100 %", "< 0.1 %", "338"),
  LIGHT("case118-light", 0.5, 1.5, "15.7 %", "< 0.2 %", "56"),
  HEAVY("case118-heavy", 1.5, 1.6, "0 %", "< 0.2 %", "16.4");

  /** Those that the paper sets against nearest neighbours. */
  static final List<StudySetting> STRESSED = List.of(WIDE, LIGHT, HEAVY);

  final String caseName;
  final String paperFeasible;
  final String paperLoss;
  final String paperSpeedUp;
  private final double low;
  private final double high;

  StudySetting(
      String caseName, double low, double high, String feasible, String loss, String speedUp) {
    this.caseName = caseName;
    this.low = low;
    this.high = high;
    paperFeasible = feasible;
    paperLoss = loss;
    paperSpeedUp = speedUp;
  }

  String title() {
    return this == WIDE ? "case118-wide" : caseName;
  }

  Range range() {
    return new Range(low, high);
  }

  /** The outages without which the case has a secure dispatch. */
  Set<Integer> skippedRows() {
    return this == CASE300 ? Set.of(116, 181, 268, 350) : Set.of();
  }
}
