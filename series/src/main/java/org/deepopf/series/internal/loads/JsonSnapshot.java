package org.deepopf.series.internal.loads;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.internal.text.BadRowException;
import org.deepopf.grid.internal.text.CsvTable;
import org.deepopf.grid.internal.text.Messages;
import org.jspecify.annotations.Nullable;

/** The fields of one JSON snapshot. Their names match in any case, with or without underscores. */
final class JsonSnapshot {
  private static final int MAX_ITEMS = 250_000;
  private static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,50}+(?:\\.\\d{1,50}+)?(?:[eE][+-]?\\d{1,3})?");

  private final JsonParser json;
  private final String place;
  private String field = "";
  private @Nullable String gridId;
  private @Nullable String snapshotId;
  private @Nullable String time;
  private JsonToken timeToken = JsonToken.VALUE_NULL;
  private @Nullable List<Integer> busIds;
  private @Nullable List<Double> loadMw;
  private List<Integer> branchesOut = List.of();
  private List<Integer> generatorsOut = List.of();
  private List<GeneratorLimit> generatorLimits = List.of();

  private interface Item<T> {
    T read() throws IOException;
  }

  /** Reads the parser's next value. */
  JsonSnapshot(JsonParser json, String place, Consumer<String> ignored) throws IOException {
    this.json = json;
    this.place = place;
    if (json.nextToken() != JsonToken.START_OBJECT) {
      throw error("a snapshot is an object with time, busIds and loadMw.");
    }
    Set<String> seen = new HashSet<>();
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      field = json.currentName();
      String key = CsvTable.key(field);
      if (json.nextToken() == JsonToken.VALUE_NULL) {
        continue;
      }
      if (!readField(key)) {
        ignored.accept(field);
        json.skipChildren();
      } else if (!seen.add(key)) {
        throw error(Messages.quote(field) + " comes twice. Remove one.");
      }
    }
  }

  @Nullable String gridId() {
    return gridId;
  }

  @Nullable String snapshotId() {
    return snapshotId;
  }

  String time() {
    return required(time, "time");
  }

  JsonToken timeToken() {
    return timeToken;
  }

  Snapshot snapshot() {
    int[] buses = required(busIds, "busIds").stream().mapToInt(Integer::intValue).toArray();
    double[] loads = required(loadMw, "loadMw").stream().mapToDouble(Double::doubleValue).toArray();
    if (buses.length != loads.length) {
      throw new BadRowException(
          "%s: busIds has %d entries and loadMw %d. Give one load for each bus."
              .formatted(place, buses.length, loads.length));
    }
    return Snapshot.of(buses, loads)
        .withBranchesOut(branchesOut)
        .withGeneratorsOut(generatorsOut)
        .withGeneratorLimits(generatorLimits);
  }

  BadRowException error(String problem) {
    return new BadRowException(
        place + ", column " + json.currentTokenLocation().getColumnNr() + ": " + problem);
  }

  private boolean readField(String key) throws IOException {
    switch (key) {
      case "gridid" -> gridId = text();
      case "snapshotid" -> snapshotId = text();
      case "time", "timestamp" -> {
        time = text();
        timeToken = json.currentToken();
      }
      case "busids" -> busIds = list(this::whole);
      case "loadmw" -> loadMw = list(this::number);
      case "branchesout" -> branchesOut = list(this::whole);
      case "generatorsout" -> generatorsOut = list(this::whole);
      case "generatorlimits" -> generatorLimits = list(this::limit);
      case "stalepoints", "missingpoints" -> json.skipChildren();
      default -> {
        if (LoadColumns.EQUIPMENT.matcher(key).find()) {
          throw error(
              Messages.quote(field)
                  + " is not a field. Use branchesOut, generatorsOut or generatorLimits.");
        }
        return false;
      }
    }
    return true;
  }

  private <T> List<T> list(Item<T> item) throws IOException {
    if (json.currentToken() != JsonToken.START_ARRAY) {
      throw unexpected("an array");
    }
    var items = new ArrayList<T>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      if (items.size() == MAX_ITEMS) {
        throw error(
            Messages.quote(field) + " has more than the limit of " + MAX_ITEMS + " entries.");
      }
      items.add(item.read());
    }
    return items;
  }

  private GeneratorLimit limit() throws IOException {
    if (json.currentToken() != JsonToken.START_OBJECT) {
      throw unexpected("an object with generator, minMw and maxMw");
    }
    Integer generator = null;
    Double minMw = null;
    Double maxMw = null;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String key = CsvTable.key(json.currentName());
      json.nextToken();
      switch (key) {
        case "generator" -> generator = whole();
        case "minmw" -> minMw = number();
        case "maxmw" -> maxMw = number();
        default -> json.skipChildren();
      }
    }
    if (generator == null || minMw == null || maxMw == null) {
      throw error("each of generatorLimits needs generator, minMw and maxMw. Add what is missing.");
    }
    return new GeneratorLimit(generator, minMw, maxMw);
  }

  private String text() throws IOException {
    if (json.currentToken() != JsonToken.VALUE_STRING && !json.currentToken().isNumeric()) {
      throw unexpected("a text");
    }
    return json.getText();
  }

  private double number() throws IOException {
    double value = Double.NaN;
    if (json.currentToken().isNumeric()) {
      value = json.getDoubleValue();
    } else if (NUMBER.matcher(json.getText().strip()).matches()) {
      value = Double.parseDouble(json.getText());
    }
    if (!Double.isFinite(value)) {
      throw unexpected("a finite number");
    }
    return value;
  }

  private int whole() throws IOException {
    double value = number();
    if (value != (int) value) {
      throw unexpected("a whole number");
    }
    return (int) value;
  }

  private BadRowException unexpected(String wanted) throws IOException {
    return error(
        "%s has %s where %s belongs. Correct it."
            .formatted(Messages.quote(field), Messages.quote(json.getText()), wanted));
  }

  private <T> T required(@Nullable T value, String name) {
    if (value == null) {
      throw new BadRowException(place + ": there is no " + name + ". Add it.");
    }
    return value;
  }
}
