package org.deepopf.cli.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.internal.analysis.GridAnalysis;
import org.deepopf.engine.internal.contingencies.ContingencyFile;
import org.deepopf.engine.internal.contingencies.ContingencyList;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.grid.Branch;
import org.deepopf.engine.internal.grid.EmergencyRating;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.grid.Security;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that define security, for the commands that start from a case. */
final class SecurityOptions {
  private static final Pattern ROWS = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");
  private static final double MAX_PENALTY = 1e9;

  private final Terminal terminal;

  @Option(
      names = "--contingencies",
      paramLabel = "none|FILE",
      description =
          "The outages to withstand, from a CSV file or a MATPOWER change table. Default: each"
              + " branch whose loss does not split its island.")
  private @Nullable String contingencies;

  @Option(
      names = "--skip-contingencies",
      paramLabel = "ROWS",
      description = "Branches whose single outage is not checked, such as 116,181,200-210.")
  private List<String> skipped = new ArrayList<>();

  @Option(
      names = "--emergency-rating",
      paramLabel = "B|C|FACTOR",
      description = "The limit after an outage: RATE_B, RATE_C, or RATE_A times a factor.")
  private @Nullable String emergencyRating;

  @Option(
      names = "--overload-penalty",
      paramLabel = "PRICE",
      description = "$/MWh on overloads, where no dispatch is secure. Default: 5000.")
  private @Nullable String overloadPenalty;

  SecurityOptions(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Refuses these options beside a bundle, which has its own security. */
  void refuseWithBundle() {
    if (!skipped.isEmpty()
        || Stream.of(contingencies, emergencyRating, overloadPenalty).anyMatch(it -> it != null)) {
      throw new InputException(
          "A bundle keeps the contingencies, ratings and penalty that it was trained with. Give"
              + " those options to train, or use them with a case.");
    }
  }

  /** Returns whether the contingencies come from a file. */
  boolean hasFile() {
    return contingencies != null && !contingencies.equalsIgnoreCase("none");
  }

  /** Returns the security asked for, and lists on standard error a file's unusable entries. */
  Security security(Grid grid) {
    ContingencyList list = contingencies(grid);
    Security security = security(grid, list);
    if (hasFile()) {
      try (Engine engine = Engines.withoutModel(grid, security, Settings.defaults())) {
        leftOut(list.unusable(), engine.analyse(grid.ownLoads()))
            .forEach(it -> terminal.note("Not checked: " + it));
      }
    }
    return security;
  }

  /** Returns each contingency that is not checked, with the reason. */
  static List<String> leftOut(List<ContingencyList.Unusable> unusable, GridAnalysis analysis) {
    return Stream.concat(
            unusable.stream().map(it -> it.label() + ": " + it.reason()),
            analysis.leftOut().stream().map(it -> it.contingency().label() + ": " + it.reason()))
        .toList();
  }

  Security security(Grid grid, ContingencyList list) {
    return new Security(list.contingencies(), emergencyRating(grid), penalty());
  }

  ContingencyList contingencies(Grid grid) {
    Set<Integer> skippedRows = skippedRows(grid.branches().size());
    if (contingencies == null) {
      return new ContingencyList(Security.branchOutages(grid, skippedRows), List.of());
    }
    if (!hasFile()) {
      return new ContingencyList(List.of(), List.of());
    }
    ContingencyList read = ContingencyFile.read(Path.of(contingencies), grid);
    return new ContingencyList(
        read.contingencies().stream().filter(it -> !isOutageOfOne(it, skippedRows)).toList(),
        read.unusable());
  }

  private static boolean isOutageOfOne(Contingency contingency, Set<Integer> branchRows) {
    return contingency.generators().isEmpty()
        && contingency.branches().size() == 1
        && branchRows.contains(contingency.branches().get(0));
  }

  private Set<Integer> skippedRows(int branchCount) {
    var rows = new HashSet<Integer>();
    for (String item : String.join(",", skipped).split("[,\\s]+", -1)) {
      Matcher range = ROWS.matcher(item);
      int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
      int last = first > 0 && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
      if (first >= 1 && first <= last && last <= branchCount) {
        IntStream.rangeClosed(first, last).forEach(rows::add);
      } else if (!item.isEmpty()) {
        throw OptionValues.invalid(
            "--skip-contingencies",
            item,
            "Give rows of the branch table, from 1 to " + branchCount + ".");
      }
    }
    return rows;
  }

  private EmergencyRating emergencyRating(Grid grid) {
    if (emergencyRating == null) {
      return EmergencyRating.NORMAL;
    }
    String column = emergencyRating.toUpperCase(Locale.ROOT).replace("RATE_", "");
    if (!Set.of("A", "B", "C").contains(column)) {
      return new EmergencyRating(
          EmergencyRating.Column.A,
          OptionValues.number(
              "--emergency-rating",
              emergencyRating,
              factor -> factor > 0,
              "Give B, C, or a factor on RATE_A such as 1.2."));
    }
    var rating = new EmergencyRating(EmergencyRating.Column.valueOf(column), 1);
    long unlimited =
        grid.branches().stream()
            .filter(Branch::inService)
            .filter(it -> Double.isFinite(it.ratingMw()) && Double.isInfinite(rating.limitMw(it)))
            .count();
    if (unlimited > 0) {
      terminal.note(
          "RATE_%s is 0, which means no limit after an outage, on %d of the branches that have a RATE_A. To limit them, give --emergency-rating a factor."
              .formatted(column, unlimited));
    }
    return rating;
  }

  private double penalty() {
    return overloadPenalty == null
        ? Security.DEFAULT_PENALTY
        : OptionValues.number(
            "--overload-penalty",
            overloadPenalty,
            price -> price > 0 && price <= MAX_PENALTY,
            "Give a price in $/MWh above 0 and up to 1e9.");
  }
}
