package org.deepopf.export.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Status;
import org.deepopf.export.internal.evaluation.Scores.Score;
import org.deepopf.series.internal.pages.HtmlPage;
import org.deepopf.series.internal.pages.Page;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluationVerdictTest {
  @ParameterizedTest
  @CsvSource({
    "SECURE,     true,  1000.5, false, good,    more than 0.0500 % above",
    "SECURE,     false, 1000,   false, bad,     in 1 of 1 sample",
    "SECURE,     true,  1020,   false, bad,     2.0000 % above the optimum",
    "SECURE,     true,  1020,   true,  warning, up to 2.0000 % above",
    "OVERLOADED, true,  1000,   false, warning, No sample has a secure dispatch"
  })
  void theVerdictFollowsTheWorstSample(
      Status status, boolean sameStatus, double cost, boolean gapOff, String tone, String words) {
    var score =
        new Score(status, sameStatus, true, false, DispatchPath.PREDICTED, 50, cost, 1000, 9);
    Settings settings = gapOff ? Settings.defaults().withMaxGapOff() : Settings.defaults();
    Page page = new HtmlPage();
    new EvaluationVerdict(Map.of("file", new Scores(List.of(score))), settings, 0).write(page);
    assertThat(page.text()).contains("verdict " + tone, words);
  }
}
