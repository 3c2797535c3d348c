package org.deepopf.grid.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;

/** Grids that can be solved by hand. */
public final class SmallGrids {
  private SmallGrids() {}

  /**
   * Returns two equal lines from a cheap unit to a load with a dear unit beside it.
   *
   * <pre>
   *   G1, 10 $/MWh ─ 1 ═════ 2 ─ G2, up to 50 MW
   *                 100 MW each  └ 120 MW
   * </pre>
   */
  public static Grid twinLines(double dearPrice) {
    Branch line = Branch.of(1, 2, 0.1, 100).withEmergencyRatingsMw(130, 130);
    return Grid.of(
        100,
        List.of(Bus.of(1, 0).withReference(true), Bus.of(2, 120)),
        List.of(
            Generator.of(1, 0, 300, new Cost.Polynomial(0, 10, 7)),
            Generator.of(2, 0, 50, new Cost.Polynomial(0, dearPrice, 3))),
        List.of(line, line));
  }

  /** Returns a square mesh with a load at every bus, and a unit at every fifth. */
  public static Grid lattice(int side, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Bus> buses = new ArrayList<>();
    List<Generator> units = new ArrayList<>();
    List<Branch> branches = new ArrayList<>();
    for (int bus = 1; bus <= side * side; bus++) {
      buses.add(Bus.of(bus, random.nextDouble(5, 30)).withReference(bus == 1));
      if (bus % 5 == 1) {
        double quadratic = random.nextBoolean() ? 0 : random.nextDouble(0.05);
        Cost cost = new Cost.Polynomial(quadratic, random.nextDouble(10, 40), 0);
        units.add(Generator.of(bus, 0, 250, cost));
      }
      for (int to : new int[] {bus % side == 0 ? 0 : bus + 1, bus + side}) {
        if (to > 0 && to <= side * side) {
          double mw = random.nextDouble(50, 120);
          branches.add(Branch.of(bus, to, random.nextDouble(0.02, 0.2), mw));
        }
      }
    }
    return Grid.of(100, buses, units, branches);
  }
}
