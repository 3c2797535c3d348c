package org.deepopf.series.internal.loads;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.LaterInterval;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.ReserveOffer;
import org.deepopf.engine.Storage;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvTable;
import org.deepopf.series.internal.fields.Accessor;
import org.deepopf.series.internal.fields.RecordShape;
import org.deepopf.series.internal.fields.SnapshotFields;
import org.jspecify.annotations.Nullable;

/** Reads the parser's current value as one field of a snapshot, by that field's declaration. */
@FunctionalInterface
interface JsonField {
  Object read(JsonValues values) throws IOException;

  /** A whole number in a field that is about buses, branches or units may be given as a name. */
  static JsonField of(String name, Type type) {
    Type entry = Accessor.entryOf(type);
    if (entry != null) {
      JsonField each = of(name, entry);
      return entry == LaterInterval.class
              || entry == Storage.class
              || OfRecord.CONTROLS.contains(entry)
          ? values -> values.numberedList(() -> each.read(values))
          : values -> values.list(() -> each.read(values));
    }
    if (type == int[].class) {
      JsonField each = of(name, int.class);
      return values ->
          values.list(() -> each.read(values)).stream().mapToInt(it -> (Integer) it).toArray();
    }
    if (type == int.class || type == Integer.class) {
      GridNames.Kind subject = SnapshotFields.subject(name);
      return subject == null ? JsonValues::whole : values -> values.equipment(subject);
    }
    if (type == double.class || type == Double.class) {
      return JsonValues::number;
    }
    if (type == boolean.class || type == Boolean.class) {
      return JsonValues::flag;
    }
    if (type == double[].class) {
      return JsonValues::numbers;
    }
    return type == String.class ? JsonValues::text : new OfRecord(type);
  }

  /** Returns names as a sentence lists them. */
  static String inWords(List<String> names, String conjunction) {
    int last = names.size() - 1;
    return (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " " + conjunction + " ")
        + names.get(last);
  }

  /** An object, such as a unit's offer. A field that is null counts as absent. */
  final class OfRecord implements JsonField {
    /** In these, a yes or a no may say whether a limit holds, and so is never a note. */
    private static final Set<Type> CONTROLS =
        Set.of(BranchControl.class, NamedConstraint.class, ReserveOffer.class);

    private final RecordShape shape;
    private final boolean control;
    private final List<String> keys;
    private final List<JsonField> readers;

    private OfRecord(Type type) {
      shape = RecordShape.of(type);
      control = CONTROLS.contains(type);
      keys = shape.names().stream().map(CsvTable::key).toList();
      readers = shape.fields().stream().map(it -> of(it.name(), it.type())).toList();
    }

    @Override
    public Object read(JsonValues values) throws IOException {
      JsonParser json = values.json;
      if (json.currentToken() != JsonToken.START_OBJECT) {
        throw values.unexpected("an object with " + inWords(shape.names(), "and"));
      }
      @Nullable Object[] found = shape.blanks();
      boolean[] seen = new boolean[found.length];
      String owner = values.field;
      boolean numbered = owner.endsWith("]");
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String given = json.currentName();
        int exact = shape.names().indexOf(given);
        int at = exact >= 0 ? exact : keys.indexOf(CsvTable.key(given));
        if (json.nextToken() == JsonToken.VALUE_NULL) {
          continue;
        }
        if (at < 0) {
          values.skipUnknown(given, owner, inWords(shape.names(), "and"), control);
        } else if (seen[at]) {
          throw values.error(
              "%s comes twice in %s. Remove one."
                  .formatted(Messages.quote(given), (numbered ? "" : "one of ") + owner));
        } else {
          values.field = numbered ? owner + "." + given : owner;
          found[at] = readers.get(at).read(values);
          seen[at] = true;
        }
      }
      for (String name : shape.required()) {
        if (!seen[shape.names().indexOf(name)]) {
          throw values.error(
              "%s needs %s. Add what is missing."
                  .formatted(
                      (numbered ? "" : "each of ") + owner, inWords(shape.required(), "and")));
        }
      }
      values.field = owner;
      return shape.make(found);
    }
  }
}
