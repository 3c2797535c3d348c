package org.deepopf.cli.internal.options;

import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Settings;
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

  public boolean given() {
    return maxGap != null || missingLoads != MissingLoads.REJECT;
  }

  public Settings settings() {
    Settings settings = Settings.defaults().withMissingLoads(missingLoads);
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
                "Give a fraction such as 0.001, 0 for the exact optimum, or off."));
  }
}
