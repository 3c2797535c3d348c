package org.deepopf.grid.internal.psse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;

/**
 * Turns transformers into branches. With a ratio t at each end of its reactance x, one carries
 * (θ(from) − θ(to) − shift) / (x · t1 · t2). Three windings meet at a star bus, where t is 1.
 */
final class RawTransformers {
  private static final String SECTION = "transformer data";
  private static final int MAX_TABLE_POINTS = 1000;

  /** The status under which a three-winding transformer has only this winding open. */
  private static final int[] OPEN_UNDER = {4, 2, 3};

  private final RawSections sections;
  private final RawCase grid;
  private final List<Correction> corrections = new ArrayList<>();

  /** For each table, the factor on the impedance by ratio or by angle. */
  private final Map<Integer, NavigableMap<Double, Double>> tables = new HashMap<>();

  private record Correction(RawRecord winding, int branch, int table, double ratio) {}

  RawTransformers(RawSections sections, RawCase grid) {
    this.sections = sections;
    this.grid = grid;
  }

  void read(RawRecord first) {
    RawRecord impedances = sections.next(SECTION);
    if (first.key(3, "K", 0) == 0) {
      Bus from = grid.bus(first, 1);
      Bus to = grid.bus(first, 2);
      RawRecord winding = sections.next(SECTION);
      double reactancePu =
          reactancePu(first, impedances, 0) * ratio(first, sections.next(SECTION), to);
      add(first, winding, from, to, reactancePu, first.inService(12));
      grid.nameLastBranch(first.id(4), first.text(11));
    } else {
      readThreeWindings(first, impedances);
    }
  }

  private void readThreeWindings(RawRecord first, RawRecord impedances) {
    int status = first.whole(12, "STAT", 1, 0, 4);
    List<Bus> ends = List.of(grid.bus(first, 1), grid.bus(first, 2), grid.bus(first, 3));
    Bus star = grid.addStar(first, ends.get(0), first.text(11));
    // Between windings 1 and 2, 2 and 3, and 3 and 1.
    double[] between =
        IntStream.range(0, 3).mapToDouble(pair -> reactancePu(first, impedances, pair)).toArray();
    int corrected = corrections.size();
    for (int k = 0; k < 3; k++) {
      double ownPu = (between[k] + between[(k + 2) % 3] - between[(k + 1) % 3]) / 2;
      boolean rounding = Math.abs(ownPu) < 1e-9 * Math.abs(between[k]);
      add(
          first,
          sections.next(SECTION),
          ends.get(k),
          star,
          rounding ? 0 : ownPu,
          status != 0 && status != OPEN_UNDER[k]);
      grid.nameLastBranch(
          first.id(4), first.text(11).isEmpty() ? "" : first.text(11) + " winding " + (k + 1));
    }
    if (grid.version >= 34 && first.text(22).equals("1") && corrections.size() > corrected) {
      corrections.subList(corrected, corrections.size()).clear();
      grid.notModelled("corrections of the impedances between three windings (ZCOD 1)", first);
    }
  }

  private void add(
      RawRecord first, RawRecord winding, Bus from, Bus to, double reactancePu, boolean closed) {
    double ratio = ratio(first, winding, from);
    grid.addBranch(from, to, reactancePu * ratio, closed, winding, 4);
    int l = grid.branches.size() - 1;
    grid.branches.set(l, grid.branches.get(l).withShiftDeg(winding.number(3, "ANG", 0)));
    int mode = winding.key(grid.version >= 34 ? 16 : 7, "COD", 0);
    if (closed
        && (mode == 3 || mode == 5)
        && !winding.text(grid.version >= 34 ? 16 : 7).startsWith("-")) {
      grid.notModelled("the control of flows by phase shifters, which keep their angles", winding);
    }
    // Some programs write version 34 with the node where 35 has it, which moves a real to field 22.
    boolean withNode = grid.version >= 35 || winding.text(22).contains(".");
    int table = winding.key(grid.version < 34 ? 14 : withNode ? 24 : 23, "TAB", 0);
    if (table != 0) {
      corrections.add(new Correction(winding, l, table, ratio));
    }
  }

  /** Returns a winding's ratio, per unit of its bus's base voltage. */
  private double ratio(RawRecord first, RawRecord winding, Bus bus) {
    double baseKv = grid.baseKv(bus);
    double nominalKv = winding.number(2, "NOMV", 0);
    double ratio =
        switch (first.whole(5, "CW", 1, 1, 3)) {
          case 1 -> winding.number(1, "WINDV", 1);
          case 2 -> winding.number(1, "WINDV", baseKv) / baseKv;
          default -> winding.number(1, "WINDV", 1) * (nominalKv == 0 ? 1 : nominalKv / baseKv);
        };
    if (!(ratio > 0 && ratio < 1e6)) {
      throw winding.invalid(
          1, "WINDV", "Give a voltage above 0, and a base voltage for bus " + bus.number() + ".");
    }
    return ratio;
  }

  /** Returns the reactance between two windings, on the grid's base. */
  private double reactancePu(RawRecord first, RawRecord impedances, int pair) {
    int code = first.whole(6, "CZ", 1, 1, 3);
    double x = impedances.number(3 * pair + 2, "X");
    if (code == 1) {
      return x;
    }
    double ownMva = impedances.number(3 * pair + 3, "SBASE", grid.baseMva);
    if (!(ownMva >= 1e-6)) {
      throw impedances.invalid(3 * pair + 3, "SBASE", "Give the winding's base in MVA, above 0.");
    }
    if (code == 3) {
      // The file has the load loss in watts, and the size of the whole impedance.
      double r = impedances.number(3 * pair + 1, "R", 0) / (1e6 * ownMva);
      if (Math.abs(x) < Math.abs(r)) {
        throw impedances.error(
            "the load loss implies a resistance above the whole impedance. Correct it, or check"
                + " CZ.");
      }
      x = Math.copySign(Math.sqrt(x * x - r * r), x);
    }
    return x * grid.baseMva / ownMva;
  }

  /** From version 34, factors are complex, and a table runs on over lines until a factor of 0. */
  void readTable(RawRecord first) {
    NavigableMap<Double, Double> points = new TreeMap<>();
    tables.put(first.key(1, "I", 0), points);
    int width = grid.version >= 34 ? 3 : 2;
    RawRecord record = first;
    for (int field = 2; points.size() <= MAX_TABLE_POINTS; field += width) {
      if (field > record.fields().size() && width == 3 && goesOn()) {
        record = sections.next("impedance correction data");
        field = 1;
      }
      double factor = record.number(field + 1, "F", 0);
      if (factor == 0) {
        return;
      }
      if (points.put(record.number(field, "T", 0), factor) != null) {
        throw record.invalid(field, "T", "Give each point of the table its own ratio or angle.");
      }
      if (width == 3 && record.number(field + 2, "Im(F)", 0) != 0) {
        grid.notModelled("the imaginary parts of impedance corrections", record);
      }
    }
    throw first.error("the table has more than the limit of " + MAX_TABLE_POINTS + " points.");
  }

  /** A line that goes on with a table has whole triples, and no number of a table before them. */
  private boolean goesOn() {
    RawRecord next = sections.peek();
    return next != null && next.fields().size() % 3 == 0;
  }

  /** Applies the tables, which follow the transformers in the file. */
  void correctImpedances() {
    for (Correction it : corrections) {
      NavigableMap<Double, Double> points = tables.get(it.table());
      if (points == null || points.isEmpty()) {
        grid.notModelled("impedance corrections whose table is not in the file", it.winding());
        continue;
      }
      Branch branch = grid.branches.get(it.branch());
      boolean byAngle = points.firstKey() < 0.5 || points.lastKey() > 1.5;
      double factor = interpolate(points, byAngle ? branch.shiftDeg() : it.ratio());
      grid.branches.set(it.branch(), branch.withReactancePu(factor * branch.reactancePu()));
    }
  }

  private static double interpolate(NavigableMap<Double, Double> points, double at) {
    var below = Objects.requireNonNullElse(points.floorEntry(at), points.firstEntry());
    var above = Objects.requireNonNullElse(points.ceilingEntry(at), points.lastEntry());
    double width = above.getKey() - below.getKey();
    return width == 0
        ? below.getValue()
        : below.getValue() + (above.getValue() - below.getValue()) * (at - below.getKey()) / width;
  }
}
