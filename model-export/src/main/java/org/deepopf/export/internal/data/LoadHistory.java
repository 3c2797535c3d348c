package org.deepopf.export.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Grid;

/**
 * Recorded loads, at every bus that has load in the case or in the record.
 *
 * @param earlierMw the loads to train around
 * @param latest the snapshots to test on
 */
public record LoadHistory(int[] buses, List<double[]> earlierMw, List<Snapshot> latest) {

  /** Takes the loads of snapshots that the engine accepts, and leaves their outages and limits. */
  public static LoadHistory of(
      Grid grid, List<Snapshot> earlier, List<Snapshot> latest, MissingLoads missing) {
    Set<Integer> loaded = new HashSet<>();
    Stream.concat(earlier.stream(), latest.stream())
        .forEach(
            snapshot -> {
              for (int i = 0; i < snapshot.busIds().length; i++) {
                if (snapshot.loadMw()[i] != 0) {
                  loaded.add(snapshot.busIds()[i]);
                }
              }
            });
    List<Bus> inputs =
        grid.buses().stream()
            .filter(bus -> bus.inService() && (bus.loadMw() != 0 || loaded.contains(bus.number())))
            .toList();
    int[] buses = inputs.stream().mapToInt(Bus::number).toArray();
    double[] fillMw =
        inputs.stream().mapToDouble(it -> missing == MissingLoads.CASE ? it.loadMw() : 0).toArray();
    return new LoadHistory(
        buses,
        inOrder(earlier, buses, fillMw),
        inOrder(latest, buses, fillMw).stream().map(mw -> Snapshot.of(buses, mw)).toList());
  }

  private static List<double[]> inOrder(List<Snapshot> snapshots, int[] buses, double[] fillMw) {
    Map<Integer, Integer> inputOfBus = new HashMap<>();
    Arrays.stream(buses).forEach(bus -> inputOfBus.put(bus, inputOfBus.size()));
    List<double[]> rows = new ArrayList<>();
    for (Snapshot snapshot : snapshots) {
      double[] loadMw = fillMw.clone();
      for (int i = 0; i < snapshot.busIds().length; i++) {
        Integer input = inputOfBus.get(snapshot.busIds()[i]);
        if (input != null) {
          loadMw[input] = snapshot.loadMw()[i];
        }
      }
      rows.add(loadMw);
    }
    return rows;
  }
}
