package org.deepopf.stream.internal.situation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.situation.GridStatus.Doubt;
import org.jspecify.annotations.Nullable;

/** All that has been read back, and until when. One thread adds to it, and any may ask. */
public final class Situation {
  private static final Duration CURRENT = Duration.ofSeconds(5);
  private static final Duration OVERDUE = Duration.ofSeconds(15);
  private static final int MOST_REJECTIONS = 200;
  private static final int MOST_GRIDS_OF_OTHERS = 100;

  private final Models models;
  private final FeedTiming timing;
  private final UnaryOperator<Published> recall;
  private final Map<String, GridHistory> grids = new TreeMap<>();
  private final List<Rejection> rejections = new ArrayList<>();
  private final Map<Integer, Waiting> waiting = new HashMap<>();
  private long readThroughMillis = -1;
  private long revision = ThreadLocalRandom.current().nextInt();
  private boolean whole;
  private String failure = "";

  /** A partition's first snapshot without an outcome, and when it was first seen so. */
  private record Waiting(long offset, long sinceMillis) {}

  /** The recall turns a result in brief into the whole of it. */
  Situation(Models models, boolean simulated, UnaryOperator<Published> recall) {
    this.recall = recall;
    this.models = models;
    timing = new FeedTiming(models.settings().interval().toMillis(), simulated);
    models.gridIds().forEach(this::open);
  }

  private GridHistory open(String gridId) {
    var history = new GridHistory(timing);
    grids.put(gridId, history);
    return history;
  }

  /** Takes a result, with the time of a later snapshot that it says was answered before it. */
  synchronized void add(Published result, long supersededByMillis) {
    revision++;
    String gridId = result.audit().getGridId();
    GridHistory history = grids.get(gridId);
    if (history == null && grids.size() < models.gridIds().size() + MOST_GRIDS_OF_OTHERS) {
      history = open(gridId);
    }
    if (history != null) {
      history.add(result, supersededByMillis, wordsFor(result));
    }
  }

  /**
   * Takes a rejection. A snapshot that names no grid we know may be of any in its partition, unless
   * it can be read.
   *
   * @param partition of the snapshots, or −1 for one that was assembled from readings
   */
  synchronized void add(Rejection it, int partition) {
    revision++;
    rejections.add(it);
    if (rejections.size() == 2 * MOST_REJECTIONS) {
      rejections.sort(Comparator.comparingLong(Rejection::sentMillis));
      rejections.subList(0, MOST_REJECTIONS).clear();
    }
    if (!it.snapshot()) {
      return;
    }
    GridHistory named = grids.get(it.gridId());
    if (named != null) {
      named.add(it);
    } else if (it.timeMillis() == null) {
      grids.values().stream().filter(grid -> grid.isIn(partition)).forEach(grid -> grid.add(it));
    }
  }

  /** Takes a partition's first offset without an outcome, or −1 if all have one. */
  synchronized void waiting(int partition, long offset, long sinceMillis) {
    Waiting before = waiting.get(partition);
    if (offset < 0) {
      waiting.remove(partition);
    } else if (before == null || before.offset() != offset) {
      waiting.put(partition, new Waiting(offset, sinceMillis));
    }
  }

  /** Notes that all which the outputs held at some moment has been read. */
  synchronized void readThrough(long millis, boolean fromBeginning) {
    readThroughMillis = millis;
    whole = fromBeginning;
    failure = "";
  }

  synchronized void failed(String why) {
    failure = why;
  }

  /** Returns whether reading further back may change some grid's status. */
  synchronized boolean needsEarlier(long nowMillis) {
    return grids.values().stream().anyMatch(it -> it.needsEarlier(nowMillis));
  }

  /**
   * Returns a number that changes with each result and rejection, and differs between instances.
   */
  public synchronized long revision() {
    return revision;
  }

  /** Returns whether snapshots keep a time of their own, and not the clock's. */
  public boolean simulated() {
    return timing.simulated();
  }

  /** Returns whether a snapshot's time is no longer in the future. */
  public boolean hasCome(long timeMillis, long nowMillis) {
    return timing.hasCome(timeMillis, nowMillis);
  }

  /** Returns the grids that are served here, and those that only other instances answer. */
  public synchronized List<String> gridIds() {
    return List.copyOf(grids.keySet());
  }

  /** Returns the latest rejections of all grids, the latest first. */
  public synchronized List<Rejection> rejections() {
    List<Rejection> sorted = new ArrayList<>(rejections);
    sorted.sort(Comparator.comparingLong(Rejection::sentMillis));
    Collections.reverse(sorted);
    return List.copyOf(sorted.subList(0, Math.min(MOST_REJECTIONS, sorted.size())));
  }

  /** Returns a grid's results in the order of their own times, the past ones in brief. */
  public synchronized List<Published> results(String gridId) {
    GridHistory history = grids.get(gridId);
    return history == null ? List.of() : history.results();
  }

  /** Returns the scene of a grid's result for a time, or null if there is none. */
  public synchronized @Nullable Scene scene(String gridId, long timeMillis) {
    GridHistory history = grids.get(gridId);
    return history == null ? null : history.scene(timeMillis);
  }

  /** Returns the scene of the result that is shown for the present, or null if there is none. */
  public synchronized @Nullable Scene presentScene(String gridId, long nowMillis) {
    GridHistory history = grids.get(gridId);
    Published shown = history == null ? null : history.at(nowMillis).shown();
    return shown == null ? null : scene(gridId, shown.timeMillis());
  }

  /**
   * Returns the whole of a result. That may wait for Kafka, and holds up nobody else.
   *
   * @throws org.deepopf.engine.InputException if it is in brief, and cannot be read again
   */
  public Published whole(Published result) {
    return result.kept() == Published.Kept.WHOLE ? result : recall.apply(result);
  }

  /** Returns the alarms of a grid's result at a time, the gravest first. */
  public synchronized List<Alarm> alarms(String gridId, long timeMillis) {
    GridHistory history = grids.get(gridId);
    Scene scene = scene(gridId, timeMillis);
    return history == null || scene == null
        ? List.of()
        : history.alarms(timeMillis, wordsFor(scene.result()), whole);
  }

  private Wording wordsFor(Published result) {
    ServedModel model =
        models.holdForResult(result.audit().getGridId(), result.audit().getGridVersion());
    if (model == null) {
      return new Wording(null, null);
    }
    model.release();
    return new Wording(model.grid(), model.security());
  }

  /** Says why nothing that is shown can be taken for the present, if that is so. */
  public synchronized Optional<Doubt> blindness(Health health, long nowMillis) {
    if (!health.ready()) {
      return Optional.of(
          Doubt.unknown(null, "DeepOPF is not answering snapshots: " + health.state() + "."));
    }
    if (readThroughMillis < 0 && failure.isEmpty()) {
      return Optional.of(Doubt.unknown(null, "The results are being read back from Kafka."));
    }
    if (!failure.isEmpty() || nowMillis - readThroughMillis > CURRENT.toMillis()) {
      return Optional.of(
          Doubt.unknown(
              readThroughMillis < 0 ? null : readThroughMillis,
              ("The latest results cannot be read from Kafka. " + failure).strip()));
    }
    return Optional.empty();
  }

  /** Returns how one of {@link #gridIds} stands. */
  public synchronized GridStatus status(String gridId, Health health, long nowMillis) {
    GridHistory history = Objects.requireNonNull(grids.get(gridId));
    List<Doubt> doubts = new ArrayList<>();
    blindness(health, nowMillis).ifPresent(doubts::add);
    waiting.entrySet().stream()
        .filter(it -> history.isIn(it.getKey()))
        .mapToLong(it -> it.getValue().sinceMillis())
        .filter(since -> readThroughMillis - since > OVERDUE.toMillis())
        .min()
        .ifPresent(
            since -> doubts.add(Doubt.unknown(since, "A snapshot is waiting, with no answer.")));
    GreenRule rule = history.at(nowMillis);
    doubts.addAll(rule.doubts());
    Published shown = rule.shown();
    return new GridStatus(
        shown,
        rule.warningAhead(),
        doubts,
        shown == null ? List.of() : alarms(gridId, shown.timeMillis()));
  }
}
