package org.deepopf.engine.internal.bundle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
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
}
