package org.deepopf.engine.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.deepopf.engine.internal.grid.Branch;
import org.deepopf.engine.internal.grid.Bus;
import org.deepopf.engine.internal.grid.Cost;
import org.deepopf.engine.internal.grid.Generator;
import org.deepopf.engine.internal.grid.Grid;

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
    Branch line = new Branch(1, 2, true, 0.1, 0, 100, 130, 130);
    return new Grid(
        100,
        List.of(new Bus(1, true, true, 0, 0), new Bus(2, true, false, 120, 0)),
        List.of(
            new Generator(1, true, 0, 300, new Cost.Polynomial(0, 10, 7)),
            new Generator(2, true, 0, 50, new Cost.Polynomial(0, dearPrice, 3))),
        List.of(line, line),
        List.of());
  }

  /** Returns a square mesh with a load at every bus, and a unit at every fifth. */
  public static Grid lattice(int side, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Bus> buses = new ArrayList<>();
    List<Generator> units = new ArrayList<>();
    List<Branch> branches = new ArrayList<>();
    for (int bus = 1; bus <= side * side; bus++) {
      buses.add(new Bus(bus, true, bus == 1, random.nextDouble(5, 30), 0));
      if (bus % 5 == 1) {
        double quadratic = random.nextBoolean() ? 0 : random.nextDouble(0.05);
        Cost cost = new Cost.Polynomial(quadratic, random.nextDouble(10, 40), 0);
        units.add(new Generator(bus, true, 0, 250, cost));
      }
      for (int to : new int[] {bus % side == 0 ? 0 : bus + 1, bus + side}) {
        if (to > 0 && to <= side * side) {
          double mw = random.nextDouble(50, 120);
          branches.add(new Branch(bus, to, true, random.nextDouble(0.02, 0.2), 0, mw, mw, mw));
        }
      }
    }
    return new Grid(100, buses, units, branches, List.of());
  }
}
