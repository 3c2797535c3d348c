package org.deepopf.engine.internal.dispatch;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.engine.internal.network.Network;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.problem.Problem;
import org.deepopf.grid.Security;

/**
 * A grid's topologies. That of the case always stays. The others share a budget of memory, and the
 * least recently used goes first.
 */
final class Topologies {
  private final Wiring wiring;
  private final Security security;
  private final double[] typicalDemandMw;
  private final List<KnownLimit> knownLimits;
  private final long budgetBytes;

  private final Prepared usual;
  private final Map<Key, Prepared> recent = new LinkedHashMap<>(16, 0.75f, true);
  private long recentBytes;

  private record Key(List<Integer> branchesOut, List<Integer> freed) {
    static final Key USUAL = new Key(List.of(), List.of());
  }

  Topologies(
      Wiring wiring,
      Security security,
      double[] typicalDemandMw,
      List<KnownLimit> knownLimits,
      long budgetBytes) {
    this.wiring = wiring;
    this.security = security;
    this.typicalDemandMw = typicalDemandMw;
    this.knownLimits = knownLimits;
    this.budgetBytes = budgetBytes;

    usual = prepare(Key.USUAL);
  }

  Prepared usual() {
    return usual;
  }

  Prepared of(EquipmentChanges changes) {
    if (changes.isEmpty()) {
      return usual;
    }
    return of(new Key(changes.branchesOut(), changes.freedRows(wiring.grid())));
  }

  private Prepared of(Key key) {
    if (key.equals(Key.USUAL)) {
      return usual;
    }
    synchronized (recent) {
      Prepared known = recent.get(key);
      if (known != null) {
        return known;
      }
    }
    // Two threads may both prepare a new topology. That beats making all others wait for one.
    Prepared fresh = prepare(key);
    remember(key, fresh);
    return fresh;
  }

  private void remember(Key key, Prepared fresh) {
    synchronized (recent) {
      if (recent.putIfAbsent(key, fresh) == null) {
        recentBytes += fresh.problem().mostBytes();
      }
      Iterator<Prepared> oldest = recent.values().iterator();
      while (recentBytes > budgetBytes && recent.size() > 1) {
        recentBytes -= oldest.next().problem().mostBytes();
        oldest.remove();
      }
    }
  }

  private Prepared prepare(Key key) {
    if (!key.freed.isEmpty()) {
      return new Prepared(
          of(new Key(key.branchesOut, List.of())).problem().freeing(key.freed, knownLimits));
    }
    Network network = Network.of(wiring, key.branchesOut);
    return new Prepared(new Problem(network, security, typicalDemandMw, knownLimits));
  }
}
