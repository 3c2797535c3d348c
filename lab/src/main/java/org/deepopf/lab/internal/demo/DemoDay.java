package org.deepopf.lab.internal.demo;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.deepopf.engine.Snapshot;

/**
 * A winter day in steps of five minutes: a night trough, a morning rise, and an evening peak that
 * is sharper at homes than at businesses. Each bus also wanders on its own.
 */
final class DemoDay {
  static final Instant START = Instant.parse("2026-01-15T00:00:00Z");
  static final Duration STEP = Duration.ofMinutes(5);

  static final int STEPS_PER_HOUR = 12;
  private static final double WANDER = 0.02;
  private static final double MEMORY = 0.95;

  private DemoDay() {}

  /** Returns the day's snapshots, around a grid's own loads. */
  static List<Snapshot> around(Snapshot own, Random random) {
    int buses = own.busIds().length;
    double[] homes = new double[buses];
    double[] wander = new double[buses];
    for (int bus = 0; bus < buses; bus++) {
      homes[bus] = random.nextDouble();
    }
    var day = new ArrayList<Snapshot>();
    for (int step = 0; step < 24 * STEPS_PER_HOUR; step++) {
      double hour = (double) step / STEPS_PER_HOUR;
      double[] loadMw = new double[buses];
      for (int bus = 0; bus < buses; bus++) {
        wander[bus] =
            MEMORY * wander[bus] + WANDER * Math.sqrt(1 - MEMORY * MEMORY) * random.nextGaussian();
        double factor = shape(hour, homes[bus]) * (1 + wander[bus]);
        loadMw[bus] = DemoGrid.rounded(own.loadMw()[bus] * factor, 2);
      }
      day.add(Snapshot.of(own.busIds(), loadMw));
    }
    return day;
  }

  private static double shape(double hour, double homes) {
    return 0.7
        + 0.1 * bell(hour, 8, 1.5)
        + (0.3 - 0.06 * homes) * bell(hour, 13, 4)
        + (0.3 + 0.25 * homes) * bell(hour, 18.7, 1.6);
  }

  private static double bell(double hour, double peakHour, double widthHours) {
    double distance = (hour - peakHour) / widthHours;
    return StrictMath.exp(-distance * distance / 2);
  }
}
