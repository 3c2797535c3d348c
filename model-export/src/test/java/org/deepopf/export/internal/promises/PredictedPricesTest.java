package org.deepopf.export.internal.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.deepopf.engine.Prediction;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.SolvedBy;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.engine.internal.model.PriceModel;
import org.deepopf.engine.testing.BruteForce;
import org.deepopf.export.internal.mlp.Layer;
import org.deepopf.export.internal.mlp.OnnxGraph;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.RandomGrids;
import org.deepopf.grid.testing.RandomMarkets;
import org.deepopf.grid.testing.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever prices a network predicts, on markets with every feature: no false status, and no false
 * bound.
 */
class PredictedPricesTest {
  private static final int GRIDS = SharedData.cases("deepopf.markets", 30, 60);
  private static final double[] WILD = {
    Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 1e30, -1e30, 5000
  };

  /** Returns a model that gives random limits random prices. Every third is wild, too. */
  static Model foreign(Grid grid, Security security, long seed) {
    var random = new SplittableRandom(seed);
    int outages = security.contingencies().size() + security.standby().size();
    List<Model.KnownLimit> limits =
        Stream.generate(
                () ->
                    new Model.KnownLimit(
                        1 + random.nextInt(grid.branches().size() + grid.interfaces().size()),
                        random.nextInt(-1, outages),
                        random.nextBoolean()))
            .limit(60)
            .filter(it -> it.existsIn(grid, security))
            .filter(it -> it.branch() <= grid.branches().size() || it.contingency() < 0)
            .distinct()
            .toList();
    double[] none = new double[PriceModel.TRAITS];
    var contract = new PriceModel(limits, none, none);
    int outputs = contract.outputs(Model.zones(grid, security));
    double[][] weights = new double[contract.inputs()][outputs];
    weights[0] = random.doubles(outputs, -30, 30).toArray();
    double[] biases =
        random
            .doubles(outputs, -40, 40)
            .map(it -> seed % 3 == 0 && it > 20 ? WILD[random.nextInt(WILD.length)] : it)
            .toArray();
    var graph = new OnnxGraph(PriceModel.INPUT, contract.inputs(), PriceModel.OUTPUT, outputs);
    graph.layer("", PriceModel.INPUT, new Layer(weights, biases), PriceModel.OUTPUT);
    return new Model(
        grid,
        security,
        graph.bytes(),
        new int[0],
        new int[0],
        new Model.TrainedRange(new double[0], new double[0], 0, 0),
        List.of(),
        contract,
        Set.of());
  }

  static Stream<Settings> settings() {
    Settings usual = Settings.defaults();
    return Stream.of(usual.withMaxGap(0.05), usual.withMaxGap(0), usual.withMaxGapOff());
  }

  @ParameterizedTest
  @MethodSource("settings")
  void resultsAgreeWithOneWholeProgram(Settings settings) {
    Set<String> seen = new TreeSet<>();
    for (long seed = 0; seed < GRIDS; seed++) {
      Grid grid = RandomMarkets.grid(seed);
      Security security = RandomMarkets.security(grid, seed);
      var random = new SplittableRandom(seed);
      try (Engine engine = Engines.withModel(foreign(grid, security, seed), settings)) {
        for (Snapshot snapshot :
            List.of(
                RandomGrids.loads(grid, random, 0.5, 1.3),
                RandomMarkets.snapshot(grid, random),
                RandomMarkets.snapshot(grid, random))) {
          Result result = engine.dispatch(snapshot);
          assertTrueOf(
              result, new BruteForce(grid, security, snapshot), security, settings, "seed " + seed);
          seen.addAll(
              List.of(
                  result.status().name(),
                  result.path().name(),
                  "feasible " + result.predictionFeasible()));
        }
      }
    }
    assertThat(seen)
        .contains(
            "SECURE", "OVERLOADED", "UNBALANCED", "SOLVED", "feasible true", "feasible false");
    assertThat(seen.containsAll(List.of("PREDICTED", "PROJECTED")))
        .isEqualTo(settings.maxGap().isEmpty());
  }

  private static void assertTrueOf(
      Result result, BruteForce slow, Security security, Settings settings, String where) {
    BruteForce.Optimum optimum = slow.optimum();
    assertThat(result.status() == Status.UNBALANCED)
        .as(where)
        .isEqualTo(optimum.status() == Status.UNBALANCED);
    assertThat(result.solver()).as(where).isNotEqualTo(SolvedBy.HIGHS);
    if (result.status() == Status.UNBALANCED) {
      return;
    }
    assertThat(result.overloads().isEmpty()).as(where).isEqualTo(optimum.withinRatings());
    assertThat(result.overloadMw())
        .as(where)
        .isCloseTo(
            slow.sending(result.dcLinesMw()).check(result.generationMw()).overloadMw(),
            within(2e-4));
    if (settings.maxGap().isPresent()) {
      double objective =
          result.cost()
              + result.reserveShortCost()
              + security.overloadPenalty() * result.overloadMw();
      double excess =
          (objective - optimum.objective()) / Math.max(1, Math.abs(optimum.objective()));
      assertThat(result.gapBound())
          .as(where)
          .isBetween(excess - 1e-6, Math.max(1e-9, settings.maxGap().getAsDouble()));
    }
  }

  @Test
  void aSolveGoesOnFromItsFirstRoundWhateverCameBetween() {
    int interrupted = 0;
    for (long seed = 0; seed < GRIDS; seed++) {
      Grid grid = RandomMarkets.grid(seed);
      var random = new SplittableRandom(seed);
      Snapshot snapshot = RandomMarkets.snapshot(grid, random);
      try (Engine engine =
          Engines.withModel(
              foreign(grid, RandomMarkets.security(grid, seed), seed), Settings.defaults())) {
        Prediction prediction = engine.predictAndCheck(snapshot);
        engine.dispatch(RandomMarkets.snapshot(grid, random));
        Result stepwise = engine.certify(engine.project(prediction));

        assertThat(stepwise)
            .usingRecursiveComparison()
            .ignoringFields("computeMicros")
            .isEqualTo(engine.dispatch(snapshot));
        interrupted += prediction.feasible() ? 0 : 1;
      }
    }
    assertThat(interrupted).isGreaterThan(GRIDS / 10);
  }
}
