package org.deepopf.series.internal.tables;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.InputException;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.text.BadRowException;
import org.deepopf.grid.internal.text.CsvNumbers;
import org.deepopf.grid.internal.text.CsvRow;
import org.deepopf.grid.internal.text.CsvTable;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.grid.internal.text.NameIndex;
import org.deepopf.series.internal.times.RowTimes;
import org.deepopf.series.internal.times.Stamp;
import org.jspecify.annotations.Nullable;

/** Reads the cells that wide and long tables have in common. */
final class SeriesCells {
  private static final Pattern ZERO_DECIMALS = Pattern.compile("[.,]0++$");
  private static final List<List<Integer>> NO_SWITCHING =
      Collections.nCopies(Sample.SWITCHING.size(), List.of());

  final CsvTable table;
  final SeriesColumns columns;
  final RowTimes times;
  final Subjects about;
  final TableFormat format;
  final Consumer<String> notes;

  private final NameIndex equipment;
  private final CsvNumbers numbers;
  private final boolean switches;

  /** By column, where the headings, the row below them or the title give one. */
  private final @Nullable PowerUnit[] units;

  SeriesCells(
      CsvTable table,
      Subjects about,
      NameIndex equipment,
      TableFormat format,
      Consumer<String> notes) {
    this.table = table;
    this.about = about;
    this.equipment = equipment;
    this.format = format;
    this.notes = notes;
    CsvRow unitRow = isRowOfUnits(table.peek()) ? table.next() : null;
    columns = new SeriesColumns(table, about, format, notes);
    times = columns.times;
    switches = IntStream.of(columns.switching).anyMatch(it -> it >= 0);
    numbers =
        new CsvNumbers(
            table,
            IntStream.concat(IntStream.of(columns.values), IntStream.of(columns.upTo)).toArray(),
            format.decimalMark(),
            "--decimal-mark");
    units = new PowerUnit[table.headings().size()];
    PowerUnit inTitle = PowerUnit.inTitles(table.titles());
    for (int column : columns.values) {
      PowerUnit below = unitRow == null ? null : unitIn(unitRow, column);
      units[column] =
          Stream.of(PowerUnit.inHeading(table.headings().get(column)), below, inTitle)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(null);
    }
    if (unitRow != null
        && unitRow.cell(times.column()).matches("\\W?(?!UTC|GMT)[A-Z]{1,3}T(/[A-Z]++)?\\W?")) {
      throw new InputException(
          table.place(unitRow, times.column())
              + ": move the time zone into the heading, as in \"time (CET)\".");
    }
  }

  private static boolean isRowOfUnits(@Nullable CsvRow row) {
    return row != null
        && row.fault() == null
        && row.cells().stream().allMatch(cell -> cell.chars().noneMatch(Character::isDigit))
        && (row.cells().stream()
                .anyMatch(it -> PowerUnit.of(it) != null || CsvTable.key(it).equals("pu"))
            || row.cells().stream().skip(1).allMatch(it -> CsvTable.key(it).isEmpty()));
  }

  private @Nullable PowerUnit unitIn(CsvRow row, int column) {
    PowerUnit unit = PowerUnit.of(row.cell(column));
    if (unit == null && !CsvTable.key(row.cell(column)).isEmpty() && isPower()) {
      throw table.cellError(
          row,
          column,
          Messages.quote(row.cell(column))
              + " is not a unit of power. Give W, kW, MW or GW, or such energy in an interval as"
              + " MWh.");
    }
    return unit;
  }

  private boolean isPower() {
    return about.measure() == Subjects.Measure.LOAD || about.measure() == Subjects.Measure.POWER;
  }

  /**
   * Throws for a row that does not fit the header. A value under no heading makes the file
   * unusable.
   */
  void check(CsvRow row) {
    table.checkComplete(row);
    for (int column : columns.blank) {
      if (!row.cell(column).isEmpty()) {
        throw columns.unknown(column);
      }
    }
  }

  /** Returns a cell's megawatts, price or flag. */
  double value(CsvRow row, int column) {
    if (about.measure() == Subjects.Measure.FLAG) {
      return flag(row, column);
    }
    double value = numbers.number(row, column);
    PowerUnit unit = units[column];
    if (columns.unit >= 0 && isPower()) {
      PowerUnit own = unitIn(row, columns.unit);
      if (own == null
          ? unit == null
          : unit != null
              && !unit.equals(own)
              && !table.headings().get(column).equalsIgnoreCase("mw")) {
        throw table.cellError(
            row, columns.unit, "the unit is missing, or is not that of the heading. Correct it.");
      }
      unit = own == null ? unit : own;
    }
    return unit == null || unit.equals(PowerUnit.MW) || !isPower()
        ? value
        : unit.toMw(value, times::length);
  }

  /**
   * Returns the output at which a row's block ends. With no such column, the one block has no end.
   */
  double upToMw(CsvRow row) {
    return columns.upTo < 0 ? 1 : numbers.number(row, columns.upTo);
  }

  private double flag(CsvRow row, int column) {
    return switch (ZERO_DECIMALS
        .matcher(row.cell(column).toLowerCase(Locale.ROOT))
        .replaceFirst("")) {
      case "1", "true", "on", "y", "yes" -> 1;
      case "0", "-0", "false", "off", "n", "no" -> 0;
      default ->
          throw table.cellError(
              row,
              column,
              Messages.quote(row.cell(column))
                  + " does not say whether the unit runs. Write 1 or 0.");
    };
  }

  /** Returns the rows of the case that a row lists in each of {@link Sample#SWITCHING}. */
  List<List<Integer>> switching(CsvRow row) {
    if (!switches) {
      return NO_SWITCHING;
    }
    var lists = new ArrayList<List<Integer>>();
    for (int column : columns.switching) {
      lists.add(
          equipment.rows(
              lists.size() % 2 == 0 ? GridNames.Kind.BRANCH : GridNames.Kind.GENERATOR,
              table,
              row,
              column));
    }
    return lists;
  }

  String id(CsvRow row) {
    return row.cell(columns.snapshotId).isEmpty()
        ? times.stepId(row)
        : row.cell(columns.snapshotId);
  }

  String gridId(CsvRow row) {
    return row.cell(columns.gridId);
  }

  /** Returns a row's stamp, or null if it has none that can be read. */
  @Nullable Stamp stampOrNull(CsvRow row) {
    try {
      return times.stamp(row);
    } catch (BadRowException e) {
      return null;
    }
  }
}
