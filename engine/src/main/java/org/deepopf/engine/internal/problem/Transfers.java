package org.deepopf.engine.internal.problem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.deepopf.engine.SolverException;
import org.deepopf.engine.internal.highs.Highs;
import org.deepopf.engine.internal.highs.RowBatch;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.grid.DcLine;

/**
 * Transfers over the dispatched DC lines that leave the islands as little imbalance as any can.
 * They are the schedules if those leave none, and else HiGHS finds them.
 *
 * @param sentMw by DC line
 * @param scarcity by island: by how much one more megawatt of load there would raise the imbalance,
 *     summed over all islands. It is negative where there is a surplus, and is given only for
 *     islands that the lines join to one that cannot be balanced.
 */
record Transfers(double[] sentMw, double[] scarcity) {

  private static final double FAR = Double.POSITIVE_INFINITY;

  /** Takes what each island's units and DC lines must supply together. */
  static Transfers of(Wiring wiring, Offers offers, double[] supplyMw) {
    Transfers scheduled =
        new Transfers(scheduledMw(wiring), new double[offers.variables().islands()]);
    if (scheduled.sentMw.length == 0) {
      return scheduled;
    }
    double[] leftMw = scheduled.leftToUnitsMw(offers.variables(), supplyMw);
    boolean fits =
        IntStream.range(0, scheduled.scarcity.length)
            .allMatch(
                i -> leftMw[i] >= offers.islandMinMw(i) && leftMw[i] <= offers.islandMaxMw(i));
    return fits ? scheduled : solve(offers, supplyMw);
  }

  /** Returns the nearest to its schedule that each dispatched line can send. */
  static double[] scheduledMw(Wiring wiring) {
    double[] sentMw = new double[wiring.dispatchedLines().size()];
    for (int k = 0; k < sentMw.length; k++) {
      DcLine line = wiring.dispatchedLines().get(k);
      sentMw[k] = wiring.runs(line) ? Vectors.clamp(line.sentMw(), line.minMw(), line.maxMw()) : 0;
    }
    return sentMw;
  }

  private static Transfers solve(Offers offers, double[] supplyMw) {
    Variables variables = offers.variables();
    int first = variables.units();
    int lines = variables.injections() - first;
    int islands = variables.islands();
    try (Highs highs = Highs.borrow()) {
      highs.addColumns(
          new double[lines],
          Arrays.copyOfRange(offers.minMw(), first, first + lines),
          Arrays.copyOfRange(offers.maxMw(), first, first + lines));
      int imbalances = highs.addColumns(2 * islands, 1, 0, FAR);
      RowBatch batch = new RowBatch();
      for (int i = 0; i < islands; i++) {
        batch.row(supplyMw[i] - offers.islandMaxMw(i), supplyMw[i] - offers.islandMinMw(i));
        for (int k = 0; k < lines; k++) {
          batch.entry(k, variables.share(first + k, i));
        }
        batch.entry(imbalances + 2 * i, 1);
        batch.entry(imbalances + 2 * i + 1, -1);
      }
      highs.addRows(batch);
      if (highs.run() != Highs.ModelStatus.OPTIMAL) {
        throw new SolverException();
      }
      double[] values = highs.answer().columnValues();
      double[] sentMw = new double[lines];
      Arrays.setAll(
          sentMw,
          k -> Vectors.clamp(values[k], offers.minMw()[first + k], offers.maxMw()[first + k]));
      return new Transfers(sentMw, highs.answer().rowDuals());
    }
  }

  /** Returns what is left of each balance's supply once the DC lines have given theirs. */
  double[] leftToUnitsMw(Variables variables, double[] supplyMw) {
    double[] leftMw = supplyMw.clone();
    for (int k = 0; k < sentMw.length; k++) {
      variables.supply(variables.units() + k, sentMw[k], leftMw);
    }
    return leftMw;
  }
}
