package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import java.util.Objects;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;
import org.deepopf.engine.internal.problem.Variables;
import org.jspecify.annotations.Nullable;

/**
 * The rows that the solver knows, each with its excess and its price: first the balances, whose
 * excess is their shortage, and then the limits. The limits of one branch form a group, whose
 * prices add up to the overload penalty at most. A group at that sum is capped.
 */
final class Constraints {
  static final int NO_GROUP = -1;
  private static final double[] NO_ENTRIES = {};

  int count;
  int balances;
  int groups;

  // By row. Only the limits have entries, which are by injection.
  double[][] entries = new double[16][];
  double[] excessMw = new double[16];
  double[] price = new double[16];
  double[] spread = new double[16];
  int[] group = new int[16];
  private Row[] limits = new Row[16];
  private double[] allowanceMw = new double[16];

  // By group.
  boolean[] capped = new boolean[16];

  private int[] groupOfBranch = {};
  private int[] firstOfGroup = new int[16];
  private int[] nextInGroup = new int[16];

  // Each variable's entries in all rows. They are gathered only for those that are marginal.
  private double[][] columns = {};
  private int[] gathered = {};
  private @Nullable Variables variables;

  /** Forgets every limit, and starts again with a problem's balances. */
  void reset(Problem problem) {
    for (int r = balances; r < count; r++) {
      groupOfBranch[limit(r).limit().branch()] = NO_GROUP;
    }
    variables = problem.variables();
    if (groupOfBranch.length == 0 || gathered.length != variables.count()) {
      groupOfBranch = new int[problem.network().wiring().limitCount()];
      Arrays.fill(groupOfBranch, NO_GROUP);
      columns = new double[variables.count()][];
      Arrays.fill(columns, NO_ENTRIES);
      gathered = new int[columns.length];
    }
    Arrays.fill(gathered, 0);
    count = 0;
    groups = 0;
    balances = variables.balances();
    while (count < balances) {
      append(NO_ENTRIES, NO_GROUP);
    }
  }

  Variables variables() {
    return Objects.requireNonNull(variables);
  }

  /** Takes over the limits and prices of the same problem from elsewhere. */
  void copy(Problem problem, Constraints other) {
    reset(problem);
    for (int r = other.balances; r < other.count; r++) {
      add(other.limit(r), other.excessMw[r]);
    }
    System.arraycopy(other.excessMw, 0, excessMw, 0, balances);
    System.arraycopy(other.allowanceMw, 0, allowanceMw, 0, count);
    System.arraycopy(other.price, 0, price, 0, count);
    System.arraycopy(other.capped, 0, capped, 0, groups);
  }

  /** Adds a limit that is not known yet, at a price of 0. */
  void add(Row row, double rowExcessMw) {
    int branch = row.limit().branch();
    int r = append(row.ptdf(), groupOfBranch[branch]);
    if (group[r] == NO_GROUP) {
      groupOfBranch[branch] = groups;
      group[r] = groups;
      firstOfGroup[groups] = -1;
      capped[groups++] = false;
    }
    nextInGroup[r] = firstOfGroup[group[r]];
    firstOfGroup[group[r]] = r;
    limits[r] = row;
    allowanceMw[r] = 0;
    spread[r] = row.spread();
    excessMw[r] = rowExcessMw;
  }

  private int append(double[] ptdf, int itsGroup) {
    if (count == price.length) {
      int room = 2 * count;
      entries = Arrays.copyOf(entries, room);
      excessMw = Arrays.copyOf(excessMw, room);
      price = Arrays.copyOf(price, room);
      spread = Arrays.copyOf(spread, room);
      group = Arrays.copyOf(group, room);
      limits = Arrays.copyOf(limits, room);
      allowanceMw = Arrays.copyOf(allowanceMw, room);
      capped = Arrays.copyOf(capped, room);
      firstOfGroup = Arrays.copyOf(firstOfGroup, room);
      nextInGroup = Arrays.copyOf(nextInGroup, room);
    }
    entries[count] = ptdf;
    price[count] = 0;
    group[count] = itsGroup;
    return count++;
  }

  /** Returns a row that follows the balances. */
  Row limit(int row) {
    return limits[row];
  }

  /** Returns whether one side of a limit is known. */
  boolean has(int branch, int outage, int sign) {
    int g = groupOfBranch[branch];
    for (int r = g == NO_GROUP ? -1 : firstOfGroup[g]; r >= 0; r = nextInGroup[r]) {
      if (limits[r].limit().outage() == outage && limits[r].limit().sign() == sign) {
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
        column[r] = variable < entries[r].length ? entries[r][variable] : 0;
      }
      gathered[variable] = count;
    }
    return columns[variable];
  }

  /** Follows a move of a marginal variable. */
  void follow(int variable, double moveMw) {
    Vectors.addScaled(excessMw, moveMw, column(variable), count);
  }

  /** Follows a move of a variable in the balances alone. */
  void followInBalances(int variable, double moveMw) {
    variables().supply(variable, moveMw, excessMw);
  }

  /**
   * Follows, in the limits alone, the moves of injections that are not likely to move again, four
   * rows at a time.
   */
  void followInLimits(int[] injections, double[] moveMw, int moves) {
    int r = balances;
    for (; r + 3 < count; r += 4) {
      double[] p = entries[r];
      double[] q = entries[r + 1];
      double[] s = entries[r + 2];
      double[] t = entries[r + 3];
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
        excessMw[r] += moveMw[i] * entries[r][injections[i]];
      }
    }
  }

  /** Reads each row's excess from the flows of a dispatch, which also ends all drift in it. */
  void measure(Conditions conditions, double[] valuesMw, Flows flows) {
    measureBalances(conditions, valuesMw);
    for (int r = balances; r < count; r++) {
      excessMw[r] = limits[r].limit().excessMw(flows) - allowanceMw[r];
    }
  }

  /**
   * Finds each row's excess from the flows of another dispatch and the moves that lead from it, and
   * returns how many those are.
   */
  int measureFrom(Conditions conditions, double[] valuesMw, double[] originMw, Flows origin) {
    measure(conditions, valuesMw, origin);
    int[] moved = new int[variables().injections()];
    double[] moveMw = new double[moved.length];
    int moves = 0;
    for (int v = 0; v < moved.length; v++) {
      moved[moves] = v;
      moveMw[moves] = valuesMw[v] - originMw[v];
      moves += valuesMw[v] != originMw[v] ? 1 : 0;
    }
    followInLimits(moved, moveMw, moves);
    return moves;
  }

  void measureBalances(Conditions conditions, double[] valuesMw) {
    System.arraycopy(conditions.shortfallMw(valuesMw), 0, excessMw, 0, balances);
  }
}
