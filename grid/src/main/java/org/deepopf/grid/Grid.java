package org.deepopf.grid;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * A grid as its case lists it, free of any file's format. It is immutable.
 *
 * <p>Buses are named by their number. Generators and branches are named by their row, which is
 * their position in the list, from 1. A result's arrays follow the order of these lists. Equipment
 * at a bus that is out of service takes no part.
 */
public final class Grid {
  private final Fields fields;

  private record Fields(
      double baseMva,
      List<Bus> buses,
      List<Generator> generators,
      List<Branch> branches,
      List<DcLine> dcLines,
      Set<CaseLimit> limits) {}

  private Grid(Fields fields) {
    this.fields = fields;
  }

  /**
   * Returns a grid with no DC lines.
   *
   * @throws InputException if a bus is missing or listed twice, or a number cannot be used
   */
  public static Grid of(
      double baseMva, List<Bus> buses, List<Generator> generators, List<Branch> branches) {
    return checked(
        new Fields(
            baseMva,
            List.copyOf(buses),
            List.copyOf(generators),
            List.copyOf(branches),
            List.of(),
            Set.of()));
  }

  /**
   * Returns the same grid, with these DC lines in place of any it had.
   *
   * @throws InputException if a line's bus is missing, or its transfer is not finite
   */
  public Grid withDcLines(List<DcLine> dcLines) {
    return checked(
        new Fields(
            baseMva(), buses(), generators(), branches(), List.copyOf(dcLines), fields.limits));
  }

  /** Returns the same grid, noting that its case holds these limits too. Results name them. */
  public Grid withUnenforcedLimits(Set<CaseLimit> limits) {
    Set<CaseLimit> noted =
        limits.stream()
            .filter(it -> it != CaseLimit.DCLINES)
            .collect(Collectors.toUnmodifiableSet());
    return new Grid(new Fields(baseMva(), buses(), generators(), branches(), dcLines(), noted));
  }

  private static Grid checked(Fields fields) {
    Grid grid = new Grid(fields);
    GridRules.check(grid);
    return grid;
  }

  /** Returns the power on which reactances are given per unit. */
  public double baseMva() {
    return fields.baseMva;
  }

  /** Returns the buses, in the order of a result's angles and prices. */
  public List<Bus> buses() {
    return fields.buses;
  }

  /** Returns the units, in the order of a result's outputs. */
  public List<Generator> generators() {
    return fields.generators;
  }

  /** Returns the lines and transformers, in the order of a result's flows. */
  public List<Branch> branches() {
    return fields.branches;
  }

  /** Returns the DC lines. */
  public List<DcLine> dcLines() {
    return fields.dcLines;
  }

  /** Returns the kinds of limit that the case holds and a dispatch ignores, in their order. */
  public List<CaseLimit> unenforcedLimits() {
    return Stream.of(CaseLimit.values())
        .filter(it -> it == CaseLimit.DCLINES ? !dcLines().isEmpty() : fields.limits.contains(it))
        .toList();
  }

  /** Returns the case's own loads, at every bus in service that has one, in new arrays. */
  public Snapshot ownLoads() {
    List<Bus> loaded =
        buses().stream().filter(bus -> bus.inService() && bus.loadMw() != 0).toList();
    return Snapshot.of(
        loaded.stream().mapToInt(Bus::number).toArray(),
        loaded.stream().mapToDouble(Bus::loadMw).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Grid it && fields.equals(it.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  @Override
  public String toString() {
    return "Grid " + fields;
  }
}
