package org.deepopf.series.internal.totals;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Finds how long each snapshot of a series lasts, which is until the next one.
 *
 * <p>Where that cannot be so, it lasts the usual step: the median of the steps around it. That
 * holds for the last snapshot, for one before a gap or a row with no time, and for one whose
 * successor is earlier. So each length is known only a few snapshots later.
 */
public final class IntervalLengths {
  /** A step of more than this many usual ones is a gap, in which nothing is known. */
  public static final int GAP_STEPS = 4;

  private static final int STEPS_EACH_SIDE = 3;

  private final double fallbackHours;
  private final List<Start> window = new ArrayList<>();

  /** How many of the window's first snapshots have been told their length. */
  private int told;

  private long gaps;
  private double gapHours;
  private long repeats;
  private long reversals;
  private long assumed;

  private record Start(Instant time, DoubleConsumer takesHours, boolean beforeUntimed) {}

  /** Takes the length of a snapshot that has no neighbour at another time. */
  public IntervalLengths(Duration fallback) {
    fallbackHours = hours(fallback);
  }

  /** Adds the next snapshot. Snapshots are told their hours in the order of their adding. */
  public void add(Instant time, DoubleConsumer takesHours) {
    window.add(new Start(time, takesHours, false));
    if (window.size() - told > STEPS_EACH_SIDE + 1) {
      tellNext();
    }
  }

  /** Notes a row whose time could not be read, so that the one before does not take its hours. */
  public void addUntimed() {
    if (!window.isEmpty()) {
      Start last = window.remove(window.size() - 1);
      window.add(new Start(last.time(), last.takesHours(), true));
    }
  }

  /** Tells the last snapshots their hours. */
  public void finish() {
    while (told < window.size()) {
      tellNext();
    }
  }

  private void tellNext() {
    window.get(told).takesHours().accept(length());
    if (told == STEPS_EACH_SIDE) {
      window.remove(0);
    } else {
      told++;
    }
  }

  private double length() {
    double[] steps =
        IntStream.range(0, window.size() - 1)
            .mapToDouble(at -> Math.abs(stepAfter(at)))
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    boolean last = told == window.size() - 1;
    double step = last ? Double.NaN : stepAfter(told);
    repeats += step == 0 ? 1 : 0;
    if (steps.length == 0) {
      assumed++;
      return fallbackHours;
    }
    double usual = steps[steps.length / 2];
    if (last || step < 0) {
      reversals += last ? 0 : 1;
      return usual;
    }
    if (step > GAP_STEPS * usual) {
      gaps++;
      gapHours += step - usual;
      return usual;
    }
    return window.get(told).beforeUntimed() ? Math.min(step, usual) : step;
  }

  private double stepAfter(int at) {
    return hours(Duration.between(window.get(at).time(), window.get(at + 1).time()));
  }

  private static double hours(Duration span) {
    return span.getSeconds() / 3600.0 + span.getNano() / 3.6e12;
  }

  /** Returns how many gaps the series has. */
  public long gaps() {
    return gaps;
  }

  /** Returns the hours in those gaps, which no total covers. */
  public double gapHours() {
    return gapHours;
  }

  /** Returns how many snapshots have the time of the next. */
  public long repeats() {
    return repeats;
  }

  /** Returns how often the time goes back. */
  public long reversals() {
    return reversals;
  }

  /** Returns how many snapshots were given the fallback's length. */
  public long assumed() {
    return assumed;
  }
}
