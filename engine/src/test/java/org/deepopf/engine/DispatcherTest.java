package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withPrecision;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.EmergencyRating;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.testing.RandomGrids;
import org.junit.jupiter.api.Test;

/**
 * The API alone, as an embedding program uses it.
 *
 * <pre>
 * G1, 10 $/MWh ─ 1 ══1, 2══ 2 ──3── 3 ─ 10 MW
 *               100 MW each └ 110 MW, and G2 at 30 $/MWh
 * </pre>
 */
class DispatcherTest {
  private static final Path BUNDLE =
      Path.of(System.getProperty("deepopf.root", ".."), "demo/bundle");
  private static final Grid GRID =
      Grid.of(
          100,
          List.of(Bus.of(1, 0), Bus.of(2, 110), Bus.of(3, 10)),
          List.of(
              Generator.of(1, 0, 300, new Cost.Polynomial(0, 10, 0)),
              Generator.of(2, 0, 50, new Cost.Polynomial(0, 30, 0))),
          List.of(
              Branch.of(1, 2, 0.1, 100),
              Branch.of(1, 2, 0.1, 100),
              Branch.of(2, 3, 0.1, Double.POSITIVE_INFINITY)));
  private static final Security N_1 = Security.singleOutages(GRID);

  private static Dispatcher open(Security security) {
    return Dispatcher.forGrid(GRID, security, Settings.defaults());
  }

  private static double[] outputsMw(Security security) {
    try (var dispatcher = open(security)) {
      return dispatcher.dispatch(dispatcher.caseLoads()).generationMw();
    }
  }

  @Test
  void theSecuritySettingsDecideTheDispatch() {
    var close = withPrecision(1e-6);
    assertThat(outputsMw(N_1)).containsExactly(new double[] {100, 20}, close);
    assertThat(outputsMw(Security.of(List.of()))).containsExactly(new double[] {120, 0}, close);
    assertThat(outputsMw(N_1.withoutOutagesOf(Set.of(1, 2))))
        .containsExactly(new double[] {120, 0}, close);
    assertThat(
            outputsMw(N_1.withEmergencyRating(new EmergencyRating(EmergencyRating.Column.A, 1.1))))
        .containsExactly(new double[] {110, 10}, close);
  }

  @Test
  void aDispatcherSaysWhatItsResultsReferTo() {
    try (var dispatcher = open(N_1)) {
      assertThat(dispatcher.grid()).isEqualTo(GRID);
      assertThat(dispatcher.security()).isEqualTo(N_1);
      assertThat(dispatcher.modelId()).isEqualTo("none");
      assertThat(dispatcher.settings().maxGap()).hasValue(0);
    }
    Bundle bundle = Bundle.read(BUNDLE);
    try (var dispatcher = Dispatcher.forBundle(bundle, Settings.defaults())) {
      assertThat(dispatcher.modelId()).isEqualTo(bundle.modelId()).matches("[0-9a-f]{16}");
      assertThat(dispatcher.grid())
          .isEqualTo(CaseFile.read(BUNDLE.resolveSibling("demo.m")).grid());
    }
  }

  @Test
  void aBundleGivesTheLoadsThatItWasTrainedBetween() {
    Bundle bundle = Bundle.read(BUNDLE);
    Snapshot own = bundle.grid().ownLoads();
    // The factors of demo/remake.
    for (var bound :
        Map.of(0.9 * 0.65, bundle.lowestLoads(), 1.1, bundle.highestLoads()).entrySet()) {
      assertThat(bound.getValue().busIds()).isEqualTo(own.busIds());
      assertThat(bound.getValue().loadMw())
          .containsExactly(
              Arrays.stream(own.loadMw()).map(mw -> mw * bound.getKey()).toArray(),
              withPrecision(1e-9));
    }
  }

  @Test
  void theThreeStepsGiveTheResultOfOneCall() {
    Set<DispatchPath> paths = new HashSet<>();
    var random = new SplittableRandom(1);
    try (var dispatcher = Dispatcher.open(BUNDLE, Settings.defaults().withMaxGapOff())) {
      for (int i = 0; i < 40; i++) {
        Snapshot snapshot =
            RandomGrids.loads(dispatcher.grid(), random, 0.7 + i / 80.0, 0.8 + i / 80.0);
        Prediction checked = dispatcher.predictAndCheck(snapshot);
        Result stepped =
            dispatcher.certify(checked.feasible() ? checked : dispatcher.project(checked));
        assertThat(stepped)
            .usingRecursiveComparison()
            .ignoringFields("computeMicros")
            .isEqualTo(dispatcher.dispatch(snapshot));
        paths.add(stepped.path());
      }
    }
    assertThat(paths).contains(DispatchPath.PREDICTED, DispatchPath.PROJECTED);
  }

  @Test
  void aPredictionCannotBeCertifiedUnderOtherSecuritySettings() {
    try (var lax = open(Security.of(List.of()));
        var strict = open(N_1)) {
      Prediction prediction = lax.predictAndCheck(GRID.ownLoads());
      assertThatThrownBy(() -> strict.certify(prediction))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("another dispatcher");
      assertThatThrownBy(() -> strict.project(() -> true))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void theAnalysisShowsAnyOutageThatSplitsNothing() {
    double[] generationMw = {100, 20};
    for (Security security : List.of(N_1, Security.of(List.of()))) {
      try (var dispatcher = open(security)) {
        GridAnalysis analysis = dispatcher.analyse(GRID.ownLoads());
        assertThat(analysis.after(Contingency.ofBranch(1), generationMw).flowsMw())
            .containsExactly(new double[] {0, 100, 10}, withPrecision(1e-9));
        assertThatThrownBy(() -> analysis.after(Contingency.ofBranch(3), generationMw))
            .hasMessageStartingWith("branch 3 splits its island");
        assertThatThrownBy(() -> analysis.after(Contingency.ofBranch(4), generationMw))
            .hasMessageContaining("rows 1 to 3");
        assertThatThrownBy(
                () -> analysis.after(new Contingency("G2", List.of(), List.of(2)), generationMw))
            .hasMessageStartingWith("G2 is not checked");
      }
    }
  }

  @Test
  void theAnalysisNamesWhatIsNotCheckedAndRefusesOutputsThatDoNotFit() {
    try (var dispatcher = open(N_1)) {
      GridAnalysis analysis = dispatcher.analyse(GRID.ownLoads());
      assertThat(analysis.leftOut())
          .containsExactly(new LeftOut("branch 3", "it would split an island", false));
      for (double[] generationMw : new double[][] {{120}, {120, Double.NaN}}) {
        assertThatThrownBy(() -> analysis.limitsAbove(generationMw, 1))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("each of its 2 generator rows");
      }
    }
  }

  @Test
  void aMissingLoadNamesItsBusAndTheSettingThatFillsIt() {
    try (var dispatcher = open(N_1)) {
      assertThatThrownBy(() -> dispatcher.dispatch(Snapshot.of(new int[] {2}, new double[] {90})))
          .isInstanceOfSatisfying(
              MissingLoadException.class, it -> assertThat(it.bus()).isEqualTo(3))
          .hasMessageContaining("Settings.withMissingLoads");
    }
  }
}
