package org.deepopf.engine.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Scratch;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * The N-1 check with no distribution factor and no pruning: every contingency's network has a
 * factorization of its own. It is quick enough for thousands of dispatches on mid-sized grids.
 */
public final class RemovalCheck {
  private final Grid grid;
  private final Wiring wiring;
  private final Scratch scratch;
  private final List<Network> networks = new ArrayList<>();

  /** Takes branch outages at normal ratings. Those that split an island are passed over. */
  public RemovalCheck(Grid grid, Security security) {
    this.grid = grid;
    wiring = new Wiring(grid);
    scratch = new Scratch(wiring);
    networks.add(Network.of(wiring, List.of()));
    for (Contingency contingency : security.contingencies()) {
      Network network = Network.of(wiring, contingency.branches());
      if (network.islands().count() == networks.get(0).islands().count()) {
        networks.add(network);
      }
    }
  }

  /** Checks a dispatch. */
  public BruteForce.Check check(Snapshot snapshot, double[] generationMw) {
    double[] demandMw = wiring.fixedDemandMw();
    for (int i = 0; i < snapshot.busIds().length; i++) {
      demandMw[wiring.busAt(snapshot.busIds()[i])] += snapshot.loadMw()[i];
    }
    double[] worstMw = new double[wiring.branchCount()];
    for (Network network : networks) {
      double[] flowsMw = network.solve(demandMw, generationMw, scratch).flowsMw();
      for (int l = 0; l < worstMw.length; l++) {
        worstMw[l] = Math.max(worstMw[l], Math.abs(flowsMw[l]));
      }
    }
    double worstLoading = 0;
    for (int l = 0; l < worstMw.length; l++) {
      double ratingMw = grid.branches().get(l).ratingMw();
      worstLoading = Math.max(worstLoading, worstMw[l] / ratingMw);
      worstMw[l] = Math.max(0, worstMw[l] - ratingMw);
    }
    return new BruteForce.Check(
        worstLoading, worstMw, Security.DEFAULT_PENALTY * Arrays.stream(worstMw).sum());
  }
}
