package org.deepopf.examples.market;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.deepopf.schemas.EventJson;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.OperatorConstraint;
import org.junit.jupiter.api.Test;

class JsonLoadsTest {
  private static final LoadSnapshot NOON =
      LoadSnapshot.newBuilder()
          .setGridId("g")
          .setSnapshotId("noon")
          .setTime(Instant.parse("2026-01-15T12:00:00Z"))
          .setBusIds(List.of(3, 7))
          .setLoadMw(List.of(150.0, 0.1))
          .setConstraints(
              List.of(
                  new OperatorConstraint(
                      "Storm", List.of(), List.of(), List.of(2), List.of(0.5), 40.0, null)))
          .build();
  private static final String LINE = EventJson.toJson(NOON);

  private static Optional<LoadSnapshot> read(String json) {
    return JsonLoads.read(json.getBytes(UTF_8));
  }

  @Test
  void aSnapshotIsReadBareOrAsConnectSendsIt() {
    String inMillis = LINE.replace("\"2026-01-15T12:00:00Z\"", "1768478400000");

    assertThat(read(LINE)).contains(NOON);
    assertThat(read("{\"schema\":{},\"payload\":" + inMillis + "}")).contains(NOON);
  }

  @Test
  void nothingIsGuessed() {
    assertThat(
            List.of(
                LINE.replace("150.0", "null"),
                LINE.replace("loadMw", "load_mw"),
                LINE.replace("2026-01-15T", "15/01/2026 "),
                LINE.replace("generatorFactors", "generator_factors"),
                LINE.substring(0, 40),
                "\1"))
        .allSatisfy(it -> assertThat(read(it)).isEmpty());
  }
}
