package org.deepopf.series.internal.loads;

import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.matpower.ChangeTable;
import org.deepopf.grid.internal.matpower.ChangeTable.Edit;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.grid.internal.text.NameIndex;
import org.deepopf.grid.internal.text.TextInput;
import org.jspecify.annotations.Nullable;

/**
 * A MATPOWER change table as snapshots: the case, with the changes of one label. Label 1 is the
 * first step.
 */
final class ScenarioRows implements RowReader {
  private static final int SEARCHED_LINES = 200;
  private static final Pattern MATRIX = Pattern.compile("\\s*+\\w++\\s*+=\\s*+\\[");
  private static final int BUS_TABLE = 1;
  private static final int GEN_TABLE = 2;
  private static final int BRANCH_TABLE = 3;
  private static final int LOAD_TABLE = 7;
  private static final int AREA_LOAD_TABLE = 8;
  private static final int PD = 3;
  private static final int GEN_STATUS = 8;
  private static final int PMAX = 9;
  private static final int PMIN = 10;
  private static final int RATE_A = 6;
  private static final int BR_STATUS = 11;
  private static final Set<Double> ALL_LOADS = Set.of(1.0, 4.0);
  private static final Set<Double> FIXED_LOADS = Set.of(2.0, 5.0);

  private final String file;
  private final LoadFormat format;
  private final Grid grid;
  private final RegionLoads regions;
  private final boolean hasDispatchableLoads;
  private final Iterator<List<Edit>> labels;

  ScenarioRows(TextInput input, LoadFormat format) {
    this.file = input.name();
    this.format = format;
    grid = format.grid(file + ": MATPOWER's scenarios");
    regions =
        new RegionLoads(
            grid,
            NameIndex.NONE,
            Objects.requireNonNullElse(format.regions(), LoadFormat.Region.AREA));
    hasDispatchableLoads =
        grid.generators().stream()
            .anyMatch(it -> it.inService() && it.minMw() < 0 && it.maxMw() == 0);
    List<Edit> edits = ChangeTable.edits(input);
    for (Edit edit : edits) {
      if (edit.table() == AREA_LOAD_TABLE
          && edit.row() != 0
          && regions.busesOf((int) edit.row()) == null) {
        throw Messages.atLine(
            file,
            edit.line(),
            "the case has no %s %s. If the table means its %s."
                .formatted(
                    regions.noun(),
                    Messages.number(edit.row()),
                    regions.noun().equals("area")
                        ? "zones, give --loads-by zone"
                        : "areas, give --loads-by area"));
      }
    }
    labels =
        edits.stream()
            .collect(Collectors.groupingBy(Edit::label, TreeMap::new, Collectors.toList()))
            .values()
            .iterator();
  }

  /** A table's title may start with a percent sign too, so the start of a matrix must follow. */
  static boolean isOne(TextInput input) {
    return ChangeTable.isOne(input)
        && input.peekLines(SEARCHED_LINES).anyMatch(it -> MATRIX.matcher(it).lookingAt());
  }

  @Override
  public @Nullable LoadRow next(long position) {
    if (!labels.hasNext()) {
      return null;
    }
    List<Edit> edits = labels.next();
    double label = edits.get(0).label();
    String id = Messages.number(label);
    Instant time =
        label == (int) label && label >= 0
            ? format.table().times().timeOfStep((int) label - 1)
            : null;
    var scenario = new Scenario();
    for (Edit edit : edits) {
      if (time == null
          || !Double.isFinite(edit.value())
          || !List.of(1.0, 2.0, 3.0).contains(edit.kind())
          || !scenario.apply(edit)) {
        return new LoadRow.Rejected(
            "%s, line %d: this change cannot be made. A scenario has a whole number as its label, and may change fixed loads, or one row's status, PMIN, PMAX or RATE_A."
                .formatted(file, edit.line()),
            id,
            time);
      }
    }
    return new LoadRow.Read(
        id,
        Objects.requireNonNull(time),
        null,
        scenario.snapshot(),
        file + ", line " + edits.get(0).line());
  }

  /** The case, as far as one label has changed it. */
  private final class Scenario {
    private final Map<Integer, Double> loadMw = new LinkedHashMap<>();
    private final Map<Integer, Boolean> units = new TreeMap<>();
    private final Map<Integer, Boolean> branches = new TreeMap<>();
    private final Map<Integer, GeneratorLimit> limits = new TreeMap<>();
    private final Map<Integer, Double> ratingMw = new TreeMap<>();

    Scenario() {
      grid.buses().stream()
          .filter(it -> it.inService() && it.loadMw() != 0)
          .forEach(it -> loadMw.put(it.number(), it.loadMw()));
    }

    /** Returns whether a snapshot can hold the change. */
    boolean apply(Edit edit) {
      int row = edit.row() == (int) edit.row() ? (int) edit.row() : -1;
      boolean ofLoads =
          FIXED_LOADS.contains(edit.column())
              || (ALL_LOADS.contains(edit.column()) && !hasDispatchableLoads);
      if (edit.table() == AREA_LOAD_TABLE && ofLoads && row >= 0) {
        return scale(row == 0 ? grid.buses() : Objects.requireNonNull(regions.busesOf(row)), edit);
      }
      if (((edit.table() == LOAD_TABLE && ofLoads)
              || (edit.table() == BUS_TABLE && edit.column() == PD))
          && row >= 0
          && row <= grid.buses().size()) {
        List<Bus> buses = row == 0 ? grid.buses() : List.of(grid.buses().get(row - 1));
        if (row == 0 && edit.table() == LOAD_TABLE) {
          return scale(buses, edit);
        }
        buses.forEach(
            it -> loadMw.put(it.number(), changed(loadMw.getOrDefault(it.number(), 0.0), edit)));
        return true;
      }
      return row >= 1 && applyToRow(row, edit);
    }

    private boolean applyToRow(int row, Edit edit) {
      return edit.table() == GEN_TABLE
          ? row <= grid.generators().size() && applyToUnit(row, edit)
          : edit.table() == BRANCH_TABLE
              && row <= grid.branches().size()
              && applyToBranch(row, edit);
    }

    private boolean scale(List<Bus> buses, Edit edit) {
      double totalMw =
          buses.stream().mapToDouble(it -> loadMw.getOrDefault(it.number(), 0.0)).sum();
      double factor = totalMw == 0 ? 1 : changed(totalMw, edit) / totalMw;
      buses.forEach(it -> loadMw.computeIfPresent(it.number(), (bus, mw) -> mw * factor));
      return totalMw != 0 || changed(0, edit) == 0;
    }

    private boolean applyToUnit(int row, Edit edit) {
      Generator unit = grid.generators().get(row - 1);
      GeneratorLimit range =
          limits.getOrDefault(row, new GeneratorLimit(row, unit.minMw(), unit.maxMw()));
      if (edit.column() == GEN_STATUS) {
        units.put(row, changed(units.getOrDefault(row, unit.inService()) ? 1 : 0, edit) > 0);
      } else if (edit.column() == PMAX) {
        limits.put(row, new GeneratorLimit(row, range.minMw(), changed(range.maxMw(), edit)));
      } else if (edit.column() == PMIN) {
        limits.put(row, new GeneratorLimit(row, changed(range.minMw(), edit), range.maxMw()));
      } else {
        return false;
      }
      return true;
    }

    private boolean applyToBranch(int row, Edit edit) {
      Branch branch = grid.branches().get(row - 1);
      if (edit.column() == BR_STATUS) {
        branches.put(
            row, changed(branches.getOrDefault(row, branch.inService()) ? 1 : 0, edit) != 0);
      } else if (edit.column() == RATE_A) {
        ratingMw.put(row, changed(ratingMw.getOrDefault(row, branch.ratingMw()), edit));
      }
      return edit.column() == BR_STATUS || edit.column() == RATE_A;
    }

    Snapshot snapshot() {
      return LoadSubjects.snapshotOf(loadMw)
          .withGeneratorsIn(rows(units, true))
          .withGeneratorsOut(rows(units, false))
          .withBranchesIn(rows(branches, true))
          .withBranchesOut(rows(branches, false))
          .withGeneratorLimits(List.copyOf(limits.values()))
          .withBranchRatings(
              ratingMw.entrySet().stream()
                  .map(it -> new BranchRating(it.getKey(), it.getValue(), null))
                  .toList());
    }
  }

  /** A change replaces a value, multiplies it or adds to it. */
  private static double changed(double value, Edit edit) {
    return edit.kind() == 1
        ? edit.value()
        : edit.kind() == 2 ? value * edit.value() : value + edit.value();
  }

  private static List<Integer> rows(Map<Integer, Boolean> inService, boolean wanted) {
    return inService.entrySet().stream()
        .filter(it -> it.getValue() == wanted)
        .map(Map.Entry::getKey)
        .toList();
  }
}
