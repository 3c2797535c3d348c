package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.deepopf.engine.internal.highs.Highs;
import org.deepopf.engine.internal.highs.RowBatch;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Row;
import org.deepopf.engine.internal.problem.Segments;
import org.jspecify.annotations.Nullable;

/**
 * The nearest secure dispatch: min ‖p − guess‖₁, as an LP in HiGHS over each segment's rise and
 * fall. It starts with the rows from training that the guess comes near, and adds the others as
 * they are violated.
 */
public final class Projection {
  private static final int MOST_ROUNDS = 200;

  /** A row from training is in from the start if the guess leaves less than this share of room. */
  private static final double NEAR = 0.02;

  private final Conditions conditions;
  private final Flows origin;
  private final RowBatch batch = new RowBatch();
  private final Set<Long> present = new HashSet<>();

  private Projection(Conditions conditions, Flows origin) {
    this.conditions = conditions;
    this.origin = origin;
  }

  /** Returns the nearest secure dispatch, or null if there is none or HiGHS gave up. */
  public static @Nullable OperatingPoint of(
      Conditions conditions, OperatingPoint guess, Scratch scratch) {
    // The way from outside a unit's range to any point in it passes the nearer bound.
    double[] insideMw = guess.generationMw().clone();
    conditions.offers().clampOutputs(insideMw);
    Flows origin = guess.admissible() ? guess.flows() : conditions.flows(insideMw, scratch);
    try (Highs highs = Highs.borrow()) {
      return new Projection(conditions, origin).solve(highs, guess, scratch);
    }
  }

  private @Nullable OperatingPoint solve(Highs highs, OperatingPoint guess, Scratch scratch) {
    Offers offers = conditions.offers();
    int n = offers.segments().count();
    double[] roomMw = new double[2 * n];
    for (int j = 0; j < n; j++) {
      roomMw[n + j] = offers.fillMw(j, origin.generationMw());
      roomMw[j] = offers.widthMw()[j] - roomMw[n + j];
    }
    double[] ones = new double[2 * n];
    Arrays.fill(ones, 1);
    highs.addColumns(ones, new double[2 * n], roomMw);
    addBalances();
    for (Row row : conditions.problem().knownRows()) {
      if (row.limit().excessMw(origin) > -NEAR * row.limit().limitMw()) {
        add(row);
      }
    }
    learn(guess);
    for (int round = 0; round < MOST_ROUNDS && !batch.isEmpty(); round++) {
      highs.addRows(batch);
      if (highs.run() != Highs.ModelStatus.OPTIMAL) {
        return null;
      }
      double[] movesMw = highs.answer().columnValues();
      double[] generationMw = origin.generationMw().clone();
      for (int j = 0; j < n; j++) {
        generationMw[offers.segments().unit()[j]] += movesMw[j] - movesMw[n + j];
      }
      OperatingPoint point = conditions.evaluateSolved(generationMw, scratch);
      if (point.secure()) {
        return point;
      }
      learn(point);
    }
    return null;
  }

  private void addBalances() {
    Segments segments = conditions.offers().segments();
    double[] shortMw = conditions.shortfallMw(origin.generationMw());
    for (int island = 0; island < shortMw.length; island++) {
      batch.row(shortMw[island], shortMw[island]);
      for (int j = 0; j < segments.count(); j++) {
        addEntries(j, segments.island()[j] == island ? 1 : 0);
      }
    }
  }

  private void learn(OperatingPoint point) {
    for (Loading loading :
        Violations.unknown(
            point.screening(), present.size(), it -> present.contains(Row.key(it)))) {
      add(conditions.problem().row(loading));
    }
  }

  private void add(Row row) {
    present.add(row.key());
    batch.row(Double.NEGATIVE_INFINITY, -row.limit().excessMw(origin));
    for (int j = 0; j < row.perSegment().length; j++) {
      addEntries(j, row.perSegment()[j]);
    }
  }

  private void addEntries(int segment, double value) {
    batch.entry(segment, value);
    batch.entry(conditions.offers().segments().count() + segment, -value);
  }
}
