package org.deepopf.cli.internal.dispatch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.deepopf.cli.internal.options.SkippedContingencies;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Status;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.reports.internal.sections.Remedies;

/** Prints whether a grid's own loads can be secured, what prevents it, and what to try. */
final class OwnLoadsReport {
  private final Dispatcher dispatcher;

  private final Captions captions;
  private final boolean hasCosts;

  OwnLoadsReport(Dispatcher dispatcher, boolean hasCosts) {
    this.captions = new Captions(dispatcher.grid());
    this.hasCosts = hasCosts;
    this.dispatcher = dispatcher;
  }

  void write(InspectReport report) {
    Snapshot loads = dispatcher.caseLoads();
    Result result = dispatcher.dispatch(loads);
    report.section("The case's own loads");
    report.line("status", result.status());
    report.line(
        "cost", hasCosts ? "%.2f $/h".formatted(result.cost()) : "not known; give --costs FILE");
    report.line("worst loading", "%.1f %%".formatted(100 * result.worstLoading()));
    describe(result.coverage(), report);
    for (int z = 0; z < result.reserveShortMw().length; z++) {
      if (result.reserveShortMw()[z] > 0) {
        report.line(
            "reserve lacking in zone " + (z + 1), "%.2f MW".formatted(result.reserveShortMw()[z]));
      }
    }
    if (!result.overloads().isEmpty()) {
      report.line("overload", "%.2f MW".formatted(result.overloadMw()));
      report.items(result.overloads().stream().map(this::describe).toList());
    } else if (hasCosts && !result.binding().isEmpty()) {
      report.line("limits that bind", result.binding().size());
      report.items(result.binding().stream().map(this::describe).toList());
    }
    if (result.status() != Status.SECURE) {
      report.section("What to try");
      report.items(
          result.status() == Status.UNBALANCED
              ? result.islands().stream()
                  .filter(it -> it.imbalanceMw() != 0)
                  .map(this::describe)
                  .toList()
              : describe(Remedies.of(dispatcher, loads, result)));
    }
  }

  private void describe(Coverage coverage, InspectReport report) {
    if (coverage.uncheckedMw() > 0) {
      report.line(
          "worst unchecked outage",
          "%s, which cuts off %.2f MW"
              .formatted(
                  captions
                      .byLabel(dispatcher.security())
                      .apply(String.valueOf(coverage.uncheckedWorst())),
                  coverage.uncheckedMw()));
    }
    if (coverage.lostLoadMw() > 0) {
      report.line("most load cut off", "%.2f MW".formatted(coverage.lostLoadMw()));
    }
    if (coverage.pickupExcessMw() > 0) {
      report.line("pick-up beyond headroom", "%.2f MW".formatted(coverage.pickupExcessMw()));
    }
    if (!coverage.uncovered().isEmpty()) {
      report.line("uncovered losses", coverage.uncovered().size());
      report.items(
          coverage.uncovered().stream()
              .map(
                  it ->
                      "the units are %.2f MW short after the outage of %s"
                          .formatted(it.shortMw(), captions.contingency(it.contingency())))
              .toList());
    }
  }

  private String describe(LimitFlow flow) {
    if (flow.kind() == LimitFlow.Kind.INTERFACE) {
      return "interface %d carries %.2f MW, and its %s limit is %.2f"
          .formatted(
              flow.interfaceId(),
              flow.flowMw(),
              flow.direction() > 0 ? "upper" : "lower",
              flow.direction() * flow.limitMw());
    }
    return "branch %s carries %.2f MW of %.2f %s"
        .formatted(
            captions.branchAndBuses(flow.branch()),
            flow.direction() * flow.flowMw(),
            flow.limitMw(),
            flow.contingency().equals(Contingency.INTACT)
                ? (flow.kind() == LimitFlow.Kind.ANGLE
                    ? "that its angle allows"
                    : "in the intact grid")
                : "after the outage of " + captions.contingency(flow.contingency()));
  }

  private String describe(IslandBalance island) {
    return (island.imbalanceMw() > 0
            ? "The island of %s has %.2f MW more load than its units can give. Put units or"
                + " connecting branches in service, or lower its load."
            : "The units in the island of %s must give %.2f MW more than its load. Take units"
                + " out of service, or lower their PMIN.")
        .formatted(captions.bus(island.referenceBus()), Math.abs(island.imbalanceMw()));
  }

  private static List<String> describe(Remedies remedies) {
    if (remedies.uncovered()) {
      return List.of(
          "No choice of outputs can cover those losses. Put more units in service, lower the loads,"
              + " or import more over any DC lines.");
    }
    if (!remedies.overloadedIntact().isEmpty()) {
      return List.of(
          "Even the intact grid cannot carry these loads. Check %s, or lower the loads."
              .formatted(limits(remedies.overloadedIntact())));
    }
    var lines = new ArrayList<String>();
    if (!remedies.outagesToSkip().isEmpty()) {
      lines.add(SkippedContingencies.option(remedies.outagesToSkip()) + " secures the rest.");
    }
    remedies
        .emergencyFactor()
        .ifPresent(
            factor ->
                lines.add(
                    "--emergency-rating %s secures them all, if the branches can bear that."
                        .formatted(Messages.number(factor))));
    lines.add("--contingencies none secures the intact grid alone.");
    lines.add("Or keep these settings: an OVERLOADED result has the least cost plus penalty.");
    return lines;
  }

  /** Names limits as the case has them. */
  private static String limits(List<LimitFlow> flows) {
    Map<LimitFlow.Kind, List<Integer>> byKind =
        flows.stream()
            .collect(
                Collectors.groupingBy(
                    LimitFlow::kind,
                    TreeMap::new,
                    Collectors.mapping(it -> it.branch() + it.interfaceId(), Collectors.toList())));
    StringJoiner names = new StringJoiner(" and ");
    byKind.forEach(
        (kind, numbers) ->
            names.add(
                switch (kind) {
                      case RATING -> "RATE_A of branch ";
                      case ANGLE -> "ANGMIN and ANGMAX of branch ";
                      case INTERFACE -> "the limits of interface ";
                    }
                    + Messages.list(numbers)));
    return names.toString();
  }
}
