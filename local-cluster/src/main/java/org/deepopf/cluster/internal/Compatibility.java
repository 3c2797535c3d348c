package org.deepopf.cluster.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** What a new version of a subject must have in common with the earlier ones. */
enum Compatibility {
  NONE(false, false, false),
  BACKWARD(true, false, false),
  BACKWARD_TRANSITIVE(true, false, true),
  FORWARD(false, true, false),
  FORWARD_TRANSITIVE(false, true, true),
  FULL(true, true, false),
  FULL_TRANSITIVE(true, true, true);

  private final boolean readsEarlier;
  private final boolean readByEarlier;
  private final boolean transitive;

  Compatibility(boolean readsEarlier, boolean readByEarlier, boolean transitive) {
    this.readsEarlier = readsEarlier;
    this.readByEarlier = readByEarlier;
    this.transitive = transitive;
  }

  static Compatibility parse(String name) {
    try {
      return valueOf(name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new ApiError(42203, "The compatibility level must be one of " + List.of(values()));
    }
  }

  /** Returns what keeps a schema from following the earlier ones, given oldest first. */
  List<String> problems(Schema candidate, List<Schema> earlier) {
    List<String> problems = new ArrayList<>();
    int first = transitive ? 0 : Math.max(0, earlier.size() - 1);
    for (Schema old : earlier.subList(first, earlier.size())) {
      if (readsEarlier) {
        problems.addAll(reading(candidate, old, "The new schema cannot read an earlier one"));
      }
      if (readByEarlier) {
        problems.addAll(reading(old, candidate, "An earlier schema cannot read the new one"));
      }
    }
    return problems;
  }

  private static List<String> reading(Schema reader, Schema writer, String lead) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(
            it ->
                "%s: %s at %s (%s)"
                    .formatted(lead, it.getType(), it.getLocation(), it.getMessage()))
        .toList();
  }
}
