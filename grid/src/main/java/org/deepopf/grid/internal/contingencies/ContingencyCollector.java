package org.deepopf.grid.internal.contingencies;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.LeftOut;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a file's outages into contingencies by label. One unusable part spoils its whole
 * contingency, since the rest of it would be a milder event than the one meant.
 */
final class ContingencyCollector {
  static final int MAX_OUTAGES = 1_000_000;

  private final Grid grid;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private int outages;

  /** What can trip. */
  enum Kind {
    BRANCH,
    GENERATOR
  }

  private static final class Entry {
    private final String place;
    private final Set<Integer> branches = new TreeSet<>();
    private final Set<Integer> generators = new TreeSet<>();
    private @Nullable String fault;

    Entry(String place) {
      this.place = place;
    }
  }

  /** Starts an empty list for a grid. */
  ContingencyCollector(Grid grid) {
    this.grid = grid;
  }

  /** Adds the outage of a row, which the file lists at the given place. */
  void add(String label, String place, Kind kind, int row) {
    Entry entry = entry(label, place);
    boolean branch = kind == Kind.BRANCH;
    int rows = branch ? grid.branches().size() : grid.generators().size();
    if (row < 1 || row > rows) {
      spoil(
          label,
          place,
          "%s: there is no %s %d; the case has rows 1 to %d."
              .formatted(place, branch ? "branch" : "generator", row, rows));
    } else if (branch && grid.branches().get(row - 1).inService()) {
      entry.branches.add(row);
    } else if (!branch && grid.generators().get(row - 1).inService()) {
      entry.generators.add(row);
    }
  }

  /** Marks a contingency as unusable, for a reason that names the place. */
  void spoil(String label, String place, String reason) {
    Entry entry = entry(label, place);
    entry.fault = entry.fault == null ? reason : entry.fault;
  }

  ContingencyList list() {
    var contingencies = new ArrayList<Contingency>();
    var unusable = new ArrayList<LeftOut>();
    Set<List<Set<Integer>>> seen = new HashSet<>();
    entries.forEach(
        (label, entry) -> {
          String fault = entry.fault;
          if (fault == null && entry.branches.isEmpty() && entry.generators.isEmpty()) {
            fault = entry.place + ": all that it trips is out of service already.";
          } else if (fault == null && !seen.add(List.of(entry.branches, entry.generators))) {
            fault = entry.place + ": an earlier entry trips the same equipment.";
          }
          if (fault == null) {
            contingencies.add(
                new Contingency(label, List.copyOf(entry.branches), List.copyOf(entry.generators)));
          } else {
            unusable.add(new LeftOut(label, fault));
          }
        });
    return new ContingencyList(contingencies, unusable);
  }

  private Entry entry(String label, String place) {
    if (++outages > MAX_OUTAGES) {
      throw new InputException(
          place + ": the file lists more than the limit of " + MAX_OUTAGES + " outages.");
    }
    return entries.computeIfAbsent(label, unused -> new Entry(place));
  }
}
