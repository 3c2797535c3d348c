package org.deepopf.cli.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.analysis.GridAnalysis;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.grid.Branch;
import org.deepopf.engine.internal.grid.EmergencyRating;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.grid.Security;
import org.deepopf.engine.internal.text.Messages;

/**
 * Whether a grid's own loads can be secured, what prevents it, and what to try. An option is
 * suggested only if a dispatch is known that it makes secure.
 */
final class OwnLoadsReport {
  private static final int MAX_SKIPPED = 30;

  private final Grid grid;
  private final Security security;
  private final GridAnalysis analysis;

  OwnLoadsReport(Grid grid, Security security, GridAnalysis analysis) {
    this.grid = grid;
    this.security = security;
    this.analysis = analysis;
  }

  void write(Result result, Report report) {
    report.section("The case's own loads");
    report.line("status", result.status());
    report.line("cost", "%.2f $/h".formatted(result.cost()));
    report.line("worst loading", "%.1f %%".formatted(100 * result.worstLoading()));
    if (!result.overloads().isEmpty()) {
      report.line("overload", "%.2f MW".formatted(result.overloadMw()));
      report.items(result.overloads().stream().map(this::describe).toList());
    } else if (!result.binding().isEmpty()) {
      report.line("limits that bind", result.binding().size());
      report.items(result.binding().stream().map(this::describe).toList());
    }
    if (result.status() != Status.SECURE) {
      report.section("What to try");
      report.items(
          result.status() == Status.UNBALANCED
              ? result.islands().stream()
                  .filter(it -> it.imbalanceMw() != 0)
                  .map(OwnLoadsReport::advice)
                  .toList()
              : advice(result.generationMw()));
    }
  }

  private String describe(LimitFlow flow) {
    Branch branch = grid.branches().get(flow.branch() - 1);
    return "branch %d (bus %d to %d) carries %.2f MW of %.2f %s"
        .formatted(
            flow.branch(),
            branch.fromBus(),
            branch.toBus(),
            Math.abs(flow.flowMw()),
            flow.limitMw(),
            isIntact(flow)
                ? "in the intact grid"
                : "after the outage of " + flow.contingency().label());
  }

  private static String advice(IslandBalance island) {
    return (island.imbalanceMw() > 0
            ? "The island of bus %d has %.2f MW more load than its units can give. Put units or"
                + " connecting branches in service, or lower its load."
            : "The units in the island of bus %d must give %.2f MW more than its load. Take units"
                + " out of service, or lower their PMIN.")
        .formatted(island.referenceBus(), Math.abs(island.imbalanceMw()));
  }

  private List<String> advice(double[] generationMw) {
    List<LimitFlow> broken = broken(generationMw);
    if (broken.stream().anyMatch(OwnLoadsReport::isIntact)) {
      var intactOnly = new Security(List.of(), EmergencyRating.NORMAL, security.overloadPenalty());
      try (Engine engine = Engines.withoutModel(grid, intactOnly, Settings.defaults())) {
        Result intact = engine.dispatch(grid.ownLoads());
        if (intact.status() != Status.SECURE) {
          return List.of(
              "Even the intact grid cannot carry these loads. Check RATE_A of branch %s, or lower the loads."
                  .formatted(
                      Messages.list(intact.overloads().stream().map(LimitFlow::branch).toList())));
        }
        broken = broken(intact.generationMw());
      }
    }
    var advice = new ArrayList<String>();
    List<Contingency> outages = broken.stream().map(LimitFlow::contingency).distinct().toList();
    if (outages.size() <= MAX_SKIPPED
        && outages.stream()
            .allMatch(it -> it.branches().size() == 1 && it.generators().isEmpty())) {
      advice.add(
          outages.stream()
              .map(it -> it.branches().get(0))
              .sorted()
              .map(Objects::toString)
              .collect(Collectors.joining(",", "--skip-contingencies ", " secures the rest.")));
    }
    EmergencyRating rating = security.emergencyRating();
    if (rating.column() == EmergencyRating.Column.A) {
      double needed =
          rating.factor() * broken.stream().mapToDouble(LimitFlow::loading).max().orElse(1);
      advice.add(
          "--emergency-rating %s secures them all, if the branches can bear that."
              .formatted(Messages.number(Math.ceil(100 * needed) / 100)));
    }
    advice.add("--contingencies none secures the intact grid alone.");
    advice.add("Or keep these settings: an OVERLOADED result has the least cost plus penalty.");
    return advice;
  }

  private List<LimitFlow> broken(double[] generationMw) {
    return analysis.limitsAbove(generationMw, 1).stream()
        .filter(it -> it.excessMw() > Security.TOLERANCE_MW / 10)
        .toList();
  }

  private static boolean isIntact(LimitFlow flow) {
    return flow.contingency().equals(Contingency.INTACT);
  }
}
