package org.deepopf.stream.internal.situation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.stream.internal.situation.Outcomes.Entry;
import org.jspecify.annotations.Nullable;

/** A grid's recent results, how it stands by them, and when each alarm began. */
final class GridHistory {
  /** A day, at a snapshot a minute. */
  static final int LENGTH = 1440;

  /** The loss of a unit is an event, and not a state, so its alarm stays for this long. */
  private static final Duration EVENTS_SHOWN = Duration.ofMinutes(15);

  private final FeedTiming timing;
  private final Outcomes outcomes;

  /** When each alarm began that was on in the last result to be forgotten. */
  private Map<Alarm.Key, Long> beganBefore = Map.of();

  private long forgottenMillis = Long.MIN_VALUE;
  private long firstMillis = Long.MAX_VALUE;

  GridHistory(FeedTiming timing) {
    this.timing = timing;
    outcomes = new Outcomes(timing);
  }

  /** Takes a result, with the time of a later snapshot that it says was answered before it. */
  void add(Published result, long supersededByMillis, Wording words) {
    Set<Alarm.Key> keys =
        AlarmRules.of(result, words).stream()
            .map(Alarm::key)
            .collect(Collectors.toUnmodifiableSet());
    outcomes.add(new Entry(result, keys), supersededByMillis);
    firstMillis = Math.min(firstMillis, result.timeMillis());
    if (outcomes.results().size() > LENGTH) {
      forget(outcomes.forgetOldest());
    }
  }

  /** Takes the rejection of a snapshot that is this grid's, or may be. */
  void add(Rejection it) {
    outcomes.add(it);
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
    return outcomes.isIn(partition);
  }

  GreenRule at(long nowMillis) {
    return new GreenRule(outcomes, timing, nowMillis);
  }

  /** Returns whether resent snapshots may hide earlier results that bear on the present. */
  boolean needsEarlier(long nowMillis) {
    Published shown = at(nowMillis).shown();
    if (shown == null) {
      return false;
    }
    long reach = FeedTiming.reachMillis(timing.intervalMillis(shown.audit().getIntervalMinutes()));
    return outcomes.lacksFrom(Math.min(nowMillis, shown.timeMillis()) - reach)
        || outcomes.beginsWithRepeats(shown.timeMillis());
  }

  /** Returns the results in order. A misdated one is there only if there is no other. */
  List<Published> results() {
    return outcomes.results().isEmpty()
        ? Stream.ofNullable(outcomes.misdated()).toList()
        : outcomes.results().values().stream().map(it -> it.outcome().result()).toList();
  }

  /** Returns the scene of the result for a time, or null if there is none. */
  @Nullable Scene scene(long timeMillis) {
    List<Published> upTo = results().stream().filter(it -> it.timeMillis() <= timeMillis).toList();
    int last = upTo.size() - 1;
    if (last < 0 || upTo.get(last).timeMillis() != timeMillis) {
      return null;
    }
    Published result = upTo.get(last);
    return new Scene(
        result,
        last > 0 && result.isOfSameVersionAs(upTo.get(last - 1)) ? upTo.get(last - 1) : null,
        upTo.stream()
            .filter(result::isOfSameVersionAs)
            .filter(Published::hasPrices)
            .reduce((a, b) -> b)
            .orElse(null));
  }

  /**
   * Returns the alarms of the result at a time, each with when it began.
   *
   * @param whole whether the topics were read from their beginning
   */
  List<Alarm> alarms(long timeMillis, Wording words, boolean whole) {
    if (!outcomes.results().containsKey(timeMillis)) {
      Published misdated = outcomes.misdated();
      return misdated != null && misdated.timeMillis() == timeMillis
          ? AlarmRules.of(misdated, words)
          : List.of();
    }
    List<Entry> back =
        outcomes.results().headMap(timeMillis, true).descendingMap().values().stream()
            .map(Versions::outcome)
            .toList();
    List<Alarm> alarms = new ArrayList<>();
    for (Alarm alarm : AlarmRules.of(back.get(0).result(), words)) {
      long since = began(alarm.key(), back);
      alarms.add(alarm.since(since, !whole && since == firstMillis));
    }
    Published shown = back.get(0).result();
    for (int i = 0; i + 1 < back.size() && shown.isOfSameVersionAs(back.get(i + 1).result()); i++) {
      Published then = back.get(i).result();
      if (then.timeMillis() > timeMillis - EVENTS_SHOWN.toMillis()) {
        AlarmRules.unitsLost(back.get(i + 1).result(), then, words).ifPresent(alarms::add);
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
