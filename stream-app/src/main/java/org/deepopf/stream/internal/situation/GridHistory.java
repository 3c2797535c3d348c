package org.deepopf.stream.internal.situation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.grid.Grid;
import org.deepopf.stream.internal.situation.GridStatus.Doubt;
import org.jspecify.annotations.Nullable;

/** A grid's recent results by their snapshots' own times, whatever the order in which they came. */
final class GridHistory {
  /** A day, at a snapshot a minute. */
  static final int LENGTH = 1440;

  /** The loss of a unit is an event, and not a state, so its alarm stays for this long. */
  private static final Duration EVENTS_SHOWN = Duration.ofMinutes(15);

  private final Doubts doubts;
  private final NavigableMap<Long, Entry> byTime = new TreeMap<>();
  private final BitSet partitions = new BitSet();

  /** When each alarm began that was on in the last result to be forgotten. */
  private Map<Alarm.Key, Long> beganBefore = Map.of();

  private long forgottenMillis = Long.MIN_VALUE;
  private long firstMillis = Long.MAX_VALUE;
  private @Nullable Published priced;

  /** A result with all its alarms, which its brief form would not give. */
  private record Entry(Published result, Set<Alarm.Key> alarms) {}

  GridHistory(Duration interval, boolean simulated) {
    doubts = new Doubts(interval, simulated);
  }

  /** Takes a result, with the time of a later snapshot that it says was answered before it. */
  void add(Published result, long supersededByMillis, @Nullable Grid grid) {
    long time = result.timeMillis();
    partitions.set(result.source().partition());
    if (!doubts.admit(result, supersededByMillis) || isCorrected(result)) {
      return;
    }
    var newest = byTime.lastEntry();
    if (newest != null && time > newest.getKey()) {
      byTime.put(
          newest.getKey(),
          new Entry(newest.getValue().result().brief(), newest.getValue().alarms()));
    }
    boolean late = newest != null && time < newest.getKey();
    Set<Alarm.Key> keys =
        AlarmRules.of(result, grid).stream()
            .map(Alarm::key)
            .collect(Collectors.toUnmodifiableSet());
    byTime.put(time, new Entry(late ? result.brief() : result, keys));
    firstMillis = Math.min(firstMillis, time);
    keepPrices(result);
    if (byTime.size() > LENGTH) {
      forget(byTime.pollFirstEntry().getValue());
    }
  }

  /** Takes the rejection of a snapshot that is this grid's, or may be. */
  void add(Rejection it) {
    doubts.add(it);
  }

  /** Of two results for one time the later counts, and one partition is read in order. */
  private boolean isCorrected(Published result) {
    Entry same = byTime.get(result.timeMillis());
    return same != null
        && same.result().source().partition() != result.source().partition()
        && same.result().follows(result);
  }

  /** A correction without prices withdraws those of its time. */
  private void keepPrices(Published result) {
    if (priced != null && priced.timeMillis() == result.timeMillis()) {
      priced = null;
    }
    if (result.hasPrices() && (priced == null || priced.timeMillis() < result.timeMillis())) {
      priced = result;
    }
  }

  private void forget(Entry oldest) {
    if (oldest.result().timeMillis() < forgottenMillis) {
      return;
    }
    forgottenMillis = oldest.result().timeMillis();
    Map<Alarm.Key, Long> began = new HashMap<>();
    for (Alarm.Key key : oldest.alarms()) {
      began.put(key, beganBefore.getOrDefault(key, forgottenMillis));
    }
    beganBefore = began;
  }

  /** Returns whether a partition of the snapshots has held any of this grid's. */
  boolean isIn(int partition) {
    return partition >= 0 && partitions.get(partition);
  }

  /** Returns whether a result has named a newer one that has not been read. */
  boolean lacksNewest() {
    return doubts.lacksNewest();
  }

  /** Returns the result of the newest snapshot. A misdated one counts only if there is no other. */
  @Nullable Published newest() {
    return byTime.isEmpty() ? doubts.misdated() : byTime.lastEntry().getValue().result();
  }

  @Nullable Published priced() {
    return priced;
  }

  List<Published> results() {
    return byTime.isEmpty()
        ? Stream.ofNullable(doubts.misdated()).toList()
        : byTime.values().stream().map(Entry::result).toList();
  }

  /** Says why the newest result may not describe the present. */
  List<Doubt> doubts(long nowMillis) {
    return doubts.about(newest(), byTime.navigableKeySet(), nowMillis);
  }

  /**
   * Returns the alarms of the result at a time, each with when it began.
   *
   * @param whole whether the topics were read from their beginning
   */
  List<Alarm> alarms(long timeMillis, @Nullable Grid grid, boolean whole) {
    Entry entry = byTime.get(timeMillis);
    if (entry == null) {
      Published misdated = doubts.misdated();
      return misdated != null && misdated.timeMillis() == timeMillis
          ? AlarmRules.of(misdated, grid)
          : List.of();
    }
    List<Entry> back = List.copyOf(byTime.headMap(timeMillis, true).descendingMap().values());
    List<Alarm> alarms = new ArrayList<>();
    for (Alarm alarm : AlarmRules.of(entry.result(), grid)) {
      long since = began(alarm.key(), back);
      alarms.add(alarm.since(since, !whole && since == firstMillis));
    }
    for (int i = 0; i + 1 < back.size(); i++) {
      Published then = back.get(i).result();
      if (then.timeMillis() > timeMillis - EVENTS_SHOWN.toMillis()) {
        AlarmRules.unitsLost(back.get(i + 1).result(), then, grid).ifPresent(alarms::add);
      }
    }
    // Overloads stay in the order of their size, and of the others the latest comes first.
    alarms.sort(
        Comparator.comparing(Alarm::kind)
            .thenComparingLong(it -> it.limit() == null ? -it.sinceMillis() : 0));
    return alarms;
  }

  private long began(Alarm.Key key, List<Entry> back) {
    long since = back.get(0).result().timeMillis();
    for (Entry entry : back) {
      if (!entry.alarms().contains(key)) {
        return since;
      }
      since = entry.result().timeMillis();
    }
    return beganBefore.getOrDefault(key, since);
  }
}
