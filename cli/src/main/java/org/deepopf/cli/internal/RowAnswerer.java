package org.deepopf.cli.internal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.cli.internal.ResultFormat.Outcome;
import org.deepopf.engine.InputException;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.loads.LoadRow;
import org.deepopf.engine.internal.text.Messages;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.Answers;
import org.deepopf.stream.internal.events.Snapshots;
import org.jspecify.annotations.Nullable;

/** Answers the rows of a load file from any number of threads, and counts the outcomes. */
final class RowAnswerer {
  private static final String REJECTED = "rejected";

  private final GridSource source;
  private final Engine engine;
  private final Answers answers;
  private final @Nullable AfterOutage afterOutage;
  private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();

  RowAnswerer(GridSource source, Engine engine, @Nullable AfterOutage afterOutage) {
    this.source = source;
    this.engine = engine;
    this.answers =
        new Answers(source.grid(), source.security(), engine.settings(), source.modelId());
    this.afterOutage = afterOutage;
  }

  Outcome answer(LoadRow row) {
    Outcome outcome =
        row instanceof LoadRow.Read read
            ? answerOrReject(read)
            : new Outcome(null, ((LoadRow.Rejected) row).reason());
    Answer answer = outcome.answer();
    String kind = answer == null ? REJECTED : answer.dispatch().getStatus().name();
    counts.computeIfAbsent(kind, unused -> new LongAdder()).increment();
    return outcome;
  }

  boolean rejectedAny() {
    return counts.containsKey(REJECTED);
  }

  /** Returns the counts in words. */
  String summary() {
    return Stream.of("SECURE", "OVERLOADED", "UNBALANCED", REJECTED)
        .filter(counts::containsKey)
        .map(kind -> counts.get(kind) + " " + kind)
        .collect(Collectors.joining(", "));
  }

  private Outcome answerOrReject(LoadRow.Read row) {
    // A case has no id of its own, so it answers for whichever grid a snapshot names.
    String gridId = row.gridId() == null ? source.gridId() : row.gridId();
    try {
      if (source.bundle() != null && !gridId.equals(source.gridId())) {
        throw new InputException(
            "the grid %s is unknown; the bundle is for %s. Correct gridId, or give that grid's bundle."
                .formatted(Messages.quote(gridId), Messages.quote(source.gridId())));
      }
      Answer answer =
          answers.of(
              Snapshots.toEvent(gridId, row.snapshotId(), row.time(), row.snapshot()),
              engine.dispatch(row.snapshot()));
      if (afterOutage != null) {
        afterOutage.apply(row.snapshot(), answer);
      }
      return new Outcome(answer, "");
    } catch (InputException e) {
      return new Outcome(null, row.place() + ": " + e.getMessage());
    }
  }
}
