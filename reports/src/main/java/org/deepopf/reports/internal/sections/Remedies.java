package org.deepopf.reports.internal.sections;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Status;
import org.deepopf.grid.EmergencyRating;
import org.deepopf.grid.Security;

/**
 * What would secure an overloaded snapshot. A remedy is given only if a dispatch is known that it
 * makes secure.
 *
 * @param uncovered whether the units cannot cover some loss. No setting is then suggested, since no
 *     rating bears on that.
 * @param overloadedIntact the limits that are passed with no outage at all. If there are any, no
 *     setting helps.
 * @param outagesToSkip a few contingencies without which the snapshot is secure, or none
 * @param emergencyFactor a factor on the normal ratings that secures every contingency, if those
 *     ratings are the ones in use
 */
public record Remedies(
    boolean uncovered,
    List<LimitFlow> overloadedIntact,
    List<Contingency> outagesToSkip,
    OptionalDouble emergencyFactor) {
  private static final int MOST_SKIPPED = 30;

  /** Returns the remedies for a snapshot, given its {@code OVERLOADED} result. */
  public static Remedies of(Dispatcher dispatcher, Snapshot snapshot, Result overloaded) {
    if (!overloaded.coverage().uncovered().isEmpty()) {
      return new Remedies(true, List.of(), List.of(), OptionalDouble.empty());
    }
    Security security = dispatcher.security();

    List<LimitFlow> broken = broken(dispatcher, snapshot, overloaded);
    if (broken.stream().anyMatch(it -> it.contingency().equals(Contingency.INTACT))) {
      // What is skipped stays a label that the snapshot may switch off.
      Security intactOnly = security.without(it -> true);
      try (var relaxed = Dispatcher.forGrid(dispatcher.grid(), intactOnly, dispatcher.settings())) {
        Result intact = relaxed.dispatch(snapshot.withGridVersion(relaxed.gridVersion()));
        if (intact.status() != Status.SECURE) {
          return new Remedies(false, intact.overloads(), List.of(), OptionalDouble.empty());
        }
        broken = broken(dispatcher, snapshot, intact);
      }
    }
    return new Remedies(
        false,
        List.of(),
        outagesToSkip(security, broken),
        emergencyFactor(security.emergencyRating(), broken));
  }

  private static List<LimitFlow> broken(Dispatcher dispatcher, Snapshot snapshot, Result result) {
    return dispatcher.analyse(snapshot, result).limitsAbove(result.generationMw(), 1).stream()
        .filter(it -> it.excessMw() > Security.TOLERANCE_MW / 10)
        .toList();
  }

  private static List<Contingency> outagesToSkip(Security security, List<LimitFlow> broken) {
    Set<Contingency> outages =
        broken.stream().map(LimitFlow::contingency).collect(Collectors.toSet());
    List<Contingency> listed = security.contingencies().stream().filter(outages::contains).toList();
    return listed.size() == outages.size() && listed.size() <= MOST_SKIPPED ? listed : List.of();
  }

  private static OptionalDouble emergencyFactor(EmergencyRating rating, List<LimitFlow> broken) {
    if (rating.column() != EmergencyRating.Column.A) {
      return OptionalDouble.empty();
    }
    double needed =
        rating.factor() * broken.stream().mapToDouble(LimitFlow::loading).max().orElse(1);
    return OptionalDouble.of(Math.ceil(100 * needed) / 100);
  }
}
