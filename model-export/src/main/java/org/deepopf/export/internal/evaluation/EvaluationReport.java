package org.deepopf.export.internal.evaluation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Settings;
import org.deepopf.export.internal.evaluation.Scores.Score;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.reports.internal.pages.Chart;
import org.deepopf.reports.internal.pages.HtmlPage;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;

/**
 * An evaluation for a person: the verdict, the figures, and what their terms mean.
 *
 * @param sets the scores of each named set of samples. The times are those of the first.
 */
public record EvaluationReport(
    Bundle bundle, Settings settings, Map<String, Scores> sets, Reservations reservations) {

  private static final String TERMS =
      """
      uniform | Fresh loads from across the trained range, which the network has not seen.
      edge | Fresh loads at the edges of that range, where a network is usually weakest.
      file | The snapshots of the file that was given.
      exact optimum | The cheapest secure dispatch, as a solver finds it with no network. It passes a limit that has its own penalty where that is cheaper.
      SECURE | The load is met and every limit holds, now and after each outage that is checked.
      OVERLOADED | No dispatch can meet the load within every limit, or a loss is uncovered. That is the grid's doing, and not the network's.
      UNBALANCED | The load of an island lies outside what its units can give.
      out of the trained range | The sample is unlike those that the network learnt from. Its answer is checked all the same.
      feasible before projection | The share of predictions that kept every limit as they came. The others are repaired before they are published, which costs time and never security.
      cost loss | How far the published cost lies above the exact optimum, as a share of it.
      99th percentile | The value that 99 samples in 100 do not exceed.
      --max-gap | The cost loss that is allowed, as a fraction. An answer is refined until it is proven to lie within that. With off, any secure prediction is published.
      PREDICTED | The path of a prediction that was published as it came.
      PROJECTED | The path of a prediction that was moved to the nearest secure dispatch.
      SOLVED | The path of an answer that the optimiser found or refined.
      """;

  /** Writes the verdict alone. */
  public void writeVerdict(Page page) {
    new EvaluationVerdict(sets, settings, reservations).write(page);
  }

  /** Returns the gap as its option takes it. */
  public String maxGap() {
    return settings.maxGap().isEmpty() ? "off" : Messages.number(settings.maxGap().getAsDouble());
  }

  /** Names the solver that gave the optimum. */
  public String reference() {
    return settings.losses() ? "our own solver with --losses" : "HiGHS";
  }

  /** Returns the whole report as one page. */
  public String html() {
    Scores first = sets.values().iterator().next();
    Page page = new HtmlPage();
    page.title(
        "Evaluation of " + bundle.gridId(),
        "Model %s with --max-gap %s, against the exact optimum from %s."
            .formatted(bundle.modelId(), maxGap(), reference()));
    writeVerdict(page);

    page.heading("Accuracy");
    page.table(ScoreTables.accuracy(sets));
    page.explanation(
        "Feasibility and cost loss are taken over the samples whose optimum is secure. Where"
            + " none has, the loss is that of cost plus penalty. The terms are explained below.");
    page.chart(this::losses);
    page.explanation("A curve further left is better. A loss of 0 is drawn at 0.000001 %.");
    page.chart(() -> lossByLoad(first));

    page.heading("Time");
    page.table(ScoreTables.times(first));
    page.explanation("These are microseconds for a snapshot, on one warm thread.");
    page.chart(() -> times(first));

    page.heading("Terms");
    var terms = new TextTable(2, 0, List.of("term", "meaning"));
    TERMS.lines().forEach(line -> terms.add(List.of(line.split(" \\| ", 2))));
    page.table(terms);

    page.heading("Training");
    var training = new TextTable(2, 0, List.of("option", "value"));
    bundle.training().forEach((name, value) -> training.add(List.of(name, value)));
    page.table(training);
    return page.text();
  }

  private Chart losses() {
    Map<String, double[]> series = new LinkedHashMap<>();
    sets.forEach((name, scores) -> series.put(name, scores.costed().lossesToPlot()));
    return Plots.distributionChart("Distribution of cost loss", "cost loss, %", series);
  }

  private static Chart lossByLoad(Scores scores) {
    Map<String, double[][]> series = new LinkedHashMap<>();
    byPath(scores)
        .forEach(
            (path, taken) ->
                series.put(
                    path,
                    new double[][] {
                      taken.all().stream().mapToDouble(Score::totalLoadMw).toArray(),
                      taken.all().stream().mapToDouble(it -> 100 * it.loss()).toArray()
                    }));
    return Plots.pointChart(
        "Cost loss by total load", "total load, MW", "cost loss, %", series, Chart.Mark.POINTS);
  }

  private static Chart times(Scores scores) {
    Map<String, double[]> series = new LinkedHashMap<>();
    byPath(scores)
        .forEach((path, taken) -> series.put(path, taken.sorted(it -> Math.max(0.1, it.micros()))));
    return Plots.distributionChart("Distribution of time by path", "microseconds", series);
  }

  private static Map<String, Scores> byPath(Scores scores) {
    Map<String, Scores> paths = new LinkedHashMap<>();
    for (DispatchPath path : DispatchPath.values()) {
      paths.put(path.name(), scores.where(it -> it.path() == path));
    }
    paths.values().removeIf(it -> it.size() == 0);
    return paths;
  }
}
