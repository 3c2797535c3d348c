package org.deepopf.export.internal.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Status;

/**
 * The labels that have no secure dispatch, and why.
 *
 * @param culprits the overloaded branches, the most often overloaded first
 */
public record Blame(int labels, int overloaded, int unbalanced, List<Culprit> culprits) {
  /** A branch or an interface: in how many labels it is overloaded, and its worst overload. */
  public record Culprit(int samples, LimitFlow worst) {
    private Culprit with(Culprit other) {
      return new Culprit(
          samples + other.samples, other.worst.excessMw() > worst.excessMw() ? other.worst : worst);
    }
  }

  /** Counts the labels. */
  public static Blame of(List<Label> labels) {
    Map<List<Integer>, Culprit> byBranch = new LinkedHashMap<>();
    for (Label label : labels) {
      for (LimitFlow flow : label.overloads()) {
        byBranch.merge(
            List.of(flow.branch(), flow.interfaceId()), new Culprit(1, flow), Culprit::with);
      }
    }
    List<Culprit> culprits = new ArrayList<>(byBranch.values());
    culprits.sort(
        Comparator.comparingInt(Culprit::samples)
            .thenComparingDouble(it -> it.worst().excessMw())
            .reversed());
    return new Blame(
        labels.size(),
        count(labels, Status.OVERLOADED),
        count(labels, Status.UNBALANCED),
        culprits);
  }

  private static int count(List<Label> labels, Status status) {
    return (int) labels.stream().filter(it -> it.status() == status).count();
  }
}
