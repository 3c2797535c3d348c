package org.deepopf.export.internal.recipe;

import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.data.WatchedLimits;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/** All that a recipe is given: the grid, its exact engine, and the labelled samples. */
public record TrainingSet(
    Grid grid,
    Security security,
    Engine exact,
    Units units,
    Samples samples,
    WatchedLimits limits) {

  /** Returns a unit's mean α over the labels. */
  double meanAlpha(int unit) {
    return samples.labels().stream().mapToDouble(it -> units.alpha(it, unit)).sum()
        / samples.labels().size();
  }
}
