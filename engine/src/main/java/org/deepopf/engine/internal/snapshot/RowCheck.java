package org.deepopf.engine.internal.snapshot;

import java.util.BitSet;
import org.deepopf.engine.InputException;
import org.jspecify.annotations.Nullable;

/** Checks the rows that one field of a snapshot names. */
final class RowCheck {

  private final String field;
  private final String noun;
  private final int rows;
  private final BitSet seen = new BitSet();

  RowCheck(String field, String noun, int rows) {
    this.field = field;
    this.noun = noun;
    this.rows = rows;
  }

  /** Returns the position of a row that the case has. */
  int position(int row) {
    if (row < 1 || row > rows) {
      throw new InputException(
          "%s names row %d, but the case has rows 1 to %d. Correct it, or check the grid id."
              .formatted(field, row, rows));
    }
    return row - 1;
  }

  /** Returns the position of a row that the case has, and that has not come before. */
  int once(int row, String entry) {
    int position = position(row);
    if (seen.get(position)) {
      throw new InputException(
          "%s lists %s %d twice. Give it one %s.".formatted(field, noun, row, entry));
    }
    seen.set(position);
    return position;
  }

  /** Throws if a fault has been found in a row's entry. */
  void refuse(int row, @Nullable String fault) {
    if (fault != null) {
      throw new InputException("%s gives %s %d %s".formatted(field, noun, row, fault));
    }
  }

  /** Returns the error for a row that is given something unusable. */
  InputException fault(int row, String given, String remedy) {
    return new InputException("%s gives %s %d %s. %s".formatted(field, noun, row, given, remedy));
  }
}
