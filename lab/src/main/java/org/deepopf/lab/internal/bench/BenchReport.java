package org.deepopf.lab.internal.bench;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.deepopf.engine.DispatchPath;
import org.deepopf.export.internal.evaluation.Table;
import org.deepopf.grid.internal.text.Messages;
import org.jspecify.annotations.Nullable;

/**
 * The benchmark's result. Its components are the keys of {@code bench --format json}.
 *
 * @param deepopf by mode: default, off, exact and noNetwork
 * @param allRows null where all rows would not fit in memory
 * @param speedupVsWarmSolver a ratio of mean times at the default gap, as is speedupVsAllRows
 */
public record BenchReport(
    String gridId,
    String modelId,
    int buses,
    int samples,
    String hardware,
    Map<String, Mode> deepopf,
    Timing warmSolver,
    String warmSolverForm,
    @Nullable Timing allRows,
    Timing inference,
    Timing powerFlowAndCheck,
    boolean costsAgree,
    double speedupVsWarmSolver,
    double exactSpeedupVsWarmSolver,
    @Nullable Double speedupVsAllRows) {
  static final String DEFAULT = "default";
  static final String EXACT = "exact";

  /**
   * The engine under one setting.
   *
   * @param solvedByHighs how many samples our own refinement left to HiGHS
   * @param worstCostLoss the greatest fraction above the exact optimum
   */
  public record Mode(
      Timing total,
      Map<String, Timing> byStep,
      Map<DispatchPath, Timing> byPath,
      int solvedByHighs,
      double worstCostLoss) {}

  /** Returns the report for a terminal. */
  public String text() {
    Table table = new Table(List.of("microseconds", "samples", "mean", "median", "99th"));
    deepopf.forEach(
        (name, mode) -> {
          add(table, "DeepOPF, " + name, mode.total);
          mode.byStep.forEach((step, timing) -> add(table, "  step " + step, timing));
          mode.byPath.forEach((path, timing) -> add(table, "  path " + path, timing));
        });
    add(table, "Floor: inference", inference);
    add(table, "Floor: power flow and check", powerFlowAndCheck);
    add(table, "HiGHS, warm", warmSolver);
    if (allRows != null) {
      add(table, "HiGHS, cold with all rows", allRows);
    }
    return String.join(
        "\n",
        "Grid %s, model %s, on %s".formatted(Messages.printable(gridId), modelId, hardware),
        "",
        table.text(),
        "Over the warm solver (%s): %sx at the default gap, %sx exact with prices."
            .formatted(
                warmSolverForm, number(speedupVsWarmSolver), number(exactSpeedupVsWarmSolver)),
        speedupVsAllRows == null
            ? "All rows at once would not fit in memory."
            : "Over all rows at once: " + number(speedupVsAllRows) + "x.",
        costsAgree
            ? "The costs agree."
            : "THE COSTS DO NOT AGREE, so the times are not comparable.");
  }

  private static void add(Table table, String name, Timing timing) {
    table.add(
        List.of(
            name,
            Table.count(timing.count()),
            number(timing.meanMicros()),
            number(timing.medianMicros()),
            number(timing.p99Micros())));
  }

  private static String number(double value) {
    return Table.number(OptionalDouble.of(value), 1);
  }
}
