package org.deepopf.stream.internal.telemetry;

import java.time.Duration;
import java.util.Map;

/**
 * What the telemetry stage assembles, and how.
 *
 * @param points the point map of each grid
 * @param silenceAlert how long, on the wall clock, a grid's clock may stand still without an alert
 */
public record TelemetrySettings(
    Map<String, PointMap> points, ScanRules rules, Duration silenceAlert) {
  /** No stage. */
  public static final TelemetrySettings NONE = of(Map.of(), Duration.ofMinutes(1));

  public TelemetrySettings {
    points = Map.copyOf(points);
  }

  /** Returns the defaults for a scan period. */
  public static TelemetrySettings of(Map<String, PointMap> points, Duration scan) {
    Duration silence = Duration.ofMillis(Math.max(3 * scan.toMillis(), 30_000));
    return new TelemetrySettings(points, ScanRules.of(scan), silence);
  }

  /** Returns whether no grid has a point map, so that there is no stage. */
  public boolean isEmpty() {
    return points.isEmpty();
  }
}
