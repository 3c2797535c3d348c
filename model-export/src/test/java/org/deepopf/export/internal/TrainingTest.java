package org.deepopf.export.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.ForkJoinPool;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Range;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.evaluation.Scores;
import org.deepopf.export.internal.recipe.DefaultRecipe;
import org.deepopf.export.internal.recipe.Hyperparameters;
import org.deepopf.export.internal.recipe.PaperRecipe;
import org.deepopf.export.internal.recipe.Recipe;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainingTest {
  private static final Recipe OURS = new DefaultRecipe(Hyperparameters.of(List.of(32), 100));
  private static final Range LOADS = new Range(0.8, 1);

  private static Training.Trained train(
      Grid grid, Security security, Range range, Recipe recipe, long seed) {
    var loads = TrainingLoads.ofCase(grid, range, null);
    return new Training(grid, security, loads, new Samples.Plan(2000, 1000, 200, 5), seed)
        .run("test", recipe, Progress.NONE);
  }

  private static Training.Trained train(Grid grid, Recipe recipe) {
    return train(grid, Security.singleOutages(grid), LOADS, recipe, 1);
  }

  private static void assertAccurate(Training.Trained trained) {
    Scores scores = trained.tests().get("uniform");
    assertThat(scores.feasibleShare().orElseThrow()).isGreaterThan(0.95);
    assertThat(scores.costed().mean(Scores.Score::loss).orElseThrow()).isBetween(-1e-6, 0.003);
    trained
        .tests()
        .values()
        .forEach(it -> assertThat(it.all()).noneMatch(Scores.Score::outOfRange));
  }

  private static Grid with(Grid grid, List<Bus> buses, List<Generator> generators) {
    return Grid.of(grid.baseMva(), buses, generators, grid.branches()).withDcLines(grid.dcLines());
  }

  private static Bus loaded(Bus bus, double loadMw) {
    return Bus.of(bus.number(), loadMw)
        .withInService(bus.inService())
        .withReference(bus.reference())
        .withShuntMw(bus.shuntMw());
  }

  private static Generator fixed(Generator unit) {
    return Generator.of(unit.bus(), 40, 40, unit.cost()).withInService(unit.inService());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plain.m", "cost_padding.m", "unlimited.m", "shifter.m", "series_capacitor.m", "bus_tie.m",
        "empty_reference.m", "out_of_service.m", "pump.m", "shunt.m", "two_islands.m", "piecewise.m"
      })
  void learnsEachAwkwardGrid(String name) {
    assertAccurate(train(Inputs.grid(name), OURS));
  }

  @Test
  void learnsWithANegativeLoadAndAFixedUnit() {
    Grid plain = Inputs.grid("plain.m");
    List<Bus> buses = new ArrayList<>(plain.buses());
    buses.set(0, loaded(buses.get(0), -12));
    List<Generator> units = new ArrayList<>(plain.generators());
    units.set(2, fixed(units.get(2)));
    Training.Trained trained = train(with(plain, buses, units), OURS);
    assertAccurate(trained);
    assertThat(StoredBundle.modelOf(trained.bundle()).outputGenerators()).containsExactly(1, 2);
    assertThat(StoredBundle.modelOf(trained.bundle()).range().maxMw()[0]).isEqualTo(-12);
  }

  @Test
  void learnsOutagesOfUnitsAndOfSeveralBranches() {
    var security =
        Security.of(
            List.of(
                new Contingency("unit 3", List.of(), List.of(3)),
                new Contingency("1 and 4", List.of(1, 4), List.of())));
    Training.Trained trained = train(Inputs.grid("plain.m"), security, LOADS, OURS, 1);
    assertAccurate(trained);
    assertThat(StoredBundle.modelOf(trained.bundle()).knownLimits())
        .anyMatch(it -> it.contingency() >= 0);
  }

  @Test
  void anAlwaysOverloadedGridTrainsAndNamesTheBranch() {
    Grid grid = Inputs.grid("overloaded.m");
    Training.Trained trained =
        train(grid, Security.singleOutages(grid), new Range(1, 1.05), OURS, 1);
    assertThat(trained.blame().overloaded()).isEqualTo(1200);
    assertThat(trained.blame().culprits().get(0).worst().branch()).isEqualTo(6);
    assertThat(trained.bundle().testFigures())
        .containsEntry("uniform.overloadedSamples", 400.0)
        .doesNotContainKey("uniform.feasibleShare");
  }

  @Test
  void anIslandWithNoUnitLeavesEverySampleUnbalanced() {
    Training.Trained trained = train(Inputs.grid("dark_island.m"), OURS);
    assertThat(trained.blame().unbalanced()).isEqualTo(1200);
    assertThat(trained.tests().get("uniform").all())
        .allMatch(it -> it.status() == Status.UNBALANCED && it.sameStatus());
  }

  @Test
  void loadsThatNeverMoveTrain() {
    Grid grid = Inputs.grid("plain.m");
    assertAccurate(train(grid, Security.singleOutages(grid), Range.NONE, OURS, 1));
  }

  @Test
  void gridsWithNothingToLearnAreRefusedByName() {
    Grid plain = Inputs.grid("plain.m");
    List<Bus> unloaded = plain.buses().stream().map(bus -> loaded(bus, 0)).toList();
    assertThatThrownBy(() -> train(with(plain, unloaded, plain.generators()), OURS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no load");
    List<Generator> fixed = plain.generators().stream().map(TrainingTest::fixed).toList();
    assertThatThrownBy(() -> train(with(plain, plain.buses(), fixed), OURS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no dispatchable unit");
    Grid single = with(plain, plain.buses(), plain.generators().subList(0, 1));
    assertThatThrownBy(
            () -> train(single, new PaperRecipe(Hyperparameters.NONE, PaperRecipe.Weights.EQUAL)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("slack");
  }

  @Test
  void theSeedAloneDecidesTheBundleOnAnyNumberOfThreads() {
    Grid grid = Inputs.grid("plain.m");
    var sizesByTrial =
        new DefaultRecipe(
            new Hyperparameters(Optional.empty(), OptionalInt.of(3), OptionalDouble.empty()));
    List<String> ids = new ArrayList<>();
    for (int threads : new int[] {1, 5}) {
      var pool = new ForkJoinPool(threads);
      ids.add(pool.submit(() -> train(grid, sizesByTrial).bundle().modelId()).join());
      pool.shutdown();
    }
    Training.Trained other = train(grid, Security.singleOutages(grid), LOADS, sizesByTrial, 2);
    assertThat(ids.get(0)).isEqualTo(ids.get(1)).isNotEqualTo(other.bundle().modelId());
  }

  @Test
  void thePapersRecipeLeavesOutEachIslandsSlackAndItsPenaltyBuysFeasibility() {
    Grid grid = Inputs.grid("two_islands.m");
    Hyperparameters tuning = Hyperparameters.of(List.of(16, 8), 50);
    var unpenalised = train(grid, new PaperRecipe(tuning, new PaperRecipe.Weights(1, 0)));
    var penalised = train(grid, new PaperRecipe(tuning, new PaperRecipe.Weights(1, 10)));
    assertThat(StoredBundle.modelOf(penalised.bundle()).outputGenerators()).containsExactly(2, 3);
    assertThat(unpenalised.bundle().testFigures().get("uniform.meanCostLoss")).isLessThan(0.003);
    assertThat(penalised.bundle().testFigures().get("uniform.feasibleShare"))
        .isGreaterThan(unpenalised.bundle().testFigures().get("uniform.feasibleShare") + 0.1);
  }
}
