package org.deepopf.grid.internal.matpower;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.grid.internal.text.TextInput;
import org.jspecify.annotations.Nullable;

/**
 * The outages in a MATPOWER change table, whose columns are label, probability, table, row, column,
 * kind of change and new value. An outage sets the status of one branch or generator to 0.
 */
public final class ChangeTable {
  private static final int LABEL = 1;
  private static final int TABLE = 3;
  private static final int ROW = 4;
  private static final int COLUMN = 5;
  private static final int CHANGE = 6;
  private static final int VALUE = 7;
  private static final double CT_TGEN = 2;
  private static final double CT_TBRCH = 3;
  private static final double GEN_STATUS = 8;
  private static final double BR_STATUS = 11;
  private static final double CT_REP = 1;
  private static final double CT_REL = 2;

  private static final Pattern MATLAB =
      Pattern.compile("\\s*+(?:%|function\\s|define_constants|\\w++\\s*+=\\s*+\\[)");

  private ChangeTable() {}

  /**
   * One row of the table.
   *
   * @param generator whether the row that trips is a generator's, and not a branch's
   * @param fault why this is not an outage, if it is not
   */
  public record Change(
      String label, String place, boolean generator, int row, @Nullable String fault) {}

  /** Returns the table's rows. */
  public static List<Change> read(TextInput input) {
    return rows(input).stream().map(ChangeTable::change).toList();
  }

  /** Returns whether a file starts as MATLAB text does. */
  public static boolean isOne(TextInput input) {
    return input.name().matches("(?s).*\\.m(\\.gz)?")
        || MATLAB.matcher(Objects.requireNonNullElse(input.peekLine(0), "")).lookingAt();
  }

  /** A row of the table as it is written, whatever it changes. */
  public record Edit(
      long line,
      double label,
      double table,
      double row,
      double column,
      double kind,
      double value) {}

  /** Returns the table's rows, whatever they change. */
  public static List<Edit> edits(TextInput input) {
    return rows(input).stream()
        .map(
            it ->
                new Edit(
                    it.line(),
                    it.finite(LABEL, "CT_LABEL"),
                    it.raw(TABLE),
                    it.raw(ROW),
                    it.raw(COLUMN),
                    it.raw(CHANGE),
                    it.raw(VALUE)))
        .toList();
  }

  private static List<TableRow> rows(TextInput input) {
    MatlabVariables file = MatlabFile.read(input);
    List<String> names = file.outputs().isEmpty() ? List.copyOf(file.names()) : file.outputs();
    Matrix matrix = file.matrix(names.size() == 1 ? names.get(0) : "chgtab");
    if (matrix == null) {
      throw Messages.inFile(
          input.name(), "there is no change table. Assign one: chgtab = [ ... ];");
    }
    return TableRow.of(input.name(), matrix, "change", VALUE);
  }

  /** Tells the place of each row of numbers in the file, and keeps none. */
  public static void forEachPlace(TextInput input, Consumer<String> action) {
    MatlabFile.read(
        input,
        row -> {
          action.accept(input.name() + ", line " + row.line());
          return false;
        });
  }

  private static Change change(TableRow row) {
    boolean generator = row.raw(TABLE) == CT_TGEN && row.raw(COLUMN) == GEN_STATUS;
    boolean branch = row.raw(TABLE) == CT_TBRCH && row.raw(COLUMN) == BR_STATUS;
    boolean toZero =
        row.raw(VALUE) == 0 && (row.raw(CHANGE) == CT_REP || row.raw(CHANGE) == CT_REL);
    int tripped = (int) row.raw(ROW);
    String fault = null;
    if (!(generator || branch) || !toZero) {
      fault = "this is not an outage. Only setting BR_STATUS or GEN_STATUS to 0 is.";
    } else if (tripped == 0 || tripped != row.raw(ROW)) {
      fault = "it does not name one row, from 1. List each outage.";
    }
    return new Change(
        "contingency " + Messages.number(row.finite(LABEL, "CT_LABEL")),
        row.file() + ", line " + row.line(),
        generator,
        tripped,
        fault);
  }
}
