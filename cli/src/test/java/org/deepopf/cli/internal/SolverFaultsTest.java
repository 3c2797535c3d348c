package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.deepopf.engine.SolvedBy;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small grids that are hard on a solver's arithmetic. */
class SolverFaultsTest {
  @Test
  void aGridOnWhichHighsCallsNanOptimalTrains(@TempDir Path folder) {
    Run run =
        Run.of(
            "train",
            Inputs.file("solver/highs-nan.m"),
            "--range",
            "0.9:1.1",
            "--samples",
            200,
            "--out",
            folder.resolve("bundle"));
    assertThat(run.exit()).as(run.err()).isZero();
    Run dispatch = Run.of("dispatch", "--model", folder.resolve("bundle"));
    assertThat(dispatch.json().get(0).at("/audit/gapBound").asDouble(1)).isLessThanOrEqualTo(1e-3);
  }

  @Test
  void anExactDispatchHasPrices() {
    Run run = Run.of("dispatch", "--case", Inputs.file("solver/no-prices.m"), "--max-gap", 0);
    JsonNode line = run.json().get(0);
    assertThat(line.at("/audit/gapBound").asDouble(1)).isLessThanOrEqualTo(1e-9);
    assertThat(line.at("/audit/solver").asText()).isEqualTo(SolvedBy.OWN.id());
    assertThat(line.at("/dispatch/lmp"))
        .hasSameSizeAs(Inputs.grid("solver/no-prices.m").buses())
        .allMatch(JsonNode::isNumber);
  }
}
