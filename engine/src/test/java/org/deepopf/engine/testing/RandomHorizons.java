package org.deepopf.engine.testing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.deepopf.engine.BranchFlow;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.LaterInterval;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Storage;
import org.deepopf.grid.Grid;
import org.deepopf.grid.testing.SharedData;

/** Gives the snapshots of random markets stores, and later intervals in which anything changes. */
public final class RandomHorizons {
  private static final double[] MINUTES = {1, 2.5, 5, 5, 15, 60};

  private final Grid grid;
  private final SplittableRandom random;
  private final List<Integer> stores;

  private RandomHorizons(Grid grid, SplittableRandom random) {
    this.grid = grid;
    this.random = random;
    stores =
        random.ints(random.nextInt(3), 1, grid.generators().size() + 1).distinct().boxed().toList();
  }

  /**
   * Tests three horizons of each grid, under settings that vary with the seed. {@code
   * -Ddeepopf.horizons} sets the number of grids, and {@code -Ddeepopf.firstSeed} the first.
   */
  public static void forEach(
      LongFunction<Grid> grids, boolean losses, Consumer<SetPointTrial> test) {
    SetPointTrial.forEach(
        SharedData.cases("deepopf.horizons", 40, 150),
        grids,
        seed -> settings(seed).withLosses(losses),
        trial -> test.accept(new RandomHorizons(trial.grid(), trial.random()).extend(trial)));
  }

  private static Settings settings(long seed) {
    Settings settings =
        Settings.defaults()
            .withSoftLimits(seed % 7 == 3)
            .withBalancePenalty(seed % 11 == 5 ? 300 : 5000);
    return seed % 3 == 2
        ? settings.withShortagePrice(new Settings.ShortagePrice(9000, -100))
        : settings;
  }

  private SetPointTrial extend(SetPointTrial trial) {
    Snapshot first = trial.snapshot().withInterval(Duration.ofSeconds((long) (60 * minutes())));
    first = withStoreRanges(first);
    if (random.nextInt(4) == 0) {
      first = trial.with(first).measured().snapshot();
      // Mvar stay below any rating that a later interval may give.
      first =
          first.withBranchFlows(
              first.branchFlows().stream()
                  .map(it -> new BranchFlow(it.branch(), it.mw(), 0.15 * it.mvar()))
                  .toList());
    }
    double[] loadMw = first.loadMw();
    double changes = random.nextInt(3) * 0.2;
    List<LaterInterval> ahead = new ArrayList<>();
    for (int count = random.nextInt(stores.isEmpty() ? 1 : 0, 5); count > 0; count--) {
      double trend = random.nextDouble(0.6, 1.5);
      loadMw = Arrays.stream(loadMw).map(mw -> mw * trend * random.nextDouble(0.9, 1.1)).toArray();
      ahead.add(later(changes).withLoadMw(sometimes(0.9, loadMw)));
    }
    List<Storage> storage = stores.stream().map(this::store).toList();
    if (!first.constraints().isEmpty() || random.nextInt(5) == 0) {
      Result now = trial.dispatch();
      var controls = new RandomControls(grid, trial.dispatcher().security(), random);
      ahead.replaceAll(it -> controlled(it, controls.addTo(trial.snapshot(), now)));
    }
    return trial.with(first.withAhead(ahead).withStorage(storage));
  }

  private LaterInterval controlled(LaterInterval later, Snapshot other) {
    return later
        .withBranchControls(sometimes(0.4, other.branchControls()))
        .withContingenciesOff(sometimes(0.4, other.contingenciesOff()))
        .withConstraints(sometimes(0.4, other.constraints()))
        .withReserveOffers(sometimes(0.4, other.reserveOffers()));
  }

  private double minutes() {
    return MINUTES[random.nextInt(MINUTES.length)];
  }

  /** Most stores can both draw and give. The others keep any range, even one without 0. */
  private Snapshot withStoreRanges(Snapshot snapshot) {
    Map<Integer, GeneratorLimit> limits = new TreeMap<>();
    snapshot.generatorLimits().forEach(it -> limits.put(it.generator(), it));
    for (int row : stores) {
      if (random.nextInt(6) > 0) {
        limits.put(
            row, new GeneratorLimit(row, -random.nextDouble(10, 70), random.nextDouble(10, 70)));
      }
    }
    return snapshot.withGeneratorLimits(List.copyOf(limits.values()));
  }

  private Storage store(int row) {
    double minMwh = random.nextBoolean() ? 0 : random.nextDouble(3);
    double maxMwh = minMwh + random.nextDouble(random.nextBoolean() ? 8 : 80);
    boolean ideal = random.nextInt(5) == 0;
    return new Storage(
        row,
        random.nextInt(6) == 0 ? maxMwh : random.nextDouble(1.15 * maxMwh),
        minMwh,
        maxMwh,
        ideal ? 1 : random.nextDouble(0.7, 1),
        ideal ? 1 : random.nextDouble(0.7, 1),
        random.nextBoolean() ? 0 : random.nextDouble(-5, 40));
  }

  /** What is in and what is out change together, so that they never contradict each other. */
  private LaterInterval later(double share) {
    Snapshot other = withStoreRanges(SetPointTrial.market(grid, random, random.nextBoolean()));
    boolean branches = random.nextDouble() < share;
    boolean units = random.nextDouble() < share;
    return LaterInterval.unchanged()
        .withIntervalMinutes(sometimes(0.4, minutes()))
        .withBranchesOut(branches ? other.branchesOut() : null)
        .withBranchesIn(branches ? other.branchesIn() : null)
        .withGeneratorsOut(units ? other.generatorsOut() : null)
        .withGeneratorsIn(units ? other.generatorsIn() : null)
        .withGeneratorLimits(sometimes(share, other.generatorLimits()))
        .withGeneratorOffers(sometimes(share, other.generatorOffers()))
        .withBranchRatings(sometimes(share, other.branchRatings()))
        .withReserveRequirements(sometimes(share, other.reserveRequirements()))
        .withInterfaceLimits(sometimes(share, other.interfaceLimits()))
        .withGeneratorTargets(sometimes(share, other.generatorTargets()));
  }

  private <T> T sometimes(double share, T value) {
    return random.nextDouble() < share ? value : null;
  }
}
