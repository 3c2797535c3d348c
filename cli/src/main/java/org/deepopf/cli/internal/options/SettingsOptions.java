package org.deepopf.cli.internal.options;

import java.util.List;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Security;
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
              + " is raised to its flow, so that they hold no penalty.")
  private boolean pricingRun;

  public boolean given() {
    return maxGap != null
        || missingLoads != MissingLoads.REJECT
        || interval != null
        || shortagePrice != null
        || balancePenalty != null
        || softLimits
        || pricingRun
        || losses;
  }

  public Settings settings() {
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
