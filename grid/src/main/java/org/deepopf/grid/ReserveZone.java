package org.deepopf.grid;

import java.util.List;

/**
 * Units that must hold some reserve between them. A unit's reserve counts in each of its zones.
 *
 * @param requiredMw the reserve that the zone needs, unless a snapshot says otherwise
 * @param generators the rows of its units
 */
public record ReserveZone(double requiredMw, List<Integer> generators) {

  /** Copies the list. */
  public ReserveZone {
    generators = List.copyOf(generators);
  }
}
