package org.deepopf.export.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Status;
import org.deepopf.export.internal.evaluation.Scores.Score;
import org.deepopf.reports.internal.pages.HtmlPage;
import org.deepopf.reports.internal.pages.Page;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluationVerdictTest {
  @ParameterizedTest
  @CsvSource({
    "SECURE,     true,  1000.5, false, good,    more than 0.0500 % above",
    "SECURE,     false, 1000,   false, bad,     in 1 of 1 sample",
    "SECURE,     true,  1020,   false, bad,     2.0000 % above the optimum",
    "SECURE,     true,  1020,   true,  warning, up to 2.0000 % above",
    "OVERLOADED, true,  1000,   false, warning, No sample has a secure optimum"
  })
  void theVerdictFollowsTheWorstSample(
      Status status, boolean sameStatus, double cost, boolean gapOff, String tone, String words) {
    var score =
        new Score(status, sameStatus, true, false, DispatchPath.PREDICTED, 50, cost, 1000, 9);
    Settings settings = gapOff ? Settings.defaults().withMaxGapOff() : Settings.defaults();
    assertThat(verdict(score, settings, new Reservations(0, 0, "", 1, List.of())))
        .contains("verdict " + tone, words);
  }

  @ParameterizedTest
  @CsvSource({
    "0,  1, 2,   '',            open,    'optimum, but no outage is checked.'",
    "0,  0, 0.5, '',            warning, but the bundle is slower than no model.",
    "0,  0, 0.5, '',            warning, about 2.00 times the work of no model",
    "39, 0, 2,   '',            warning, 39 of the file's 40 rows could not be scored",
    "39, 1, 0.5, '',            warning, 'scored, and no outage is checked, and the bundle is"
        + " slower'",
    "0,  0, 2,   Not enforced., open,    <li>Not enforced.</li>"
  })
  void rightAnswersAreNotGreenWithAnyReservation(
      long rejected, long withoutOutages, double gain, String caveat, String tone, String words) {
    var score =
        new Score(Status.SECURE, true, true, false, DispatchPath.PREDICTED, 50, 1000, 1000, 9);
    List<String> caveats = caveat.isEmpty() ? List.of() : List.of(caveat);
    var reservations = new Reservations(rejected, withoutOutages, "", gain, caveats);
    assertThat(verdict(score, Settings.defaults(), reservations))
        .contains("verdict " + tone, words)
        .doesNotContain("is sound:");
  }

  private static String verdict(Score score, Settings settings, Reservations reservations) {
    Page page = new HtmlPage();
    new EvaluationVerdict(Map.of("file", new Scores(List.of(score))), settings, reservations)
        .write(page);
    return page.text();
  }
}
