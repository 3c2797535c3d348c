package org.deepopf.engine;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.testing.HorizonVerdict;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.engine.testing.SlowHorizon;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.testing.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Look-aheads and operators' limits whose answers come from MOST, from PyPSA and from a separate LP
 * solver.
 */
@ParameterizedClass(name = "by HiGHS: {0}")
@ValueSource(booleans = {false, true})
record KnownHorizonsTest(boolean byHighs) {
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  /** What a line holds beside the fields of an interval. */
  record Start(
      int[] busIds,
      List<GeneratorOutput> generatorOutputs,
      List<LaterInterval> ahead,
      List<Storage> storage) {}

  private static Snapshot snapshot(JsonNode line) {
    Start start = JSON.convertValue(line, Start.class);
    for (JsonNode constraint : line.path("constraints")) {
      Stream.of("branches", "branchFactors", "generators", "generatorFactors")
          .forEach(((ObjectNode) constraint)::withArrayProperty);
    }
    LaterInterval first = JSON.convertValue(line, LaterInterval.class);
    return SlowHorizon.intervalsOf(
            Snapshot.of(start.busIds, first.loadMw()).withAhead(List.of(first)))
        .get(1)
        .withGeneratorOutputs(requireNonNullElse(start.generatorOutputs, List.of()))
        .withAhead(requireNonNullElse(start.ahead, List.of()))
        .withStorage(requireNonNullElse(start.storage, List.of()));
  }

  private static List<JsonNode> lines(String name) throws IOException {
    try (var lines =
        JSON.readerFor(JsonNode.class)
            .<JsonNode>readValues(SharedData.file("horizon/" + name + ".jsonl").toFile())) {
      return lines.readAll();
    }
  }

  /** Answers each line of a file, and checks its ramps and energies. */
  private List<Result> answers(String name, String caseFile, boolean outages) throws IOException {
    return answers(name, caseFile, outages, Settings.defaults());
  }

  private List<Result> answers(String name, String caseFile, boolean outages, Settings settings)
      throws IOException {
    Grid grid = CaseFile.read(SharedData.file(caseFile)).grid();
    Security security = outages ? Security.singleOutages(grid) : Security.of(List.of());
    List<Result> results = new ArrayList<>();
    try (var dispatcher = Dispatcher.forGrid(grid, security, settings);
        Engine engine = Engines.withoutModel(grid, security, settings)) {
      for (JsonNode line : lines(name)) {
        var trial = new SetPointTrial(dispatcher, snapshot(line), new SplittableRandom(0));
        Result result = byHighs ? engine.solveWithHighs(trial.snapshot()) : trial.dispatch();
        assertThat(result.solver() == SolvedBy.OWN)
            .as("our solver, on line %d", results.size() + 1)
            .isNotEqualTo(byHighs);
        new HorizonVerdict(trial, result, new Reached()).assertRampsAndEnergy();
        results.add(result);
      }
    }
    return results;
  }

  private static void assertCost(Result result, JsonNode expected, int line) {
    double cost = expected.get("horizonCost").asDouble();
    double gap = expected.path("burns").asBoolean() ? result.gapBound() : 0;
    assertThat(result.horizonCost())
        .as("line %d", line)
        .isBetween(cost * (1 - 1e-6), cost * (1 + 1e-6 + gap));
    assertThat(result.gapBound()).as("line %d", line).isLessThanOrEqualTo(Math.max(1e-6, gap));
  }

  @Test
  void aSlowUnitRisesEarlyAsInMost() throws IOException {
    Result result = answers("most-ramps", "horizon/most-ramps.m", false).get(0);

    assertThat(result.generationMw()).containsExactly(new double[] {380, 39.999}, within(1e-6));
    assertThat(result.lmp()).containsExactly(new double[] {25, 25}, within(1e-6));
    assertThat(result.ahead().get(0).generatorPrices())
        .containsExactly(new double[] {35, 35}, within(1e-6));
    assertThat(result.ahead().get(1).generatorPrices())
        .containsExactly(new double[] {30, 30}, within(1e-6));
    assertThat(result.heldBy()).containsExactly(HeldBy.PRICE, HeldBy.LATER);
  }

  /** The plan prices the buses that have units, which are the first two. */
  @Test
  void twelveHoursHaveThePricesOfMost() throws IOException {
    Result result = answers("most-day", "horizon/most-day.m", false).get(0);
    JsonNode expected = lines("most-day.expected").get(0);
    double[][] lmp = JSON.convertValue(expected.get("lmpByHour"), double[][].class);

    assertCost(result, expected, 1);
    assertThat(result.lmp()).containsExactly(lmp[0], within(1e-6));
    assertThat(result.ahead()).hasSize(11);
    for (int t = 1; t < lmp.length; t++) {
      assertThat(result.ahead().get(t - 1).generatorPrices())
          .as("hour %d", t)
          .containsExactly(new double[] {lmp[t][0], lmp[t][0], lmp[t][1], lmp[t][1]}, within(1e-6));
    }
  }

  @Test
  void aDayWithThreeStoresCostsWhatPypsaFinds() throws IOException {
    assertCost(
        answers("pypsa-day", "horizon/pypsa-day.m", true).get(0),
        lines("pypsa-day.expected").get(0),
        1);
  }

  @Test
  void fortySnapshotsWithControlsCostWhatAnotherSolverFinds() throws IOException {
    List<Result> results =
        answers(
            "controls",
            "cases/pglib/pglib_opf_case24_ieee_rts.m",
            true,
            Settings.defaults().withSoftLimits(true));
    List<JsonNode> expected = lines("controls.expected");

    assertThat(results).hasSize(40).hasSameSizeAs(expected);
    for (int i = 0; i < results.size(); i++) {
      double cost = expected.get(i).get("costPlusPenalty").asDouble();
      assertThat(results.get(i).cost() + results.get(i).overloadCost())
          .as("line %d", i + 1)
          .isCloseTo(cost, within(1e-6 * cost));
    }
  }

  @Test
  void fortyHorizonsCostWhatAnotherSolverFinds() throws IOException {
    List<Result> results = answers("ahead", "cases/pglib/pglib_opf_case24_ieee_rts.m", true);
    List<JsonNode> expected = lines("ahead.expected");

    assertThat(results).hasSameSizeAs(expected);
    for (int i = 0; i < results.size(); i++) {
      assertCost(results.get(i), expected.get(i), i + 1);
    }
  }
}
