package org.deepopf.series.internal.loads;

import java.util.Map;
import org.deepopf.engine.Snapshot;
import org.deepopf.series.internal.tables.Subjects;

/** What the loads of a table are given by, and how they reach the buses. */
interface LoadSubjects extends Subjects {
  @Override
  default Measure measure() {
    return Measure.LOAD;
  }

  /** Returns the loads by bus. Throws a BadRowException with the problem if they cannot be told. */
  Snapshot spread(int[] subjects, double[] mw);

  static Snapshot snapshotOf(Map<Integer, Double> mwByBus) {
    return Snapshot.of(
        mwByBus.keySet().stream().mapToInt(it -> it).toArray(),
        mwByBus.values().stream().mapToDouble(it -> it).toArray());
  }
}
