package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.cluster.internal.LocalCluster;
import org.deepopf.export.internal.Training;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Confluent's own npm client writes snapshots, and reads what {@code run} answers. */
class ConfluentClientTest {
  private static final Path INTEROP = Run.root().resolve("interop");
  private static final Grid GRID = Inputs.grid("plain.m");

  @TempDir Path folder;

  @Test
  @Timeout(600)
  void itReadsWhatTheEngineGivesWithoutKafka() throws Exception {
    assumeTrue(
        Boolean.getBoolean("deepopf.ci") || Files.isDirectory(INTEROP.resolve("node_modules")),
        "Confluent's client is not installed. Run npm ci --prefix interop.");
    Path model = folder.resolve("model");
    Training.quick("g", GRID, Security.singleOutages(GRID)).write(model);
    Path loads =
        Files.write(
            folder.resolve("loads.jsonl"),
            IntStream.range(0, 5).mapToObj(ConfluentClientTest::snapshot).toList());

    JsonNode read = roundTrip(model, loads);

    List<JsonNode> expected = Run.of("dispatch", "--model", model, loads, "--max-gap", 0).json();
    assertThat(read.path("dispatches")).hasSameSizeAs(expected).hasSize(5);
    for (int i = 0; i < expected.size(); i++) {
      JsonNode ours = expected.get(i).path("dispatch");
      JsonNode theirs = read.path("dispatches").get(i);
      assertThat(Instant.ofEpochMilli(theirs.path("time").asLong()))
          .hasToString(ours.path("time").asText());
      assertThat(theirs.path("status")).isEqualTo(ours.path("status"));
      for (String array : List.of("generationMw", "anglesDeg", "flowsMw", "lmp", "busIds")) {
        assertThat(numbers(theirs.path(array))).isNotEmpty().isEqualTo(numbers(ours.path(array)));
      }
      assertThat(read.path("audits").get(i).path("settings"))
          .isEqualTo(expected.get(i).at("/audit/settings"));
    }
    assertThat(read.path("registry").toString().replace("\"", ""))
        .contains(
            "textIsCompatible:false",
            "incompatible:409",
            "unknownId:40403",
            "unknownSubject:40401");
  }

  private JsonNode roundTrip(Path model, Path loads) throws Exception {
    try (var cluster = LocalCluster.start(folder.resolve("cluster"));
        var run =
            Spawned.start(
                folder,
                "run",
                "--model",
                model,
                "--max-gap",
                0,
                "--bootstrap",
                cluster.bootstrap(),
                "--registry",
                cluster.registryUrl())) {
      run.awaitLine("ready");
      Path output = folder.resolve("read.json");
      Path errors = folder.resolve("node.log");
      var command =
          new ProcessBuilder(
              "node",
              INTEROP.resolve("round-trip.js").toString(),
              cluster.bootstrap(),
              cluster.registryUrl());
      try (var node =
          new Spawned(
              command
                  .redirectInput(loads.toFile())
                  .redirectOutput(output.toFile())
                  .redirectError(errors.toFile())
                  .start(),
              errors)) {
        assertThat(node.process().waitFor()).as(node.output()).isZero();
      }
      return new ObjectMapper().readTree(output.toFile());
    }
  }

  private static String snapshot(int step) {
    double[] loadMw =
        Arrays.stream(GRID.ownLoads().loadMw()).map(it -> it * (0.95 + step / 37.0)).toArray();
    return "{\"gridId\":\"g\",\"snapshotId\":\"s%s\",\"time\":\"2026-01-01T00:0%s:00Z\",\"busIds\":%s,\"loadMw\":%s}"
        .formatted(step, step, Arrays.toString(GRID.ownLoads().busIds()), Arrays.toString(loadMw));
  }

  /** JavaScript prints −0 as 0, so zeros lose their sign here. */
  private static List<Double> numbers(JsonNode array) {
    return array.valueStream().map(it -> it.asDouble() + 0.0).toList();
  }
}
