package org.deepopf.cluster.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Routes, bodies and error codes are those of Confluent's API reference. */
class LocalRegistryTest {
  private static final String A = "{'name':'a','type':'int'}";
  private static final String B = "{'name':'b','type':'int'}";
  private static final String OPTIONAL_B = "{'name':'b','type':'int','default':0}";

  @TempDir Path folder;
  private LocalRegistry registry;
  private RegistryCalls api;

  @BeforeEach
  void start() {
    registry = LocalRegistry.start(folder, 0);
    api = new RegistryCalls(registry.url());
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private static String record(String... fields) {
    return ("{'type':'record','name':'R','fields':[" + String.join(",", fields) + "]}")
        .replace('\'', '"');
  }

  @Test
  void aSchemaHasOneIdUnderEverySubjectAndSpelling() {
    assertThat(api.post("/subjects/s/versions", record(A)).text()).containsPattern("'id':1[,}]");
    assertThat(api.post("/subjects/s/versions", record(A).replace(",", " ,\n")).text())
        .containsPattern("'id':1[,}]");
    assertThat(api.post("/subjects/s/versions", record(A, OPTIONAL_B)).text())
        .containsPattern("'id':2[,}]");
    assertThat(api.post("/subjects/a%2Fb+c/versions", record(A, OPTIONAL_B)).text())
        .containsPattern("'id':2[,}]");

    assertThat(api.get("/subjects").text()).isEqualTo("['a/b+c','s']");
    assertThat(api.get("/subjects?subjectPrefix=s").text()).isEqualTo("['s']");
    assertThat(api.get("/subjects/s/versions").text()).isEqualTo("[1,2]");
    assertThat(api.get("/subjects/s/versions/latest").body().path("id").asInt()).isEqualTo(2);
    assertThat(api.get("/subjects/s/versions/1/schema").body()).hasToString(record(A));
    assertThat(api.get("/schemas/ids/1?subject=s").body().path("schema").asText())
        .isEqualTo(record(A));
    assertThat(api.get("/schemas/ids/2/subjects").text()).isEqualTo("['a/b+c','s']");
    assertThat(api.get("/schemas/ids/2/versions").body().findValuesAsText("version"))
        .containsExactly("2", "1");
    assertThat(api.get("/schemas").body()).hasSize(3);
    assertThat(api.post("/subjects/s", record(A)).body().path("version").asInt()).isEqualTo(1);
  }

  @Test
  void errorsCarryConfluentsCodes() {
    api.post("/subjects/s/versions", record(A));

    assertThat(api.get("/subjects/t/versions").error()).isEqualTo("404/40401");
    assertThat(api.post("/subjects/t", record(A)).error()).isEqualTo("404/40401");
    assertThat(api.get("/subjects/s/versions/2").error()).isEqualTo("404/40402");
    assertThat(api.get("/schemas/ids/2").error()).isEqualTo("404/40403");
    assertThat(api.get("/schemas/ids/-7").error()).isEqualTo("404/40403");
    assertThat(api.post("/subjects/s", record(B)).error()).isEqualTo("404/40403");
    assertThat(api.get("/config/s").error()).isEqualTo("404/40408");
    assertThat(api.post("/subjects/s/versions", record(A, B)).error()).isEqualTo("409/409");
    assertThat(api.post("/subjects/s/versions", "{\"type\":\"what\"}").error())
        .isEqualTo("422/42201");
    assertThat(api.send("POST", "/subjects/s/versions", "{}").error()).isEqualTo("422/42201");
    assertThat(api.get("/subjects/s/versions/0").error()).isEqualTo("422/42202");
    assertThat(api.setLevel("/config", "SIDEWAYS").error()).isEqualTo("422/42203");
    assertThat(api.get("/associations/resources/x").error()).isEqualTo("404/404");
    assertThat(api.delete("/schemas/types").error()).isEqualTo("405/405");
  }

  /** Version 1 has a, version 2 has a and an optional b. */
  @ParameterizedTest
  @CsvSource({
    // level, then whether it takes: a required b, dropping a, a b of another type
    "NONE,                true,  true,  true",
    "BACKWARD,            true,  true,  false",
    "BACKWARD_TRANSITIVE, false, true,  false",
    "FORWARD,             true,  false, false",
    "FORWARD_TRANSITIVE,  true,  false, false",
    "FULL,                true,  false, false",
    "FULL_TRANSITIVE,     false, false, false"
  })
  void eachLevelTakesWhatItPromises(
      String level, boolean required, boolean dropped, boolean retyped) {
    String[] candidates = {
      record(A, B), record(OPTIONAL_B), record(A, "{'name':'b','type':'string','default':''}")
    };
    boolean[] expected = {required, dropped, retyped};
    for (int i = 0; i < candidates.length; i++) {
      String subject = "/subjects/s" + i + "/versions";
      api.post(subject, record(A));
      api.post(subject, record(A, OPTIONAL_B));
      api.setLevel("/config/s" + i, level);

      var verdict = api.post("/compatibility" + subject + "?verbose=true", candidates[i]).body();
      assertThat(verdict.path("is_compatible").asBoolean()).isEqualTo(expected[i]);
      assertThat(verdict.path("messages").isEmpty()).isEqualTo(expected[i]);
      assertThat(api.post(subject, candidates[i]).status()).isEqualTo(expected[i] ? 200 : 409);
    }
  }

  @Test
  void aSchemaCanBeTestedAgainstOneVersion() {
    String path = "/compatibility/subjects/s/versions/";
    assertThat(api.post(path + "latest", record(A)).text()).isEqualTo("{'is_compatible':true}");
    api.post("/subjects/s/versions", record(A));
    api.post("/subjects/s/versions", record(A, OPTIONAL_B));

    assertThat(api.post(path + "1", record(A, B)).text()).isEqualTo("{'is_compatible':false}");
    assertThat(api.post(path + "latest", record(A, B)).text()).isEqualTo("{'is_compatible':true}");
    assertThat(api.post(path + "3", record(A)).error()).isEqualTo("404/40402");
  }

  @Test
  void aSubjectsLevelOverridesTheGlobalOne() {
    assertThat(api.get("/config").text()).isEqualTo("{'compatibilityLevel':'BACKWARD'}");
    assertThat(api.setLevel("/config", "FULL").text()).isEqualTo("{'compatibility':'FULL'}");
    api.setLevel("/config/s", "none");
    assertThat(api.get("/config/s").text()).isEqualTo("{'compatibilityLevel':'NONE'}");

    api.delete("/config/s");
    assertThat(api.get("/config/s?defaultToGlobal=true").text())
        .isEqualTo("{'compatibilityLevel':'FULL'}");
  }

  @Test
  void deletionHidesFirstAndErasesSecond() {
    api.post("/subjects/s/versions", record(A));
    api.post("/subjects/s/versions", record(A, OPTIONAL_B));

    assertThat(api.delete("/subjects/s/versions/2?permanent=true").error()).isEqualTo("404/40407");
    assertThat(api.delete("/subjects/s/versions/latest").text()).isEqualTo("2");
    assertThat(api.delete("/subjects/s/versions/2").error()).isEqualTo("404/40406");
    assertThat(api.delete("/subjects/s?permanent=true").error()).isEqualTo("404/40405");
    assertThat(api.delete("/subjects/s").text()).isEqualTo("[1]");
    assertThat(api.delete("/subjects/s").error()).isEqualTo("404/40404");
    assertThat(api.get("/subjects").text()).isEqualTo("[]");
    assertThat(api.get("/subjects/s/versions?deleted=true").text()).isEqualTo("[1,2]");
    assertThat(api.get("/schemas/ids/2").status()).isEqualTo(200);

    assertThat(api.delete("/subjects/s?permanent=true").text()).isEqualTo("[1,2]");
    assertThat(api.get("/schemas/ids/2").error()).isEqualTo("404/40403");
    assertThat(api.post("/subjects/s/versions", record(B)).text()).containsPattern("'id':3[,}]");
  }

  @Test
  void idsGivenOutAtOnceAreDistinctAndSurviveARestart() {
    int[] ids =
        IntStream.range(0, 12)
            .parallel()
            .map(
                i ->
                    api.post(
                            "/subjects/s" + i + "/versions",
                            record(A.replace("'a'", "'f" + i + "'")))
                        .body()
                        .path("id")
                        .asInt())
            .toArray();
    api.setLevel("/config/s0", "FULL");
    stop();
    start();

    assertThat(ids).doesNotHaveDuplicates();
    for (int i = 0; i < ids.length; i++) {
      assertThat(api.get("/schemas/ids/" + ids[i] + "/schema").text()).contains("'f" + i + "'");
    }
    assertThat(api.get("/config/s0").text()).contains("FULL");
    assertThat(api.post("/subjects/new/versions", record(B)).text()).containsPattern("'id':13[,}]");
  }

  @Test
  void requestsPastALimitAreRefused() {
    String versions = "/subjects/s/versions";
    String deep = "{\"type\":\"array\",\"items\":".repeat(200) + "\"int\"" + "}".repeat(200);

    assertThat(api.send("POST", versions, " ".repeat((1 << 20) + 1)).error()).isEqualTo("413/413");
    assertThat(api.send("POST", versions, "[".repeat(5000)).error()).isEqualTo("400/400");
    assertThat(api.send("POST", versions, "{}", "text/plain").error()).isEqualTo("415/415");
    assertThat(api.post(versions, deep).error()).isEqualTo("422/42201");
    assertThat(api.post("/subjects/" + "s".repeat(256) + "/versions", record(A)).error())
        .isEqualTo("422/42208");
    assertThat(api.get("/subjects").text()).isEqualTo("[]");
  }

  @Test
  void formatOneAlwaysOpensAndANewerOneIsRefused() throws IOException {
    String stored =
        """
        {"format": 1, "schemas": ["\\"int\\"", "\\"long\\""], "levels": {"": "NONE"},
         "versions": [{"subject": "s", "version": 4, "id": 2, "deleted": false}]}
        """;
    stop();
    Files.writeString(folder.resolve("schemas.json"), stored);
    start();
    assertThat(api.get("/subjects/s/versions/4/schema").text()).isEqualTo("'long'");
    assertThat(api.get("/config").text()).contains("NONE");

    Files.writeString(
        folder.resolve("schemas.json"), stored.replace("\"format\": 1", "\"format\": 2"));
    assertThatThrownBy(() -> LocalRegistry.start(folder, 0))
        .isInstanceOf(ClusterException.class)
        .hasMessageContaining("newer release");
  }

  @Test
  void aSchemaIsFoundByItsGuid() {
    String guid =
        api.post("/subjects/s/versions", record(A)).text().replaceAll(".*'guid':'([^']*)'.*", "$1");
    api.post("/subjects/other/versions", record(B));

    assertThat(api.get("/schemas/guids/" + guid).text())
        .isEqualTo(api.get("/schemas/ids/1").text())
        .contains("'schema'");
    assertThat(api.get("/schemas/guids/" + new UUID(1, 2)).error()).isEqualTo("404/40403");
  }
}
