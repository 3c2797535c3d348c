package org.deepopf.lab.internal.study;

import java.util.ArrayList;
import java.util.List;
import org.deepopf.export.internal.recipe.PaperRecipe.Weights;

/**
 * One network of the study.
 *
 * @param paper whether it follows the paper's recipe or ours
 * @param hidden its layers, or none for the recipe's own
 * @param samples its training samples, or 0 for the recipe's own number
 */
record Trial(
    StudySetting setting, boolean paper, Weights weights, List<Integer> hidden, int samples) {
  static final List<Weights> WEIGHTS =
      List.of(Weights.EQUAL, new Weights(1, 10), new Weights(10, 1));
  static final List<List<Integer>> NETWORKS =
      List.of(List.of(16), List.of(32, 16), List.of(64, 32, 16));
  static final List<Integer> SAMPLES = List.of(10_000, 20_000, 30_000);

  static Trial ours(StudySetting setting) {
    return new Trial(setting, false, Weights.EQUAL, List.of(), 0);
  }

  static Trial papers(StudySetting setting) {
    return new Trial(setting, true, Weights.EQUAL, List.of(), 0);
  }

  static Trial weighted(Weights weights) {
    return new Trial(StudySetting.LIGHT, true, weights, List.of(), 0);
  }

  static Trial scaled(List<Integer> hidden, int samples) {
    return new Trial(StudySetting.CASE118, true, Weights.EQUAL, hidden, samples);
  }

  /** Returns every network that is trained in a setting. */
  static List<Trial> in(StudySetting setting) {
    List<Trial> all = new ArrayList<>(List.of(papers(setting), ours(setting)));
    WEIGHTS.forEach(weights -> all.add(weighted(weights)));
    NETWORKS.forEach(hidden -> SAMPLES.forEach(samples -> all.add(scaled(hidden, samples))));
    return all.stream().distinct().filter(it -> it.setting == setting).toList();
  }

  /** Returns the name of its bundle's folder. */
  String name() {
    var name = new StringBuilder(setting.title()).append(paper ? "-paper" : "-default");
    if (!weights.equals(Weights.EQUAL)) {
      name.append("-w").append((int) weights.error()).append('-').append((int) weights.penalty());
    }
    hidden.forEach(width -> name.append('-').append(width));
    return name + (samples > 0 ? "-on-" + samples : "");
  }
}
