package org.deepopf.engine.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.ReserveOffer;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.SharedData;

/** Gives snapshots an operator's controls of every kind, near enough to a dispatch to matter. */
public record RandomControls(Grid grid, Security security, SplittableRandom random) {
  /** These lie below and above each general penalty of the random markets. */
  private static final double[] PENALTIES = {2, 11, 40, 300, 20_000};

  /**
   * With losses, the first has a balanced island beside one in surplus, and in the second the
   * rounds of losses do not settle. Any change in what is drawn makes them ordinary.
   */
  private static final long[] RARE_SEEDS = {359, 512};

  /**
   * Tests three snapshots of each grid, all with controls and some with measured flows. Two grids
   * in seven have soft limits. {@code -Ddeepopf.controls} sets the number of grids.
   */
  public static void forEach(Settings settings, Consumer<SetPointTrial> test) {
    long first = Long.getLong("deepopf.firstSeed", 0);
    SetPointTrial.forEach(
        LongStream.concat(
            LongStream.range(first, first + SharedData.cases("deepopf.controls", 30, 60)),
            LongStream.of(RARE_SEEDS)),
        SetPointTrial::resistive,
        seed -> settings.withSoftLimits(seed % 7 % 3 == 2),
        any -> {
          SetPointTrial trial = any.snapshot().branchControls().isEmpty() ? any.controlled() : any;
          test.accept(trial.random().nextInt(4) == 0 ? trial.measured() : trial);
        });
  }

  /** Takes the snapshot's result without controls. */
  public Snapshot addTo(Snapshot snapshot, Result free) {
    boolean priced = random.nextInt(4) > 0;
    double share = random.nextBoolean() ? 0.2 : 0.6;
    List<NamedConstraint> constraints = new ArrayList<>();
    // A name comes back with other terms, and in another place.
    for (int name : random.ints(random.nextInt(5), 0, 4).distinct().toArray()) {
      NamedConstraint it = constraint("storm " + name, free);
      constraints.add(priced && random.nextBoolean() ? it.withPenalty(penalty()) : it);
    }
    List<Contingency> binding = free.binding().stream().map(LimitFlow::contingency).toList();
    return snapshot
        .withBranchControls(
            rows(grid.branches().size(), share).mapToObj(row -> control(row, priced)).toList())
        .withContingenciesOff(
            Stream.of(security.contingencies(), security.standby(), security.skipped())
                .flatMap(List::stream)
                .filter(it -> random.nextDouble() < (binding.contains(it) ? 0.5 : share / 2))
                .map(Contingency::label)
                .toList())
        .withConstraints(constraints)
        .withReserveOffers(
            rows(
                    grid.generators().size(),
                    security.enforced().contains(CaseLimit.RESERVES) ? share : 0)
                .mapToObj(
                    row -> new ReserveOffer(row, 20 * random.nextInt(5), random.nextInt(-1, 6)))
                .toList());
  }

  private BranchControl control(int row, boolean priced) {
    return new BranchControl(
        row,
        random.nextBoolean() ? null : random.nextBoolean(),
        random.nextBoolean() ? null : random.nextDouble(0.6, 1.4),
        priced && random.nextBoolean() ? penalty() : null);
  }

  private NamedConstraint constraint(String name, Result free) {
    int kind = random.nextInt(3);
    int[] branches = some(grid.branches().size(), kind == 0 ? 0 : random.nextInt(1, 4));
    int[] units = some(grid.generators().size(), kind == 1 ? 0 : random.nextInt(1, 4));
    NamedConstraint terms =
        new NamedConstraint(name, 0)
            .withBranches(branches, factors(branches.length))
            .withGenerators(units, factors(units.length));
    double mw = SlowLimits.sumMw(terms, free.flowsMw(), free.generationMw());
    return withMax(terms, mw + random.nextDouble(-14, 10));
  }

  /** Returns the same constraint, with another limit. */
  public static NamedConstraint withMax(NamedConstraint it, double maxMw) {
    return new NamedConstraint(
        it.name(),
        maxMw,
        it.branches(),
        it.branchFactors(),
        it.generators(),
        it.generatorFactors(),
        it.penalty());
  }

  private double[] factors(int count) {
    return random.nextBoolean()
        ? random.doubles(count, -2, 2).toArray()
        : random.ints(count, 0, 3).mapToDouble(it -> it == 0 ? -1 : 1).toArray();
  }

  private Double penalty() {
    return PENALTIES[random.nextInt(PENALTIES.length)];
  }

  private int[] some(int rows, int most) {
    return random.ints(most, 1, rows + 1).distinct().toArray();
  }

  private IntStream rows(int count, double share) {
    return IntStream.rangeClosed(1, count).filter(unused -> random.nextDouble() < share);
  }
}
