package org.deepopf.reports.internal.totals;

import java.util.EnumMap;
import java.util.Map;

/** What a result's cost leaves out: power that is not matched in MW, and penalties in $/h. */
public enum Shortfall {
  UNSERVED,
  SURPLUS,
  /** Load at buses that are out of service. */
  DISCONNECTED,
  /** How far units still are from their targets, either way. */
  MISSED_TARGETS,
  OVERLOAD_PENALTY,
  RESERVE_PENALTY,
  /** The unserved load at the shortage price. */
  SHORTAGE_PENALTY;

  /** The penalties that were in force, in $/MWh. That of a shortage is 0 where none is set. */
  public record Rates(double reserve, double shortage) {

    /** Returns a result's shortfalls. */
    public Map<Shortfall, Double> shortfalls(
        double unservedMw,
        double surplusMw,
        double disconnectedMw,
        double overloadCost,
        double reserveShortMw) {
      Map<Shortfall, Double> all = new EnumMap<>(Shortfall.class);
      all.put(UNSERVED, unservedMw);
      all.put(SURPLUS, surplusMw);
      all.put(DISCONNECTED, disconnectedMw);
      all.put(OVERLOAD_PENALTY, overloadCost);
      all.put(RESERVE_PENALTY, reserve * reserveShortMw);
      all.put(SHORTAGE_PENALTY, shortage * unservedMw);
      return all;
    }
  }

  public boolean isPenalty() {
    return this == OVERLOAD_PENALTY || this == RESERVE_PENALTY || this == SHORTAGE_PENALTY;
  }
}
