package org.deepopf.engine.internal.dispatch;

import java.util.List;
import org.deepopf.engine.Settings;
import org.deepopf.engine.internal.dispatch.Model.KnownLimit;
import org.deepopf.engine.internal.grid.Bus;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.grid.Security;
import org.deepopf.engine.internal.network.Vectors;
import org.deepopf.engine.internal.network.Wiring;

/** Makes engines. That factorizes the grid, which takes seconds for thousands of buses. */
public final class Engines {
  private static final long TOPOLOGY_BUDGET_BYTES =
      Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 8);

  private Engines() {}

  /** Returns an engine that predicts with a network. */
  public static Engine withModel(Model model, Settings settings) {
    Wiring wiring = new Wiring(model.grid());
    Forecast forecast = new Forecast(model, wiring);
    try {
      Topologies topologies =
          topologies(wiring, model.security(), forecast.typicalLoadMw(wiring), model.knownLimits());
      // The first snapshot should not have to wait for it.
      topologies.usual().anchor();
      return new GridEngine(wiring, topologies, forecast, settings);
    } catch (RuntimeException e) {
      forecast.close();
      throw e;
    }
  }

  /** Returns an engine that solves every snapshot exactly, whatever gap the settings allow. */
  public static Engine withoutModel(Grid grid, Security security, Settings settings) {
    Wiring wiring = new Wiring(grid);
    double[] loadMw = grid.buses().stream().mapToDouble(Bus::loadMw).toArray();
    return new GridEngine(
        wiring, topologies(wiring, security, loadMw, List.of()), null, settings.withMaxGap(0));
  }

  private static Topologies topologies(
      Wiring wiring, Security security, double[] typicalLoadMw, List<KnownLimit> knownLimits) {
    double[] demandMw = wiring.fixedDemandMw();
    Vectors.addScaled(demandMw, 1, typicalLoadMw, demandMw.length);
    return new Topologies(wiring, security, demandMw, knownLimits, TOPOLOGY_BUDGET_BYTES);
  }
}
