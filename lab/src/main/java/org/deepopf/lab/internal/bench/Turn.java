package org.deepopf.lab.internal.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.deepopf.engine.Snapshot;
import org.deepopf.export.internal.data.Progress;

/** One contender's answer to a numbered snapshot. */
@FunctionalInterface
interface Turn {
  int BLOCKS = 20;

  void run(int sample, Snapshot snapshot);

  /**
   * Lets the contenders take turns block by block, so that a change in the machine's speed touches
   * them all alike. Each goes first in turn, since the first finds the snapshots in no cache.
   *
   * @param floors always follow the contenders, whose work they may share
   */
  static void race(
      String stage,
      List<Turn> contenders,
      List<Turn> floors,
      List<Snapshot> snapshots,
      Progress progress) {
    progress.begin(stage, BLOCKS);
    long count = snapshots.size();
    for (int block = 0; block < BLOCKS; block++) {
      List<Turn> turns = new ArrayList<>(contenders);
      Collections.rotate(turns, block);
      turns.addAll(floors);
      for (Turn turn : turns) {
        for (int i = (int) (block * count / BLOCKS); i < (block + 1) * count / BLOCKS; i++) {
          turn.run(i, snapshots.get(i));
        }
      }
      progress.step();
    }
  }

  /** Runs the contenders for a time, so that the JVM compiles them. */
  static void warm(List<Turn> turns, List<Snapshot> snapshots, Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (int i = 0; System.nanoTime() - end < 0; i = (i + 1) % snapshots.size()) {
      for (Turn turn : turns) {
        turn.run(i, snapshots.get(i));
      }
    }
  }
}
