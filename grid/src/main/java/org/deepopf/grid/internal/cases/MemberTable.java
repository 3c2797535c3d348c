package org.deepopf.grid.internal.cases;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvNumbers;
import org.deepopf.grid.internal.table.CsvQuantities;
import org.deepopf.grid.internal.table.CsvRow;
import org.deepopf.grid.internal.table.CsvTable;
import org.deepopf.grid.internal.table.NameIndex;
import org.deepopf.grid.internal.table.Quantity;
import org.deepopf.grid.internal.table.UnitPhrases;
import org.deepopf.grid.internal.table.UnitPlaces;
import org.deepopf.grid.internal.text.TextInput;
import org.jspecify.annotations.Nullable;

/**
 * A long table with a row for each member of a numbered group, such as each branch of an interface.
 * A figure of the group may stand in any of its rows, and those that give it must agree.
 */
final class MemberTable {
  private static final int MAX_ROWS = 250_000;
  private static final double LARGEST = 1e12;

  /** Headings of columns that are there for people. */
  private static final Pattern REMARK =
      Pattern.compile("|.*name|label|description|comments?|notes?|remarks?");

  private final CsvTable table;
  private final NameIndex names;
  private final Map<Column, Integer> columns = new HashMap<>();
  private final Map<Column, Map<Integer, Double>> figures = new HashMap<>();
  private final CsvQuantities numbers;

  /**
   * A column of a table.
   *
   * @param quantity null for a column of text
   * @param otherKeys its other headings, as they are compared
   */
  record Column(
      String heading, boolean required, @Nullable Quantity quantity, List<String> otherKeys) {
    /** A heading may give its unit apart, as "max (kW)" does. */
    List<String> keys() {
      return Stream.concat(
              Stream.of(CsvTable.key(heading), CsvTable.key(heading.replace("Mw", ""))),
              otherKeys.stream())
          .toList();
    }

    boolean isIn(List<String> cells) {
      return cells.stream().map(UnitPhrases::key).anyMatch(keys()::contains);
    }
  }

  /**
   * Reads up to the first row.
   *
   * @param ignored told of the columns that are not read
   */
  MemberTable(TextInput input, Grid grid, List<Column> wanted, Consumer<String> ignored) {
    String header = wanted.stream().map(Column::heading).collect(Collectors.joining(","));
    table =
        CsvTable.open(
            input, cells -> wanted.stream().filter(it -> it.isIn(cells)).count() > 1, header);
    names = new NameIndex(grid);
    Map<Integer, Quantity> quantities = new HashMap<>();
    for (Column column : wanted) {
      int at = table.column(column.keys(), UnitPhrases::key);
      if (at < 0 && column.required()) {
        throw table.headerError(
            "there is no column %s. Add it, as in %s".formatted(column.heading(), header));
      }
      columns.put(column, at);
      if (column.quantity() != null) {
        quantities.put(at, column.quantity());
      }
    }
    UnitPlaces places = UnitPlaces.of(table, columns::containsValue);
    checkOtherColumns(
        places, wanted.stream().filter(it -> at(it) < 0).map(Column::heading).toList(), ignored);
    numbers = new CsvQuantities(table, quantities, places, null, null);
  }

  /** Beside a column that is left out, one that is not known may be that one, misspelt. */
  private void checkOtherColumns(UnitPlaces places, List<String> absent, Consumer<String> ignored) {
    var others = new ArrayList<String>();
    for (int at = 0; at < table.headings().size(); at++) {
      String heading = table.headings().get(at);
      if (columns.containsValue(at)
          || places.columns().contains(at)
          || REMARK.matcher(CsvTable.key(heading)).matches()) {
        continue;
      }
      if (!absent.isEmpty()) {
        throw table.headingError(
            at,
            "this column is not known. Head it %s, or remove it."
                .formatted(String.join(" or ", absent)));
      }
      others.add(Messages.quote(heading));
    }
    if (!others.isEmpty()) {
      ignored.accept(
          "these columns of %s: %s".formatted(table.input().name(), Messages.list(others)));
    }
  }

  /** Hands over each row. There must be one. */
  void forEachRow(Consumer<CsvRow> reader) {
    int rows = 0;
    for (CsvRow row = table.next(); row != null; row = table.next()) {
      table.checkComplete(row);
      if (++rows > MAX_ROWS) {
        throw table.rowError(row, "the table may have at most " + MAX_ROWS + " rows.");
      }
      reader.accept(row);
    }
    if (rows == 0) {
      throw error("it has no rows. Add them below the header.");
    }
  }

  String cell(CsvRow row, Column column) {
    return row.cell(at(column));
  }

  /** Returns the number of a row's group. */
  int group(CsvRow row, Column column) {
    int number = CsvNumbers.whole(cell(row, column));
    if (number < 1) {
      throw error(
          row,
          column,
          "%s is not a number from 1. Give each row the number by which snapshots and results call its %s."
              .formatted(Messages.quote(cell(row, column)), column.heading()));
    }
    return number;
  }

  /** Returns the row of the case that a text in a column is or names, among so many. */
  int member(CsvRow row, Column column, String text, GridNames.Kind kind, int count) {
    int member = names.require(kind, text, it -> error(row, column, it));
    if (member > count) {
      throw error(
          row,
          column,
          "there is no %s %d; the case has rows 1 to %d."
              .formatted(column.heading(), member, count));
    }
    return member;
  }

  /**
   * Keeps a cell's number as a figure of the group or member with some number, unless it is empty.
   */
  void keep(CsvRow row, Column column, Column owner, int number, double least) {
    if (cell(row, column).isEmpty()) {
      return;
    }
    double value = numbers.number(row, at(column));
    if (value < least || Math.abs(value) > LARGEST) {
      throw error(
          row, column, "give a number from %s to 1e12.".formatted(least == 0 ? "0" : "-1e12"));
    }
    Double earlier = figures.computeIfAbsent(column, unused -> new HashMap<>()).put(number, value);
    if (earlier != null && earlier != value) {
      throw error(
          row,
          column,
          "an earlier row gives %s %d a %s of %s. Give the same, or leave the cell empty."
              .formatted(owner.heading(), number, column.heading(), Messages.number(earlier)));
    }
  }

  /** Returns a figure that was kept, or else another. */
  double figure(Column column, int number, double otherwise) {
    return figures.getOrDefault(column, Map.of()).getOrDefault(number, otherwise);
  }

  /** Returns a figure that some row must have given. */
  double figure(Column column, Column owner, int number) {
    double value = figure(column, number, Double.NaN);
    if (Double.isNaN(value)) {
      throw error(
          "%s %d has no %s. Give it in one of its rows, or 0 for none."
              .formatted(owner.heading(), number, column.heading()));
    }
    return value;
  }

  InputException error(CsvRow row, Column column, String problem) {
    return table.cellError(row, at(column), problem);
  }

  InputException error(String problem) {
    return Messages.inFile(table.input().name(), problem);
  }

  private int at(Column column) {
    return columns.getOrDefault(column, -1);
  }
}
