package org.deepopf.cli.internal;

import java.util.ArrayList;
import java.util.List;
import org.deepopf.engine.InputException;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.loads.LoadFile;
import org.deepopf.engine.internal.loads.LoadRow;
import org.deepopf.engine.internal.text.Messages;

/** A load file in memory: the rows that an engine accepts, and how many it does not. */
record RecordedLoads(List<LoadRow.Read> rows, long rejected) {
  private static final long MAX_LOADS = 50_000_000;
  private static final int MAX_ROWS = 1_000_000;

  /** Reads a file to its end, and says on standard error why each bad row is left out. */
  static RecordedLoads read(LoadFile file, String gridId, Engine engine, Terminal terminal) {
    List<LoadRow.Read> rows = new ArrayList<>();
    long rejected = 0;
    long loads = 0;
    for (LoadRow row : file) {
      try {
        rows.add(accepted(row, gridId, engine));
        loads += rows.get(rows.size() - 1).snapshot().loadMw().length;
      } catch (InputException e) {
        rejected++;
        terminal.note("Left out: " + e.getMessage());
      }
      if (loads > MAX_LOADS || rows.size() > MAX_ROWS) {
        throw new InputException(
            "The load file holds more than a million snapshots or 50 million loads. Give a shorter"
                + " period, or fewer snapshots of it.");
      }
    }
    if (rows.isEmpty()) {
      throw new InputException("The load file holds no snapshot that this grid can use.");
    }
    return new RecordedLoads(rows, rejected);
  }

  private static LoadRow.Read accepted(LoadRow row, String gridId, Engine engine) {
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
      engine.analyse(read.snapshot());
    } catch (InputException e) {
      throw new InputException(read.place() + ": " + e.getMessage(), e);
    }
    return read;
  }

  int exit() {
    return rejected > 0 ? Exit.REJECTED : Exit.OK;
  }
}
