package org.deepopf.cli.internal.options;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Branch;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.EmergencyRating;
import org.deepopf.grid.Grid;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.BadContingencyException;
import org.deepopf.grid.internal.messages.Caveats;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.messages.RemediableException;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.io.ContingencyFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that define security, for the commands that start from a case. */
public final class SecurityOptions {
  private final Terminal terminal;

  @Option(
      names = "--contingencies",
      paramLabel = "none|all|FILE",
      description =
          "The outages to withstand: none, all branches and units, or those of a table, a .con file"
              + " or a MATPOWER change table. Default: each branch whose loss does not split its"
              + " island.")
  private @Nullable String contingencies;

  @Option(
      names = "--skip-bad-contingencies",
      description =
          "Goes on without the file's entries that cannot be read or name no such row. Results"
              + " count them as unchecked.")
  private boolean skipBad;

  @Option(
      names = "--skip-contingencies",
      paramLabel = "ROWS|LABELS",
      description =
          "Contingencies that are not checked: labels, or branches for their single outages, as in"
              + " 116,200-210.")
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

  @Option(
      names = "--enforce",
      paramLabel = "KINDS",
      description =
          "The case's limits to keep beside ratings: any of reserves, interfaces, dclines and"
              + " angles, with commas between.")
  private List<String> enforced = new ArrayList<>();

  @Option(
      names = "--reserve-penalty",
      paramLabel = "PRICE",
      description = "$/MWh on the reserve that a zone lacks. Default: 1000.")
  private @Nullable String reservePenalty;

  @Option(
      names = "--reserve-zones",
      paramLabel = "FILE",
      description =
          "Enforces this table of zone,requirementMw,generator,price,maxMw, in place of the case's"
              + " reserves.")
  private @Nullable Path reserveZones;

  @Option(
      names = "--interfaces",
      paramLabel = "FILE",
      description =
          "Enforces this table of interface,minMw,maxMw,branch,direction, in place of the case's"
              + " interfaces.")
  private @Nullable Path interfaces;

  @Mixin private CostOptions costs = new CostOptions();

  public SecurityOptions(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Reads a case that may go without costs, with the tables that were given for it. */
  public CaseFile network(Path file) {
    CaseFile read = costs.network(file);
    int own = read.ignored().size();
    read = reserveZones == null ? read : read.withReserveZones(reserveZones);
    read = interfaces == null ? read : read.withInterfaces(interfaces);
    read.ignored().stream().skip(own).forEach(it -> terminal.note("Ignored: " + it + "."));
    return read;
  }

  /** Does the same for a case that is to be dispatched. */
  public Grid grid(Path file) {
    return CostOptions.costed(file, network(file));
  }

  /** Refuses these options beside a bundle, which has its own security. */
  public void refuseWithBundle() {
    if (skipBad
        || costs.given()
        || !skipped.isEmpty()
        || !enforced.isEmpty()
        || Stream.of(
                contingencies,
                emergencyRating,
                overloadPenalty,
                reservePenalty,
                reserveZones,
                interfaces)
            .anyMatch(it -> it != null)) {
      throw new InputException(
          "A bundle keeps the costs, contingencies, limits and penalties that it was trained with."
              + " Give those options to train, or use them with a case.");
    }
  }

  /**
   * Returns what the options ask of a grid, and says on standard error what its list has in vain.
   */
  public Security security(Grid grid) {
    Security listed = SkippedContingencies.takeFrom(listed(grid), grid, skipped);
    List<LeftOut> harmless = listed.leftOut().stream().filter(LeftOut::harmless).toList();
    if (!harmless.isEmpty()) {
      String more =
          harmless.size() == 1 ? "" : " inspect lists this and " + (harmless.size() - 1) + " more.";
      terminal.note("Passed over " + Caveats.describe(harmless, grid, listed).get(0) + more);
    }
    Set<CaseLimit> kinds = enforced(grid);
    if (reservePenalty != null && !kinds.contains(CaseLimit.RESERVES)) {
      terminal.note("--reserve-penalty has no effect without --enforce reserves.");
    }
    return listed
        .withEmergencyRating(emergencyRating(grid))
        .withOverloadPenalty(
            penalty("--overload-penalty", overloadPenalty, Security.DEFAULT_PENALTY))
        .withEnforced(kinds)
        .withReservePenalty(
            penalty("--reserve-penalty", reservePenalty, Security.DEFAULT_RESERVE_PENALTY));
  }

  /** Returns whether the options name rows, which mean something in one case only. */
  public boolean namesRows() {
    return costs.given()
        || reserveZones != null
        || interfaces != null
        || !skipped.isEmpty()
        || (contingencies != null && !contingencies.matches("(?i)none|all"));
  }

  private Set<CaseLimit> enforced(Grid grid) {
    Set<CaseLimit> kinds = EnumSet.noneOf(CaseLimit.class);
    if (reserveZones != null) {
      kinds.add(CaseLimit.RESERVES);
    }
    if (interfaces != null) {
      kinds.add(CaseLimit.INTERFACES);
    }
    Set<CaseLimit> known = EnumSet.complementOf(EnumSet.of(CaseLimit.UNKNOWN));
    for (String list : enforced) {
      for (String word : list.strip().split("[,\\s]+", -1)) {
        CaseLimit kind =
            known.stream()
                .filter(it -> it.id().equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(
                    () ->
                        OptionValues.invalid(
                            "--enforce",
                            word,
                            Spelling.suggest(word, known.stream().map(CaseLimit::id).toList())
                                + "Give any of reserves, interfaces, dclines and angles."));
        Optional<String> fault = grid.fault(kind);
        if (fault.isPresent()) {
          throw new InputException(fault.get());
        }
        kinds.add(kind);
      }
    }
    return kinds;
  }

  private Security listed(Grid grid) {
    if (contingencies == null) {
      return Security.singleOutages(grid);
    }
    return switch (contingencies.toLowerCase(Locale.ROOT)) {
      case "none" -> Security.of(List.of());
      case "all" -> Security.allOutages(grid);
      default -> read(Path.of(contingencies), grid);
    };
  }

  private Security read(Path file, Grid grid) {
    String meant = Spelling.suggest(file.toString(), List.of("none", "all"));
    if (!meant.isEmpty() && file.toString().matches("\\p{Alpha}+") && !Files.exists(file)) {
      throw Messages.inFile(
          file.toString(), "there is no such file of contingencies. " + meant.strip());
    }
    try {
      return skipBad
          ? ContingencyFile.readSkippingBad(file, grid)
          : ContingencyFile.read(file, grid);
    } catch (BadContingencyException bad) {
      throw new InputException(
          bad.messageWith("Correct the list, or give --skip-bad-contingencies."), bad);
    } catch (RemediableException empty) {
      throw new InputException(
          empty.messageWith("To check none, give --contingencies none."), empty);
    }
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

  private static double penalty(String option, @Nullable String text, double usual) {
    return text == null
        ? usual
        : OptionValues.number(
            option,
            text,
            price -> price > 0 && price <= Security.MAX_PENALTY,
            "Give a price in $/MWh above 0 and up to 1e9.");
  }
}
