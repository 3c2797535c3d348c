package org.deepopf.cluster.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.deepopf.cluster.internal.RegistryData.Version;

/** Subjects, versions and ids, by Confluent's rules. Callers take turns. */
final class SchemaStore {
  static final String GLOBAL = "";
  static final int LATEST = -1;

  private static final int MOST_ENTRIES = 10_000;
  private static final long MOST_CHARACTERS = 64 << 20;

  private final Path file;
  private RegistryData data;

  SchemaStore(Path file) {
    this.file = file;
    this.data = RegistryData.read(file);
  }

  List<Version> all(boolean withDeleted) {
    return data.versions().stream().filter(it -> withDeleted || !it.deleted()).toList();
  }

  /** Returns a subject's versions, of which there is at least one. */
  List<Version> versions(String subject, boolean withDeleted) {
    List<Version> versions = under(subject, withDeleted);
    if (versions.isEmpty()) {
      throw ApiError.subjectNotFound(subject);
    }
    return versions;
  }

  List<Version> under(String subject, boolean withDeleted) {
    return all(withDeleted).stream().filter(it -> it.subject().equals(subject)).toList();
  }

  Version version(String subject, int number, boolean withDeleted) {
    return versions(subject, withDeleted).stream()
        .filter(it -> number == LATEST || it.version() == number)
        .reduce((earlier, later) -> later)
        .orElseThrow(() -> ApiError.versionNotFound(number));
  }

  String text(int id) {
    if (data.versions().stream().noneMatch(it -> it.id() == id)) {
      throw ApiError.schemaNotFound();
    }
    return data.schemas().get(id - 1);
  }

  Version lookUp(String subject, Schema schema, boolean withDeleted) {
    return holding(versions(subject, withDeleted), schema).orElseThrow(ApiError::schemaNotFound);
  }

  /** Returns the schema's id, which is the same under every subject. */
  int register(String subject, Schema schema) {
    List<Version> live = under(subject, false);
    Optional<Version> known = holding(live, schema);
    if (known.isPresent()) {
      return known.get().id();
    }
    List<String> problems = problems(subject, schema, live);
    if (!problems.isEmpty()) {
      throw new ApiError(
          409,
          "The schema is incompatible with subject '"
              + subject
              + "'. "
              + String.join("; ", problems));
    }
    String text = schema.toString();
    int number = under(subject, true).stream().mapToInt(Version::version).max().orElse(0) + 1;
    change(
        next -> {
          if (!next.schemas().contains(text)) {
            next.schemas().add(text);
          }
          next.versions()
              .add(new Version(subject, number, next.schemas().indexOf(text) + 1, false));
        });
    return data.schemas().indexOf(text) + 1;
  }

  List<String> problems(String subject, Schema schema, List<Version> earlier) {
    return levelInForce(subject)
        .problems(
            schema, earlier.stream().map(it -> new Schema.Parser().parse(text(it.id()))).toList());
  }

  List<Integer> deleteSubject(String subject, boolean permanent) {
    List<Version> all = versions(subject, true);
    List<Version> live = under(subject, false);
    if (permanent && !live.isEmpty()) {
      throw new ApiError(40405, "Delete the subject without permanent=true first.");
    }
    if (!permanent && live.isEmpty()) {
      throw new ApiError(40404, "The subject is already deleted. Add permanent=true to erase it.");
    }
    List<Version> doomed = permanent ? all : live;
    change(
        next -> {
          remove(next, doomed, permanent);
          next.levels().remove(subject);
        });
    return doomed.stream().map(Version::version).toList();
  }

  int deleteVersion(String subject, int number, boolean permanent) {
    Version version = version(subject, number, permanent || number != LATEST);
    if (permanent && !version.deleted()) {
      throw new ApiError(40407, "Delete the version without permanent=true first.");
    }
    if (!permanent && version.deleted()) {
      throw new ApiError(40406, "The version is already deleted. Add permanent=true to erase it.");
    }
    change(next -> remove(next, List.of(version), permanent));
    return version.version();
  }

  Optional<Compatibility> ownLevel(String subject) {
    return Optional.ofNullable(data.levels().get(subject));
  }

  Compatibility levelInForce(String subject) {
    return ownLevel(subject).or(() -> ownLevel(GLOBAL)).orElse(Compatibility.BACKWARD);
  }

  void setLevel(String subject, Compatibility level) {
    change(next -> next.levels().put(subject, level));
  }

  void clearLevel(String subject) {
    change(next -> next.levels().remove(subject));
  }

  private Optional<Version> holding(List<Version> versions, Schema schema) {
    int id = data.schemas().indexOf(schema.toString()) + 1;
    return versions.stream().filter(it -> it.id() == id).reduce((earlier, later) -> later);
  }

  private static void remove(RegistryData next, List<Version> doomed, boolean permanent) {
    if (permanent) {
      next.versions().removeAll(doomed);
    } else {
      next.versions()
          .replaceAll(
              it ->
                  doomed.contains(it)
                      ? new Version(it.subject(), it.version(), it.id(), true)
                      : it);
    }
  }

  /** A change is on disk before any client can see it, or an id could be given out twice. */
  private void change(Consumer<RegistryData> edit) {
    RegistryData next = data.mutableCopy();
    edit.accept(next);
    if (Math.max(next.versions().size(), next.levels().size()) > MOST_ENTRIES
        || next.schemas().stream().mapToLong(String::length).sum() > MOST_CHARACTERS) {
      throw new ApiError(42205, "This registry is full: it holds 10,000 versions or 64 MiB.");
    }
    try {
      next.write(file);
    } catch (IOException e) {
      throw new ApiError(50001, "The registry's file cannot be written: " + e.getMessage());
    }
    data = next;
  }
}
