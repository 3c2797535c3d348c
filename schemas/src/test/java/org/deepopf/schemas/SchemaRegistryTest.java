package org.deepopf.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.deepopf.schemas.ScriptedRegistry.answer;

import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.deepopf.cluster.internal.LocalRegistry;
import org.deepopf.cluster.internal.SelfSignedKeystore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SchemaRegistryTest {
  private static final HttpHandler AN_INT = answer(200, "{'schema':'\\'int\\''}");
  private static final Schema INT = Schema.create(Schema.Type.INT);

  @TempDir Path folder;

  private static SchemaRegistry client(String url, String... pairs) {
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "schema.registry.url",
                url,
                "retries.wait.ms",
                "1",
                "http.connect.timeout.ms",
                "30000"));
    for (int i = 0; i < pairs.length; i += 2) {
      settings.put(pairs[i], pairs[i + 1]);
    }
    return SchemaRegistry.configured(settings);
  }

  @Test
  void anOutageDelaysOnlyRecordsWhoseSchemaIsNotYetKnown() {
    LoadSnapshot snapshot = Events.snapshot(2);
    var server = LocalRegistry.start(folder, 0);
    var warm = new EventSerde<>(LoadSnapshot.class, client(server.url()));
    var cold = new EventSerde<>(LoadSnapshot.class, client(server.url()));
    int port = URI.create(server.url()).getPort();
    warm.prepare("t");
    server.close();

    byte[] value = warm.encode("t", snapshot);
    assertThat(warm.decode(value)).isEqualTo(snapshot);
    assertThatThrownBy(() -> cold.decode(value))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining(port + " cannot be reached (no connection)");

    try (var again = LocalRegistry.start(folder, port)) {
      assertThat(cold.decode(value)).as(again.url()).isEqualTo(snapshot);
    }
  }

  @Test
  void passingFaultsAreRetriedWithGrowingWaits() throws IOException {
    try (var server =
        ScriptedRegistry.plain(
            answer(500, "{'error_code':50001}"),
            answer(429, "{}"),
            answer(503, "<html>"),
            AN_INT)) {
      long start = System.nanoTime();

      assertThat(client(server.url(), "retries.wait.ms", "100").schemaOf(key(1), ""))
          .isEqualTo(INT);

      assertThat(server.calls).hasSize(4);
      assertThat((System.nanoTime() - start) / 1e6).isGreaterThan(50 + 100 + 200);
    }
  }

  @Test
  void aSecondUrlTakesOver() throws IOException {
    try (var down = ScriptedRegistry.plain(answer(503, "{}"));
        var up = ScriptedRegistry.plain(AN_INT)) {
      var registry = client(down.url() + ", " + up.url() + "/base/", "max.retries", "0");

      assertThat(List.of(registry.schemaOf(key(1), ""), registry.schemaOf(key(2), "")))
          .containsOnly(INT);

      assertThat(down.calls).hasSize(1);
      assertThat(up.calls.get(1).getRequestURI()).hasPath("/base/schemas/ids/2");
    }
  }

  @Test
  void anAnswerThatStallsOrIsHugeIsAnOutage() throws IOException {
    try (var server = ScriptedRegistry.plain(exchange -> exchange.sendResponseHeaders(200, 100))) {
      var registry =
          client(
              server.url(),
              "http.connect.timeout.ms",
              "200",
              "http.read.timeout.ms",
              "100",
              "max.retries",
              "0");
      assertThatThrownBy(() -> registry.schemaOf(key(1), ""))
          .isInstanceOf(RegistryUnavailableException.class);
    }
    try (var server = ScriptedRegistry.plain(answer(200, " ".repeat(9 << 20)))) {
      assertThatThrownBy(() -> client(server.url(), "max.retries", "0").schemaOf(key(1), ""))
          .isInstanceOf(RegistryUnavailableException.class)
          .hasMessageContaining("over 8 MiB");
    }
  }

  @Test
  void onlyTheRegistrysOwnWordRejectsARecord() throws IOException {
    for (HttpHandler other :
        List.of(
            answer(404, "<html>"),
            answer(404, "{'error_code':404}"),
            answer(200, "<html>"),
            answer(401, "{}"),
            answer(403, "{'error_code':40301}"))) {
      try (var server = ScriptedRegistry.plain(other)) {
        assertThatThrownBy(() -> client(server.url()).schemaOf(key(1), ""))
            .isInstanceOf(RegistryException.class);
      }
    }
    for (HttpHandler own :
        List.of(
            answer(404, "{'error_code':40403}"),
            answer(200, "{'schemaType':'PROTOBUF','schema':''}"),
            answer(200, "{'schema':'{'}"))) {
      try (var server = ScriptedRegistry.plain(own)) {
        assertThatThrownBy(() -> client(server.url()).schemaOf(key(1), ""))
            .isInstanceOf(InvalidEventException.class);
      }
    }
  }

  @Test
  void aWritersReferencesAreFollowed() throws IOException {
    String outer =
        "{'schema':'{\\'type\\':\\'array\\',\\'items\\':\\'F\\'}','references':[{'name':'F','subject':'a"
            + " b','version':3}]}";
    String inner = "{'schema':'{\\'type\\':\\'fixed\\',\\'name\\':\\'F\\',\\'size\\':7}'}";
    try (var server = ScriptedRegistry.plain(answer(200, outer), answer(200, inner))) {
      assertThat(client(server.url()).schemaOf(key(1), "").getElementType().getFixedSize())
          .isEqualTo(7);
      assertThat(server.calls.get(1).getRequestURI()).hasPath("/subjects/a b/versions/3");
    }
  }

  @Test
  void credentialsAreSentAndNeverShown() throws IOException {
    try (var server =
        ScriptedRegistry.plain(answer(401, "{'error_code':401,'message':'open sesame? t0ken?'}"))) {
      String basic = "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="; // The example of RFC 7617.

      assertThatThrownBy(client(server.url(), "basic.auth.user.info", "Aladdin:open sesame")::check)
          .hasMessageContaining("Check basic.auth.user.info")
          .hasMessageNotContaining("sesame");
      assertThat(server.lastHeader("Authorization")).isEqualTo(basic);

      assertThatThrownBy(client(server.url().replace("//", "//Aladdin:open%20sesame@"))::check)
          .hasMessageNotContaining("sesame");
      assertThat(server.lastHeader("Authorization")).isEqualTo(basic);

      assertThatThrownBy(client(server.url(), "schema.registry.bearer.auth.token", "t0ken")::check)
          .hasMessageNotContaining("t0ken");
      assertThat(server.lastHeader("Authorization")).isEqualTo("Bearer t0ken");
      assertThat(server.calls).hasSize(3);
    }
  }

  @Test
  void tlsChecksBothEnds() throws Exception {
    String store = SelfSignedKeystore.create(folder.resolve("key.p12"), "changeit").toString();
    String ssl = "schema.registry.ssl.";
    try (var server = ScriptedRegistry.mutualTls(Path.of(store), "changeit", AN_INT)) {
      String[] settings = {
        ssl + "truststore.location", store, ssl + "truststore.password", "changeit",
        ssl + "keystore.location", store, ssl + "keystore.password", "changeit"
      };
      assertThat(client(server.url(), settings).schemaOf(key(1), "")).isEqualTo(INT);

      for (var wary :
          List.of(
              client(server.url()),
              client(server.url().replace("127.0.0.1", "localhost"), settings))) {
        assertThatThrownBy(wary::check)
            .isExactlyInstanceOf(RegistryException.class)
            .hasMessageContaining("not trusted");
      }
      settings[3] = "mistyped";
      assertThatThrownBy(() -> client(server.url(), settings))
          .hasMessageContaining("schema.registry.ssl")
          .hasMessageNotContaining("mistyped");
    }
  }

  @Test
  void withoutRegisteringOnlyTheSchemaFileRegisteredBeforehandIsUsed() throws IOException {
    try (var server = LocalRegistry.start(folder, 0);
        var file = Events.class.getResourceAsStream("/avro/FeasibilityAudit.avsc")) {
      var audits =
          new EventSerde<>(
              FeasibilityAudit.class, client(server.url(), "auto.register.schemas", "false"));
      assertThatThrownBy(() -> audits.prepare("t"))
          .hasMessageContaining("does not hold this release's FeasibilityAudit under t-value");

      Schema asInTheFile = new Schema.Parser().parse(file);
      int id = client(server.url()).idOf("t-value", asInTheFile);

      audits.prepare("t");
      assertThat(client(server.url()).schemaOf(key(id), "")).isEqualTo(asInTheFile);
    }
  }

  @Test
  void anIncompatibleSubjectIsNoOutage() {
    try (var server = LocalRegistry.start(folder, 0)) {
      var registry = client(server.url());
      registry.check();
      registry.idOf("t-value", INT);

      assertThatThrownBy(() -> new EventSerde<>(Dispatch.class, registry).prepare("t"))
          .isExactlyInstanceOf(RegistryException.class)
          .hasMessageContaining("HTTP 409");
    }
  }

  @Test
  void badSettingsAreNamedWithoutTheirValues() {
    String url = "http://127.0.0.1";
    assertThatThrownBy(() -> client("user:secret@host:8081"))
        .hasMessageContaining("URL")
        .hasMessageNotContaining("secret");
    assertThatThrownBy(() -> client(url, "max.retries", "many"))
        .hasMessageContaining("max.retries");
    assertThatThrownBy(() -> client(url, "auto.register.schemas", "no"))
        .hasMessageContaining("true or false");
    assertThatThrownBy(() -> client(url, "bearer.auth.token", "se\ncret"))
        .hasMessageNotContaining("cret");
    assertThatThrownBy(() -> client(url, "bearer.auth.token", "a", "basic.auth.user.info", "b:c"))
        .hasMessageContaining("only one");
  }

  private static SchemaKey key(int id) {
    return new SchemaKey("", id, null);
  }

  @Test
  void aFollowerThatLagsIsAskedAgainAndSoIsEveryOtherUrl() throws IOException {
    HttpHandler unknown = answer(404, "{'error_code':40403}");
    try (var lagging = ScriptedRegistry.plain(unknown, AN_INT)) {
      assertThat(client(lagging.url()).schemaOf(key(1), "")).isEqualTo(INT);
    }
    try (var behind = ScriptedRegistry.plain(unknown);
        var down = ScriptedRegistry.plain(answer(503, "{}"));
        var leader = ScriptedRegistry.plain(AN_INT)) {
      var registry =
          client(String.join(",", behind.url(), down.url(), leader.url()), "max.retries", "0");
      assertThat(registry.schemaOf(key(1), "")).isEqualTo(INT);
    }
  }

  @Test
  void aFloodOfUnknownIdsIsNotWaitedForOneByOne() throws IOException {
    try (var server = ScriptedRegistry.plain(answer(404, "{'error_code':40403}"))) {
      var registry = client(server.url());
      assertThatThrownBy(() -> registry.schemaOf(key(1), ""))
          .isInstanceOf(InvalidEventException.class);
      assertThat(server.calls).hasSize(4);
      assertThatThrownBy(() -> registry.schemaOf(key(2), ""))
          .isInstanceOf(InvalidEventException.class);
      assertThat(server.calls).hasSize(6);
    }
  }

  @Test
  void theSubjectFollowsTheStrategy() throws IOException {
    String prefix = "io.confluent.kafka.serializers.subject.";
    for (var it :
        Map.of(
                prefix + "TopicNameStrategy",
                "t-value",
                prefix + "RecordNameStrategy",
                "org.deepopf.schemas.Dispatch",
                "TopicRecordNameStrategy",
                "t-org.deepopf.schemas.Dispatch")
            .entrySet()) {
      try (var server = ScriptedRegistry.plain(answer(200, "{'id':7}"))) {
        var registry = client(server.url(), "value.subject.name.strategy", it.getKey());
        new EventSerde<>(Dispatch.class, registry).prepare("t");
        assertThat(server.calls.get(0).getRequestURI())
            .hasPath("/subjects/" + it.getValue() + "/versions");
        assertThat(registry.settingsUsed()).contains("value.subject.name.strategy");
      }
    }
  }

  @Test
  void onlySettingsWithAnEffectCountAsUsed() {
    var registry =
        client(
            "http://127.0.0.1",
            "value.subject.name.strategy",
            "com.example.Own",
            "use.latest.version",
            "true",
            "schema.registry.max.retries",
            "1",
            "max.retries",
            "2",
            "schema.registry.ssl.protocol",
            "TLSv1.3",
            "schema.registry.ssl.protocl",
            "TLSv1.3");
    assertThat(registry.settingsUsed())
        .containsExactlyInAnyOrder(
            "schema.registry.url",
            "retries.wait.ms",
            "http.connect.timeout.ms",
            "schema.registry.max.retries",
            "schema.registry.ssl.protocol");
  }

  @Test
  void aHostMayHaveAnUnderscoreUnlessItNeedsACertificate() {
    assertThat(client("http://me:secret@schema_registry:8081/base/"))
        .hasToString("http://schema_registry:8081/base");
    assertThat(client("http://[::1]:8081")).hasToString("http://[::1]:8081");
    assertThatThrownBy(() -> client("https://schema_registry")).hasMessageContaining("underscore");
    assertThatThrownBy(() -> client("http://schema_registry:99999")).hasMessageContaining("URL");
  }
}
