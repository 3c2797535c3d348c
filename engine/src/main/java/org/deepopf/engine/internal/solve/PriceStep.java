package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.LARGEST_DRIFT;
import static org.deepopf.engine.internal.numerics.Tolerances.LEAST_BLOCKING_RATE;

import java.util.Arrays;
import org.deepopf.engine.internal.numerics.Counts;
import org.deepopf.engine.internal.numerics.Counts.Event;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.rows.Enforcement;

/** One step of the prices along a direction, with all that it does to the working set. */
final class PriceStep {

  /** More moves than this are worth putting in order. */
  private static final int FEW_MOVES = 48;

  /** How an attempt to step ended. */
  enum Ending {
    TAKEN,
    /** Nothing was changed, since the dual rises without end. */
    ENDLESS,
    /** The directions have drifted, and must be computed again. */
    DRIFTED
  }

  final LineSearch search;
  private final WorkingSet set;
  private final Counts counts;
  private double[] rate = {};
  private int[] moved = {};
  private double[] movedMw = {};
  private double[][] activeFactors = {};
  private double[] limitRate = {};
  private double[] balanceRate = {};
  private double[] groupRate = {};
  private double[] groupPrice = {};

  // What ends the longest step: a row whose price reaches 0, or a group that reaches the penalty.
  private int fallingRow;
  private int risingGroup;

  PriceStep(WorkingSet set, Counts counts) {
    this.set = set;
    this.counts = counts;
    search = new LineSearch(set.supply);
  }

  /**
   * Goes as far as the dual rises, along a direction whose largest entry is 1.
   *
   * @param fresh whether the directions have just been computed, so that drift must be borne
   */
  Ending take(
      double[] direction, double slopeMw, Enforcement limits, double toleranceMw, boolean fresh) {
    findRates(direction);
    if (!(drift() <= LARGEST_DRIFT)) {
      set.undoDrift(direction);
      findRates(direction);
      if (!fresh && !(drift() <= LARGEST_DRIFT)) {
        return Ending.DRIFTED;
      }
    }
    search.run(rate, slopeMw, longest(direction, limits), toleranceMw);
    if (search.step == Double.POSITIVE_INFINITY) {
      return Ending.ENDLESS;
    }
    count();
    movePrices(direction);
    moveSegments();
    if (search.blocking >= 0) {
      set.enter(search.blocking);
    } else if (search.atLongest) {
      int group = fallingRow >= 0 ? set.rows.group[fallingRow] : risingGroup;
      if (fallingRow >= 0) {
        set.deactivate(fallingRow);
      } else {
        set.cap(group);
      }
      set.dropIfAlone(group);
    }
    for (int i = set.supply.curvedCount - 1; i >= 0; i--) {
      if (set.supply.side[set.supply.curved[i]] != 0) {
        set.leave(set.supply.curved[i]);
      }
    }
    return Ending.TAKEN;
  }

  /** Returns the fastest rate of a price that is held. */
  private double drift() {
    VectorList held = set.directions.held;
    double fastest = 0;
    for (int i = 0; i < held.count; i++) {
      fastest = held.tags[i] < 0 ? fastest : Math.max(fastest, Math.abs(rate[held.tags[i]]));
    }
    return fastest;
  }

  private void count() {
    long prices = set.size();
    long rows = set.rows.count;
    counts.add(Event.STEP, 1);
    counts.add(Event.DIRECTION_ENTRY_UPDATED, prices * prices);
    counts.add(Event.ENTRY_RATED, prices * set.rows.variables().injections());
    counts.add(Event.SEGMENT_SEARCHED, set.supply.count);
    counts.add(Event.BREAKPOINT_PASSED, search.passedCount);
    counts.add(Event.CURVE_FOLLOWED, set.supply.curvedCount);
    counts.add(Event.ROW_PRICED, rows);
    counts.add(Event.ROW_MOVED_BY_BREAKPOINT, rows * search.passedCount);
    counts.add(Event.ROW_MOVED_BY_CURVE, rows * set.supply.curvedCount);
  }

  private void findRates(double[] direction) {
    Supply supply = set.supply;
    Constraints rows = set.rows;
    if (rate.length < supply.count) {
      rate = new double[supply.fillMw.length];
      moved = new int[rate.length];
      movedMw = new double[rate.length];
    }
    if (groupRate.length < set.rows.count) {
      activeFactors = new double[2 * set.rows.count][];
      groupRate = new double[activeFactors.length];
      groupPrice = new double[activeFactors.length];
      limitRate = new double[activeFactors.length];
      balanceRate = new double[activeFactors.length];
    }
    Arrays.fill(balanceRate, 0, rows.balances, 0);
    int limits = 0;
    for (int c = 0; c < set.size(); c++) {
      int r = set.active[c];
      if (r < rows.balances) {
        balanceRate[r] = direction[c];
      } else if (direction[c] != 0) {
        activeFactors[limits] = rows.factors[r];
        limitRate[limits++] = direction[c];
      }
    }
    rows.variables().earnings(balanceRate, supply.byVariable);
    Vectors.addCombination(
        supply.byVariable, -1, limitRate, activeFactors, limits, rows.variables().injections());
    for (int i = 0; i < rows.scatteredCount; i++) {
      int at = set.placeOf(rows.scattered[i]);
      if (at != WorkingSet.INACTIVE) {
        rows.limit(rows.scattered[i]).entries().addTo(supply.byVariable, -direction[at]);
      }
    }
    supply.spread(rate);
  }

  /** Returns the longest step that keeps each limit's price above 0 and each group's in its cap. */
  private double longest(double[] direction, Enforcement limits) {
    Constraints rows = set.rows;
    double longest = Double.POSITIVE_INFINITY;
    fallingRow = -1;
    for (int c = 0; c < set.size(); c++) {
      int r = set.active[c];
      if (r >= rows.balances) {
        groupRate[rows.group[r]] += direction[c];
        groupPrice[rows.group[r]] += rows.price[r];
        if (direction[c] < -LEAST_BLOCKING_RATE && rows.price[r] < -direction[c] * longest) {
          longest = rows.price[r] / -direction[c];
          fallingRow = r;
        }
      }
    }
    for (int c = 0; c < set.size(); c++) {
      int g = rows.group[set.active[c]];
      if (g != Constraints.NO_GROUP) {
        double room =
            Math.max(0, limits.mostPrice(rows.penalty[g], rows.alwaysSoft[g]) - groupPrice[g]);
        if (!rows.capped[g]
            && groupRate[g] > LEAST_BLOCKING_RATE
            && room < groupRate[g] * longest) {
          longest = room / groupRate[g];
          fallingRow = -1;
          risingGroup = g;
        }
        groupRate[g] = 0;
        groupPrice[g] = 0;
      }
    }
    return longest;
  }

  private void movePrices(double[] direction) {
    Constraints rows = set.rows;
    for (int c = 0; c < set.size(); c++) {
      int r = set.active[c];
      double price = rows.price[r] + search.step * direction[c];
      rows.price[r] = price < 0 && r >= rows.balances ? 0 : price;
    }
    for (int i = 0; i < search.passedCount; i++) {
      if (set.supply.isSharedReserve(search.passed[i])) {
        set.supply.recouple(search.passed[i] - 1);
      }
    }
    Vectors.addScaled(set.supply.margin, search.step, rate, set.supply.count);
    VectorList held = set.directions.held;
    for (int i = 0; i < held.count; i++) {
      if (held.tags[i] >= 0) {
        set.supply.margin[held.tags[i]] = 0;
      }
    }
  }

  /**
   * Moves the segments that arrived at a bound, and then lets the curved ones follow their price.
   */
  private void moveSegments() {
    Supply supply = set.supply;
    int moves = 0;
    for (int i = 0; i < search.passedCount; i++) {
      int event = search.passed[i];
      int j = event < 0 ? ~event : event;
      if (event < 0 || !supply.isCurved(j)) {
        double moveMw = supply.bind(j, rate[j] > 0 ? Supply.FULL : Supply.EMPTY);
        supply.margin[j] -= event < 0 ? supply.curvature[j] * moveMw : 0;
        set.rows.followBesideFactors(supply.variable[j], moveMw);
        if (supply.coupled[j]) {
          set.rows.followBesideFactors(supply.variable[j + 1], -moveMw);
        }
        if (supply.variable[j] < set.rows.variables().injections()) {
          moved[moves] = supply.variable[j];
          movedMw[moves++] = moveMw;
        }
      }
    }
    set.rows.followByFactors(moved, movedMw, moves > FEW_MOVES ? mergeMoves(moves) : moves);
    for (int i = 0; i < supply.curvedCount; i++) {
      if (supply.side[supply.curved[i]] == 0) {
        followPrice(supply.curved[i]);
      }
    }
    for (int i = 0; i < search.passedCount; i++) {
      int j = search.passed[i];
      if (j >= 0 && supply.side[j] * rate[j] > 0) {
        followPrice(j);
        set.enter(j);
      }
    }
  }

  /**
   * Adds up the moves of each injection, in the order in which the rows hold them. Returns how many
   * are left.
   */
  private int mergeMoves(int moves) {
    double[] sumMw = set.supply.byVariable;
    int injections = set.rows.variables().injections();
    Arrays.fill(sumMw, 0, injections, 0);
    for (int i = 0; i < moves; i++) {
      sumMw[moved[i]] += movedMw[i];
    }
    int left = 0;
    for (int v = 0; v < injections; v++) {
      if (sumMw[v] != 0) {
        moved[left] = v;
        movedMw[left++] = sumMw[v];
      }
    }
    return left;
  }

  private void followPrice(int segment) {
    Supply supply = set.supply;
    double beforeMw = supply.fillMw[segment];
    double wantedMw = beforeMw + supply.margin[segment] / supply.curvature[segment];
    supply.fillMw[segment] = Vectors.clamp(wantedMw, 0, supply.widthMw[segment]);
    supply.margin[segment] = 0;
    set.follow(segment, supply.fillMw[segment] - beforeMw);
  }
}
