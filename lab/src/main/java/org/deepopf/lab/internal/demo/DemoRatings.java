package org.deepopf.lab.internal.demo;

import java.util.Arrays;
import java.util.List;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.lab.internal.cases.WorstFlows;

/**
 * Rates a grid so that a day can be secured, but not at least cost.
 *
 * <p>Each rating just covers, under every outage, a dispatch that lies between the cheapest one and
 * the one that loads all units alike. That dispatch proves each snapshot securable, and the
 * cheapest one breaks the ratings from west to east.
 */
final class DemoRatings {
  private static final double CHEAPEST_SHARE = 0.4;
  private static final double MARGIN = 1.03;
  private static final double STEP_MW = 10;
  private static final double LEAST_MW = 120;

  private DemoRatings() {}

  static Grid rated(Grid unrated, List<Snapshot> day) {
    var worst = new WorstFlows(unrated);
    try (var exact =
        Dispatcher.forGrid(unrated, Security.singleOutages(unrated), Settings.defaults())) {
      for (Snapshot snapshot : day) {
        worst.add(
            exact.analyse(snapshot),
            blend(unrated.generators(), exact.dispatch(snapshot).generationMw()));
      }
    }
    return worst.rate(
        unrated, mw -> Math.max(LEAST_MW, STEP_MW * Math.ceil(MARGIN * mw / STEP_MW)));
  }

  private static double[] blend(List<Generator> units, double[] cheapestMw) {
    double[] blendMw = WorstFlows.alike(units, Arrays.stream(cheapestMw).sum());
    Arrays.setAll(
        blendMw, unit -> CHEAPEST_SHARE * cheapestMw[unit] + (1 - CHEAPEST_SHARE) * blendMw[unit]);
    return blendMw;
  }
}
