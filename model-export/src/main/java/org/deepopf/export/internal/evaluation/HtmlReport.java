package org.deepopf.export.internal.evaluation;

import static org.deepopf.export.internal.evaluation.Table.escape;

import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Settings;
import org.deepopf.export.internal.evaluation.Scores.Score;

/** An evaluation as one page that loads nothing. */
public final class HtmlReport {
  private static final String PAGE =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <title>%1$s: DeepOPF evaluation</title>
      <style>
      :root { color-scheme: light dark; }
      body { font: 15px/1.5 system-ui, sans-serif; max-width: 760px; margin: 2rem auto; padding: 0 1rem; }
      h1 { overflow-wrap: anywhere; }
      table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums; }
      th, td { padding: .2rem .8rem; border-bottom: 1px solid #8885; text-align: right; }
      th:first-child { text-align: left; white-space: pre; font-weight: normal; padding-left: 0; }
      tr:first-child th { font-weight: 600; }
      img { max-width: 100%%; }
      </style>
      <h1>%1$s</h1>
      <p>Model %2$s with <code>--max-gap %3$s</code>, against the exact optimum from HiGHS.</p>
      <h2>Accuracy</h2>
      <p>Feasibility and cost loss are taken over the samples that have a secure dispatch. Where
      none has, the loss is that of cost plus penalty.</p>
      %4$s
      <h2>Time</h2>
      <p>Microseconds for a snapshot, on one warm thread.</p>
      %5$s
      <h2>Training</h2>
      %6$s
      </html>
      """;

  private HtmlReport() {}

  /** Returns the page. The times are those of the first set. */
  public static String of(Bundle bundle, Settings settings, Map<String, Scores> sets) {
    Scores first = sets.values().iterator().next();
    var training = new Table(List.of("option", "value"));
    bundle.training().forEach((name, value) -> training.add(List.of(name, value)));
    return PAGE.formatted(
        escape(bundle.gridId()),
        bundle.modelId(),
        settings.maxGap().isEmpty() ? "off" : settings.maxGap().getAsDouble(),
        ScoreTables.accuracy(sets).html() + lossPlot(sets) + lossByLoadPlot(first),
        ScoreTables.times(first).html() + timePlot(first),
        training.html());
  }

  private static String lossPlot(Map<String, Scores> sets) {
    Map<String, double[]> series = new LinkedHashMap<>();
    sets.forEach((name, scores) -> series.put(name, scores.costed().lossesToPlot()));
    return image("Distribution of cost loss", Plots.distributions("cost loss, %", series));
  }

  private static String lossByLoadPlot(Scores scores) {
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
    return image(
        "Cost loss by total load", Plots.points("total load, MW", "cost loss, %", series, false));
  }

  private static String timePlot(Scores scores) {
    Map<String, double[]> series = new LinkedHashMap<>();
    byPath(scores)
        .forEach((path, taken) -> series.put(path, taken.sorted(it -> Math.max(0.1, it.micros()))));
    return image("Distribution of time by path", Plots.distributions("microseconds", series));
  }

  private static Map<String, Scores> byPath(Scores scores) {
    Map<String, Scores> paths = new LinkedHashMap<>();
    for (DispatchPath path : DispatchPath.values()) {
      paths.put(path.name(), scores.where(it -> it.path() == path));
    }
    paths.values().removeIf(it -> it.size() == 0);
    return paths;
  }

  private static String image(String title, byte[] png) {
    return "<h3>%s</h3>\n<img alt=\"%s\" src=\"data:image/png;base64,%s\">\n"
        .formatted(title, title, Base64.getEncoder().encodeToString(png));
  }
}
