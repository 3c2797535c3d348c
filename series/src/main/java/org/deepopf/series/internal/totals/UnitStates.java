package org.deepopf.series.internal.totals;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Generator;

/**
 * What a snapshot makes of each unit, ramps aside. Units are given by their position in the case.
 *
 * @param free the units whose maximum the snapshot gives, and whose last MW costs nothing
 */
record UnitStates(BitSet running, double[] maxMw, BitSet free) {

  /** Reads a snapshot that the engine has accepted. */
  static UnitStates of(List<Generator> units, IntPredicate connected, Snapshot snapshot) {
    var states = new UnitStates(new BitSet(), new double[units.size()], new BitSet());
    for (int unit = 0; unit < units.size(); unit++) {
      states.running.set(unit, units.get(unit).inService() && connected.test(unit));
      states.maxMw[unit] = units.get(unit).maxMw();
    }
    snapshot.generatorsIn().forEach(row -> states.running.set(row - 1));
    snapshot.generatorsOut().forEach(row -> states.running.clear(row - 1));
    var limited = new BitSet();
    for (GeneratorLimit limit : snapshot.generatorLimits()) {
      int unit = limit.generator() - 1;
      limited.set(unit);
      states.maxMw[unit] = limit.maxMw();
      states.free.set(unit, units.get(unit).cost().marginalAt(limit.maxMw()) <= 0);
    }
    for (GeneratorOffer offer : snapshot.generatorOffers()) {
      int unit = offer.generator() - 1;
      states.free.set(unit, limited.get(unit) && priceAt(offer, states.maxMw[unit]) <= 0);
    }
    return states;
  }

  private static double priceAt(GeneratorOffer offer, double mw) {
    int block = 0;
    while (block < offer.price().length - 1 && offer.upToMw()[block] < mw) {
      block++;
    }
    return offer.price()[block];
  }
}
