package org.deepopf.engine.internal.grid;

import java.util.List;
import org.deepopf.engine.Snapshot;

/**
 * A grid as its file lists it, free of the file's format. Generators and branches are named by
 * their position from 1, and buses by their number. Equipment at a bus that is out of service takes
 * no part.
 */
public record Grid(
    double baseMva,
    List<Bus> buses,
    List<Generator> generators,
    List<Branch> branches,
    List<Transfer> transfers) {

  public Grid {
    buses = List.copyOf(buses);
    generators = List.copyOf(generators);
    branches = List.copyOf(branches);
    transfers = List.copyOf(transfers);
  }

  /** Returns the case's own loads, at every bus that has one. */
  public Snapshot ownLoads() {
    List<Bus> loaded = buses.stream().filter(bus -> bus.inService() && bus.loadMw() != 0).toList();
    return Snapshot.of(
        loaded.stream().mapToInt(Bus::number).toArray(),
        loaded.stream().mapToDouble(Bus::loadMw).toArray());
  }
}
