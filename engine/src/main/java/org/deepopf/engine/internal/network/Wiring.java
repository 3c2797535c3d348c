package org.deepopf.engine.internal.network;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;

/** What is connected to what, by position from 0. Bus numbers are translated here and no deeper. */
public final class Wiring {
  final int[] fromBus;
  final int[] toBus;
  final int[] unitBus;

  /** By branch, in MW per radian, or 0 if it has no impedance. */
  final double[] susceptance;

  final double[] shiftRad;
  final double[] caseLoadMw;

  /** By bus. */
  final int[][] unitsAt;

  private final Cost[] costs;
  private final boolean[] live;
  private final boolean[] closedInCase;
  private final Grid grid;
  private final Map<Integer, Integer> busByNumber = new HashMap<>();

  public Wiring(Grid grid) {
    this.grid = grid;
    for (Bus bus : grid.buses()) {
      busByNumber.put(bus.number(), busByNumber.size());
    }
    fromBus = grid.branches().stream().mapToInt(branch -> busAt(branch.fromBus())).toArray();
    toBus = grid.branches().stream().mapToInt(branch -> busAt(branch.toBus())).toArray();
    unitBus = grid.generators().stream().mapToInt(unit -> busAt(unit.bus())).toArray();
    susceptance =
        grid.branches().stream()
            .mapToDouble(it -> it.reactancePu() == 0 ? 0 : grid.baseMva() / it.reactancePu())
            .toArray();
    shiftRad = grid.branches().stream().mapToDouble(it -> Math.toRadians(it.shiftDeg())).toArray();
    caseLoadMw = grid.buses().stream().mapToDouble(Bus::loadMw).toArray();
    costs = grid.generators().stream().map(Generator::cost).toArray(Cost[]::new);
    unitsAt = new int[busCount()][0];
    for (int unit = 0; unit < unitBus.length; unit++) {
      int[] before = unitsAt[unitBus[unit]];
      unitsAt[unitBus[unit]] = Arrays.copyOf(before, before.length + 1);
      unitsAt[unitBus[unit]][before.length] = unit;
    }
    live = new boolean[busCount()];
    for (int bus = 0; bus < live.length; bus++) {
      live[bus] = grid.buses().get(bus).inService();
    }
    closedInCase = new boolean[branchCount()];
    for (int l = 0; l < closedInCase.length; l++) {
      closedInCase[l] = grid.branches().get(l).inService() && live[fromBus[l]] && live[toBus[l]];
    }
  }

  public Grid grid() {
    return grid;
  }

  public int busCount() {
    return grid.buses().size();
  }

  public int branchCount() {
    return fromBus.length;
  }

  public int unitCount() {
    return unitBus.length;
  }

  /** Returns each unit's cost curve. */
  public Cost[] costs() {
    return costs;
  }

  /** Returns the position of a bus, or −1 if the case has no such number. */
  public int busAt(int number) {
    return busByNumber.getOrDefault(number, -1);
  }

  /** Returns which units take part, unless a snapshot takes them out. */
  public boolean[] runningUnits() {
    boolean[] running = new boolean[unitCount()];
    for (int unit = 0; unit < running.length; unit++) {
      running[unit] = grid.generators().get(unit).inService() && live(unitBus[unit]);
    }
    return running;
  }

  /** Returns which branches take part, when those in the given rows are out. */
  public boolean[] closedBranches(List<Integer> rowsOut) {
    boolean[] closed = closedInCase.clone();
    rowsOut.forEach(row -> closed[row - 1] = false);
    return closed;
  }

  /** Returns what each bus draws beside its load: its shunt, and the ends of DC lines. */
  public double[] fixedDemandMw() {
    double[] demandMw = new double[busCount()];
    Arrays.setAll(demandMw, bus -> live(bus) ? grid.buses().get(bus).shuntMw() : 0);
    for (DcLine line : grid.dcLines()) {
      int from = busAt(line.fromBus());
      int to = busAt(line.toBus());
      if (live(from) && live(to)) {
        demandMw[from] += line.sentMw();
        demandMw[to] -= line.receivedMw();
      }
    }
    return demandMw;
  }

  boolean live(int bus) {
    return live[bus];
  }
}
