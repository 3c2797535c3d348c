package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.engine.internal.problem.Row;
import org.deepopf.engine.internal.problem.Segments;
import org.ejml.data.DMatrixRMaj;

/**
 * A guess at which bounds and limits hold with equality, and the inverse of its KKT matrix.
 *
 * <p>Segments and then pieces share one range of indices. Each index has a primal value (a fill, or
 * a piece's distance below its branch's overload) and a dual one (a reduced cost, or a shadow
 * price). It is <em>tight</em> when the primal is held at a bound, and otherwise the dual is 0.
 *
 * <p>In each branch's group one tight piece is the <em>key</em>. It defines the overload, and its
 * price is the penalty less the others'. So an overloaded branch adds nothing to the matrix, which
 * has a slot for each free segment, each island's balance, and each other tight piece, as the
 * equation piece = key.
 */
final class Basis {
  final Pieces pieces = new Pieces();
  private final SymmetricInverse inverse = new SymmetricInverse();
  private Segments segments;

  /** By index: +1 if tight at the lower bound, −1 if at the upper, 0 if not tight. */
  private byte[] side = new byte[0];

  private int[] slotOf = new int[0];
  private int[] keyOfGroup = new int[0];

  /** By slot: an index, or −1 − island for a balance. */
  private int[] member = new int[0];

  /** One index's effect on the slots, ready for an exchange. */
  static final class Column {
    int index;
    double pivot;
    double[] entries = new double[0];
    double[] values = new double[0];
  }

  /** Starts with no limits, and every segment at its lower bound. */
  Basis(Problem problem) {
    segments = problem.segments();
    pieces.clear(problem.network().wiring().branchCount(), segments.count());
    reserve(problem.network().islands().count());
    Arrays.fill(side, (byte) 1);
    Arrays.fill(slotOf, -1);
  }

  void copyFrom(Basis other) {
    segments = other.segments;
    pieces.copyFrom(other.pieces);
    inverse.copyFrom(other.inverse);
    reserve(other.slotCount());
    System.arraycopy(other.side, 0, side, 0, indexCount());
    System.arraycopy(other.slotOf, 0, slotOf, 0, indexCount());
    System.arraycopy(other.keyOfGroup, 0, keyOfGroup, 0, pieces.count());
    System.arraycopy(other.member, 0, member, 0, slotCount());
  }

  /** Sets the side of every index and the key of every group. Returns whether that is a basis. */
  boolean assume(byte[] sides, boolean[] keys) {
    int slots = 0;
    int[] islands = Arrays.stream(segments.island()).distinct().toArray();
    reserve(islands.length);
    for (int island : islands) {
      member[slots++] = -1 - island;
    }
    for (int index = 0; index < indexCount(); index++) {
      int piece = index - segmentCount();
      side[index] = sides[index];
      slotOf[index] = -1;
      if (piece >= 0 && keys[index]) {
        keyOfGroup[pieces.group(piece)] = piece;
      } else if ((piece >= 0) == (side[index] != 0)) {
        slotOf[index] = slots;
        member[slots++] = index;
      }
    }
    return invert(slots);
  }

  /**
   * Takes each row as a problem with another pick-up has it. Returns whether it is still a basis.
   */
  boolean adopt(Problem problem) {
    boolean matrixChanges = false;
    for (int piece = 0; piece < pieces.count(); piece++) {
      Row row = pieces.row(piece);
      if (row != null && problem.topology().outages().hasLoss(row.limit().outage())) {
        pieces.replace(piece, problem.own(row));
        matrixChanges |= side[segmentCount() + piece] != 0;
      }
    }
    return !matrixChanges || invertAgain();
  }

  /** Computes the inverse afresh, which sheds the rounding of many updates. */
  boolean invertAgain() {
    return invert(slotCount());
  }

  private boolean invert(int slots) {
    DMatrixRMaj matrix = new DMatrixRMaj(slots, slots);
    boolean[] isSegment = new boolean[slots];
    int free = 0;
    boolean curved = false;
    for (int a = 0; a < slots; a++) {
      isSegment[a] = isSegment(member[a]);
      free += isSegment[a] ? 1 : 0;
      curved |= isSegment[a] && segments.curvature()[member[a]] > 0;
      for (int b = 0; b < slots; b++) {
        matrix.unsafe_set(a, b, entry(member[a], member[b]));
      }
    }
    if (!inverse.invert(matrix)) {
      return false;
    }
    // Exact zeros let later products skip half their work.
    if (2 * free == slots) {
      inverse.clear(isSegment);
    }
    if (!curved) {
      for (int a = 0; a < slots; a++) {
        isSegment[a] = !isSegment[a];
      }
      inverse.clear(isSegment);
    }
    return true;
  }

  /** Adds a row that is not tight. */
  void add(Row row) {
    int first = pieces.count();
    pieces.add(row);
    reserve(slotCount());
    for (int piece = first; piece < pieces.count(); piece++) {
      boolean zero = pieces.group(piece) == piece;
      side[segmentCount() + piece] = (byte) (zero ? 1 : 0);
      slotOf[segmentCount() + piece] = -1;
      keyOfGroup[piece] = piece;
    }
  }

  int segmentCount() {
    return segments.count();
  }

  int indexCount() {
    return segments.count() + pieces.count();
  }

  int slotCount() {
    return inverse.size();
  }

  int member(int slot) {
    return member[slot];
  }

  /** Returns the live array of sides. */
  byte[] sides() {
    return side;
  }

  /** Moves a tight segment to its other bound. */
  void flip(int segment) {
    side[segment] = (byte) -side[segment];
  }

  boolean isSegment(int index) {
    return index >= 0 && index < segments.count();
  }

  int keyOf(int piece) {
    return keyOfGroup[pieces.group(piece)];
  }

  boolean isKey(int index) {
    return index >= segmentCount() && keyOf(index - segmentCount()) == index - segmentCount();
  }

  /** Sets out = H · x. */
  void solve(double[] x, double[] out) {
    inverse.times(1, x, out);
  }

  /** Finds how the slots move as an index that is no key leaves its present state. */
  void column(int index, Column column) {
    int slots = slotCount();
    if (column.values.length < slots + 2) {
      column.values = new double[2 * slots + 2];
      column.entries = new double[2 * slots + 2];
    }
    column.index = index;
    if (slotOf[index] >= 0) {
      inverse.column(slotOf[index], column.values);
      column.pivot = -column.values[slotOf[index]];
      return;
    }
    for (int slot = 0; slot < slots; slot++) {
      column.entries[slot] = entry(index, member[slot]);
    }
    inverse.times(-1, column.entries, column.values);
    column.pivot = entry(index, index) + Vectors.dot(column.entries, column.values, slots);
  }

  boolean hasSlot(int index) {
    return slotOf[index] >= 0;
  }

  /** Changes the state of one index. If it becomes tight, then on the given side. */
  void exchange(Column column, int newSide) {
    boolean enters = enter(column, column);
    inverse.update(column.values, column.pivot);
    finish(column.index, enters, newSide);
  }

  /** Changes two at once, where either alone would leave the matrix singular. */
  void exchange(Column first, int firstSide, Column second, int secondSide) {
    double cross;
    if (hasSlot(second.index)) {
      cross = -first.values[slotOf[second.index]];
    } else {
      cross = Vectors.dot(second.entries, first.values, slotCount());
      cross += hasSlot(first.index) ? 0 : entry(first.index, second.index);
    }
    boolean firstEnters = enter(first, second);
    boolean secondEnters = enter(second, first);
    inverse.update(first.values, second.values, first.pivot, cross, second.pivot);
    finish(first.index, firstEnters, firstSide);
    finish(second.index, secondEnters, secondSide);
  }

  /** Hands a key's role to another tight piece of its group. Returns whether there is one. */
  boolean demoteKey(int index) {
    int offset = segmentCount();
    int group = pieces.group(index - offset);
    int heir = -1;
    for (int piece = group; piece >= 0; piece = pieces.next(piece)) {
      int slot = slotOf[offset + piece];
      if (slot >= 0 && heir < 0) {
        heir = piece;
      } else if (slot >= 0) {
        inverse.combine(slotOf[offset + heir], 1, slot);
      }
    }
    if (heir < 0) {
      return false;
    }
    int slot = slotOf[offset + heir];
    inverse.combine(slot, -2, slot);
    member[slot] = index;
    slotOf[index] = slot;
    slotOf[offset + heir] = -1;
    keyOfGroup[group] = heir;
    return true;
  }

  /** Makes a piece its group's key, in place of one that was the group's only tight piece. */
  void replaceKey(int index) {
    int piece = index - segmentCount();
    side[segmentCount() + keyOf(piece)] = 0;
    side[index] = 1;
    keyOfGroup[pieces.group(piece)] = piece;
  }

  private boolean enter(Column column, Column other) {
    if (hasSlot(column.index)) {
      return false;
    }
    int slot = slotCount();
    reserve(slot);
    inverse.grow();
    member[slot] = column.index;
    slotOf[column.index] = slot;
    other.values[slot] = 0;
    column.values[slot] = 1;
    return true;
  }

  private void finish(int index, boolean entered, int newSide) {
    side[index] = (byte) (side[index] == 0 ? newSide : 0);
    if (!entered) {
      int slot = slotOf[index];
      inverse.remove(slot);
      member[slot] = member[slotCount()];
      if (member[slot] >= 0) {
        slotOf[member[slot]] = slot;
      }
      slotOf[index] = -1;
    }
  }

  /** Returns the entry of the KKT matrix for two members. */
  private double entry(int a, int b) {
    if (isSegment(a) == isSegment(b)) {
      return a == b && isSegment(a) ? segments.curvature()[a] : 0;
    }
    int segment = isSegment(a) ? a : b;
    int equation = isSegment(a) ? b : a;
    if (equation < 0) {
      return segments.island()[segment] == -1 - equation ? 1 : 0;
    }
    int piece = equation - segmentCount();
    return pieces.entry(piece, segment) - pieces.entry(keyOf(piece), segment);
  }

  private void reserve(int slots) {
    int wanted = indexCount() + slots + 2;
    if (side.length < wanted) {
      side = Arrays.copyOf(side, 2 * wanted);
      slotOf = Arrays.copyOf(slotOf, 2 * wanted);
      keyOfGroup = Arrays.copyOf(keyOfGroup, 2 * wanted);
      member = Arrays.copyOf(member, 2 * wanted);
    }
  }
}
