package org.deepopf.stream.internal.replay;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.runtime.OutcomeReader.Outcome;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/** How a replay's results differ from the live ones, record by record. */
public final class ReplayDifferences {
  private static final int LARGEST_MOVES = 5;

  private final OutcomePairs pairs;
  private final Map<String, Long> liveModels = new TreeMap<>();
  private final Map<String, Long> liveReleases = new TreeMap<>();
  private final Map<String, Long> versions = new TreeMap<>();
  private final Map<String, Long> statuses = new TreeMap<>();
  private final Map<String, Long> paths = new TreeMap<>();
  private final List<Move> moves = new ArrayList<>();
  private long answered;
  private long rejected;
  private long unmatched;
  private long identical;
  private long switchedOff;

  private record Line(String title, String text) {}

  private record Move(Dispatch dispatch, int generator, double fromMw, double toMw) {
    double sizeMw() {
      return Math.abs(toMw - fromMw);
    }
  }

  private ReplayDifferences(OutcomePairs pairs) {
    this.pairs = pairs;
  }

  static ReplayDifferences between(
      KafkaSettings kafka, TopicNames live, TopicNames replay, int partitions) {
    var changes = new ReplayDifferences(new OutcomePairs(kafka, live, replay, partitions));
    changes.pairs.forEach((partition, old, now) -> changes.add(old, now));
    return changes;
  }

  /** Returns the outcomes that were compared, to be read again. */
  public OutcomePairs pairs() {
    return pairs;
  }

  /** Returns how many records were replayed. */
  public long records() {
    return answered + rejected;
  }

  /** Returns how many have the same outcome as they had live. */
  public long identical() {
    return identical;
  }

  /** Returns whether any has another outcome than it had live. */
  public boolean differs() {
    return identical < records() - unmatched;
  }

  /** Returns how many have no live outcome. */
  public long uncompared() {
    return unmatched;
  }

  /** Returns how many records the replay rejected. */
  public long rejected() {
    return rejected;
  }

  private void add(@Nullable Outcome old, Outcome now) {
    if (now.answer() == null) {
      rejected++;
    } else {
      answered++;
      FeasibilityAudit audit = now.answer().audit();
      switchedOff += audit.getUnmonitoredBranches() + audit.getOutagesOff() > 0 ? 1 : 0;
    }
    if (old == null) {
      unmatched++;
      return;
    }
    count(statuses, status(old), status(now));
    if (old.answer() != null) {
      liveModels.merge(old.answer().dispatch().getModelId(), 1L, Long::sum);
      liveReleases.merge(old.answer().release(), 1L, Long::sum);
    }
    if (old.answer() != null && now.answer() != null) {
      compare(old.answer(), now.answer());
    }
    if (SharedFields.same(old, now)) {
      identical++;
    }
  }

  private void compare(Answer old, Answer now) {
    count(paths, old.audit().getPath().name(), now.audit().getPath().name());
    String liveVersion = old.audit().getGridVersion();
    if (liveVersion != null) {
      count(versions, liveVersion, now.audit().getGridVersion());
    }
    double[] fromMw = old.result().generationMw();
    double[] toMw = now.result().generationMw();
    Move largest = new Move(now.dispatch(), 0, 0, 0);
    for (int unit = 0; unit < Math.min(fromMw.length, toMw.length); unit++) {
      if (Math.abs(toMw[unit] - fromMw[unit]) > largest.sizeMw()) {
        largest = new Move(now.dispatch(), unit + 1, fromMw[unit], toMw[unit]);
      }
    }
    if (largest.sizeMw() > 0) {
      moves.add(largest);
      moves.sort(Comparator.comparingDouble(Move::sizeMw).reversed());
      moves.subList(Math.min(LARGEST_MOVES, moves.size()), moves.size()).clear();
    }
  }

  /** Returns the report, line by line. */
  public List<String> report() {
    List<String> report = new ArrayList<>();
    String last = "";
    for (Line line : lines()) {
      report.add("%-16s".formatted(line.title().equals(last) ? "" : line.title()) + line.text());
      last = line.title();
    }
    return report;
  }

  /** Returns the same as sentences, with only the first line under each title. */
  public List<String> findings() {
    Map<String, String> byTitle = new LinkedHashMap<>();
    lines().forEach(it -> byTitle.putIfAbsent(it.title(), it.title() + ": " + it.text() + "."));
    return List.copyOf(byTitle.values());
  }

  private List<Line> lines() {
    List<Line> lines = new ArrayList<>();
    long matched = answered + rejected - unmatched;
    lines.add(
        line(
            "Replayed",
            "%d records: %d answered, %d rejected",
            answered + rejected,
            answered,
            rejected));
    if (switchedOff > 0) {
      lines.add(
          line(
              "Switched off",
              "%d answered with a branch not monitored or an outage off",
              switchedOff));
    }
    if (unmatched > 0) {
      lines.add(line("Not compared", "%d, which have no live result", unmatched));
    }
    if (matched == 0) {
      return lines;
    }
    lines.add(line("Identical", "%d of %d, bit for bit", identical, matched));
    lines.add(line("Live models", "%s", list(liveModels)));
    lines.add(line("Live releases", "%s", list(liveReleases)));
    if (!differs()) {
      return lines;
    }
    if (!versions.isEmpty()) {
      lines.add(line("Other versions", "%s", list(versions)));
    }
    lines.add(line("Status changes", "%s", list(statuses)));
    lines.add(line("Path changes", "%s", list(paths)));
    for (Move move : moves) {
      lines.add(
          line(
              "Largest moves",
              "%+.3f MW, unit %d of %s, snapshot %s at %s",
              move.toMw() - move.fromMw(),
              move.generator(),
              move.dispatch().getGridId(),
              Messages.quote(move.dispatch().getSnapshotId()),
              move.dispatch().getTime()));
    }
    return lines;
  }

  private static String status(Outcome outcome) {
    Answer answer = outcome.answer();
    return answer == null ? "rejected" : answer.dispatch().getStatus().name();
  }

  private static void count(Map<String, Long> changes, String from, String to) {
    if (!from.equals(to)) {
      changes.merge(from + " to " + to, 1L, Long::sum);
    }
  }

  private static String list(Map<String, Long> counts) {
    return counts.isEmpty()
        ? "none"
        : counts.entrySet().stream()
            .map(it -> it.getKey() + " (" + it.getValue() + ")")
            .collect(Collectors.joining(", "));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static Line line(String title, String format, Object... values) {
    return new Line(title, Messages.printable(String.format(Locale.ROOT, format, values)));
  }
}
