package org.deepopf.lab.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.deepopf.engine.InputException;
import org.deepopf.export.internal.evaluation.Plots;
import org.deepopf.export.internal.evaluation.Scores;
import org.deepopf.lab.internal.bench.Hardware;

/** Fills the study's page, {@code page.md} among the resources, and draws its plots beside it. */
record StudyPage(Map<StudySetting, Findings> findings, StudyTables tables, boolean quick) {
  private static final String QUICK =
      "**A quick run: a hundredth of the samples and two epochs. Its figures mean nothing.**\n\n";

  void write(Path page) {
    try (InputStream template = StudyPage.class.getResourceAsStream("page.md")) {
      Files.createDirectories(page.toAbsolutePath().getParent());
      String text =
          new String(Objects.requireNonNull(template).readAllBytes(), UTF_8)
              .replace("{quick}", (quick ? QUICK : "") + leftOut())
              .replace("{machine}", Hardware.describe())
              .replace("{main}", tables.main().markdown())
              .replace("{settings}", tables.settings().markdown())
              .replace("{neighbours}", tables.neighbours().markdown())
              .replace("{weights}", tables.weights().markdown())
              .replace("{sizes}", tables.sizes().markdown())
              .replace("{plots}", plots(page));
      Files.writeString(page, text);
    } catch (IOException e) {
      throw new InputException("Cannot write " + page + ": " + e + ". Give another --page.", e);
    }
  }

  private String leftOut() {
    List<String> titles =
        Stream.of(StudySetting.values())
            .filter(it -> !findings.containsKey(it))
            .map(StudySetting::title)
            .toList();
    return titles.isEmpty() ? "" : "**This run left out " + String.join(", ", titles) + ".**\n\n";
  }

  private String plots(Path page) throws IOException {
    var text = new StringBuilder();
    for (StudySetting setting :
        List.of(StudySetting.CASE118, StudySetting.LIGHT, StudySetting.HEAVY)) {
      Findings found = findings.get(setting);
      if (found != null) {
        String name = setting.title();
        var losses = series(setting, found, scores -> scores.costed().lossesToPlot());
        var speedUps = series(setting, found, scores -> scores.sorted(found::speedUp));
        text.append(
            figure(
                page, "loss-" + name, Plots.distributions("cost loss on " + name + ", %", losses)));
        text.append(
            figure(page, "speed-up-" + name, Plots.distributions("speed-up on " + name, speedUps)));
      }
    }
    Findings found = findings.get(StudySetting.CASE118);
    if (found != null) {
      text.append(figure(page, "loss-by-size", sizes(found)));
    }
    return text.toString().strip();
  }

  private static Map<String, double[]> series(
      StudySetting setting, Findings found, Function<Scores, double[]> values) {
    Map<String, double[]> series = new LinkedHashMap<>();
    series.put("default", values.apply(found.of(Trial.ours(setting)).scores()));
    series.put("paper recipe", values.apply(found.of(Trial.papers(setting)).scores()));
    if (found.neighbours().size() > 0) {
      series.put("KNN", values.apply(found.neighbours()));
    }
    return series;
  }

  private static byte[] sizes(Findings found) {
    Map<String, double[][]> series = new LinkedHashMap<>();
    for (List<Integer> hidden : Trial.NETWORKS) {
      List<Findings.Measured> runs =
          Trial.SAMPLES.stream().map(samples -> found.of(Trial.scaled(hidden, samples))).toList();
      series.put(
          StudyTables.layers(runs.get(0)),
          new double[][] {
            Trial.SAMPLES.stream().mapToDouble(it -> it).toArray(),
            runs.stream()
                .mapToDouble(it -> 100 * it.scores().costed().mean(Scores.Score::loss).orElse(0))
                .toArray()
          });
    }
    return Plots.points("training samples of case118", "mean cost loss, %", series, true);
  }

  private static String figure(Path page, String name, byte[] png) throws IOException {
    String file = "images/paper-" + name + ".png";
    Files.createDirectories(page.resolveSibling("images"));
    Files.write(page.resolveSibling(file), png);
    return "![%s](%s)\n\n".formatted(name.replace('-', ' '), file);
  }
}
