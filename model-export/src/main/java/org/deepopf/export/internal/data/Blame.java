package org.deepopf.export.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Status;

/**
 * The labels that are not secure, and why.
 *
 * @param switchedOff how many have a branch unmonitored, or a contingency off
 * @param culprits the overloaded limits, the most often overloaded first
 */
public record Blame(
    int labels, int overloaded, int unbalanced, int switchedOff, List<Culprit> culprits) {
  /**
   * A branch, an interface or a constraint: in how many labels it is overloaded, and its worst
   * overload.
   */
  public record Culprit(int samples, LimitFlow worst) {
    private Culprit with(Culprit other) {
      return new Culprit(
          samples + other.samples, other.worst.excessMw() > worst.excessMw() ? other.worst : worst);
    }
  }

  /** Counts the labels. */
  public static Blame of(List<Label> labels) {
    Map<List<Object>, Culprit> byLimit = new LinkedHashMap<>();
    for (Label label : labels) {
      for (LimitFlow flow : label.overloads()) {
        byLimit.merge(
            Arrays.asList(flow.branch(), flow.interfaceId(), flow.constraint()),
            new Culprit(1, flow),
            Culprit::with);
      }
    }
    List<Culprit> culprits = new ArrayList<>(byLimit.values());
    culprits.sort(
        Comparator.comparingInt(Culprit::samples)
            .thenComparingDouble(it -> it.worst().excessMw())
            .reversed());
    return new Blame(
        labels.size(),
        count(labels, Status.OVERLOADED),
        count(labels, Status.UNBALANCED),
        (int) labels.stream().filter(Label::switchedOff).count(),
        culprits);
  }

  private static int count(List<Label> labels, Status status) {
    return (int) labels.stream().filter(it -> it.status() == status).count();
  }
}
