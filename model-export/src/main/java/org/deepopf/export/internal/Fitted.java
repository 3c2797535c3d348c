package org.deepopf.export.internal;

import java.util.Map;
import java.util.TreeMap;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.export.internal.data.Blame;
import org.deepopf.export.internal.evaluation.Scores;
import org.deepopf.export.internal.evaluation.WorkGain;

/**
 * A model that has yet to be tested and packed.
 *
 * @param options what made it, for the manifest
 * @param figures what has been measured of it so far, likewise
 */
record Fitted(Model model, Map<String, String> options, Map<String, Double> figures, Blame blame) {

  /** Returns the same, as it has been chosen for use. */
  Fitted chosen(Model used, Choice choice) {
    Map<String, Double> all = new TreeMap<>(figures);
    choice.contenders().forEach(it -> all.put("work." + it.name(), Math.rint(it.work())));
    all.put(WorkGain.FIGURE, Math.rint(100 * choice.gain()) / 100);
    Map<String, String> told = new TreeMap<>(options);
    told.put("predictor", choice.name());
    return new Fitted(used, told, all, blame);
  }

  Training.Trained pack(String gridId, Map<String, Scores> tests) {
    Map<String, Double> all = new TreeMap<>(figures);
    tests.forEach(
        (set, scores) -> scores.figures().forEach((name, it) -> all.put(set + "." + name, it)));
    return new Training.Trained(StoredBundle.of(gridId, model, options, all), tests, blame);
  }
}
