package org.deepopf.series.internal.loads;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * Turns snapshots in their order into a simulation with ramps: each one's measured outputs are the
 * set-points of the last that was answered, and its interval is the time since then. For one
 * thread.
 */
public final class Follower {

  private @Nullable Instant lastTime;
  private double[] setPointsMw = {};

  /**
   * Returns a row's snapshot, ramping from the last set-points. The first keeps the outputs that it
   * has, and all keep their own ramps.
   *
   * @throws InputException if the row is not later than the last
   */
  public Snapshot follow(LoadRow.Read row) {
    Snapshot snapshot = row.snapshot();
    if (lastTime == null) {
      return snapshot;
    }
    if (!row.time().isAfter(lastTime)) {
      throw new InputException(
          "its time, %s, is not after %s, that of the last snapshot answered. --follow needs rising times: sort the file, or remove the repeat."
              .formatted(row.time(), lastTime));
    }
    List<GeneratorOutput> outputs = new ArrayList<>(setPointsMw.length);
    BitSet listed = new BitSet();
    for (GeneratorOutput own : snapshot.generatorOutputs()) {
      int unit = own.generator() - 1;
      // The engine names a row that the case lacks.
      boolean known = unit >= 0 && unit < setPointsMw.length;
      outputs.add(
          known
              ? new GeneratorOutput(
                  unit + 1, setPointsMw[unit], own.rampUpMwPerMin(), own.rampDownMwPerMin())
              : own);
      if (known) {
        listed.set(unit);
      }
    }
    for (int unit = listed.nextClearBit(0);
        unit < setPointsMw.length;
        unit = listed.nextClearBit(unit + 1)) {
      outputs.add(new GeneratorOutput(unit + 1, setPointsMw[unit], null, null));
    }
    return snapshot
        .withGeneratorOutputs(outputs)
        .withInterval(Duration.between(lastTime, row.time()));
  }

  /** Takes the result of a row as the one to ramp from. */
  public void answered(LoadRow.Read row, Result result) {
    lastTime = row.time();
    setPointsMw = result.generationMw();
  }
}
