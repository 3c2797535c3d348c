package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import org.deepopf.engine.internal.problem.Row;
import org.jspecify.annotations.Nullable;

/**
 * The limits that a refinement knows of, grouped by branch. A branch's overload is the greatest of
 * its pieces: the excess of each of its rows, and a zero piece that has no row.
 */
final class Pieces {
  private int count;
  private @Nullable Row[] rows = new Row[16];
  // A group is named by its zero piece, from which a chain leads through the others.
  private int[] group = new int[16];
  private int[] next = new int[16];
  private int[] groupOfBranch = new int[0];

  // Each segment's entries in all pieces, gathered for the segments that move.
  private double[][] columns = new double[0][];
  private int[] gathered = new int[0];

  void clear(int branches, int segments) {
    count = 0;
    if (groupOfBranch.length < branches || gathered.length < segments) {
      groupOfBranch = new int[branches];
      gathered = new int[segments];
      columns = new double[segments][0];
    }
    Arrays.fill(groupOfBranch, -1);
    Arrays.fill(gathered, 0);
  }

  void copyFrom(Pieces other) {
    clear(other.groupOfBranch.length, other.gathered.length);
    reserve(other.count);
    count = other.count;
    System.arraycopy(other.rows, 0, rows, 0, count);
    System.arraycopy(other.group, 0, group, 0, count);
    System.arraycopy(other.next, 0, next, 0, count);
    System.arraycopy(other.groupOfBranch, 0, groupOfBranch, 0, other.groupOfBranch.length);
  }

  int count() {
    return count;
  }

  @Nullable Row row(int piece) {
    return rows[piece];
  }

  int group(int piece) {
    return group[piece];
  }

  /** Returns a branch's group, or −1. */
  int groupOf(int branch) {
    return groupOfBranch[branch];
  }

  /** Returns the next piece of the same group, or −1. */
  int next(int piece) {
    return next[piece];
  }

  double entry(int piece, int segment) {
    Row row = rows[piece];
    return row == null ? 0 : row.perSegment()[segment];
  }

  /** Returns the piece of one side of a limit, or −1. */
  int find(int branch, int outage, int sign) {
    for (int piece = groupOfBranch[branch]; piece >= 0; piece = next[piece]) {
      Row row = rows[piece];
      if (row != null && row.limit().outage() == outage && row.limit().sign() == sign) {
        return piece;
      }
    }
    return -1;
  }

  /** Adds a row as the last piece, after a zero piece if it is its branch's first. */
  void add(Row row) {
    reserve(count + 2);
    int branch = row.limit().branch();
    if (groupOfBranch[branch] < 0) {
      groupOfBranch[branch] = count;
      rows[count] = null;
      group[count] = count;
      next[count++] = -1;
    }
    int zero = groupOfBranch[branch];
    rows[count] = row;
    group[count] = zero;
    next[count] = next[zero];
    next[zero] = count++;
  }

  /** Replaces a row, before any column has been asked for. */
  void replace(int piece, Row row) {
    rows[piece] = row;
  }

  /** Returns a segment's entry in each piece. */
  double[] column(int segment) {
    if (columns[segment].length < count) {
      columns[segment] = Arrays.copyOf(columns[segment], rows.length);
    }
    double[] column = columns[segment];
    for (int piece = gathered[segment]; piece < count; piece++) {
      column[piece] = entry(piece, segment);
    }
    gathered[segment] = count;
    return column;
  }

  private void reserve(int wanted) {
    if (wanted > rows.length) {
      rows = Arrays.copyOf(rows, 2 * wanted);
      group = Arrays.copyOf(group, 2 * wanted);
      next = Arrays.copyOf(next, 2 * wanted);
    }
  }
}
