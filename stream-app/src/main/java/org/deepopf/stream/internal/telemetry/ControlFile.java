package org.deepopf.stream.internal.telemetry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvRow;
import org.deepopf.grid.internal.table.CsvTable;
import org.deepopf.grid.internal.table.DecimalMark;
import org.deepopf.grid.internal.table.NameIndex;
import org.deepopf.grid.internal.table.Quantity;
import org.deepopf.grid.internal.table.UnitPlaces;
import org.deepopf.grid.internal.text.TextInput;
import org.deepopf.schemas.TimedControl;
import org.jspecify.annotations.Nullable;

/**
 * Reads controls from a CSV file with a row for each, and for each further term of a constraint. A
 * file needs only the columns that it uses. Any bad row refuses it.
 */
public final class ControlFile {
  private static final String WHAT = "controls";
  private static final int HEAP_BYTES_PER_ROW = 1500;
  private static final List<String> KIND = List.of("kind", "type");
  private static final List<String> ID = List.of("id");
  private static final String FACTOR = "factor";
  private static final Map<String, Quantity> NUMBERS =
      Map.ofEntries(
          Map.entry("limitShare", Quantity.SHARE),
          Map.entry("penalty", Quantity.PRICE),
          Map.entry("maxMw", Quantity.POWER),
          Map.entry("price", Quantity.PRICE),
          Map.entry(FACTOR, Quantity.NUMBER));
  private static final Pattern NOTES =
      Pattern.compile("|unnamed0|index|notes?|comments?|remarks?|reason|description|operator");

  private final CsvTable table;
  private final @Nullable Grid grid;
  private final NameIndex names;
  private final SpanTable spans;
  private final int kindColumn;
  private final int idColumn;
  private final int withdrawColumn;
  private final int branchColumn;
  private final int unitColumn;
  private final Map<String, Integer> numberColumns = new HashMap<>();
  private final Map<Subject, Entry> entries = new LinkedHashMap<>();
  private final Map<String, NavigableMap<Instant, Entry>> constraints = new HashMap<>();
  private int rows;

  private record Subject(ControlKind kind, String id, Instant from, Instant until) {}

  private record Entry(TimedControl control, CsvRow first) {}

  private ControlFile(
      CsvTable table,
      @Nullable Grid grid,
      BiFunction<CsvTable, List<Integer>, SpanTable.Moments> moments,
      @Nullable DecimalMark mark) {
    this.table = table;
    this.grid = grid;
    names = new NameIndex(grid);
    kindColumn = table.column(KIND);
    idColumn = table.column(ID);
    withdrawColumn = table.column(List.of("withdraw"));
    branchColumn = table.column(List.of("branch"));
    unitColumn = table.column(List.of("generator"));
    Map<Integer, Quantity> quantities = new HashMap<>();
    NUMBERS.forEach(
        (name, quantity) -> {
          // A heading such as "Max (kW)" is compared without its unit.
          List<String> keys = List.of(CsvTable.key(name), CsvTable.key(name.replace("Mw", "")));
          int column = table.column(keys, SpanTable::key);
          numberColumns.put(name, column);
          quantities.put(column, quantity);
        });
    spans = new SpanTable(table, quantities, it -> it == kindColumn, moments, mark);
    refuseUnknownColumns();
  }

  /**
   * Returns the controls, in the order of their first rows.
   *
   * @param grid the grid whose names the file may use, if one is known
   * @param moments gives the reader of a table's columns of time
   * @param mark the decimal mark, or null for the one that the file shows
   */
  public static List<TimedControl> read(
      TextInput input,
      @Nullable Grid grid,
      BiFunction<CsvTable, List<Integer>, SpanTable.Moments> moments,
      @Nullable DecimalMark mark) {
    CsvTable table =
        SpanTable.open(input, WHAT, List.of(KIND, ID), "kind,id,validFrom,validUntil,limitShare");
    var reader = new ControlFile(table, grid, moments, mark);
    if (reader.spans.forEachRow(WHAT, reader::add) == 0) {
      throw Messages.inFile(input.name(), "it lists no controls. Add a row for each.");
    }
    return reader.entries.values().stream().map(reader::checked).toList();
  }

  /** Under a misspelt heading, a withdrawal would set the control that it should end. */
  private void refuseUnknownColumns() {
    List<Integer> known = new ArrayList<>(numberColumns.values());
    known.addAll(List.of(kindColumn, idColumn, withdrawColumn, branchColumn, unitColumn));
    known.addAll(spans.timeColumns());
    known.addAll(UnitPlaces.columns(table, known::contains));
    for (int column = 0; column < table.headings().size(); column++) {
      if (!known.contains(column)
          && !NOTES.matcher(CsvTable.key(table.headings().get(column))).matches()) {
        throw table.headingError(
            column,
            "no control has such a column. Head it limitShare, penalty, maxMw, price, branch,"
                + " generator, factor or withdraw, or note if it is only for people.");
      }
    }
  }

  private void add(CsvRow row) {
    spans.checkRoom(row, "rows of " + WHAT, rows++, HEAP_BYTES_PER_ROW);
    ControlKind kind = kind(row);
    var subject = new Subject(kind, id(row, kind), spans.from(row), spans.until(row));
    boolean withdraws = withdraws(row);
    Entry entry = entries.get(subject);
    if (entry == null) {
      entry = new Entry(kind.of(subject.id(), subject.from(), subject.until()), row);
      entry.control().setWithdraw(withdraws);
      entries.put(subject, entry);
      if (kind == ControlKind.CONSTRAINT && !withdraws) {
        refuseOverlap(entry);
      }
    } else if (kind != ControlKind.CONSTRAINT || withdraws != entry.control().getWithdraw()) {
      throw table.rowError(
          row,
          "line %s already %s this control for this span. Remove one."
              .formatted(
                  entry.first().line(), entry.control().getWithdraw() ? "withdraws" : "sets"));
    }
    if (!withdraws) {
      addNumbers(row, entry.control());
      addTerm(row, entry.control());
    }
  }

  /** A term whose time is mistyped would otherwise replace all the others. */
  private void refuseOverlap(Entry entry) {
    TimedControl it = entry.control();
    var byStart = constraints.computeIfAbsent(it.getId(), unused -> new TreeMap<>());
    var earlier = byStart.lowerEntry(it.getValidUntil());
    if (earlier != null
        && earlier.getValue().control().getValidUntil().isAfter(it.getValidFrom())) {
      throw table.rowError(
          entry.first(),
          "line %s gives this constraint another span, which overlaps this one. Give all its terms the same times, and let one span end before the next."
              .formatted(earlier.getValue().first().line()));
    }
    byStart.put(it.getValidFrom(), entry);
  }

  private void addNumbers(CsvRow row, TimedControl control) {
    for (String name : ControlKind.NUMBERS) {
      int column = column(name);
      if (!row.cell(column).isEmpty()) {
        double number = spans.number(row, column);
        if (control.get(name) instanceof Double given && given != number) {
          throw table.cellError(
              row, column, "an earlier row of this constraint has another number. Correct one.");
        }
        control.put(name, number);
      }
    }
  }

  private void addTerm(CsvRow row, TimedControl control) {
    boolean ofBranch = !row.cell(branchColumn).isEmpty();
    boolean ofUnit = !row.cell(unitColumn).isEmpty();
    boolean hasFactor = !row.cell(column(FACTOR)).isEmpty();
    if (!ofBranch && !ofUnit && !hasFactor) {
      return;
    }
    if (ofBranch == ofUnit || !hasFactor) {
      throw table.rowError(
          row,
          "a term of a constraint is one branch or one generator, with its factor. Give each term"
              + " a row, and name other controls' equipment under id.");
    }
    double factor = spans.number(row, column(FACTOR));
    if (ofBranch) {
      int branch = rowIn(row, branchColumn, GridNames.Kind.BRANCH);
      refuseReversed(row, branch);
      control.getBranches().add(branch);
      control.getBranchFactors().add(factor);
    } else {
      control.getGenerators().add(rowIn(row, unitColumn, GridNames.Kind.GENERATOR));
      control.getGeneratorFactors().add(factor);
    }
  }

  /** A branch answers to its buses in either order, and its flow counts in only one. */
  private void refuseReversed(CsvRow row, int branch) {
    if (grid == null || branch > grid.branches().size()) {
      return;
    }
    Branch it = grid.branches().get(branch - 1);
    if (NameIndex.key(row.cell(branchColumn)).startsWith(it.toBus() + " " + it.fromBus() + " ")) {
      throw table.cellError(
          row,
          branchColumn,
          "the case counts this flow from bus %s to %s. Write the buses in that order, and give the factor its sign for that direction."
              .formatted(it.fromBus(), it.toBus()));
    }
  }

  private TimedControl checked(Entry entry) {
    try {
      ControlRules.checkForAnyGrid(Control.of(entry.control()));
      return entry.control();
    } catch (InputException e) {
      throw table.rowError(entry.first(), String.valueOf(e.getMessage()));
    }
  }

  private ControlKind kind(CsvRow row) {
    String given = row.cell(kindColumn);
    return ControlKind.named(given)
        .orElseThrow(
            () ->
                table.cellError(
                    row,
                    kindColumn,
                    "%s is no kind of control. Write %s."
                        .formatted(Messages.quote(given), ControlKind.CHOICES)));
  }

  private String id(CsvRow row, ControlKind kind) {
    GridNames.Kind equipment = kind.rows();
    if (equipment != null) {
      return Integer.toString(rowIn(row, idColumn, equipment));
    }
    if (row.cell(idColumn).isEmpty()) {
      throw table.cellError(
          row,
          idColumn,
          "the cell is empty. Write the contingency's label or the constraint's name.");
    }
    return row.cell(idColumn);
  }

  private int rowIn(CsvRow row, int column, GridNames.Kind equipment) {
    return names.require(equipment, row.cell(column), it -> table.cellError(row, column, it));
  }

  private boolean withdraws(CsvRow row) {
    String cell = row.cell(withdrawColumn);
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "yes", "y", "true", "1", "x" -> true;
      case "", "no", "n", "false", "0" -> false;
      default ->
          throw table.cellError(
              row,
              withdrawColumn,
              Messages.quote(cell) + " does not say whether to withdraw. Write yes, or nothing.");
    };
  }

  private int column(String number) {
    return Objects.requireNonNull(numberColumns.get(number));
  }
}
