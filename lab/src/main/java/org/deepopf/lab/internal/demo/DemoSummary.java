package org.deepopf.lab.internal.demo;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Result;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.situation.Wording;

/** What the demo read back from the topics, beside the exact optimum of each snapshot. */
public final class DemoSummary {
  private final Bundle bundle;
  private final Map<Status, Long> statuses = new EnumMap<>(Status.class);
  private final Map<DispatchPath, DoubleStream.Builder> micros = new EnumMap<>(DispatchPath.class);
  private final DoubleSummaryStatistics losses = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics branchLossesMw = new DoubleSummaryStatistics();
  private long answered;
  private long feasible;
  private long outOfRange;
  private long unsolved;
  private int uncheckedOutages;
  private double uncheckedMw;
  private int unmonitoredBranches;
  private int outagesOff;
  private long rejected;
  private String firstReason = "";

  DemoSummary(Bundle bundle) {
    this.bundle = bundle;
  }

  void answered(LoadSnapshot snapshot, Answer answer, Engine reference) {
    Result result = answer.result();
    answered++;
    feasible += result.predictionFeasible() ? 1 : 0;
    outOfRange += result.outOfRange() ? 1 : 0;
    uncheckedOutages = Math.max(uncheckedOutages, result.coverage().uncheckedOutages());
    uncheckedMw = Math.max(uncheckedMw, result.coverage().uncheckedMw());
    unmonitoredBranches = Math.max(unmonitoredBranches, result.coverage().unmonitoredBranches());
    outagesOff = Math.max(outagesOff, result.coverage().outagesOff());
    statuses.merge(result.status(), 1L, Long::sum);
    micros
        .computeIfAbsent(result.path(), path -> DoubleStream.builder())
        .add(result.computeMicros());
    if (answer.countsLosses()) {
      branchLossesMw.accept(result.lossesMw());
      return;
    }
    try {
      double least = withPenalties(reference.solveWithHighs(Snapshots.toEngine(snapshot)));
      double ours = withPenalties(result);
      losses.accept((ours - least) / Math.max(1, Math.abs(least)));
    } catch (InputException e) {
      unsolved++;
    }
  }

  private static double withPenalties(Result it) {
    return it.cost() + it.reserveShortCost() + it.overloadCost();
  }

  void rejected(String reason) {
    if (rejected++ == 0) {
      firstReason = reason;
    }
  }

  public boolean anyRejected() {
    return rejected > 0;
  }

  /** Returns the summary, once. */
  public String text() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Grid %s: %d buses, %d units, %d branches. Model %s."
            .formatted(
                Messages.printable(bundle.gridId()),
                bundle.grid().buses().size(),
                bundle.grid().generators().size(),
                bundle.grid().branches().size(),
                bundle.modelId()));
    lines.add(
        "%d snapshots: %d answered through Kafka, %d rejected."
            .formatted(answered + rejected, answered, rejected));
    if (rejected > 0) {
      lines.add("First rejection: " + Messages.printable(firstReason));
    }
    if (answered > 0) {
      addTables(lines);
    }
    return String.join("\n", lines);
  }

  private void addTables(List<String> lines) {
    lines.add("\n%-12s%11s".formatted("status", "snapshots"));
    for (Status status : Status.values()) {
      lines.add("%-12s%11d".formatted(status, statuses.getOrDefault(status, 0L)));
    }
    String off = Wording.switchedOff(unmonitoredBranches, outagesOff);
    if (!off.isEmpty()) {
      lines.add("Some snapshots have up to " + off + ".");
    }
    if (uncheckedOutages > 0) {
      lines.add(
          "Unchecked outages: up to %d, and the worst would cut off %.1f MW."
              .formatted(uncheckedOutages, uncheckedMw));
    }
    lines.add("\n%-12s%11s%12s%12s".formatted("path", "snapshots", "mean µs", "median µs"));
    for (DispatchPath path : DispatchPath.values()) {
      double[] times = micros.getOrDefault(path, DoubleStream.builder()).build().sorted().toArray();
      lines.add(
          "%-12s%11d".formatted(path, times.length)
              + (times.length == 0
                  ? ""
                  : "%12.1f%12.1f"
                      .formatted(
                          DoubleStream.of(times).sum() / times.length,
                          times[(times.length - 1) / 2])));
    }
    lines.add(
        "\nPredictions secure as they came: %.1f %%. Snapshots outside the trained range: %.1f %%."
            .formatted(100.0 * feasible / answered, 100.0 * outOfRange / answered));
    if (losses.getCount() > 0) {
      lines.add(
          "Cost above the exact optimum (HiGHS): mean %s, worst %s."
              .formatted(percent(losses.getAverage()), percent(losses.getMax())));
    }
    if (branchLossesMw.getCount() > 0) {
      lines.add(
          "Losses: %.1f MW on average, and up to %.1f MW. HiGHS cannot count them, so no cost is compared."
              .formatted(branchLossesMw.getAverage(), branchLossesMw.getMax()));
    }
    if (unsolved > 0) {
      lines.add("HiGHS found no optimum to compare with for " + unsolved + " snapshots.");
    }
  }

  /** Rounding noise below zero is shown as 0, and anything more keeps its sign. */
  private static String percent(double fraction) {
    return String.format(Locale.ROOT, "%.4f %%", Math.abs(fraction) < 5e-7 ? 0 : 100 * fraction);
  }
}
