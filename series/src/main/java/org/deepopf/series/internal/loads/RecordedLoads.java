package org.deepopf.series.internal.loads;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.InputException;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.series.internal.fields.StandingRows;

/**
 * A load file in memory: the rows that fit a grid and stand for their times, and how many do not
 * fit.
 */
public record RecordedLoads(List<LoadRow.Read> rows, long rejected) {
  private static final long MAX_BYTES = 12 * 50_000_000L;
  private static final int MAX_ROWS = 1_000_000;

  private record Numbered(int number, LoadRow.Read row) {}

  /**
   * Reads a file to its end.
   *
   * @param check returns what is kept of a snapshot, or throws an InputException if it does not fit
   *     the grid
   * @param notes told why each bad row is left out
   */
  public static RecordedLoads read(
      Iterable<LoadRow> file,
      String gridId,
      UnaryOperator<Snapshot> check,
      Consumer<String> notes) {
    return read(file, gridId, check, notes, false);
  }

  /** Does the same, but keeps an even part of a history that is too large, and says so. */
  public static RecordedLoads thinned(
      Iterable<LoadRow> history,
      String gridId,
      UnaryOperator<Snapshot> check,
      Consumer<String> notes) {
    return read(history, gridId, check, notes, true);
  }

  private static RecordedLoads read(
      Iterable<LoadRow> file,
      String gridId,
      UnaryOperator<Snapshot> check,
      Consumer<String> notes,
      boolean thin) {
    EvenPart<Numbered> part = new EvenPart<>(it -> bytes(it.row().snapshot()), MAX_BYTES, MAX_ROWS);
    var rivals = new StandingRows();
    var times = new LongSummaryStatistics();
    long rejected = 0;
    for (LoadRow row : file) {
      try {
        LoadRow.Read read = accepted(row, gridId, check);
        rivals.add(
            read.time(), 0, read.snapshot().revision(), (int) ((LoadRow.Read) row).fingerprint());
        times.accept(read.time().toEpochMilli());
        part.offer(new Numbered(Math.toIntExact(part.offered()), read));
      } catch (InputException e) {
        rejected++;
        notes.accept("Left out: " + e.getMessage());
      }
      if (!thin && !part.isWhole()) {
        throw new InputException(
            "The load file holds more than a million snapshots or 50 million loads, with offers,"
                + " outputs and ratings counted by their size. Give a shorter period, or fewer"
                + " snapshots of it.");
      }
    }
    BitSet standing = rivals.standing(times.getMin() == times.getMax());
    List<LoadRow.Read> rows =
        part.kept().stream().filter(it -> standing.get(it.number())).map(Numbered::row).toList();
    if (standing.cardinality() < part.offered()) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "Snapshots left out because another stands for their time: %,d.",
              part.offered() - standing.cardinality()));
    }
    if (rows.isEmpty()) {
      throw new InputException(
          "The " + (thin ? "history" : "load file") + " holds no snapshot that this grid can use.");
    }
    if (!part.isWhole()) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "The history has %,d valid snapshots, which is more than training needs. It keeps"
                  + " %,d, spread evenly.",
              part.offered(),
              rows.size()));
    }
    return new RecordedLoads(rows, rejected);
  }

  private static LoadRow.Read accepted(LoadRow row, String gridId, UnaryOperator<Snapshot> check) {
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
      return read.with(check.apply(read.snapshot()));
    } catch (InputException e) {
      throw new InputException(Reasons.of(read, e), e);
    }
  }

  /** Returns the memory that a snapshot's market takes, in bytes. */
  public static long marketBytes(Snapshot snapshot) {
    long bytes = 60L * (snapshot.generatorOutputs().size() + snapshot.branchRatings().size());
    bytes += 40L * (snapshot.generatorTargets().size() + snapshot.branchFlows().size());
    bytes += 60L * (snapshot.branchControls().size() + snapshot.contingenciesOff().size());
    bytes += 40L * snapshot.reserveOffers().size();
    for (NamedConstraint it : snapshot.constraints()) {
      bytes += 200 + 12L * (it.branches().length + it.generators().length);
    }
    for (GeneratorOffer offer : snapshot.generatorOffers()) {
      bytes += 60 + 16L * offer.price().length;
    }
    return bytes;
  }

  /** Returns the memory that a snapshot's loads and market take. */
  private static long bytes(Snapshot snapshot) {
    return 12L * snapshot.loadMw().length + marketBytes(snapshot);
  }

  /** Returns the snapshots, in the order of the file. */
  public List<Snapshot> snapshots() {
    return rows.stream().map(LoadRow.Read::snapshot).toList();
  }
}
