package org.deepopf.engine.internal.network;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Branch;
import org.ejml.data.DMatrixSparseTriplet;

/**
 * The DC power flow of one topology: B·θ = P, and f = b · (θ(from) − θ(to) − shift), in MW and
 * radians. Each island's reference bus is at angle 0 and takes up any imbalance.
 *
 * <p>A branch of zero impedance is exact: its flow is one more unknown, and θ(from) − θ(to) = shift
 * one more equation.
 */
public final class PowerFlow {
  private final Wiring wiring;
  private final double[] susceptance;
  private final double[] shiftRad;
  private final int[] zeroImpedanceBranches;
  private final SparseLu lu;
  private final int size;

  // Slots by bus, then by branch of zero impedance. Buses with no free angle share a spare slot at
  // the end.
  private final int[] equationSlot;
  private final int[] unknownSlot;
  private final double[] shiftTerms;

  PowerFlow(Wiring wiring, boolean[] closed, Islands islands) {
    this.wiring = wiring;
    susceptance = new double[closed.length];
    shiftRad = new double[closed.length];
    for (int l = 0; l < closed.length; l++) {
      Branch branch = wiring.grid().branches().get(l);
      if (closed[l]) {
        double reactance = branch.reactancePu();
        susceptance[l] = reactance == 0 ? 0 : wiring.grid().baseMva() / reactance;
        shiftRad[l] = Math.toRadians(branch.shiftDeg());
      }
    }
    zeroImpedanceBranches =
        IntStream.range(0, closed.length).filter(l -> closed[l] && susceptance[l] == 0).toArray();
    refuseLoopsOfZeroImpedance();
    int[] unknown = new int[wiring.busCount() + zeroImpedanceBranches.length];
    int count = 0;
    for (int i = 0; i < unknown.length; i++) {
      unknown[i] = i >= wiring.busCount() || islands.hasFreeAngle(i) ? count++ : -1;
    }
    size = count;
    SparseLu factors = SparseLu.of(matrix(unknown));
    if (factors == null) {
      throw singular();
    }
    lu = factors;
    equationSlot = Arrays.stream(unknown).map(i -> i < 0 ? size : lu.equationSlot(i)).toArray();
    unknownSlot = Arrays.stream(unknown).map(i -> i < 0 ? size : lu.unknownSlot(i)).toArray();
    shiftTerms = termsOf(shiftRad);
    refuseInaccuracy(islands);
  }

  /** Returns the length of the scratch array that {@link #solve} needs on any topology. */
  static int scratchLength(Wiring wiring) {
    return 2 * wiring.busCount() + 1;
  }

  /** Writes the angles and flows for the given demand by bus and output by unit. */
  void solve(
      double[] demandMw, double[] generationMw, double[] anglesRad, double[] flowsMw, double[] x) {
    System.arraycopy(shiftTerms, 0, x, 0, size + 1);
    for (int bus = 0; bus < demandMw.length; bus++) {
      x[equationSlot[bus]] -= demandMw[bus];
    }
    inject(generationMw, x);
    finish(x, shiftRad, anglesRad, flowsMw);
  }

  /**
   * Writes the angles and flows that phase shifts alone would cause. Since B is symmetric, the
   * angles are also the derivatives of Σ shift(l) · f(l) by each bus's injection.
   */
  void respond(double[] shiftsRad, double[] anglesRad, double[] flowsMw) {
    finish(termsOf(shiftsRad), shiftsRad, anglesRad, flowsMw);
  }

  /** Returns the state that outputs alone would cause, were they taken out at the references. */
  Flows flowsOf(double[] generationMw) {
    double[] x = new double[size + 1];
    inject(generationMw, x);
    Flows flows =
        new Flows(generationMw, new double[wiring.busCount()], new double[susceptance.length]);
    finish(x, new double[susceptance.length], flows.anglesRad(), flows.flowsMw());
    return flows;
  }

  /** Returns a branch's MW per radian, or a typical value if it has no impedance. */
  double stiffness(int branch) {
    return susceptance[branch] == 0 ? wiring.grid().baseMva() : Math.abs(susceptance[branch]);
  }

  int entryCount() {
    return lu.entryCount();
  }

  private void inject(double[] generationMw, double[] x) {
    for (int unit = 0; unit < generationMw.length; unit++) {
      x[equationSlot[wiring.unitBus[unit]]] += generationMw[unit];
    }
  }

  private void finish(double[] x, double[] shiftsRad, double[] anglesRad, double[] flowsMw) {
    lu.solve(x);
    x[size] = 0;
    for (int bus = 0; bus < anglesRad.length; bus++) {
      anglesRad[bus] = x[unknownSlot[bus]];
    }
    int[] from = wiring.fromBus;
    int[] to = wiring.toBus;
    for (int l = 0; l < flowsMw.length; l++) {
      // Adding 0 turns the −0 of an open branch into 0.
      flowsMw[l] = susceptance[l] * (anglesRad[from[l]] - anglesRad[to[l]] - shiftsRad[l]) + 0.0;
    }
    for (int t = 0; t < zeroImpedanceBranches.length; t++) {
      flowsMw[zeroImpedanceBranches[t]] = x[unknownSlot[anglesRad.length + t]];
    }
  }

  private double[] termsOf(double[] shiftsRad) {
    double[] terms = new double[size + 1];
    for (int l = 0; l < shiftsRad.length; l++) {
      if (shiftsRad[l] != 0) {
        terms[equationSlot[wiring.fromBus[l]]] += susceptance[l] * shiftsRad[l];
        terms[equationSlot[wiring.toBus[l]]] -= susceptance[l] * shiftsRad[l];
      }
    }
    for (int t = 0; t < zeroImpedanceBranches.length; t++) {
      terms[equationSlot[wiring.busCount() + t]] = shiftsRad[zeroImpedanceBranches[t]];
    }
    return terms;
  }

  private DMatrixSparseTriplet matrix(int[] unknown) {
    Map<Cell, Double> cells = new HashMap<>();
    for (int l = 0; l < susceptance.length; l++) {
      int from = unknown[wiring.fromBus[l]];
      int to = unknown[wiring.toBus[l]];
      if (from != to && susceptance[l] != 0) {
        add(cells, from, from, susceptance[l]);
        add(cells, to, to, susceptance[l]);
        add(cells, from, to, -susceptance[l]);
      }
    }
    for (int t = 0; t < zeroImpedanceBranches.length; t++) {
      int flow = unknown[wiring.busCount() + t];
      add(cells, flow, unknown[wiring.fromBus[zeroImpedanceBranches[t]]], 1);
      add(cells, flow, unknown[wiring.toBus[zeroImpedanceBranches[t]]], -1);
    }
    DMatrixSparseTriplet matrix = new DMatrixSparseTriplet(size, size, cells.size());
    cells.keySet().stream()
        .sorted()
        .forEach(cell -> matrix.addItem(cell.row, cell.column, cells.getOrDefault(cell, 0.0)));
    return matrix;
  }

  private static void add(Map<Cell, Double> cells, int row, int column, double value) {
    if (row >= 0 && column >= 0) {
      cells.merge(new Cell(row, column), value, Double::sum);
      if (row != column) {
        cells.merge(new Cell(column, row), value, Double::sum);
      }
    }
  }

  private void refuseLoopsOfZeroImpedance() {
    DisjointSets joined = new DisjointSets(wiring.busCount());
    for (int branch : zeroImpedanceBranches) {
      if (!joined.join(wiring.fromBus[branch], wiring.toBus[branch])) {
        throw new InputException(
            "Branch "
                + (branch + 1)
                + " closes a loop of branches with zero reactance, so their flows are undetermined."
                + " Give it a reactance, or take it out of service.");
      }
    }
  }

  /** Rounding can hide a singular matrix, so a trial solution must obey Kirchhoff's current law. */
  private void refuseInaccuracy(Islands islands) {
    double[] mismatchMw = new double[wiring.busCount()];
    Arrays.setAll(mismatchMw, bus -> 1 + bus % 7 / 7.0);
    double[] flowsMw = new double[susceptance.length];
    double[] anglesRad = new double[mismatchMw.length];
    solve(mismatchMw, new double[0], anglesRad, flowsMw, new double[size + 1]);
    for (int l = 0; l < flowsMw.length; l++) {
      mismatchMw[wiring.fromBus[l]] += flowsMw[l];
      mismatchMw[wiring.toBus[l]] -= flowsMw[l];
    }
    for (int bus = 0; bus < mismatchMw.length; bus++) {
      boolean accurate = Math.abs(mismatchMw[bus]) < 1e-6 && Math.abs(anglesRad[bus]) < 1e9;
      if (islands.hasFreeAngle(bus) && !accurate) {
        throw singular();
      }
    }
  }

  private static InputException singular() {
    return new InputException(
        "The grid's power flow has no reliable solution: reactances cancel around a loop, or are"
            + " too far apart in size. Check the negative ones, and write negligible ones as 0.");
  }

  private record Cell(int row, int column) implements Comparable<Cell> {
    @Override
    public int compareTo(Cell other) {
      return column != other.column ? column - other.column : row - other.row;
    }
  }
}
