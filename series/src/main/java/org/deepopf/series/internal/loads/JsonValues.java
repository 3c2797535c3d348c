package org.deepopf.series.internal.loads;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.messages.BadRowException;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.NameIndex;

/**
 * Reads the values of one JSON snapshot's fields, with errors that name the place and the field.
 */
final class JsonValues {

  private static final int MAX_ITEMS = 250_000;
  private static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,50}+(?:\\.\\d{1,50}+)?(?:[eE][+-]?\\d{1,3})?");

  final JsonParser json;
  private final Supplier<String> place;
  private final NameIndex names;
  private final UnknownFields unknown;

  /** The field that is being read, as the file spells it. */
  String field = "";

  interface Item<T> {
    T read() throws IOException;
  }

  JsonValues(JsonParser json, Supplier<String> place, NameIndex names, UnknownFields unknown) {
    this.unknown = unknown;
    this.names = names;
    this.json = json;
    this.place = place;
  }

  BadRowException error(String problem) {
    return new BadRowException(
        place.get() + ", column " + json.currentTokenLocation().getColumnNr() + ": " + problem);
  }

  /** Passes over a field that is not understood, unless it could change what its snapshot means. */
  void skipUnknown(String name, String owner, String known, boolean flagsAreData)
      throws IOException {
    if (!unknown.skip(name, json, flagsAreData)) {
      throw error(
          "%s is not a field of %s, and holds data that could change what it means. Use %s. %s"
              .formatted(Messages.quote(name), owner, known, unknown.wayOut(name)));
    }
  }

  <T> List<T> list(Item<T> item) throws IOException {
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

  /** Reads a list whose errors name the entry, such as {@code ahead[3].loadMw}, counted from 0. */
  <T> List<T> numberedList(Item<T> item) throws IOException {
    String name = field;
    int[] next = {0};
    return list(
        () -> {
          field = name + "[" + next[0]++ + "]";
          T entry = item.read();
          field = name;
          return entry;
        });
  }

  String text() throws IOException {
    if (json.currentToken() != JsonToken.VALUE_STRING && !json.currentToken().isNumeric()) {
      throw unexpected("a text");
    }
    return json.getText();
  }

  double number() throws IOException {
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

  int whole() throws IOException {
    double value = number();
    if (value != (int) value) {
      throw unexpected("a whole number");
    }
    return (int) value;
  }

  boolean flag() throws IOException {
    if (!json.currentToken().isBoolean()) {
      throw unexpected("true or false");
    }
    return json.getBooleanValue();
  }

  /** Returns a bus's number or a row, which a text may give by its name. */
  int equipment(GridNames.Kind kind) throws IOException {
    boolean named =
        json.currentToken() == JsonToken.VALUE_STRING
            && !NUMBER.matcher(json.getText().strip()).matches();
    return named ? names.require(kind, json.getText(), this::error) : whole();
  }

  BadRowException unexpected(String wanted) throws IOException {
    return error(
        "%s has %s where %s belongs. Correct it."
            .formatted(Messages.quote(field), Messages.quote(json.getText()), wanted));
  }

  /** Returns a list of finite numbers. */
  double[] numbers() throws IOException {
    return list(this::number).stream().mapToDouble(Double::doubleValue).toArray();
  }
}
