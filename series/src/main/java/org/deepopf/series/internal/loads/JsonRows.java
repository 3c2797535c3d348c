package org.deepopf.series.internal.loads;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.deepopf.grid.internal.text.BadRowException;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.grid.internal.text.TextInput;
import org.jspecify.annotations.Nullable;

/** JSON Lines, with a {@code LoadSnapshot} on each line. */
final class JsonRows implements RowReader {
  private static final int MAX_DEPTH = 16;
  private static final int MAX_TEXT_CHARS = 10_000;
  private static final int MAX_NOTED_FIELDS = 10;
  private static final Pattern NOT_LINES =
      Pattern.compile("\\[\\s*+(?:\\{.*)?|\\{", Pattern.DOTALL);
  private static final Pattern TIME_FIELD = Pattern.compile("\"time\"\\s*+:\\s*+\"([^\"]*+)\"");
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(MAX_TEXT_CHARS)
                  .maxNameLength(MAX_TEXT_CHARS)
                  .build())
          .build();

  private final TextInput input;
  private final TimeReader times;
  private final Consumer<String> notes;
  private final Set<String> noted = new HashSet<>();

  JsonRows(TextInput input, LoadFormat format, Consumer<String> notes) {
    this.input = input;
    this.times = new TimeReader(format, notes);
    this.notes = notes;
  }

  /** Returns whether a file that starts with this line is JSON Lines, and refuses other JSON. */
  static boolean startsJson(TextInput input, String firstLine) {
    if (NOT_LINES.matcher(firstLine.strip()).matches()) {
      throw Messages.inFile(
          input.name(),
          "this is JSON, but not JSON Lines. Put each snapshot on one line, with no array around"
              + " them, as jq -c does.");
    }
    return firstLine.strip().startsWith("{");
  }

  @Override
  public LoadRow.@Nullable Read next(long position) {
    String line = input.readLine();
    while (line != null && line.isBlank()) {
      line = input.readLine();
    }
    if (line == null) {
      return null;
    }
    String place = input.name() + ", line " + input.lineNumber();
    try (JsonParser json = JSON.createParser(line)) {
      return read(json, place, position);
    } catch (IOException e) {
      throw new UncheckedIOException(e); // The parser reads from a string.
    }
  }

  private LoadRow.Read read(JsonParser json, String place, long position) throws IOException {
    try {
      var fields = new JsonSnapshot(json, place, this::noteIgnored);
      if (json.nextToken() != null) {
        throw fields.error("more follows the snapshot. Put each on a line of its own.");
      }
      String snapshotId = fields.snapshotId();
      return new LoadRow.Read(
          snapshotId == null ? Long.toString(position) : snapshotId,
          time(fields, place),
          fields.gridId(),
          fields.snapshot(),
          place);
    } catch (StreamConstraintsException e) {
      throw new BadRowException(
          "%s: the JSON is past a limit: %d levels of nesting, %d characters in a text, or 1000 in a number."
              .formatted(place, MAX_DEPTH, MAX_TEXT_CHARS));
    } catch (JsonProcessingException e) {
      String cause = e.getOriginalMessage().split(" \\(start marker|: was expecting|\\R", 2)[0];
      throw new BadRowException(
          "%s, column %d: this is not valid JSON (%s). Correct it."
              .formatted(place, json.currentLocation().getColumnNr(), Messages.printable(cause)));
    }
  }

  private Instant time(JsonSnapshot fields, String place) {
    String text = fields.time();
    try {
      // The schema counts milliseconds, so 1000 is a time. Ten digits can only mean seconds.
      Stamp stamp =
          fields.timeToken() == JsonToken.VALUE_NUMBER_INT
                  && text.length() < 15
                  && text.length() != 10
              ? TimeSpellings.ofEpochMillis(Long.parseLong(text))
              : times.stamp(text, () -> place, this::anyLaterTime);
      return times.instant(stamp, place);
    } catch (DateTimeException e) {
      throw new BadRowException(place + ", field time: " + e.getMessage());
    }
  }

  private boolean anyLaterTime(Predicate<String> test) {
    return input.scanAhead(
        line -> {
          Matcher field = TIME_FIELD.matcher(line);
          return field.find() && test.test(field.group(1));
        });
  }

  private void noteIgnored(String field) {
    if (noted.size() < MAX_NOTED_FIELDS && noted.add(field)) {
      notes.accept(input.name() + ": ignoring the field " + Messages.quote(field) + ".");
    }
  }
}
