package org.deepopf.cluster.internal;

import com.fasterxml.jackson.databind.util.RawValue;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.deepopf.cluster.internal.RegistryData.Version;

/** The routes of Confluent's REST API. Each answer is an object to be sent as JSON. */
final class RegistryApi {
  private record Route(String method, List<String> pattern, Function<ApiRequest, Object> handler) {
    boolean matches(List<String> path) {
      return path.size() == pattern.size()
          && IntStream.range(0, path.size())
              .allMatch(i -> pattern.get(i).equals("*") || pattern.get(i).equals(path.get(i)));
    }
  }

  private final SchemaStore store;
  private final List<Route> routes;

  RegistryApi(SchemaStore store) {
    this.store = store;
    routes =
        List.of(
            route("GET", "", it -> Map.of()),
            route("GET", "schemas", this::listSchemas),
            route("GET", "schemas/types", it -> List.of("AVRO")),
            route("GET", "schemas/ids/*", it -> schema(it.id(2))),
            route("GET", "schemas/guids/*", this::schemaOfGuid),
            route("GET", "schemas/ids/*/schema", it -> new RawValue(store.text(it.id(2)))),
            route("GET", "schemas/ids/*/subjects", it -> subjectsOf(usesOfId(it))),
            route("GET", "schemas/ids/*/versions", this::listVersionsOfId),
            route("GET", "subjects", it -> subjectsOf(withPrefix(it))),
            route("POST", "subjects/*", this::lookUp),
            route(
                "DELETE",
                "subjects/*",
                it -> store.deleteSubject(it.subject(1), it.flag("permanent"))),
            route("GET", "subjects/*/versions", this::listVersions),
            route("POST", "subjects/*/versions", this::register),
            route("GET", "subjects/*/versions/*", it -> describe(version(it))),
            route(
                "GET",
                "subjects/*/versions/*/schema",
                it -> new RawValue(store.text(version(it).id()))),
            route("DELETE", "subjects/*/versions/*", this::deleteVersion),
            route("POST", "compatibility/subjects/*/versions", this::testAgainstSubject),
            route("POST", "compatibility/subjects/*/versions/*", this::testAgainstVersion),
            route("GET", "config", it -> level(store.levelInForce(SchemaStore.GLOBAL))),
            route("PUT", "config", it -> setLevel(SchemaStore.GLOBAL, it)),
            route("DELETE", "config", it -> clearLevel(SchemaStore.GLOBAL)),
            route("GET", "config/*", this::subjectLevel),
            route("PUT", "config/*", it -> setLevel(it.subject(1), it)),
            route("DELETE", "config/*", it -> clearLevel(it.subject(1))),
            route("GET", "mode", it -> Map.of("mode", "READWRITE")));
  }

  synchronized Object answer(ApiRequest request) {
    List<Route> onPath = routes.stream().filter(it -> it.matches(request.path())).toList();
    if (onPath.isEmpty()) {
      throw new ApiError(404, "HTTP 404 Not Found");
    }
    return onPath.stream()
        .filter(it -> it.method().equals(request.method()))
        .findFirst()
        .orElseThrow(() -> new ApiError(405, "HTTP 405 Method Not Allowed"))
        .handler()
        .apply(request);
  }

  private static Route route(String method, String pattern, Function<ApiRequest, Object> handler) {
    return new Route(method, pattern.isEmpty() ? List.of() : List.of(pattern.split("/")), handler);
  }

  private Object register(ApiRequest request) {
    int id = store.register(request.subject(1), request.schema());
    return Map.of("id", id, "guid", guid(id));
  }

  private Object schema(int id) {
    return Map.of("schema", store.text(id), "guid", guid(id));
  }

  private Object schemaOfGuid(ApiRequest request) {
    return store.all(true).stream()
        .map(Version::id)
        .distinct()
        .filter(id -> guid(id).equalsIgnoreCase(request.path().get(2)))
        .findFirst()
        .map(this::schema)
        .orElseThrow(ApiError::schemaNotFound);
  }

  /** A hash of the text, so it needs no storing. */
  private String guid(int id) {
    return UUID.nameUUIDFromBytes(store.text(id).getBytes(StandardCharsets.UTF_8)).toString();
  }

  private Object listSchemas(ApiRequest request) {
    return withPrefix(request).map(this::describe).toList();
  }

  private Stream<Version> withPrefix(ApiRequest request) {
    String prefix = request.parameter("subjectPrefix");
    return store.all(request.flag("deleted")).stream()
        .filter(it -> it.subject().startsWith(prefix));
  }

  private Stream<Version> usesOfId(ApiRequest request) {
    int id = request.id(2);
    store.text(id);
    return store.all(request.flag("deleted")).stream().filter(it -> it.id() == id);
  }

  private static List<String> subjectsOf(Stream<Version> versions) {
    return versions.map(Version::subject).distinct().sorted().toList();
  }

  private Object listVersionsOfId(ApiRequest request) {
    return usesOfId(request)
        .map(it -> Map.of("subject", it.subject(), "version", it.version()))
        .toList();
  }

  private Object listVersions(ApiRequest request) {
    return store.versions(request.subject(1), request.flag("deleted")).stream()
        .map(Version::version)
        .toList();
  }

  private Object lookUp(ApiRequest request) {
    return describe(store.lookUp(request.subject(1), request.schema(), request.flag("deleted")));
  }

  private Version version(ApiRequest request) {
    return store.version(request.subject(1), request.version(3), request.flag("deleted"));
  }

  private Object deleteVersion(ApiRequest request) {
    return store.deleteVersion(request.subject(1), request.version(3), request.flag("permanent"));
  }

  private Map<String, Object> describe(Version it) {
    return Map.of(
        "subject",
        it.subject(),
        "version",
        it.version(),
        "id",
        it.id(),
        "guid",
        guid(it.id()),
        "schema",
        store.text(it.id()));
  }

  private Object testAgainstSubject(ApiRequest request) {
    return test(request, store.under(request.subject(2), false));
  }

  private Object testAgainstVersion(ApiRequest request) {
    String subject = request.subject(2);
    int number = request.version(4);
    // Anything may be the first version of a subject.
    boolean first = number == SchemaStore.LATEST && store.under(subject, false).isEmpty();
    return test(request, first ? List.of() : List.of(store.version(subject, number, false)));
  }

  private Object test(ApiRequest request, List<Version> earlier) {
    Schema schema = request.schema();
    List<String> problems = store.problems(request.subject(2), schema, earlier);
    return request.flag("verbose")
        ? Map.of("is_compatible", problems.isEmpty(), "messages", problems)
        : Map.of("is_compatible", problems.isEmpty());
  }

  private Object subjectLevel(ApiRequest request) {
    String subject = request.subject(1);
    if (store.ownLevel(subject).isEmpty() && !request.flag("defaultToGlobal")) {
      throw new ApiError(40408, "Subject '" + subject + "' has no compatibility level of its own.");
    }
    return level(store.levelInForce(subject));
  }

  private Object setLevel(String subject, ApiRequest request) {
    Compatibility level = Compatibility.parse(request.json().path("compatibility").asText());
    store.setLevel(subject, level);
    return Map.of("compatibility", level);
  }

  private Object clearLevel(String subject) {
    if (!subject.equals(SchemaStore.GLOBAL) && store.ownLevel(subject).isEmpty()) {
      throw ApiError.subjectNotFound(subject);
    }
    Compatibility previous = store.levelInForce(subject);
    store.clearLevel(subject);
    return level(previous);
  }

  private static Object level(Compatibility level) {
    return Map.of("compatibilityLevel", level);
  }
}
