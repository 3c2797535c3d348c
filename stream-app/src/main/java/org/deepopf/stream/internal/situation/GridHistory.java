package org.deepopf.stream.internal.situation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.deepopf.grid.Grid;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.situation.GridStatus.Doubt;
import org.jspecify.annotations.Nullable;

/** A grid's recent results by their snapshots' own times, whatever the order in which they came. */
final class GridHistory {
  /** A day, at a snapshot a minute. */
  static final int LENGTH = 1440;

  /** What a scan's grace, a solve, and clocks that differ may add to a snapshot's age. */
  private static final Duration SLACK = Duration.ofSeconds(30);

  /** The loss of a unit is an event, and not a state, so its alarm stays for this long. */
  private static final Duration EVENTS_SHOWN = Duration.ofMinutes(15);

  private static final int STEPS_MEASURED = 20;

  private final long intervalMillis;
  private final boolean simulated;
  private final NavigableMap<Long, Entry> byTime = new TreeMap<>();
  private final BitSet partitions = new BitSet();

  /** When each alarm began that was on in the last result to be forgotten. */
  private Map<Alarm.Key, Long> beganBefore = Map.of();

  private long forgottenMillis = Long.MIN_VALUE;
  private long firstMillis = Long.MAX_VALUE;
  private long latestSeenMillis = Long.MIN_VALUE;
  private long latestNamedMillis = Long.MIN_VALUE;
  private @Nullable Published misdated;
  private @Nullable Published priced;
  private @Nullable Rejection newestRejected;
  private @Nullable Rejection lastUndated;

  /** A result with all its alarms, which its brief form would not give. */
  private record Entry(Published result, Set<Alarm.Key> alarms) {}

  GridHistory(Duration interval, boolean simulated) {
    this.intervalMillis = interval.toMillis();
    this.simulated = simulated;
  }

  /** Takes a result, with the time of a later snapshot that it says was answered before it. */
  void add(Published result, long supersededByMillis, @Nullable Grid grid) {
    long time = result.timeMillis();
    partitions.set(result.source().partition());
    latestSeenMillis = Math.max(latestSeenMillis, time);
    latestNamedMillis = Math.max(latestNamedMillis, supersededByMillis);
    if (isMisdated(time, result.sentMillis())) {
      misdated = misdated == null || follows(result, misdated) ? result : misdated;
      return;
    }
    Entry same = byTime.get(time);
    if (same != null && !follows(result, same.result())) {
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
    Long time = it.timeMillis();
    if (time == null || isMisdated(time, it.sentMillis())) {
      boolean later =
          lastUndated == null
              || it.sharesPartitionWith(lastUndated.source())
              || it.sentMillis() >= lastUndated.sentMillis();
      lastUndated = later ? it : lastUndated;
    } else if (newestRejected == null || time >= timeOf(newestRejected)) {
      newestRejected = it;
    }
  }

  private boolean isMisdated(long timeMillis, long sentMillis) {
    return !simulated && Snapshots.isMisdated(timeMillis, sentMillis);
  }

  /** Of two results for one time, the one that was sent later is the correction. */
  private static boolean follows(Published result, Published other) {
    return result.source().partition() == other.source().partition()
        || result.sentMillis() >= other.sentMillis();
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
    return latestNamedMillis > latestSeenMillis;
  }

  /** Returns the result of the newest snapshot. A misdated one counts only if there is no other. */
  @Nullable Published newest() {
    return byTime.isEmpty() ? misdated : byTime.lastEntry().getValue().result();
  }

  @Nullable Published priced() {
    return priced;
  }

  List<Published> results() {
    return byTime.isEmpty() && misdated != null
        ? List.of(misdated)
        : byTime.values().stream().map(Entry::result).toList();
  }

  /** Says why the newest result may not describe the present. */
  List<Doubt> doubts(long nowMillis) {
    List<Doubt> doubts = new ArrayList<>();
    Published newest = newest();
    if (lacksNewest()) {
      doubts.add(
          Doubt.unknown(
              null, "Only older snapshots have been found. The result of the newest is missing."));
    }
    Rejection rejected = rejectedSince(newest);
    if (rejected != null) {
      String which =
          rejected.timeMillis() == null
              ? "What may be the newest snapshot was rejected. "
              : "The newest snapshot was rejected. Snapshot " + rejected.subject() + ": ";
      doubts.add(Doubt.unknown(rejected.sentMillis(), which + rejected.reason()));
    }
    if (newest == null) {
      return doubts;
    }
    long time = simulated ? newest.sentMillis() : newest.timeMillis();
    if (misdated != null && misdated.sentMillis() >= newest.sentMillis()) {
      doubts.add(ahead(misdated));
    } else if (time > nowMillis + 2 * intervalMillis + SLACK.toMillis()) {
      doubts.add(ahead(newest));
    } else if (time < nowMillis - allowedAgeMillis()) {
      doubts.add(
          new Doubt(
              "STALE",
              time + allowedAgeMillis(),
              "The newest snapshot is too old to describe the present."));
    }
    return doubts;
  }

  private static Doubt ahead(Published result) {
    return Doubt.unknown(
        result.sentMillis(),
        "A snapshot is dated %s, in the future, and is %s. Check its sender's clock."
            .formatted(result.audit().getTime(), result.audit().getStatus()));
  }

  private @Nullable Rejection rejectedSince(@Nullable Published newest) {
    if (newestRejected != null
        && (newest == null
            || timeOf(newestRejected) > newest.timeMillis()
            || (timeOf(newestRejected) == newest.timeMillis() && newestRejected.follows(newest)))) {
      return newestRejected;
    }
    boolean later = lastUndated != null && (newest == null || lastUndated.follows(newest));
    return later ? lastUndated : null;
  }

  /** One snapshot may be missed. A step counts as no longer than the interval of dispatch. */
  private long allowedAgeMillis() {
    if (simulated) {
      return SLACK.toMillis();
    }
    long[] times =
        byTime.descendingKeySet().stream().limit(STEPS_MEASURED).mapToLong(it -> it).toArray();
    if (times.length < 2) {
      return intervalMillis + SLACK.toMillis();
    }
    long[] steps = new long[times.length - 1];
    // A step that overflows is negative.
    Arrays.setAll(
        steps, i -> times[i] - times[i + 1] < 0 ? intervalMillis : times[i] - times[i + 1]);
    Arrays.sort(steps);
    return 2 * Math.min(intervalMillis, steps[steps.length / 2]) + SLACK.toMillis();
  }

  /**
   * Returns the alarms of the result at a time, each with when it began.
   *
   * @param whole whether the topics were read from their beginning
   */
  List<Alarm> alarms(long timeMillis, @Nullable Grid grid, boolean whole) {
    Entry entry = byTime.get(timeMillis);
    if (entry == null) {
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

  private static long timeOf(Rejection dated) {
    return Objects.requireNonNull(dated.timeMillis());
  }
}
