package org.deepopf.engine.internal.dispatch;

import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.model.PriceModel;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.problem.Conditions;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.Problem;
import org.jspecify.annotations.Nullable;

/** Turns snapshots into problems, and says whether training has seen their like. For one thread. */
final class SnapshotReader {
  private static final double[] NO_TRAITS = {};

  private final Wiring wiring;
  private final Topologies topologies;
  private final @Nullable OpenModel opened;
  private final Settings settings;
  private final Loads loads;
  private final Traits traits;

  SnapshotReader(
      Wiring wiring, Topologies topologies, @Nullable OpenModel opened, Settings settings) {
    this.wiring = wiring;
    this.topologies = topologies;
    this.opened = opened;
    this.settings = settings;
    loads = new Loads(wiring, settings.missingLoads());
    traits = new Traits(wiring.grid());
  }

  ReadSnapshot read(Snapshot snapshot, boolean withTraits) {
    double[] loadMw = loads.read(snapshot);
    EquipmentChanges changes = EquipmentChanges.of(snapshot, wiring);
    Prepared prepared = topologies.of(changes);
    Problem problem = SnapshotLimits.under(snapshot, prepared.problem());
    Offers offers = SnapshotTerms.offers(snapshot, changes, problem, settings.interval());
    Conditions conditions = Conditions.of(problem, loads.demandMw(loadMw), offers);
    boolean loadsOnly = problem == topologies.usual().problem() && offers == problem.offers();
    PriceModel priced = opened == null ? null : opened.model.prices();
    double[] measured =
        withTraits || priced != null ? traits.of(snapshot, changes, offers, loadsOnly) : NO_TRAITS;
    boolean outOfRange =
        opened != null
            && !((priced == null ? loadsOnly : priced.covers(measured))
                && opened.coversLoads(loadMw));
    return new ReadSnapshot(
        prepared.under(conditions.problem()), conditions, outOfRange, loadMw, measured, loadsOnly);
  }

  /** Throws what reading would, but for the faults that only preparing a topology shows. */
  void validate(Snapshot snapshot) {
    loads.read(snapshot);
    Problem problem = SnapshotLimits.under(snapshot, topologies.usual().problem());
    SnapshotTerms.offers(
        snapshot, EquipmentChanges.of(snapshot, wiring), problem, settings.interval());
  }
}
