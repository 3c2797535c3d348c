package org.deepopf.series.internal.loads;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.deepopf.grid.internal.text.BadRowException;
import org.deepopf.grid.internal.text.CsvTable;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.grid.internal.text.TextInput;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots of a file, as wide CSV, long CSV or JSON Lines, read once in constant memory.
 *
 * <p>A bad row comes out as {@link LoadRow.Rejected}. What makes the whole file unusable throws an
 * InputException, when it is opened or while it is read. A file with no snapshots is unusable.
 */
public final class LoadFile implements Iterable<LoadRow>, AutoCloseable {
  private static final int MAX_LEADING_LINES = 100;

  private final TextInput input;
  private final RowReader reader;
  private final Consumer<String> notes;
  private long position;
  private boolean codePageNoted;
  private @Nullable LoadRow pending;

  private LoadFile(TextInput input, RowReader reader, Consumer<String> notes) {
    this.input = input;
    this.reader = reader;
    this.notes = notes;
  }

  /** Opens a file that needs no options. */
  public static LoadFile read(Path file) {
    return read(TextInput.open(file, null), LoadFormat.DEFAULTS, note -> {});
  }

  /**
   * Reads from an input, which is closed with the result.
   *
   * @param notes told what is ignored or assumed, in lines for the user
   */
  public static LoadFile read(TextInput input, LoadFormat format, Consumer<String> notes) {
    try {
      return new LoadFile(input, reader(input, format, notes), notes);
    } catch (RuntimeException e) {
      input.close();
      throw e;
    }
  }

  private static RowReader reader(TextInput input, LoadFormat format, Consumer<String> notes) {
    String first = input.peekLine(0);
    while (first != null && first.isBlank() && input.lineNumber() < MAX_LEADING_LINES) {
      input.readLine();
      first = input.peekLine(0);
    }
    if (first != null && JsonRows.startsJson(input, first)) {
      return new JsonRows(input, format, notes);
    }
    CsvTable table = CsvTable.open(input, LoadColumns::isHeader, "time,30,31 or time,bus,mw");
    var cells = new LoadCells(table, format, notes);
    return cells.columns.isLong() ? new LongRows(table, cells) : new WideRows(table, cells);
  }

  /** Returns whether this is a file, and not a stream that may keep its reader waiting. */
  public boolean isFile() {
    return input.isFile();
  }

  /** Returns the snapshots that have not been read yet. */
  @Override
  public Iterator<LoadRow> iterator() {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        pending = pending == null ? readRow() : pending;
        return pending != null;
      }

      @Override
      public LoadRow next() {
        LoadRow row = pending == null ? readRow() : pending;
        pending = null;
        if (row == null) {
          throw new NoSuchElementException();
        }
        return row;
      }
    };
  }

  private @Nullable LoadRow readRow() {
    LoadRow.Read row;
    try {
      row = reader.next(++position);
    } catch (BadRowException e) {
      return new LoadRow.Rejected(String.valueOf(e.getMessage()));
    }
    if (row == null && position == 1) {
      throw Messages.inFile(input.name(), "there are no snapshots. Add rows below the header.");
    }
    if (row != null && !codePageNoted && input.guessedCodePage()) {
      codePageNoted = !(row.snapshotId() + row.gridId()).chars().allMatch(c -> c < 128);
      if (codePageNoted) {
        notes.accept(
            row.place() + ": an id was read as windows-1252. If wrongly, give --encoding.");
      }
    }
    return row;
  }

  @Override
  public void close() {
    input.close();
  }
}
