package org.deepopf.stream.internal.console;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.GridAnalysis.UnitRange;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.text.Captions;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.stream.internal.situation.Published;
import org.jspecify.annotations.Nullable;

/**
 * The set-points of a result.
 *
 * @param since the time of the snapshot that the changes are from, or null if none is known
 */
record UnitTable(@Nullable Long since, List<Unit> units) {
  private static final double AT_MW = Security.TOLERANCE_MW;

  /** A constraint that moves a unit's price by less, in $/MWh, is not said to hold it. */
  private static final double LEAST_PULL = 0.01;

  private static final int MOST_CONSTRAINTS = 200;

  /**
   * One unit.
   *
   * @param constraint the one that moves its price most, unless it stands at the far bound all the
   *     same
   * @param pull by how much that moves its price from the average of its island's units, in $/MWh
   */
  record Unit(
      int row,
      String name,
      String bus,
      String fuel,
      double mw,
      @Nullable Double changeMw,
      @Nullable Double measuredMw,
      double minMw,
      double maxMw,
      Bound bound,
      @Nullable Double reserveMw,
      String constraint,
      double pull) {}

  /** What keeps a unit from another set-point. */
  enum Bound {
    OFF,
    FIXED,
    MAXIMUM,
    MINIMUM,
    RAMP_UP,
    RAMP_DOWN,
    RESERVE,
    /** It could move both ways, and its cost sets it. */
    PRICE;

    /** Returns whether a unit here may have been moved by a change in its price. */
    boolean yieldsTo(double pull) {
      return switch (this) {
        case OFF, FIXED -> false;
        case MAXIMUM, RAMP_UP, RESERVE -> pull > 0;
        case MINIMUM, RAMP_DOWN -> pull < 0;
        case PRICE -> true;
      };
    }

    static Bound of(UnitRange range, double mw, double reserveMw, @Nullable Double measuredMw) {
      if (!range.running()) {
        return OFF;
      }
      if (Math.abs(mw - range.maxMw()) <= AT_MW) {
        return range.minMw() == range.maxMw() ? FIXED : MAXIMUM;
      }
      if (Math.abs(mw - range.minMw()) <= AT_MW) {
        return MINIMUM;
      }
      if (measuredMw != null && mw >= measuredMw && mw >= range.highMw() - AT_MW) {
        return RAMP_UP;
      }
      if (measuredMw != null && mw <= range.lowMw() + AT_MW) {
        return RAMP_DOWN;
      }
      return reserveMw > AT_MW && mw + reserveMw >= range.maxMw() - AT_MW ? RESERVE : PRICE;
    }
  }

  static UnitTable of(GridView view) {
    Grid grid = view.grid();
    double[] mw = view.result().generationMw();
    double[] reserveMw = PrimitiveLists.doubles(view.dispatch().getReserveMw());
    Published before = view.before();
    double[] beforeMw = before == null ? new double[0] : before.generationMw();
    boolean compared = before != null && beforeMw.length == mw.length;
    Map<Integer, Double> measuredMw = new HashMap<>();
    view.snapshot()
        .getGeneratorOutputs()
        .forEach(it -> measuredMw.put(it.getGenerator(), it.getMw()));
    String[] holders = new String[mw.length];
    double[] pulls = strongestPulls(view, holders);
    var captions = new Captions(grid);
    List<Unit> units = new ArrayList<>();
    for (int i = 0; i < mw.length; i++) {
      Generator unit = grid.generators().get(i);
      UnitRange range = view.ranges().get(i);
      Double measured = measuredMw.get(i + 1);
      double reserve = i < reserveMw.length ? reserveMw[i] : 0;
      Bound bound = Bound.of(range, mw[i], reserve, measured);
      boolean held = bound.yieldsTo(pulls[i]);
      units.add(
          new Unit(
              i + 1,
              captions.generatorName(i + 1),
              (unit.bus() + " " + grid.names().of(GridNames.Kind.BUS, unit.bus())).strip(),
              grid.names().of(GridNames.Kind.FUEL, i + 1),
              mw[i],
              compared ? Double.valueOf(mw[i] - beforeMw[i]) : null,
              measured,
              range.minMw(),
              range.maxMw(),
              bound,
              i < reserveMw.length ? Double.valueOf(reserve) : null,
              held ? holders[i] : "",
              held ? pulls[i] : 0));
    }
    return new UnitTable(
        before != null && compared ? Long.valueOf(before.timeMillis()) : null, units);
  }

  /** A limit moves a unit's price by −(shadow price) · (the unit's effect on it). */
  private static double[] strongestPulls(GridView view, String[] holders) {
    double[] pulls = new double[holders.length];
    Arrays.fill(holders, "");
    var priced =
        view.constraints().stream().filter(it -> it.shadowPrice() > 0).limit(MOST_CONSTRAINTS);
    for (Constraint it : priced.toList()) {
      double[] effects = view.effects(view.limit(it));
      for (int unit = 0; unit < pulls.length; unit++) {
        double pull = -it.shadowPrice() * effects[unit];
        if (Math.abs(pull) > Math.max(LEAST_PULL, Math.abs(pulls[unit]))) {
          pulls[unit] = pull;
          holders[unit] = it.name();
        }
      }
    }
    return pulls;
  }
}
