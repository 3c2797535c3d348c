package org.deepopf.export.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.deepopf.engine.Snapshot;
import org.deepopf.export.internal.data.LoadHistory;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Range;
import org.deepopf.grid.Grid;
import org.jspecify.annotations.Nullable;

/**
 * The loads to train on.
 *
 * @param latest the part of a history to test on; empty where the test is on fresh samples
 */
public record TrainingLoads(LoadSampler sampler, List<Snapshot> latest) {
  private static final Range PER_BUS = new Range(0.9, 1.1);
  private static final Range AROUND_HISTORY = new Range(0.95, 1.05);

  /** From the night's trough to a little above the peak, which is what a case usually holds. */
  private static final Range DAY = new Range(0.5, 1.1);

  /** Returns loads around the case's. With neither range given, they cover a day. */
  public static TrainingLoads ofCase(Grid grid, @Nullable Range perBus, @Nullable Range system) {
    Range together = system != null ? system : perBus != null ? Range.NONE : DAY;
    return new TrainingLoads(
        LoadSampler.around(grid, perBus != null ? perBus : PER_BUS, together), List.of());
  }

  /** Returns loads around the earlier part of a history. */
  public static TrainingLoads ofHistory(
      LoadHistory history, @Nullable Range perBus, @Nullable Range system) {
    return new TrainingLoads(
        new LoadSampler(
            history.buses(),
            history.earlierMw(),
            perBus != null ? perBus : AROUND_HISTORY,
            system != null ? system : AROUND_HISTORY),
        history.latest());
  }

  /** Returns what the manifest says of them. */
  Map<String, String> options() {
    Map<String, String> options = new TreeMap<>();
    options.put(LoadSampler.RANGE, sampler.perBus().toString());
    options.put(LoadSampler.SYSTEM_RANGE, sampler.system().toString());
    if (!latest.isEmpty()) {
      options.put(LoadSampler.HISTORY, String.valueOf(sampler.centresMw().size()));
    }
    return options;
  }
}
