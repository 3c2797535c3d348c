package org.deepopf.series.internal.loads;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.internal.messages.BadRowException;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvTable;
import org.deepopf.series.internal.fields.Accessor;
import org.deepopf.series.internal.fields.RecordShape;
import org.deepopf.series.internal.fields.SnapshotFields;
import org.deepopf.series.internal.times.Stamp;
import org.deepopf.series.internal.times.TimeReader;
import org.jspecify.annotations.Nullable;

/** The fields of one JSON snapshot. Their names match in any case, with or without underscores. */
final class JsonSnapshot {
  private static final RecordShape SHAPE = SnapshotFields.SHAPE;
  private static final Map<String, Known> BY_KEY =
      SHAPE.fields().stream()
          .collect(
              Collectors.toMap(
                  it -> CsvTable.key(it.name()),
                  it -> new Known(SHAPE.fields().indexOf(it), JsonField.of(it.name(), it.type()))));
  private static final String BEYOND_LOADS =
      JsonField.inWords(
          SnapshotFields.BEYOND_LOADS.stream()
              .sorted(Comparator.comparingInt(SnapshotFields::rank))
              .map(Accessor::name)
              .toList(),
          "or");

  private final JsonParser json;
  private final JsonValues values;
  private @Nullable String gridId;
  private @Nullable String snapshotId;
  private @Nullable String time;
  private JsonToken timeToken = JsonToken.VALUE_NULL;

  private List<String> stalePoints = List.of();
  private List<String> missingPoints = List.of();
  private @Nullable String fault;

  /** The snapshot's components, with null for those that have not been read. */
  private final @Nullable Object[] found = new Object[SHAPE.fields().size()];

  private record Known(int place, JsonField reader) {}

  JsonSnapshot(JsonValues values) {
    this.json = values.json;
    this.values = values;
  }

  /**
   * Reads the parser's current value to its end, so that a bad field does not hide the id and the
   * time.
   */
  void readPastFaults() throws IOException {
    read(this::spoil);
  }

  /** Reads the parser's current value, and hands over each reason to reject it. */
  void read(Consumer<BadRowException> faults) throws IOException {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      faults.accept(values.error("a snapshot is an object with time, busIds and loadMw."));
      json.skipChildren();
      return;
    }
    int depth = json.getParsingContext().getNestingDepth();
    Set<String> seen = new HashSet<>();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      values.field = json.currentName();
      String key = CsvTable.key(values.field);
      try {
        if (json.nextToken() != JsonToken.VALUE_NULL && readField(key) && !seen.add(key)) {
          throw values.error(Messages.quote(values.field) + " comes twice. Remove one.");
        }
      } catch (BadRowException e) {
        faults.accept(e);
      }
      while (json.getParsingContext().getNestingDepth() > depth) {
        json.nextToken();
      }
    }
  }

  void spoil(String problem) {
    spoil(values.error(problem));
  }

  void spoil(BadRowException reason) {
    fault = fault == null ? reason.getMessage() : fault;
  }

  /** Returns the first reason to reject the snapshot, if there is one. */
  @Nullable String fault() {
    return fault;
  }

  @Nullable String gridId() {
    return gridId;
  }

  @Nullable String snapshotId() {
    return snapshotId;
  }

  List<String> stalePoints() {
    return stalePoints;
  }

  List<String> missingPoints() {
    return missingPoints;
  }

  @Nullable String time() {
    return time;
  }

  Instant instant(TimeReader times, TimeReader.LaterTimes later, String place) {
    String text = required(time, "time", place);
    // The schema counts milliseconds, so 1000 is a time. Ten digits can only mean seconds.
    Stamp stamp =
        timeToken == JsonToken.VALUE_NUMBER_INT && text.length() < 15 && text.length() != 10
            ? Stamp.of(Instant.ofEpochMilli(Long.parseLong(text)))
            : times.stamp(text, () -> place, later);
    return times.instant(stamp, place);
  }

  Snapshot snapshot(String place) {
    int[] buses = (int[]) required(found[SHAPE.names().indexOf("busIds")], "busIds", place);
    double[] loads = (double[]) required(found[SHAPE.names().indexOf("loadMw")], "loadMw", place);
    @Nullable Object[] all = SHAPE.blanks();
    Arrays.setAll(all, at -> found[at] == null ? all[at] : found[at]);
    var snapshot = (Snapshot) SHAPE.make(all);
    checkLength(buses, loads, "loadMw", place);
    for (int at = 0; at < snapshot.ahead().size(); at++) {
      checkLength(buses, snapshot.ahead().get(at).loadMw(), "ahead[" + at + "].loadMw", place);
    }
    return snapshot;
  }

  private static void checkLength(
      int[] buses, double @Nullable [] loads, String field, String place) {
    if (loads != null && buses.length != loads.length) {
      throw new BadRowException(
          "%s: busIds has %d entries and %s %d. Give one load for each bus."
              .formatted(place, buses.length, field, loads.length));
    }
  }

  private boolean readField(String key) throws IOException {
    switch (key) {
      case "gridid" -> gridId = values.text();
      case "snapshotid" -> snapshotId = values.text();
      case "time", "timestamp" -> {
        time = values.text();
        timeToken = json.currentToken();
      }

      case "stalepoints" -> stalePoints = values.list(values::text);
      case "missingpoints" -> missingPoints = values.list(values::text);
      default -> {
        Known known = BY_KEY.get(key);
        if (known == null) {
          values.skipUnknown(values.field, "a snapshot", BEYOND_LOADS, false);
          return false;
        }
        found[known.place()] = known.reader().read(values);
      }
    }
    return true;
  }

  private <T> T required(@Nullable T value, String name, String place) {
    if (value == null) {
      throw new BadRowException(place + ": there is no " + name + ". Add it.");
    }
    return value;
  }
}
