package org.deepopf.engine.internal.bundle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.LeftOut;
import org.junit.jupiter.api.Test;

/** A committed bundle of format 2, trained on the small case with a unit behind its transformer. */
class FormatTwoTest {
  private static final Path FIXTURE =
      Path.of(
          System.getProperty("deepopf.root", ".."), "engine/src/test/resources/bundles/format-2");

  @Test
  void itRemembersWhatWasLeftOutAndWhy() {
    Bundle bundle = Bundle.read(FIXTURE);
    assertThat(bundle.modelId()).isEqualTo("f16e5e3fe1da12df");
    try (var dispatcher = Dispatcher.forBundle(bundle, Settings.defaults().withMaxGap(0))) {
      assertThat(dispatcher.analyse(dispatcher.caseLoads()).leftOut())
          .containsExactly(
              new LeftOut(
                  "typo",
                  "list.csv, line 6: there is no branch 44; the case has rows 1 to 4.",
                  false),
              new LeftOut(
                  "again", "list.csv, line 7: an earlier entry trips the same equipment.", true),
              new LeftOut("spur", "it is skipped on request", false));
      Result result = dispatcher.dispatch(dispatcher.caseLoads());
      assertThat(result.contingenciesChecked()).isEqualTo(3);
      assertThat(result.cost()).isCloseTo(100 * 5 + 50.01 * 10, within(1e-9));
      assertThat(result.coverage())
          .isEqualTo(
              new Coverage(2, 0.01, "spur", List.of(), 0, 0, List.of(CaseLimit.ANGLES), 0, 0));
    }
  }

  @Test
  void itClearsOffersAndGivenRampsButKnowsNoRampOfItsOwn() {
    try (var dispatcher = Dispatcher.open(FIXTURE, Settings.defaults().withMaxGap(0))) {
      Snapshot offered =
          dispatcher
              .caseLoads()
              .withGeneratorOffers(
                  List.of(new GeneratorOffer(2, new double[] {1}, new double[] {1})));
      assertThat(
              dispatcher.dispatch(
                      offered.withGeneratorOutputs(List.of(new GeneratorOutput(2, 10, 2.0, 2.0))))
                  .generationMw()[1])
          .isCloseTo(20, within(1e-9));
      assertThatThrownBy(
              () ->
                  dispatcher.dispatch(
                      offered.withGeneratorOutputs(List.of(new GeneratorOutput(2, 10, null, 2.0)))))
          .hasMessageContainingAll("generator 2", "rampUpMwPerMin", "train again");
    }
  }

  /**
   * Both were trained on a case with rows out of service: one by default, and one against all
   * outages.
   */
  @Test
  void itBringsEquipmentInOnlyWhereItsContingenciesAreKnown() {
    try (var usual =
            Dispatcher.open(FIXTURE.resolveSibling("format-2-default"), Settings.defaults());
        var all = Dispatcher.open(FIXTURE.resolveSibling("format-2-all"), Settings.defaults())) {
      Snapshot closed = usual.caseLoads().withBranchesIn(List.of(6));
      assertThat(usual.analyse(closed).contingencies()).contains(Contingency.ofBranch(6));
      assertThatThrownBy(() -> all.dispatch(closed))
          .hasMessageContainingAll("branchesIn names branch 6", "train again");
    }
  }
}
