package org.deepopf.cli.internal.options;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.deepopf.engine.Hub;
import org.deepopf.engine.InputException;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.files.DataFile;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.text.TextInput;
import org.deepopf.series.internal.loads.BusWeights;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that answers snapshots. */
public final class SettingsOptions {
  @Option(
      names = "--max-gap",
      paramLabel = "X",
      description =
          "How far above the optimum a cost may be proven to lie, as a fraction. 0 is exact, with"
              + " prices; off publishes any secure prediction. Default: 0.001.")
  private @Nullable String maxGap;

  @Option(
      names = "--missing-loads",
      paramLabel = "reject|case|zero",
      description = "What to do when a snapshot leaves out a bus with load. Default: reject.")
  private MissingLoads missingLoads = MissingLoads.REJECT;

  @Option(
      names = "--interval",
      paramLabel = "TIME",
      description =
          "The time that units have to ramp from their measured outputs, unless a snapshot gives"
              + " intervalMinutes. Default: 5m.")
  private @Nullable String interval;

  @Option(
      names = "--shortage-price",
      paramLabel = "HIGH[:LOW]",
      description =
          "Gives UNBALANCED results prices: HIGH $/MWh in an island that is short, and LOW, or 0,"
              + " in one with a surplus.")
  private @Nullable String shortagePrice;

  @Option(
      names = "--soft-limits",
      description =
          "Lets a limit be passed wherever keeping it costs more than the overload penalty.")
  private boolean softLimits;

  @Option(
      names = "--losses",
      description =
          "Lets the units cover the branches' losses, which become a part of each price. Every"
              + " snapshot is then solved exactly.")
  private boolean losses;

  @Option(
      names = "--balance-penalty",
      paramLabel = "PRICE",
      description =
          "What a shortage or a surplus costs in a later interval of a look-ahead, in $/MWh."
              + " Default: 5000.")
  private @Nullable String balancePenalty;

  @Option(
      names = "--pricing-run",
      description =
          "Takes the prices of an OVERLOADED result from a second solve, in which each broken limit"
              + " is raised to its flow, so that they leave out the overload penalty.")
  private boolean pricingRun;

  @Option(
      names = "--hubs",
      paramLabel = "FILE",
      description =
          "Gives each name in this table of name,bus,weight the weighted mean of its buses' prices."
              + " Where several grids are served, give GRID=FILE for each that has hubs.")
  private List<String> hubs = new ArrayList<>();

  public boolean given() {
    return maxGap != null
        || missingLoads != MissingLoads.REJECT
        || interval != null
        || shortagePrice != null
        || balancePenalty != null
        || softLimits
        || pricingRun
        || !hubs.isEmpty()
        || losses;
  }

  /** Returns the settings of a command that gives no prices of hubs. */
  public Settings settings() {
    if (!hubs.isEmpty()) {
      throw new InputException("This command gives no prices of hubs. Leave out --hubs.");
    }
    return withoutHubs();
  }

  /** Returns the settings for one grid, with its hubs. */
  public Settings settings(String gridId, Grid grid) {
    return withoutHubs().withHubs(hubs(Map.of(gridId, grid)).getOrDefault(gridId, List.of()));
  }

  /** Reads the hubs of those grids that have any, by the grid's id. */
  public Map<String, List<Hub>> hubs(Map<String, Grid> grids) {
    Map<String, List<Hub>> read = new HashMap<>();
    for (String given : hubs) {
      int equals = given.indexOf('=');
      boolean named = equals > 0 && grids.containsKey(given.substring(0, equals));
      if (!named && grids.size() > 1) {
        throw OptionValues.invalid(
            "--hubs",
            given,
            "A table names the buses of one grid. Give GRID=FILE, with one of "
                + Messages.printable(Messages.list(new TreeSet<>(grids.keySet())))
                + ".");
      }
      String gridId = named ? given.substring(0, equals) : grids.keySet().iterator().next();
      try (TextInput input =
          DataFile.open(Path.of(named ? given.substring(equals + 1) : given), null)) {
        if (read.put(gridId, BusWeights.hubs(input, Objects.requireNonNull(grids.get(gridId))))
            != null) {
          throw OptionValues.invalid(
              "--hubs", given, "That grid already has hubs. Join the files.");
        }
      }
    }
    return read;
  }

  /** Says so if prices are asked for which most of a bundle's results will lack. */
  public void noteForBundle(Consumer<String> notes) {
    if ((pricingRun || !hubs.isEmpty()) && withoutHubs().maxGap().orElse(1) > 0) {
      notes.accept(
          "Only an exact result has prices. With a bundle, give --max-gap 0 beside "
              + (pricingRun ? "--pricing-run." : "--hubs."));
    }
  }

  /** Returns the settings that all grids share. */
  public Settings withoutHubs() {
    Settings settings = withoutLosses();
    if (losses && settings.maxGap().isEmpty()) {
      throw OptionValues.invalid(
          "--max-gap",
          "off",
          "A prediction does not cover the losses. Leave out this or --losses.");
    }
    return losses ? settings.withLosses(true).withMaxGap(0) : settings;
  }

  private Settings withoutLosses() {
    Settings settings =
        Settings.defaults()
            .withMissingLoads(missingLoads)
            .withSoftLimits(softLimits)
            .withPricingRun(pricingRun);
    if (interval != null) {
      settings = settings.withInterval(Durations.parse("--interval", interval));
    }
    if (shortagePrice != null) {
      settings = settings.withShortagePrice(shortagePrice(shortagePrice));
    }
    if (balancePenalty != null) {
      settings =
          settings.withBalancePenalty(
              OptionValues.number(
                  "--balance-penalty",
                  balancePenalty,
                  price -> price > 0 && price <= Security.MAX_PENALTY,
                  "Give a price in $/MWh above 0 and at most 1e9, such as 5000."));
    }
    if (maxGap == null) {
      return settings;
    }
    return maxGap.equalsIgnoreCase("off")
        ? settings.withMaxGapOff()
        : settings.withMaxGap(
            OptionValues.number(
                "--max-gap",
                maxGap,
                gap -> gap >= 0,
                Spelling.suggest(maxGap, List.of("off"))
                    + "Give a fraction such as 0.001, 0 for the exact optimum, or off."));
  }

  private static Settings.ShortagePrice shortagePrice(String text) {
    String remedy =
        "Give a price in $/MWh such as 9000, or two such as 9000:-250, the first no lower than the"
            + " second.";
    String[] parts = text.split(":", 2);
    double low =
        parts.length == 1
            ? 0
            : OptionValues.number(
                "--shortage-price",
                parts[1],
                price -> Math.abs(price) <= Security.MAX_PENALTY,
                remedy);
    double high =
        OptionValues.number(
            "--shortage-price",
            parts[0],
            price -> price >= low && price <= Security.MAX_PENALTY,
            remedy);
    return new Settings.ShortagePrice(high, low);
  }
}
