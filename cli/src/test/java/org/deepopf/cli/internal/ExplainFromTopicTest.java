package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.cli.internal.ExplainCommandTest.json;
import static org.deepopf.cli.internal.ExplainCommandTest.refusal;
import static org.deepopf.cli.internal.ExplainCommandTest.snapshot;
import static org.deepopf.cli.internal.ExplainCommandTest.sumOfParts;
import static org.deepopf.cli.internal.ExplainCommandTest.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.deepopf.grid.testing.Slow;
import org.deepopf.schemas.Topics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The grid of {@link ExplainCommandTest}, with resistance, through a real broker. */
@Slow
@Timeout(600)
class ExplainFromTopicTest {
  private static final String NOON = "--time=2026-01-15T12:00";

  @TempDir Path folder;
  private Path grid;
  private OwnCluster cluster;

  @Test
  void thePublishedResultThatStandsIsExplainedUnderItsOwnSettings() throws Exception {
    String lossless = Files.readString(Run.root().resolve("examples/three-bus/three-bus.m"));
    grid =
        Files.writeString(
            folder.resolve("three-bus.m"), lossless.replace("  0  0.1  ", "  0.02  0.1  "));
    String first = snapshot(60, "\"revision\":1");
    String stands = snapshot(190, "\"revision\":1");
    List<String> sent =
        List.of(
            first,
            stands,
            first,
            snapshot(70, "\"revision\":0"),
            snapshot(80, "\"revision\":2,\"branchesOut\":[9]"),
            snapshot(80, "\"generatorsOut\":[9]").replace("T12", "T13"),
            "no snapshot",
            snapshot(420, "\"revision\":0").replace("T12", "T14"),
            snapshot(60, "\"generatorOutputs\":[{\"generator\":1,\"mw\":10,\"rampUpMwPerMin\":2}]")
                .replace("T12", "T15"));
    try (var started = new OwnCluster(folder.resolve("cluster"))) {
      cluster = started;
      // A record that is no result puts the dispatches at other offsets than their audits.
      cluster.send(List.of(OwnCluster.text(Topics.DISPATCH, "a stranger's")));
      cluster.send(sent.stream().map(it -> OwnCluster.text(Topics.SNAPSHOTS, it)).toList());
      try (var run =
          Spawned.start(
              folder,
              cluster.command(
                  "run",
                  "--case",
                  grid,
                  "--losses",
                  "--pricing-run",
                  "--interval=15m",
                  "--omit=lmp,lossPrices,flowsMw,withdrawalsMw"))) {
        cluster.await(run, Topics.AUDIT, 6);
      }

      JsonNode offline =
          Run.withInput(stands + "\n", "dispatch", "--case", grid, "--losses", "--pricing-run", "-")
              .json()
              .get(0)
              .get("dispatch");
      JsonNode why = json(explain(NOON, "--bus=3", "--format=json"));
      assertThat(why.get("lmp").asDouble())
          .isCloseTo(offline.at("/lmp/2").asDouble(), within(1e-4))
          .isCloseTo(sumOfParts(why), within(1e-6))
          .isBetween(50.0, 60.0);
      assertThat(why.get("loss").asDouble())
          .isPositive()
          .isCloseTo(offline.at("/lossPrices/2").asDouble(), within(1e-4));
      assertThat(text(explain(NOON, "--bus=3")))
          .contains(
              "revision 1: OVERLOADED",
              "Losses",
              "from a pricing run",
              "4 snapshots were answered",
              "A correction was rejected.");
      assertThat(text(explain("--time=2026-01-15T15:00", "--unit=1")))
          .contains("is 40.0 MW", "It rises as fast as its ramp allows", "0.0 200.0 0.0 40.0");
      assertRefusals();
    }
  }

  private void assertRefusals() throws Exception {
    assertThat(refusal(explain("--time=2026-01-15T13:00", "--bus=3")))
        .contains("was rejected", "generatorsOut");
    assertThat(refusal(explain("--time=2026-01-15T14:00", "--bus=3")))
        .contains("no prices", "UNBALANCED");
    assertThat(refusal(explain("--time=2026-01-15T14:30", "--bus=3")))
        .contains("The nearest are 2026-01-15T14:00:00Z and 2026-01-15T15:00:00Z.");
    assertThat(refusal(explain(NOON, "--bus=3", "--contingencies=none"))).contains("is of version");
    assertThat(refusal(explain(NOON, "--bus=3", "--grid-id=other")))
        .contains("only those of \"three-bus\"");
    try (Admin admin = Admin.create(cluster.kafka.adminConfig())) {
      admin
          .deleteRecords(
              Map.of(new TopicPartition(Topics.SNAPSHOTS, 0), RecordsToDelete.beforeOffset(4)))
          .all()
          .get();
    }
    assertThat(refusal(explain(NOON, "--bus=3"))).contains("load-snapshots no longer holds");
  }

  private Run explain(Object... args) {
    return cluster.run(
        Stream.concat(Stream.of("explain", "--case", grid, "--from-topic"), Stream.of(args))
            .toArray());
  }
}
