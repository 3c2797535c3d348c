package org.deepopf.lab.internal.demo;

import java.util.ArrayList;
import java.util.List;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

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
    double[] worstMw = new double[unrated.branches().size()];
    try (Engine engine =
        Engines.withoutModel(unrated, Security.singleOutages(unrated), Settings.defaults())) {
      for (Snapshot snapshot : day) {
        GridAnalysis analysis = engine.analyse(snapshot);
        double[] blendMw = blend(unrated.generators(), engine.dispatch(snapshot).generationMw());
        for (LimitFlow flow : analysis.mostLoaded(blendMw, worstMw.length)) {
          int index = flow.branch() - 1;
          worstMw[index] = Math.max(worstMw[index], Math.abs(flow.flowMw()));
        }
      }
    }
    var branches = new ArrayList<Branch>();
    for (Branch it : unrated.branches()) {
      double mw =
          Math.max(LEAST_MW, STEP_MW * Math.ceil(MARGIN * worstMw[branches.size()] / STEP_MW));
      branches.add(Branch.of(it.fromBus(), it.toBus(), it.reactancePu(), mw));
    }
    return Grid.of(unrated.baseMva(), unrated.buses(), unrated.generators(), branches);
  }

  private static double[] blend(List<Generator> units, double[] cheapestMw) {
    double loadMw = 0;
    double capacityMw = 0;
    for (int unit = 0; unit < cheapestMw.length; unit++) {
      loadMw += cheapestMw[unit];
      capacityMw += units.get(unit).maxMw();
    }
    double[] blendMw = new double[cheapestMw.length];
    for (int unit = 0; unit < blendMw.length; unit++) {
      double alikeMw = units.get(unit).maxMw() * loadMw / capacityMw;
      blendMw[unit] = CHEAPEST_SHARE * cheapestMw[unit] + (1 - CHEAPEST_SHARE) * alikeMw;
    }
    return blendMw;
  }
}
