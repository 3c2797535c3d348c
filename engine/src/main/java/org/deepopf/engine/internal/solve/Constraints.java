package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import java.util.Objects;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.problem.Variables;
import org.deepopf.engine.internal.rows.Entries;
import org.deepopf.engine.internal.rows.KnownRows;
import org.deepopf.engine.internal.rows.Row;
import org.deepopf.engine.internal.rows.RowKey;
import org.jspecify.annotations.Nullable;

/**
 * The rows that the solver knows, each with its excess and its price: first the balances, whose
 * excess is their shortage, and then the limits. The prices of a group of limits add up to its
 * penalty at most, and a group at that sum is capped.
 *
 * <p>Most limits have an entry for each injection and no other, and are followed four at a time.
 * The rest are <em>scattered</em>, and are asked for their entries one by one.
 */
final class Constraints implements KnownRows {
  static final int NO_GROUP = -1;
  private static final double[] NO_ENTRIES = {};

  int count;
  int balances;
  int groups;

  // By row. The factors are by injection, and all 0 for a scattered limit.
  double[][] factors = new double[16][];
  double[] excessMw = new double[16];
  double[] price = new double[16];
  double[] spread = new double[16];
  int[] group = new int[16];
  private Row[] limits = new Row[16];
  private double[] allowanceMw = new double[16];

  // By group.
  boolean[] capped = new boolean[16];

  double[] penalty = new double[16];
  boolean[] alwaysSoft = new boolean[16];

  /**
   * What the penalties of limits are multiplied by as they are added, unless they are always soft.
   * A reset makes it 1.
   */
  double penaltyFactor = 1;

  private int[] groupByNumber = {};
  private int[] firstOfGroup = new int[16];
  private int[] nextInGroup = new int[16];

  /** The scattered limits. */
  int[] scattered = new int[16];

  int scatteredCount;
  private double[] noFactors = {};

  // Each variable's entries in all rows. They are gathered only for those that are marginal.
  private double[][] columns = {};
  private int[] gathered = {};
  private @Nullable Variables variables;

  /** Forgets every limit, and starts again with a topology's balances. */
  void reset(TopologyModel topologyModel) {
    for (int r = balances; r < count; r++) {
      groupByNumber[limit(r).key().group()] = NO_GROUP;
    }
    variables = topologyModel.variables();
    if (gathered.length != variables.count()) {
      noFactors = new double[variables.injections()];
      columns = new double[variables.count()][];
      Arrays.fill(columns, NO_ENTRIES);
      gathered = new int[columns.length];
    }
    Arrays.fill(gathered, 0);
    count = 0;
    groups = 0;
    scatteredCount = 0;
    penaltyFactor = 1;
    balances = variables.balances();
    while (count < balances) {
      append(NO_ENTRIES, NO_GROUP);
    }
  }

  Variables variables() {
    return Objects.requireNonNull(variables);
  }

  /** Takes over the limits and prices of the same topology from elsewhere. */
  void copy(TopologyModel topologyModel, Constraints other) {
    reset(topologyModel);
    for (int r = other.balances; r < other.count; r++) {
      add(other.limit(r), other.excessMw[r]);
    }
    System.arraycopy(other.excessMw, 0, excessMw, 0, balances);
    System.arraycopy(other.allowanceMw, 0, allowanceMw, 0, count);
    System.arraycopy(other.price, 0, price, 0, count);
    System.arraycopy(other.capped, 0, capped, 0, groups);
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public void add(Row row) {
    add(row, 0);
  }

  /** Adds a limit that is not known yet, at a price of 0. */
  void add(Row row, double rowExcessMw) {
    int number = row.key().group();
    if (number >= groupByNumber.length) {
      int known = groupByNumber.length;
      groupByNumber = Arrays.copyOf(groupByNumber, 2 * number + 16);
      Arrays.fill(groupByNumber, known, groupByNumber.length, NO_GROUP);
    }
    int r = append(noFactors, groupByNumber[number]);
    if (row.entries() instanceof Entries.Dense it
        && it.first() == 0
        && it.values().length == noFactors.length) {
      factors[r] = it.values();
    } else {
      scattered[scatteredCount++] = r;
    }
    if (group[r] == NO_GROUP) {
      groupByNumber[number] = groups;
      group[r] = groups;
      alwaysSoft[groups] = row.isSoft();
      penalty[groups] = (row.isSoft() ? 1 : penaltyFactor) * row.penalty();
      firstOfGroup[groups] = -1;
      capped[groups++] = false;
    }
    nextInGroup[r] = firstOfGroup[group[r]];
    firstOfGroup[group[r]] = r;
    limits[r] = row;
    allowanceMw[r] = 0;
    spread[r] = row.entries().spread();
    excessMw[r] = rowExcessMw;
  }

  private int append(double[] itsFactors, int itsGroup) {
    if (count == price.length) {
      int room = 2 * count;
      factors = Arrays.copyOf(factors, room);
      scattered = Arrays.copyOf(scattered, room);
      penalty = Arrays.copyOf(penalty, room);
      excessMw = Arrays.copyOf(excessMw, room);
      price = Arrays.copyOf(price, room);
      spread = Arrays.copyOf(spread, room);
      group = Arrays.copyOf(group, room);
      limits = Arrays.copyOf(limits, room);
      allowanceMw = Arrays.copyOf(allowanceMw, room);
      capped = Arrays.copyOf(capped, room);
      alwaysSoft = Arrays.copyOf(alwaysSoft, room);
      firstOfGroup = Arrays.copyOf(firstOfGroup, room);
      nextInGroup = Arrays.copyOf(nextInGroup, room);
    }
    factors[count] = itsFactors;
    price[count] = 0;
    group[count] = itsGroup;
    return count++;
  }

  /** Returns a row that follows the balances. */
  Row limit(int row) {
    return limits[row];
  }

  @Override
  public boolean has(RowKey key) {
    int g = key.group() < groupByNumber.length ? groupByNumber[key.group()] : NO_GROUP;
    for (int r = g == NO_GROUP ? -1 : firstOfGroup[g]; r >= 0; r = nextInGroup[r]) {
      if (limits[r].key().member() == key.member()) {
        return true;
      }
    }
    return false;
  }

  /** Lets a limit be passed by a little more, and returns by how much in all. */
  double allow(int row, double mw) {
    excessMw[row] -= mw;
    allowanceMw[row] += mw;
    return allowanceMw[row];
  }

  /** Returns the row with the highest price in a group. */
  int dearest(int inGroup) {
    int dearest = firstOfGroup[inGroup];
    for (int r = nextInGroup[dearest]; r >= 0; r = nextInGroup[r]) {
      dearest = price[r] > price[dearest] ? r : dearest;
    }
    return dearest;
  }

  /** Returns a variable's entry in each row. */
  double[] column(int variable) {
    if (gathered[variable] < count) {
      if (columns[variable].length < count) {
        columns[variable] = Arrays.copyOf(columns[variable], price.length);
      }
      double[] column = columns[variable];
      if (gathered[variable] == 0) {
        Arrays.fill(column, 0, balances, 0);
        variables().supply(variable, 1, column);
      }
      for (int r = Math.max(balances, gathered[variable]); r < count; r++) {
        column[r] = variable < noFactors.length ? factors[r][variable] : 0;
      }
      for (int i = scatteredCount - 1; i >= 0 && scattered[i] >= gathered[variable]; i--) {
        column[scattered[i]] = limits[scattered[i]].entries().at(variable);
      }
      gathered[variable] = count;
    }
    return columns[variable];
  }

  /** Follows a move of a marginal variable. */
  void follow(int variable, double moveMw) {
    Vectors.addScaled(excessMw, moveMw, column(variable), count);
  }

  /**
   * Follows a move in the balances and the scattered limits. That is all of them, unless the
   * variable is an injection.
   */
  void followBesideFactors(int variable, double moveMw) {
    variables().supply(variable, moveMw, excessMw);
    for (int i = 0; i < scatteredCount; i++) {
      excessMw[scattered[i]] += moveMw * limits[scattered[i]].entries().at(variable);
    }
  }

  /**
   * Follows, by the factors alone, the moves of injections that are not likely to move again, four
   * rows at a time.
   */
  void followByFactors(int[] injections, double[] moveMw, int moves) {
    int r = balances;
    for (; r + 3 < count; r += 4) {
      double[] p = factors[r];
      double[] q = factors[r + 1];
      double[] s = factors[r + 2];
      double[] t = factors[r + 3];
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int i = 0; i < moves; i++) {
        a += moveMw[i] * p[injections[i]];
        b += moveMw[i] * q[injections[i]];
        c += moveMw[i] * s[injections[i]];
        d += moveMw[i] * t[injections[i]];
      }
      excessMw[r] += a;
      excessMw[r + 1] += b;
      excessMw[r + 2] += c;
      excessMw[r + 3] += d;
    }
    for (; r < count; r++) {
      for (int i = 0; i < moves; i++) {
        excessMw[r] += moveMw[i] * factors[r][injections[i]];
      }
    }
  }

  /** Reads each row's excess from the flows of a dispatch, which also ends all drift in it. */
  void measure(IntervalProblem problem, double[] valuesMw, Flows flows) {
    measureBalances(problem, valuesMw);
    for (int r = balances; r < count; r++) {
      excessMw[r] = limits[r].excessMw(valuesMw, flows) - allowanceMw[r];
    }
  }

  /**
   * Finds each row's excess from the flows of another dispatch and the moves that lead from it, and
   * returns how many those are. All limits must be on monitored flows.
   */
  int measureFrom(IntervalProblem problem, double[] valuesMw, double[] originMw, Flows origin) {
    measure(problem, valuesMw, origin);
    int[] moved = new int[variables().injections()];
    double[] moveMw = new double[moved.length];
    int moves = 0;
    for (int v = 0; v < moved.length; v++) {
      moved[moves] = v;
      moveMw[moves] = valuesMw[v] - originMw[v];
      moves += valuesMw[v] != originMw[v] ? 1 : 0;
    }
    followByFactors(moved, moveMw, moves);
    return moves;
  }

  void measureBalances(IntervalProblem problem, double[] valuesMw) {
    System.arraycopy(problem.shortfallMw(valuesMw), 0, excessMw, 0, balances);
  }
}
