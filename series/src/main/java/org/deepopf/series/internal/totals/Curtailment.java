package org.deepopf.series.internal.totals;

import java.util.Arrays;
import org.deepopf.grid.Security;

/**
 * The power that was there for nothing and was not taken: a running unit's maximum less its
 * set-point. It counts units that run on wind or sun, and any whose maximum the snapshot gives and
 * whose energy is free.
 */
public final class Curtailment {
  private final Fuels fuels;
  private final double[] availableMwh;
  private final double[] curtailedMwh;
  private final double[] curtailedHours;
  private final WeightedMean totalMw = new WeightedMean();
  private final Trend trend = new Trend(1);

  Curtailment(Fuels fuels, int units) {
    this.fuels = fuels;
    availableMwh = new double[units];
    curtailedMwh = new double[units];
    curtailedHours = new double[units];
  }

  void add(Dispatched result, UnitStates states, double hours) {
    double sumMw = 0;
    for (int unit = 0; unit < availableMwh.length; unit++) {
      if (states.running().get(unit) && (fuels.followsWeather(unit) || states.free().get(unit))) {
        double availableMw = Math.max(0, states.maxMw()[unit]);
        double lostMw = states.maxMw()[unit] - Math.max(0, result.generationMw()[unit]);
        availableMwh[unit] += availableMw * hours;
        if (lostMw > Security.TOLERANCE_MW) {
          curtailedMwh[unit] += lostMw * hours;
          curtailedHours[unit] += hours;
          sumMw += lostMw;
        }
      }
    }
    totalMw.add(sumMw, hours);
    trend.add(result.time(), hours, sumMw);
  }

  /** Returns the energy that all those units could have given. */
  public double availableMwh() {
    return Arrays.stream(availableMwh).sum();
  }

  public double availableMwh(int unit) {
    return availableMwh[unit];
  }

  public double curtailedMwh(int unit) {
    return curtailedMwh[unit];
  }

  public double curtailedHours(int unit) {
    return curtailedHours[unit];
  }

  /** Returns the curtailment of all units together. */
  public WeightedMean totalMw() {
    return totalMw;
  }

  /** Returns the same over time. */
  public Trend trend() {
    return trend;
  }
}
