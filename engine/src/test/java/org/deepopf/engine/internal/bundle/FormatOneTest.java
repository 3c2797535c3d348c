package org.deepopf.engine.internal.bundle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.grid.CaseLimit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A bundle of format 1, trained on {@code piecewise.m}. Users hold such bundles, so the fixture is
 * never remade: a release that fails here has broken them.
 */
class FormatOneTest {
  private static final Path FIXTURE =
      Path.of(
          System.getProperty("deepopf.root", ".."), "engine/src/test/resources/bundles/format-1");

  /** Without branch 1, unit 1 can send 160 · 1.05 MW. Unit 3 stays at its kink. */
  private static final double[] OPTIMUM_MW = {168, 77, 30};

  private static Result answer(Settings settings) {
    try (Dispatcher dispatcher = Dispatcher.open(FIXTURE, settings)) {
      return dispatcher.dispatch(dispatcher.caseLoads());
    }
  }

  @Test
  void opensWithItsIdsAndSecurity() {
    StoredBundle bundle = StoredBundle.read(FIXTURE);
    assertThat(bundle.modelId()).isEqualTo("94e91047602449ec");
    assertThat(bundle.gridId()).isEqualTo("five-bus");
    assertThat(bundle.model().knownLimits()).containsExactly(new Model.KnownLimit(2, 0, true));
    assertThat(bundle.model().security().contingencies())
        .startsWith(new Contingency("branch 1", List.of(1), List.of()))
        .endsWith(
            new Contingency("two lines", List.of(4, 5), List.of()),
            new Contingency("unit 3", List.of(), List.of(3)));
  }

  @Test
  void itsNetworkPredictsWhatItAlwaysDid() {
    Result result = answer(Settings.defaults().withMaxGapOff());
    assertThat(result.status()).isEqualTo(Status.SECURE);
    assertThat(result.path()).isEqualTo(DispatchPath.PREDICTED);
    assertThat(result.generationMw())
        .containsExactly(new double[] {167.8326, 77.1671, 30.0003}, within(1e-3));
  }

  @Test
  void itsGridHasTheSameOptimum() {
    Result result = answer(Settings.defaults().withMaxGap(0));
    assertThat(result.generationMw()).containsExactly(OPTIMUM_MW, within(1e-6));
    assertThat(result.cost()).isCloseTo(5123.4, within(1e-6));
  }

  @Test
  void aCopyHasTheSameBytes(@TempDir Path copy) {
    StoredBundle.read(FIXTURE).write(copy);
    for (String file : List.of("manifest.json", "grid.json", "model.onnx")) {
      assertThat(copy.resolve(file)).hasSameBinaryContentAs(FIXTURE.resolve(file));
    }
  }

  @Test
  void whatItDoesNotRecordIsReportedAndItsListIsCheckedWhole() {
    assertThat(answer(Settings.defaults()).coverage().notEnforced()).contains(CaseLimit.UNKNOWN);
    assertThat(StoredBundle.read(FIXTURE).security().checksSplits()).isTrue();
  }
}
