package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import java.util.Objects;
import org.deepopf.engine.internal.network.Limit;
import org.deepopf.engine.internal.network.Loading;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.MeritOrder;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.OperatingPoint;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;
import org.deepopf.engine.internal.problem.Segments;
import org.jspecify.annotations.Nullable;

/** Sets up the basis that a refinement starts from. Any basis will do; a good one saves steps. */
final class Starts {
  /** A predicted fill within this share of its width from a bound is taken to be at it. */
  private static final double AT_BOUND = 0.001;

  /** A guessed exchange with a smaller pivot is left to the ratio tests. */
  private static final double SAFE_PIVOT = 1e-5;

  /** An anchor keeps the rows that come within this share of their limit of counting. */
  private static final double WORTH_KEEPING = 0.1;

  private final Basis basis;
  private final Iterate goal;
  private final Basis.Column column = new Basis.Column();

  Starts(Basis basis, Iterate goal) {
    this.basis = basis;
    this.goal = goal;
  }

  /** Starts at the anchor's optimum, and returns whether there is one to use. */
  boolean atAnchor(Conditions conditions, Anchor anchor) {
    Basis start = anchor.basisFor(conditions);
    if (start != null) {
      basis.copyFrom(start);
      goal.copyFrom(anchor.iterate);
    }
    return start != null
        && (anchor.solved == conditions.problem() || basis.adopt(conditions.problem()));
  }

  /** Starts at the optimum without branch limits, and returns whether that worked. */
  boolean atMeritOrder(Conditions conditions) {
    Offers offers = conditions.offers();
    Segments segments = offers.segments();
    int islands = conditions.fillMw().length;
    double[] prices =
        new MeritOrder(offers, islands, offers.slope(), segments.curvature())
            .prices(conditions.fillMw());
    byte[] sides = new byte[segments.count()];
    int[] marginal = new int[islands];
    double[] nearest = new double[islands];
    Arrays.fill(marginal, -1);
    for (int j = 0; j < sides.length; j++) {
      int island = segments.island()[j];
      double margin = prices[island] - offers.slope()[j];
      double rise = segments.curvature()[j] * offers.widthMw()[j];
      sides[j] = (byte) (margin <= 0 ? 1 : margin >= rise ? -1 : 0);
      double distance = Math.max(0, Math.max(-margin, margin - rise));
      if (marginal[island] < 0 || distance < nearest[island]) {
        marginal[island] = j;
        nearest[island] = distance;
      }
    }
    Arrays.stream(marginal).filter(j -> j >= 0).forEach(j -> sides[j] = 0);
    basis.copyFrom(new Basis(conditions.problem()));
    goal.clear(sides.length, islands);
    return basis.assume(sides, new boolean[sides.length]);
  }

  /** Changes the basis to agree with a prediction, wherever that leaves it regular. */
  void follow(Conditions conditions, OperatingPoint guess) {
    int n = basis.segmentCount();
    // First let go, then hold: each step then has the most freedom.
    for (int j = 0; j < n; j++) {
      if (basis.sides()[j] != 0 && guessedSide(conditions.offers(), j, guess) == 0) {
        tryExchange(j, 0);
      }
    }
    for (int slot = basis.slotCount() - 1; slot >= 0; slot--) {
      int index = basis.member(slot);
      Row row = index < n ? null : basis.pieces.row(index - n);
      if (row != null && !nearlyBinds(row.limit(), guess)) {
        tryExchange(index, 0);
      }
    }
    for (int j = 0; j < n; j++) {
      int side = basis.sides()[j] == 0 ? guessedSide(conditions.offers(), j, guess) : 0;
      if (side != 0) {
        tryExchange(j, side);
      }
    }
    for (Loading loading : guess.screening().loaded()) {
      int piece = basis.pieces.find(loading.branch(), loading.outage(), loading.sign());
      if (piece < 0) {
        basis.add(conditions.problem().row(loading));
        piece = basis.pieces.count() - 1;
      }
      if (basis.sides()[n + piece] == 0) {
        tryExchange(n + piece, 1);
      }
    }
  }

  private static boolean nearlyBinds(Limit limit, OperatingPoint guess) {
    return limit.excessMw(guess.flows()) > (Conditions.NEARLY_BINDING - 1) * limit.limitMw();
  }

  private static int guessedSide(Offers offers, int segment, OperatingPoint guess) {
    double fillMw = offers.fillMw(segment, guess.generationMw());
    double widthMw = offers.widthMw()[segment];
    if (fillMw <= AT_BOUND * widthMw) {
      return 1;
    }
    return fillMw >= (1 - AT_BOUND) * widthMw ? -1 : 0;
  }

  private void tryExchange(int index, int side) {
    basis.column(index, column);
    if (Math.abs(column.pivot) > SAFE_PIVOT) {
      basis.exchange(column, side);
    }
  }

  /** Returns a copy of the optimal basis, less its far-off rows and plus those from training. */
  @Nullable Basis compacted(Conditions typical, OperatingPoint optimum) {
    Problem problem = typical.problem();
    int n = basis.segmentCount();
    Basis copy = new Basis(problem);
    for (int piece = 0; piece < basis.pieces.count(); piece++) {
      Row row = basis.pieces.row(piece);
      if (row != null && goal.primal[n + piece] < WORTH_KEEPING * row.limit().limitMw()) {
        copy.add(row);
      }
    }
    for (Row row : problem.knownRows()) {
      Limit limit = row.limit();
      if (typical.enforces(limit.branch()) && find(copy, limit) < 0) {
        copy.add(row);
      }
    }
    byte[] sides = Arrays.copyOf(basis.sides(), copy.indexCount());
    boolean[] keys = new boolean[sides.length];
    Arrays.fill(sides, n, sides.length, (byte) 0);
    for (int piece = 0; piece < copy.pieces.count(); piece++) {
      boolean zero = copy.pieces.group(piece) == piece;
      // A zero piece is identified by the row that follows it in its chain.
      Row row = Objects.requireNonNull(copy.pieces.row(zero ? copy.pieces.next(piece) : piece));
      Limit limit = row.limit();
      int old = zero ? basis.pieces.groupOf(limit.branch()) : find(basis, limit);
      keys[n + piece] = old < 0 ? zero : basis.isKey(n + old);
      sides[n + piece] = old < 0 ? (byte) (zero ? 1 : 0) : basis.sides()[n + old];
    }
    return copy.assume(sides, keys) ? copy : null;
  }

  private static int find(Basis in, Limit limit) {
    return in.pieces.find(limit.branch(), limit.outage(), limit.sign());
  }
}
