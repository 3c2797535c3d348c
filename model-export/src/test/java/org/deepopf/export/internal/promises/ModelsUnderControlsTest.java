package org.deepopf.export.internal.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.engine.testing.SlowLimits.kept;

import java.util.List;
import java.util.Set;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.engine.testing.RandomControls;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.engine.testing.Verdict;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Networks that know nothing of a snapshot's controls, and whose limits those may lift: no false
 * status, and no false bound.
 */
@Slow
class ModelsUnderControlsTest {
  private final Reached reached = new Reached();

  @ParameterizedTest(name = "of prices: {0}")
  @ValueSource(booleans = {false, true})
  void theStatusAndTheGapAreTrue(boolean ofPrices) {
    RandomControls.forEach(
        Settings.defaults().withPricingRun(true),
        trial -> {
          Security security = trial.dispatcher().security();
          Model prices =
              PredictedPricesTest.foreign(trial.grid(), security, trial.random().nextInt(99));
          List<Model.KnownLimit> known = prices.prices().limits();
          Model model =
              (ofPrices ? prices : Networks.untrained(trial.grid(), security, 0.4))
                  .with(known, Set.of());
          Settings exact = trial.dispatcher().settings();
          for (Settings settings : List.of(exact, exact.withMaxGap(0.2), exact.withMaxGapOff())) {
            try (Engine engine = Engines.withModel(model, settings)) {
              assertTrueOf(engine.dispatch(trial.snapshot()), trial, settings);
            }
          }
          reached.note(
              "a known limit that is lifted",
              known.stream()
                  .anyMatch(it -> !trial.slow().plain().limits().monitors(it.branch() - 1)));
        });
    reached.assertAll();
  }

  private void assertTrueOf(Result result, SetPointTrial trial, Settings settings) {
    new Verdict(trial, reached, result, trial.slow()).assertPhysics();
    Result exact = trial.dispatch();
    assertThat(result.status() == Status.UNBALANCED).isEqualTo(exact.status() == Status.UNBALANCED);
    if (exact.status() == Status.UNBALANCED) {
      return;
    }
    if (!settings.softLimits()) {
      assertThat(kept(result)).as("the hard limits hold").isEqualTo(kept(exact));
    }
    double least = trial.objective(exact);
    double excess = (trial.objective(result) - least) / Math.max(1, Math.abs(least));
    if (settings.maxGap().isPresent()) {
      double maxGap = settings.maxGap().getAsDouble();
      assertThat(result.gapBound()).as("the gap").isBetween(excess - 1e-6, Math.max(1e-6, maxGap));
      if (maxGap == 0) {
        assertThat(result.generationMw()).containsExactly(exact.generationMw(), within(1e-3));
        assertThat(result.pricingRun()).as("a pricing run").isEqualTo(exact.pricingRun());
      }
    }
    reached.note("an answer that is not solved", result.path() != DispatchPath.SOLVED);
  }
}
