package org.deepopf.series.internal.loads;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvTable;
import org.deepopf.grid.internal.table.NameIndex;
import org.deepopf.series.internal.tables.TableFormat;

/**
 * Judges a JSON field that is not understood by what it holds. A note may be left out. Anything
 * else could change what its snapshot means: a number, a list of objects, or a text that stands for
 * data.
 */
final class UnknownFields {
  private static final int MAX_NOTED = 10;
  private static final Set<String> ZONES = ZoneId.getAvailableZoneIds();

  /** Numbers or a time, with any unit; a duration; a unit of power; or an offset from UTC. */
  private static final Pattern QUANTITY =
      Pattern.compile(
          "(?i)[-+]?\\d[-+\\d\\s.,:;/TZ]*+(?:\\p{L}{1,7}+|%)?|PT?\\d[\\d.TDHMS]*+(?<=[DHMS])|[kmg]?wh?|p\\.?u\\.?|(?:UTC|GMT)[-+][\\d:]++");

  /** Labels look like notes, so a misspelt contingenciesOff is told by its name. */
  private static final Pattern NEARLY_OUTAGES_OFF =
      Pattern.compile("cont.*(?:nc.*off?|ncies.*)|outages?off");

  private static final Pattern FLAG = Pattern.compile("(?i)true|false|yes|no|on|off");

  private final TableFormat format;
  private final NameIndex names;
  private final Consumer<String> notes;
  private final String wayOut;
  private final Set<String> noted = new HashSet<>();

  /** The way out says how to do without a field, whose name stands for {@code %s}. */
  UnknownFields(TableFormat format, NameIndex names, Consumer<String> notes, String wayOut) {
    this.format = format;
    this.names = names;
    this.notes = notes;
    this.wayOut = wayOut;
  }

  String wayOut(String field) {
    return wayOut.formatted(Messages.quote(field));
  }

  /** Returns whether the parser's current value may be left out, and if so passes over it. */
  boolean skip(String field, JsonParser json, boolean flagsAreData) throws IOException {
    if (format.ignores(field) || format.ignoresUnknown()) {
      json.skipChildren();
    } else if (NEARLY_OUTAGES_OFF.matcher(CsvTable.key(field)).matches()
        || (flagsAreData && FLAG.matcher(json.getText().strip()).matches())
        || !holdsOnlyNotes(json)) {
      return false;
    }
    if (noted.size() < MAX_NOTED && noted.add(field)) {
      notes.accept("ignoring the field " + Messages.quote(field) + ".");
    }
    return true;
  }

  private boolean holdsOnlyNotes(JsonParser json) throws IOException {
    if (json.currentToken() == JsonToken.START_ARRAY) {
      while (json.nextToken() == JsonToken.VALUE_STRING) {
        if (!isNote(json.getText())) {
          return false;
        }
      }
      return json.currentToken() == JsonToken.END_ARRAY;
    }
    if (json.currentToken() == JsonToken.START_OBJECT) {
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String key = json.currentName();
        json.nextToken();
        if (!isNote(key) || !holdsOnlyNotes(json)) {
          return false;
        }
      }
      return true;
    }
    return json.currentToken() == JsonToken.VALUE_STRING
        ? isNote(json.getText())
        : json.currentToken().isBoolean() || json.currentToken() == JsonToken.VALUE_NULL;
  }

  private boolean isNote(String given) {
    String text = given.strip();
    return !QUANTITY.matcher(text).matches()
        && !ZONES.contains(text)
        && Stream.of(GridNames.Kind.BRANCH, GridNames.Kind.GENERATOR)
            .allMatch(kind -> names.named(kind, text).isEmpty());
  }
}
