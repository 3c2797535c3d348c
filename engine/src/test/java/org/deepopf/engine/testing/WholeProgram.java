package org.deepopf.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.highs.Highs;
import org.deepopf.engine.internal.highs.RowBatch;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Cost;

/** The textbook formulation: angles and flows of every contingency as variables of one LP. */
final class WholeProgram {
  private static final double FAR = Double.POSITIVE_INFINITY;

  /** No angle or flow comes near this. HiGHS proves infeasibility more surely with bounds. */
  private static final double WIDE = 1e6;

  private final BruteForce model;
  private final Highs highs;
  private final RowBatch rows = new RowBatch();
  private final int units;
  private final int costs;
  private final int overloads;

  private WholeProgram(BruteForce model, Highs highs, boolean soft) {
    this.model = model;
    this.highs = highs;
    units = model.running.length;
    highs.addColumns(new double[units], model.minMw, model.maxMw);
    costs = highs.addColumns(units, 1, -FAR, FAR);
    overloads =
        highs.addColumns(
            model.grid.branches().size(), model.security.overloadPenalty(), 0, soft ? FAR : 0);
    model.cases.forEach(this::addNetwork);
    for (int g = 0; g < units; g++) {
      addTangent(g, model.minMw[g]);
    }
  }

  static BruteForce.Optimum solve(BruteForce model) {
    if (Arrays.stream(model.imbalancesMw()).anyMatch(mw -> Math.abs(mw) > 1e-6)) {
      return new BruteForce.Optimum(Status.UNBALANCED, false, Double.NaN);
    }
    for (Status status : List.of(Status.SECURE, Status.OVERLOADED)) {
      try (Highs highs = Highs.borrow()) {
        double objective = new WholeProgram(model, highs, status == Status.OVERLOADED).minimum();
        if (objective < FAR) {
          boolean covered = model.cases.stream().allMatch(c -> model.after(c).shortMw() <= 1e-4);
          return new BruteForce.Optimum(
              covered ? status : Status.OVERLOADED, status == Status.SECURE, objective);
        }
      }
    }
    throw new AssertionError("The soft program cannot be infeasible.");
  }

  private double minimum() {
    double[] x;
    do {
      highs.addRows(rows);
      Highs.ModelStatus outcome = highs.run();
      if (outcome == Highs.ModelStatus.INFEASIBLE) {
        return FAR;
      }
      assertThat(outcome).isEqualTo(Highs.ModelStatus.OPTIMAL);
      x = highs.answer().columnValues();
      for (int g = 0; g < units; g++) {
        if (model.running[g] && cost(g).at(x[g]) > x[costs + g] + 1e-6) {
          addTangent(g, x[g]);
        }
      }
    } while (!rows.isEmpty());
    double overloadMw = Arrays.stream(x, overloads, overloads + model.grid.branches().size()).sum();
    return model.cost(x) + model.security.overloadPenalty() * overloadMw;
  }

  private Cost cost(int g) {
    return model.running[g] ? model.grid.generators().get(g).cost() : new Cost.Polynomial(0, 0, 0);
  }

  private void addTangent(int g, double mw) {
    double slope = cost(g).marginalAt(mw);
    rows.row(cost(g).at(mw) - slope * mw, FAR);
    rows.entry(costs + g, 1);
    rows.entry(g, -slope);
  }

  private void addNetwork(Contingency c) {
    List<Branch> branches = model.grid.branches();
    int angles = highs.addColumns(model.island.length, 0, -WIDE, WIDE);
    int flows = highs.addColumns(branches.size(), 0, -WIDE, WIDE);
    // What the units of each island pick up, in the column of the bus that labels it.
    int deficits =
        highs.addColumns(
            model.island.length,
            0,
            c == Contingency.INTACT ? 0 : -WIDE,
            c == Contingency.INTACT ? 0 : WIDE);
    Remainder left = model.after(c);
    for (int bus = 0; bus < model.island.length; bus++) {
      if (left.keeps(bus)) {
        addBalance(left, bus, flows);
        rows.entry(deficits + model.island[bus], left.shareAt(bus));
      }
      if (left.holdsAngle(bus)) {
        rows.row(0, 0);
        rows.entry(angles + bus, 1);
      }
    }
    for (int l = 0; l < branches.size(); l++) {
      if (!left.carries(l)) {
        continue;
      }
      Branch branch = branches.get(l);
      double shift = Math.toRadians(branch.shiftDeg()) * model.grid.baseMva();
      rows.row(shift, shift);
      rows.entry(angles + model.at(branch.fromBus()), 1);
      rows.entry(angles + model.at(branch.toBus()), -1);
      rows.entry(flows + l, -branch.reactancePu());
      for (int sign : new int[] {1, -1}) {
        rows.row(-FAR, model.limitMw(l, c));
        rows.entry(flows + l, sign);
        rows.entry(overloads + l, -1);
      }
    }
  }

  private void addBalance(Remainder left, int bus, int flows) {
    rows.row(model.demandMw[bus], model.demandMw[bus]);
    for (int g = 0; g < units; g++) {
      rows.entry(g, model.busOf(g) == bus && left.survives(g) ? 1 : 0);
    }
    for (int l = 0; l < model.grid.branches().size(); l++) {
      Branch branch = model.grid.branches().get(l);
      if (left.carries(l)) {
        rows.entry(
            flows + l,
            model.at(branch.toBus()) == bus ? 1 : model.at(branch.fromBus()) == bus ? -1 : 0);
      }
    }
  }
}
