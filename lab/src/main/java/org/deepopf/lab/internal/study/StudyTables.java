package org.deepopf.lab.internal.study;

import static org.deepopf.export.internal.evaluation.Table.count;
import static org.deepopf.export.internal.evaluation.Table.number;
import static org.deepopf.export.internal.evaluation.Table.percent;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.deepopf.engine.Status;
import org.deepopf.export.internal.evaluation.Scores;
import org.deepopf.export.internal.evaluation.Scores.Score;
import org.deepopf.export.internal.evaluation.Table;

/** The paper's tables, with our measurements beside its figures. */
record StudyTables(Map<StudySetting, Findings> findings) {
  /** From its Table III: feasible, loss and speed-up with projection, speed-up without. */
  private static final Map<StudySetting, List<String>> PAPER_NEIGHBOURS =
      Map.of(
          StudySetting.WIDE, List.of("100 %", "< 0.1 %", "0.5", "< 0.1 %", "0.5"),
          StudySetting.LIGHT, List.of("0 %", "< 0.6 %", "0.7", "< 0.9 %", "-"),
          StudySetting.HEAVY, List.of("0 %", "< 0.3 %", "1.5", "< 0.3 %", "-"));

  private static final Map<StudySetting, List<String>> PAPER_NETWORK_UNPROJECTED =
      Map.of(
          StudySetting.WIDE, List.of("< 0.1 %", "338"),
          StudySetting.LIGHT, List.of("< 0.2 %", "315"),
          StudySetting.HEAVY, List.of("< 0.2 %", "-"));

  /** From its Table IV, in the order of {@link Trial#WEIGHTS}. */
  private static final List<List<String>> PAPER_WEIGHTS =
      List.of(
          List.of("15.7 %", "< 0.2 %", "56"),
          List.of("23.8 %", "< 0.3 %", "83"),
          List.of("14.5 %", "< 0.1 %", "53"));

  private static final String PUBLISHED = "published";

  Table main() {
    var table =
        new Table(
            List.of(
                "setting",
                "model",
                "layers",
                "feasible",
                "mean loss",
                "worst loss",
                "mean µs",
                "speed-up"));
    findings.forEach(
        (setting, found) -> {
          String layers = layers(found.of(Trial.papers(setting)));
          String worst = setting == StudySetting.CASE118 ? "1.2 %" : "-";
          table.add(
              List.of(
                  setting.title(),
                  PUBLISHED,
                  layers,
                  setting.paperFeasible,
                  setting.paperLoss,
                  worst,
                  "-",
                  setting.paperSpeedUp));
          table.add(mainRow("paper recipe", found, Trial.papers(setting)));
          table.add(mainRow("default", found, Trial.ours(setting)));
        });
    return table;
  }

  private static List<String> mainRow(String model, Findings found, Trial trial) {
    Scores scores = found.of(trial).scores();
    return List.of(
        "",
        model,
        layers(found.of(trial)),
        percent(scores.feasibleShare(), 2),
        loss(scores),
        percent(scores.costed().quantile(Score::loss, 1), 4),
        number(scores.mean(Score::micros), 1),
        number(found.speedUp(scores), 0));
  }

  Table settings() {
    var table =
        new Table(
            List.of(
                "setting",
                "`--range`",
                "samples with no secure dispatch",
                "mean optimum, $/h",
                "baseline, ms",
                "rate chosen for the paper's recipe"));
    findings.forEach(
        (setting, found) -> {
          Findings.Measured paper = found.of(Trial.papers(setting));
          table.add(
              List.of(
                  setting.title(),
                  setting.range().toString(),
                  count(paper.scores().where(it -> it.status() != Status.SECURE).size()),
                  number(paper.scores().costed().mean(Score::optimum), 1),
                  number(OptionalDouble.of(found.baselineMicros() / 1000), 0),
                  paper.training().getOrDefault("learningRate", "-")));
        });
    return table;
  }

  Table neighbours() {
    var table =
        new Table(
            List.of(
                "setting",
                "model",
                "feasible",
                "loss, projected",
                "speed-up, projected",
                "loss, not projected",
                "speed-up, not projected"));
    for (StudySetting setting : StudySetting.STRESSED) {
      Findings found = findings.get(setting);
      if (found != null) {
        table.add(
            join(
                List.of(
                    setting.title(),
                    "network, published",
                    setting.paperFeasible,
                    setting.paperLoss,
                    setting.paperSpeedUp),
                PAPER_NETWORK_UNPROJECTED.getOrDefault(setting, List.of())));
        table.add(bothWays("paper recipe", found, found.of(Trial.papers(setting)).scores()));
        table.add(bothWays("default", found, found.of(Trial.ours(setting)).scores()));
        table.add(
            join(List.of("", "KNN, published"), PAPER_NEIGHBOURS.getOrDefault(setting, List.of())));
        table.add(bothWays("KNN", found, found.neighbours()));
      }
    }
    return table;
  }

  private static List<String> bothWays(String model, Findings found, Scores scores) {
    Scores feasible = scores.where(Score::feasible);
    return join(
        join(List.of("", model), summary(found, scores)),
        List.of(loss(feasible), number(found.speedUp(feasible), 0)));
  }

  Table weights() {
    var table = new Table(List.of("w1, w2", "model", "feasible", "mean loss", "speed-up"));
    Findings found = findings.get(StudySetting.LIGHT);
    for (int i = 0; found != null && i < Trial.WEIGHTS.size(); i++) {
      var weights = Trial.WEIGHTS.get(i);
      String name = (int) weights.error() + ", " + (int) weights.penalty();
      table.add(join(List.of(name, PUBLISHED), PAPER_WEIGHTS.get(i)));
      Scores scores = found.of(Trial.weighted(weights)).scores();
      table.add(join(List.of("", "paper recipe"), summary(found, scores)));
    }
    return table;
  }

  Table sizes() {
    var table = new Table(List.of("layers", "samples", "feasible", "mean loss", "speed-up"));
    Findings found = findings.get(StudySetting.CASE118);
    if (found == null) {
      return table;
    }
    for (List<Integer> hidden : Trial.NETWORKS) {
      for (int samples : Trial.SAMPLES) {
        Findings.Measured measured = found.of(Trial.scaled(hidden, samples));
        String trainedOn = count(Long.parseLong(measured.training().getOrDefault("samples", "0")));
        table.add(join(List.of(layers(measured), trainedOn), summary(found, measured.scores())));
      }
    }
    return table;
  }

  private static List<String> summary(Findings found, Scores scores) {
    return List.of(
        percent(scores.feasibleShare(), 2), loss(scores), number(found.speedUp(scores), 0));
  }

  private static String loss(Scores scores) {
    return percent(scores.costed().mean(Score::loss), 4);
  }

  static String layers(Findings.Measured measured) {
    return measured.training().getOrDefault("hidden", "-").replace(',', '/');
  }

  private static List<String> join(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
