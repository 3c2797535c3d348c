package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.deepopf.engine.testing.CorrectedGrid;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.engine.testing.Verdict;
import org.deepopf.grid.testing.RandomGrids;
import org.deepopf.grid.testing.SharedData;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Markets whose flows are measured, against the slow way. */
@Slow
class RandomMeasuredFlowsTest {
  private final Reached reached = new Reached();

  private void forEachTrial(boolean losses, Consumer<SetPointTrial> test) {
    SetPointTrial.forEach(
        SetPointTrial::resistive,
        Settings.defaults().withLosses(losses),
        trial -> test.accept(trial.measured()));
    reached.assertAll();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void biasesAndMvarCountInTheFlowsAndTheStatus(boolean losses) {
    forEachTrial(
        losses,
        trial -> {
          var verdict = new Verdict(trial, reached);
          assertThat(verdict.result().ignoredFlows()).isEmpty();
          assertWorstBias(trial, verdict);
          verdict.assertPhysics();
          verdict.assertAnalysis();
          Status unmeasured =
              trial.with(trial.snapshot().withBranchFlows(List.of())).dispatch().status();
          reached.note(
              "secure only until measured",
              unmeasured == Status.SECURE && verdict.result().status() == Status.OVERLOADED);
        });
  }

  private static void assertWorstBias(SetPointTrial trial, Verdict verdict) {
    FlowBias worst = verdict.result().worstFlowBias();
    if (trial.snapshot().branchFlows().isEmpty()) {
      assertThat(worst).isNull();
      return;
    }
    assertThat(worst.mw())
        .as("the worst bias")
        .isCloseTo(verdict.slow().biasMw(worst.branch() - 1), within(1e-4));
    assertThat(trial.snapshot().branchFlows())
        .allMatch(
            it -> Math.abs(verdict.slow().biasMw(it.branch() - 1)) < Math.abs(worst.mw()) + 1e-4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theCostIsTheLeastAndThePaymentsBalance(boolean losses) {
    forEachTrial(
        losses,
        trial -> {
          var verdict = new Verdict(trial, reached);
          verdict.assertOptimal();
          verdict.assertPaymentsBalance();
          reached.note(
              "a binding rating that Mvar lower",
              verdict.result().binding().stream()
                  .anyMatch(
                      limit ->
                          limit.kind() == LimitFlow.Kind.RATING
                              && trial.snapshot().branchFlows().stream()
                                  .anyMatch(
                                      it -> it.branch() == limit.branch() && it.mvar() != 0)));
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aMeasurementThatCannotBeTrueIsNamedAndChangesNothing(boolean losses) {
    forEachTrial(
        losses,
        trial -> {
          if (trial.snapshot().branchFlows().isEmpty()) {
            return;
          }
          CorrectedGrid slow = trial.slow();
          List<BranchFlow> flows = new ArrayList<>(trial.snapshot().branchFlows());
          List<Integer> wrong = new ArrayList<>();
          double[] modelMw = slow.measured().firstBusMw();
          for (int l = 0; l < modelMw.length; l++) {
            int row = l + 1;
            if (flows.stream().noneMatch(it -> it.branch() == row)) {
              flows.add(0, impossible(slow, l, modelMw[l], trial.random()));
              wrong.add(row);
            }
          }
          Result sound = trial.dispatch();
          Result result = trial.with(trial.snapshot().withBranchFlows(flows)).dispatch();
          assertThat(result.ignoredFlows()).extracting(IgnoredFlow::branch).isEqualTo(wrong);
          assertThat(result.status()).isEqualTo(sound.status());
          assertThat(result.generationMw()).containsExactly(sound.generationMw(), within(1e-6));
          assertThat(result.flowsMw()).containsExactly(sound.flowsMw(), within(1e-6));
          for (String reason :
              List.of("open", "reactive", "beyond the rating", "beyond all load")) {
            reached.note(
                reason,
                result.ignoredFlows().stream().anyMatch(it -> it.reason().contains(reason)));
          }
        });
  }

  private static BranchFlow impossible(
      CorrectedGrid slow, int l, double modelMw, SplittableRandom random) {
    double ratingMw = slow.plain().limits().ratingMw(l, Contingency.INTACT);
    int sign = random.nextBoolean() ? 1 : -1;
    if (!slow.closed(l)) {
      return new BranchFlow(l + 1, 5 * sign, 0);
    }
    if (Double.isInfinite(ratingMw)) {
      return new BranchFlow(l + 1, 1e6 * sign, 0);
    }
    return random.nextBoolean()
        ? new BranchFlow(l + 1, modelMw, 1.01 * sign * ratingMw)
        : new BranchFlow(l + 1, modelMw + 2 * sign * ratingMw, 0);
  }

  @Test
  void everyRunningUnitThatCanMoveNeedsAMeasuredOutput() {
    forEachTrial(
        false,
        trial -> {
          Snapshot given = trial.snapshot();
          int row = 1 + trial.random().nextInt(trial.grid().generators().size());
          GridAnalysis.UnitRange range =
              trial.dispatcher().analyse(given).unitRanges().get(row - 1);
          SetPointTrial lacking =
              trial.with(
                  given.withGeneratorOutputs(
                      given.generatorOutputs().stream()
                          .filter(it -> it.generator() != row)
                          .toList()));
          if (given.branchFlows().isEmpty()) {
            return;
          }
          if (range.maxMw() > range.minMw()) {
            assertThatThrownBy(lacking::dispatch)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("generatorOutputs", "generator " + row + ",");
          } else {
            new Verdict(lacking, new Reached()).assertPhysics();
          }
          reached.note("can move", range.maxMw() > range.minMw());
          reached.note("fixed", range.running() && range.maxMw() == range.minMw());
          reached.note("off", !range.running());
        });
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void withAModelOfPricesTheStatusAndTheGapAreTrue(boolean losses, boolean proving) {
    Path bundle =
        Path.of(
            System.getProperty("deepopf.root", ".."), "engine/src/test/resources/bundles/format-5");
    Settings settings =
        proving ? Settings.defaults().withMaxGap(0.05) : Settings.defaults().withMaxGapOff();
    try (var dispatcher = Dispatcher.open(bundle, settings.withLosses(losses))) {
      for (int seed = 0; seed < SharedData.cases("deepopf.setPoints", 25, 200); seed++) {
        var random = new SplittableRandom(seed);
        SetPointTrial trial =
            new SetPointTrial(
                    dispatcher, RandomGrids.loads(dispatcher.grid(), random, 0.6, 1.2), random)
                .measured();
        var verdict = new Verdict(trial, new Reached());
        Result result = verdict.result();
        assertWorstBias(trial, verdict);
        verdict.assertPhysics();
        if (result.status() != Status.UNBALANCED) {
          CorrectedGrid.LowerBound hard = verdict.slow().lowerBound(false);
          assertThat(result.overloads().isEmpty()).as("seed %d", seed).isEqualTo(hard.attained());
          if (hard.attained() && (proving || losses)) {
            assertThat(result.gapBound())
                .as("seed %d", seed)
                .isBetween(
                    trial.objective(result) / hard.objective() - 1 - 1e-6, losses ? 1e-6 : 0.05);
          }
        }
        reached.note("secure", result.status() == Status.SECURE);
        if (proving) {
          reached.note("a feasible prediction", result.predictionFeasible());
        }
      }
    }
    reached.assertAll();
  }
}
