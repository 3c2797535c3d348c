package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import org.deepopf.engine.internal.network.Flows;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.BalanceRow;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;

/**
 * The rows that the solver knows, each with its excess and its price: first the islands' balances,
 * whose excess is their shortage, and then the limits. The limits of one branch form a group, whose
 * prices add up to the overload penalty at most. A group at that sum is capped.
 */
final class Constraints {
  static final int NO_GROUP = -1;

  int count;
  int balances;
  int groups;

  // By row.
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

  // Each segment's entries in all rows. They are gathered only for segments that are marginal.
  private double[][] columns = {};
  private int[] gathered = {};

  /** Forgets every limit, and starts again with a problem's balances. */
  void reset(Problem problem) {
    for (int r = balances; r < count; r++) {
      groupOfBranch[limit(r).limit().branch()] = NO_GROUP;
    }
    int segments = problem.segments().count();
    if (groupOfBranch.length == 0 || gathered.length != segments) {
      groupOfBranch = new int[problem.network().wiring().branchCount()];
      Arrays.fill(groupOfBranch, NO_GROUP);
      columns = new double[segments][0];
      gathered = new int[segments];
    }
    Arrays.fill(gathered, 0);
    count = 0;
    groups = 0;
    for (BalanceRow balance : problem.balances()) {
      append(balance.perSegment(), NO_GROUP);
    }
    balances = count;
  }

  /** Takes over the limits and prices of the same problem from elsewhere. */
  void copy(Problem problem, Constraints other) {
    reset(problem);
    for (int r = other.balances; r < other.count; r++) {
      add(other.limit(r), other.excessMw[r]);
    }
    System.arraycopy(other.price, 0, price, 0, count);
    System.arraycopy(other.capped, 0, capped, 0, groups);
  }

  /** Adds a limit that is not known yet, at a price of 0. */
  void add(Row row, double rowExcessMw) {
    int branch = row.limit().branch();
    int r = append(row.perSegment(), groupOfBranch[branch]);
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

  private int append(double[] perSegment, int itsGroup) {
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
    entries[count] = perSegment;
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

  /** Returns a segment's entry in each row. */
  double[] column(int segment) {
    if (gathered[segment] < count) {
      if (columns[segment].length < count) {
        columns[segment] = Arrays.copyOf(columns[segment], price.length);
      }
      double[] column = columns[segment];
      for (int r = gathered[segment]; r < count; r++) {
        column[r] = entries[r][segment];
      }
      gathered[segment] = count;
    }
    return columns[segment];
  }

  /** Follows a move of a marginal segment. */
  void follow(int segment, double moveMw) {
    Vectors.addScaled(excessMw, moveMw, column(segment), count);
  }

  /** Follows the moves of segments that are not likely to move again, four rows at a time. */
  void followOnce(int[] segments, double[] moveMw, int moves) {
    int r = 0;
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
        a += moveMw[i] * p[segments[i]];
        b += moveMw[i] * q[segments[i]];
        c += moveMw[i] * s[segments[i]];
        d += moveMw[i] * t[segments[i]];
      }
      excessMw[r] += a;
      excessMw[r + 1] += b;
      excessMw[r + 2] += c;
      excessMw[r + 3] += d;
    }
    for (; r < count; r++) {
      for (int i = 0; i < moves; i++) {
        excessMw[r] += moveMw[i] * entries[r][segments[i]];
      }
    }
  }

  /** Reads each row's excess from the flows of a dispatch, which also ends all drift in it. */
  void measure(Conditions conditions, Flows flows) {
    measureBalances(conditions, flows.generationMw());
    for (int r = balances; r < count; r++) {
      excessMw[r] = limits[r].limit().excessMw(flows) - allowanceMw[r];
    }
  }

  void measureBalances(Conditions conditions, double[] generationMw) {
    double[] shortMw = conditions.shortfallMw(generationMw);
    for (int r = 0; r < balances; r++) {
      excessMw[r] = shortMw[conditions.problem().balances().get(r).island()];
    }
  }
}
