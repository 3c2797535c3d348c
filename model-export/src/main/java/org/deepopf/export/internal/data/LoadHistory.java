package org.deepopf.export.internal.data;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Grid;

/**
 * Recorded snapshots, each with a load at every bus that has one in the case or in the record.
 *
 * @param earlier those to train on
 * @param latest those to test on
 * @param sealed whether the latest must stay out of the bundle, even after the test
 */
public record LoadHistory(
    int[] buses, List<Snapshot> earlier, List<Snapshot> latest, boolean sealed) {

  /** Takes valid snapshots in order, of which so many are the earlier ones. */
  static LoadHistory of(
      Grid grid, List<Snapshot> all, int earlier, boolean sealed, MissingLoads missing) {
    Map<Integer, Integer> positions = new HashMap<>();
    grid.buses().forEach(bus -> positions.put(bus.number(), positions.size()));
    boolean[] loaded = new boolean[positions.size()];
    for (Snapshot snapshot : all) {
      for (int i = 0; i < snapshot.busIds().length; i++) {
        loaded[Objects.requireNonNull(positions.get(snapshot.busIds()[i]))] |=
            snapshot.loadMw()[i] != 0;
      }
    }
    List<Bus> inputs =
        IntStream.range(0, loaded.length)
            .filter(
                at ->
                    grid.buses().get(at).inService()
                        && (grid.buses().get(at).loadMw() != 0 || loaded[at]))
            .mapToObj(grid.buses()::get)
            .toList();
    int[] buses = inputs.stream().mapToInt(Bus::number).toArray();
    double[] fillMw =
        inputs.stream().mapToDouble(it -> missing == MissingLoads.CASE ? it.loadMw() : 0).toArray();
    Map<Integer, Integer> inputOfBus = new HashMap<>();
    Arrays.stream(buses).forEach(bus -> inputOfBus.put(bus, inputOfBus.size()));
    List<Snapshot> whole =
        all.stream()
            .map(
                it ->
                    withLoads(
                        it,
                        buses,
                        Arrays.equals(it.busIds(), buses)
                            ? it.loadMw()
                            : inOrder(it, inputOfBus, fillMw)))
            .toList();
    return new LoadHistory(
        buses, whole.subList(0, earlier), whole.subList(earlier, whole.size()), sealed);
  }

  private static double[] inOrder(
      Snapshot snapshot, Map<Integer, Integer> inputOfBus, double[] fillMw) {
    double[] loadMw = fillMw.clone();
    for (int i = 0; i < snapshot.busIds().length; i++) {
      Integer input = inputOfBus.get(snapshot.busIds()[i]);
      if (input != null) {
        loadMw[input] = snapshot.loadMw()[i];
      }
    }
    return loadMw;
  }

  /** Returns a snapshot with other loads. */
  public static Snapshot withLoads(Snapshot it, int[] buses, double[] loadMw) {
    Snapshot moved =
        Snapshot.of(buses, loadMw)
            .withBranchesOut(it.branchesOut())
            .withBranchesIn(it.branchesIn())
            .withGeneratorsOut(it.generatorsOut())
            .withGeneratorsIn(it.generatorsIn())
            .withGeneratorLimits(it.generatorLimits())
            .withGeneratorOffers(it.generatorOffers())
            .withGeneratorOutputs(it.generatorOutputs())
            .withBranchRatings(it.branchRatings())
            .withReserveRequirements(it.reserveRequirements())
            .withInterfaceLimits(it.interfaceLimits());
    Duration interval = it.interval();
    return interval == null ? moved : moved.withInterval(interval);
  }

  /** Returns whether a snapshot says nothing but its loads. */
  public static boolean hasLoadsOnly(Snapshot it) {
    return Stream.of(
            it.branchesOut(),
            it.branchesIn(),
            it.generatorsOut(),
            it.generatorsIn(),
            it.generatorLimits(),
            it.generatorOffers(),
            it.generatorOutputs(),
            it.branchRatings(),
            it.reserveRequirements(),
            it.interfaceLimits())
        .allMatch(List::isEmpty);
  }

  /** Returns the share of the earlier snapshots that say nothing but their loads. */
  public double loadsOnlyShare() {
    return (double) earlier.stream().filter(LoadHistory::hasLoadsOnly).count() / earlier.size();
  }
}
