package org.deepopf.lab.internal.demo;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.Security;

/** The demo's ramps and reserves, and an evening of its market. */
final class DemoMarket {

  /** The snapshots of the day from 16:00 until 20:00. */
  static final int FIRST_STEP = 16 * DemoDay.STEPS_PER_HOUR;

  private static final int STEPS = 4 * DemoDay.STEPS_PER_HOUR;

  private static final int BLOCKS = 3;
  private static final double RAMP_SHARE_PER_MIN = 0.02;
  private static final double RESERVE_MINUTES = 10;
  private static final double SYSTEM_RESERVE_MW = 400;
  private static final double EASTERN_RESERVE_MW = 150;

  private DemoMarket() {}

  /**
   * Gives each unit a ramp, and lets it offer ten minutes of that as reserve, at a tenth of its
   * linear cost. The whole grid is one zone, and its east another.
   */
  static Grid withRampsAndReserves(Grid grid) {
    List<Generator> units = new ArrayList<>();
    for (Generator unit : grid.generators()) {
      double ramp = DemoGrid.rounded(RAMP_SHARE_PER_MIN * unit.maxMw(), 1);
      units.add(
          unit.withRampMwPerMin(OptionalDouble.of(ramp))
              .withReserve(
                  DemoGrid.rounded(unit.cost().marginalAt(0) / 10, 2),
                  DemoGrid.rounded(RESERVE_MINUTES * ramp, 0)));
    }
    List<Integer> all = IntStream.rangeClosed(1, units.size()).boxed().toList();
    List<Integer> eastern =
        all.stream().filter(row -> DemoGrid.isEastern(units.get(row - 1).bus())).toList();
    return Grid.of(grid.baseMva(), grid.buses(), units, grid.branches())
        .withReserveZones(
            List.of(
                new ReserveZone(SYSTEM_RESERVE_MW, all),
                new ReserveZone(EASTERN_RESERVE_MW, eastern)));
  }

  /**
   * Returns the evening with offers that change each hour, and with the outputs that following each
   * dispatch gives.
   */
  static List<Snapshot> evening(Grid grid, List<Snapshot> day, Random random) {
    List<Snapshot> evening = new ArrayList<>();
    Security security = Security.singleOutages(grid).withEnforced(Set.of(CaseLimit.RESERVES));
    try (var exact = Dispatcher.forGrid(grid, security, Settings.defaults())) {
      double[] lastMw = exact.dispatch(day.get(FIRST_STEP - 1)).generationMw();
      List<GeneratorOffer> offers = List.of();
      for (int step = 0; step < STEPS; step++) {
        offers = step % DemoDay.STEPS_PER_HOUR == 0 ? offers(grid, random) : offers;
        evening.add(
            day.get(FIRST_STEP + step)
                .withGeneratorOffers(offers)
                .withGeneratorOutputs(outputs(lastMw)));
        lastMw = exact.dispatch(evening.get(step)).generationMw();
      }
    }
    return evening;
  }

  /** Each unit offers equal blocks at its marginal cost, with a mark-up of its own. */
  private static List<GeneratorOffer> offers(Grid grid, Random random) {
    List<GeneratorOffer> offers = new ArrayList<>();
    for (Generator unit : grid.generators()) {
      double markUp = 1 + 0.3 * random.nextDouble();
      double blockMw = (unit.maxMw() - unit.minMw()) / BLOCKS;
      double[] upToMw = new double[BLOCKS];
      double[] price = new double[BLOCKS];
      for (int k = 0; k < BLOCKS; k++) {
        upToMw[k] = DemoGrid.rounded(unit.minMw() + (k + 1) * blockMw, 0);
        price[k] = DemoGrid.rounded(markUp * unit.cost().marginalAt(upToMw[k] - blockMw / 2), 2);
      }
      offers.add(new GeneratorOffer(offers.size() + 1, upToMw, price));
    }
    return offers;
  }

  private static List<GeneratorOutput> outputs(double[] mw) {
    return IntStream.range(0, mw.length)
        .mapToObj(unit -> new GeneratorOutput(unit + 1, DemoGrid.rounded(mw[unit], 1), null, null))
        .toList();
  }
}
