package org.deepopf.reports.internal.totals;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What differs in how a grid's snapshots were answered live and in a replay. */
public final class SettingChanges {
  /** These settings leave the cheapest secure dispatch as it is. Any other may change it. */
  private static final Set<String> SAME_PROBLEM =
      Set.of("maxGap", "omit", "shortagePrice", "pricingRun", "hubs");

  private final Values models = new Values();
  private final Values releases = new Values();
  private final Values gridVersions = new Values();
  private final Map<String, Values> settings = new TreeMap<>();
  private final IntSummaryStatistics liveOutages = new IntSummaryStatistics();
  private final IntSummaryStatistics replayedOutages = new IntSummaryStatistics();
  private long fewerOutages;
  private long moreOutages;

  /**
   * How one result was reached, as its audit says.
   *
   * @param settings by their names in an audit, which leaves out some that are at their defaults
   * @param gridVersion null if its release had none
   */
  public record Setup(
      String modelId,
      String release,
      int outagesChecked,
      Map<String, String> settings,
      @Nullable String gridVersion) {}

  /**
   * One thing that differs, with its values in the snapshots where it does.
   *
   * @param otherProblem whether it may change which dispatch is the cheapest secure one
   */
  public record Change(
      String name, String live, String replayed, long snapshots, boolean otherProblem) {}

  private static final class Values {
    private final Set<String> live = new TreeSet<>();
    private final Set<String> replayed = new TreeSet<>();
    private long snapshots;

    void add(String before, String after) {
      if (!before.equals(after)) {
        live.add(before);
        replayed.add(after);
        snapshots++;
      }
    }

    Change named(String name, boolean otherProblem) {
      return new Change(
          name, String.join(" or ", live), String.join(" or ", replayed), snapshots, otherProblem);
    }
  }

  void add(Setup live, Setup replayed) {
    models.add(live.modelId(), replayed.modelId());
    releases.add(live.release(), replayed.release());
    if (live.gridVersion() != null && replayed.gridVersion() != null) {
      gridVersions.add(live.gridVersion(), replayed.gridVersion());
    }
    Set<String> names = new TreeSet<>(live.settings().keySet());
    names.addAll(replayed.settings().keySet());
    for (String name : names) {
      settings
          .computeIfAbsent(name, it -> new Values())
          .add(
              live.settings().getOrDefault(name, "not given"),
              replayed.settings().getOrDefault(name, "not given"));
    }
    if (live.outagesChecked() != replayed.outagesChecked()) {
      liveOutages.accept(live.outagesChecked());
      replayedOutages.accept(replayed.outagesChecked());
      fewerOutages += replayed.outagesChecked() < live.outagesChecked() ? 1 : 0;
      moreOutages += replayed.outagesChecked() > live.outagesChecked() ? 1 : 0;
    }
  }

  /** Returns all that differs. A setting goes by the name of its option. */
  public List<Change> all() {
    List<Change> changes = new ArrayList<>();
    changes.add(
        new Change(
            "outages checked",
            range(liveOutages),
            range(replayedOutages),
            fewerOutages + moreOutages,
            true));
    changes.add(models.named("model", false));
    settings.forEach(
        (name, values) -> changes.add(values.named(option(name), !SAME_PROBLEM.contains(name))));
    changes.add(gridVersions.named("version of the grid", true));
    changes.add(releases.named("release", false));
    changes.removeIf(it -> it.snapshots() == 0);
    return changes;
  }

  /** Returns whether the replay checked any snapshot against fewer outages. */
  public boolean checksFewerOutages() {
    return fewerOutages > 0;
  }

  private static String range(IntSummaryStatistics counts) {
    return counts.getMin() + (counts.getMax() > counts.getMin() ? " to " + counts.getMax() : "");
  }

  private static String option(String setting) {
    return "--" + setting.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
  }
}
