package org.deepopf.series.internal.loads;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.internal.text.Messages;

/** A load file in memory: the rows that fit a grid, and how many do not. */
public record RecordedLoads(List<LoadRow.Read> rows, long rejected) {
  private static final long MAX_LOADS = 50_000_000;
  private static final int MAX_ROWS = 1_000_000;

  /**
   * Reads a file to its end.
   *
   * @param check throws an InputException for a snapshot that does not fit the grid
   * @param notes told why each bad row is left out
   */
  public static RecordedLoads read(
      LoadFile file, String gridId, Consumer<Snapshot> check, Consumer<String> notes) {
    List<LoadRow.Read> rows = new ArrayList<>();
    long rejected = 0;
    long loads = 0;
    for (LoadRow row : file) {
      try {
        rows.add(accepted(row, gridId, check));
        loads += size(rows.get(rows.size() - 1).snapshot());
      } catch (InputException e) {
        rejected++;
        notes.accept("Left out: " + e.getMessage());
      }
      if (loads > MAX_LOADS || rows.size() > MAX_ROWS) {
        throw new InputException(
            "The load file holds more than a million snapshots or 50 million loads, with offers,"
                + " outputs and ratings counted by their size. Give a shorter period, or fewer"
                + " snapshots of it.");
      }
    }
    if (rows.isEmpty()) {
      throw new InputException("The load file holds no snapshot that this grid can use.");
    }
    return new RecordedLoads(rows, rejected);
  }

  private static LoadRow.Read accepted(LoadRow row, String gridId, Consumer<Snapshot> check) {
    if (!(row instanceof LoadRow.Read read)) {
      throw new InputException(((LoadRow.Rejected) row).reason());
    }
    String named = read.gridId();
    if (named != null && !named.equals(gridId)) {
      throw new InputException(
          "%s: the snapshot is for the grid %s, not %s."
              .formatted(read.place(), Messages.quote(named), Messages.quote(gridId)));
    }
    try {
      check.accept(read.snapshot());
    } catch (InputException e) {
      throw new InputException(Reasons.of(read, e), e);
    }
    return read;
  }

  /** Returns the memory that a snapshot's market takes, in bytes. */
  public static long marketBytes(Snapshot snapshot) {
    long bytes = 60L * (snapshot.generatorOutputs().size() + snapshot.branchRatings().size());
    for (GeneratorOffer offer : snapshot.generatorOffers()) {
      bytes += 60 + 16L * offer.price().length;
    }
    return bytes;
  }

  /** Returns a snapshot's size in loads, each of which takes 12 bytes. */
  private static long size(Snapshot snapshot) {
    return snapshot.loadMw().length + marketBytes(snapshot) / 12;
  }

  /** Returns the snapshots, in the order of the file. */
  public List<Snapshot> snapshots() {
    return rows.stream().map(LoadRow.Read::snapshot).toList();
  }
}
