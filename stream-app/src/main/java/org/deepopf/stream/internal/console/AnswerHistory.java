package org.deepopf.stream.internal.console;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.deepopf.grid.Security;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.stream.internal.events.AnswerDigest;
import org.deepopf.stream.internal.topology.Step.Answered;
import org.jspecify.annotations.Nullable;

/** A grid's recent answers, in bounded memory. Its lock is held only to add or to copy. */
final class AnswerHistory {
  /** A day, at a snapshot a minute. */
  static final int LENGTH = 1440;

  private static final int MOST_LISTED = 12;

  private final Deque<Entry> entries = new ArrayDeque<>();
  private @Nullable Answered latest;
  private long count;

  /**
   * One answer.
   *
   * @param number its position among all that this instance has given for the grid, from 1
   * @param audit with its lists cut short
   * @param reserveShort the zones that lack reserve, the worst first, cut short like those lists
   * @param listed the full lengths of the audit's lists
   */
  record Entry(
      long number,
      long committedMillis,
      long latencyMillis,
      double loadMw,
      double cost,
      FeasibilityAudit audit,
      List<Shortfall> reserveShort,
      Listed listed) {}

  record Shortfall(int zone, double mw) {}

  record Listed(
      int overloads,
      int uncovered,
      int binding,
      int stalePoints,
      int missingPoints,
      int reserveShort) {}

  /** The entries, oldest first, and the whole of the last. */
  record Copy(List<Entry> entries, @Nullable Answered latest) {}

  void add(AnswerDigest answer, @Nullable Answered whole, long latencyMillis, long nowMillis) {
    FeasibilityAudit audit = answer.audit();
    List<Shortfall> reserveShort = shortfalls(answer);
    Listed listed =
        new Listed(
            audit.getOverloads().size(),
            audit.getUncovered().size(),
            audit.getBinding().size(),
            audit.getStalePoints().size(),
            audit.getMissingPoints().size(),
            reserveShort.size());
    // The audit has been published, so nothing else reads it.
    audit.setOverloads(cut(audit.getOverloads()));
    audit.setUncovered(cut(audit.getUncovered()));
    audit.setBinding(cut(audit.getBinding()));
    audit.setStalePoints(cut(audit.getStalePoints()));
    audit.setMissingPoints(cut(audit.getMissingPoints()));
    synchronized (this) {
      if (entries.size() == LENGTH) {
        entries.removeFirst();
      }
      entries.addLast(
          new Entry(
              ++count,
              nowMillis,
              latencyMillis,
              answer.loadMw(),
              answer.cost(),
              audit,
              cut(reserveShort),
              listed));

      latest = whole == null ? latest : whole;
    }
  }

  synchronized Copy copy() {
    return new Copy(List.copyOf(entries), latest);
  }

  private static List<Shortfall> shortfalls(AnswerDigest answer) {
    double[] shortMw = PrimitiveLists.doubles(answer.reserveShortMw());
    List<Shortfall> zones = new ArrayList<>();
    for (int zone = 1; zone <= shortMw.length; zone++) {
      if (shortMw[zone - 1] > Security.TOLERANCE_MW) {
        zones.add(new Shortfall(zone, shortMw[zone - 1]));
      }
    }
    zones.sort(Comparator.comparingDouble(Shortfall::mw).reversed());
    return zones;
  }

  private static <T> List<T> cut(List<T> items) {
    return items.size() <= MOST_LISTED ? items : List.copyOf(items.subList(0, MOST_LISTED));
  }
}
