package org.deepopf.export.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.engine.internal.model.Model.Bypass;
import org.deepopf.engine.internal.model.PriceModel;
import org.deepopf.export.internal.evaluation.Scores;

/**
 * Picks the network that takes the least work, and finds the snapshots for which the solver alone
 * takes less still.
 */
final class Contest {
  /** A network must save this share of the work, since the count is only a model of the time. */
  private static final double WORTH_RUNNING = 0.03;

  private final Fitted best;
  private final Trial.Count itsCount;
  private final Set<Bypass> bypass = EnumSet.noneOf(Bypass.class);
  private final boolean keepsLimits;
  private final Choice choice;

  /** Tries each model. The first wins a tie. */
  Contest(Map<String, Fitted> models, Trial trial, boolean mayBypass) {
    Map<String, Trial.Count> counts = new LinkedHashMap<>();
    models.forEach((name, it) -> counts.put(name, trial.of(name, it.model())));
    var winner =
        Collections.min(counts.entrySet(), Comparator.comparingDouble(it -> it.getValue().work()));
    best = Objects.requireNonNull(models.get(winner.getKey()));
    itsCount = winner.getValue();
    Model model = best.model();
    boolean outputs = model.prices() == null;
    Trial.Count bare = trial.withoutModel(model.grid(), model.security());
    Trial.Count limited = trial.withoutNetwork(model.with(limitsOf(model), Set.of()));
    Trial.Count alone = limited.work() <= bare.work() ? limited : bare;
    if (mayBypass) {
      findBypass(alone, outputs);
    }
    keepsLimits =
        outputs
            ? alone == limited || !bypass.contains(Bypass.LOADS_ONLY)
            : alone == limited && !bypass.isEmpty();
    double work =
        (bypass.contains(Bypass.LOADS_ONLY) ? alone : itsCount).loadsOnly()
            + (bypass.contains(Bypass.CHANGED) ? alone : itsCount).changed();
    List<Choice.Contender> contenders =
        new ArrayList<>(List.of(bare.named(Choice.NO_MODEL), limited.named(Choice.LIMITS_ONLY)));
    counts.forEach((name, count) -> contenders.add(count.named(name)));
    choice = new Choice(winner.getKey(), contenders, inWords(), bare.work() / work);
  }

  /**
   * A kind of snapshot that the trial lacks goes the way of the other. Predicted outputs know of
   * loads alone, and are never exact.
   */
  private void findBypass(Trial.Count alone, boolean outputs) {
    boolean overall = !pays(itsCount.work(), alone.work());
    if (alone.loadsOnly() > 0 ? !pays(itsCount.loadsOnly(), alone.loadsOnly()) : overall) {
      bypass.add(Bypass.LOADS_ONLY);
    }
    if (outputs || (alone.changed() > 0 ? !pays(itsCount.changed(), alone.changed()) : overall)) {
      bypass.add(Bypass.CHANGED);
    }
    if (outputs) {
      bypass.add(Bypass.EXACT);
    }
  }

  private static boolean pays(double withNetwork, double without) {
    return withNetwork < (1 - WORTH_RUNNING) * without;
  }

  private List<String> inWords() {
    if (bypass.containsAll(Set.of(Bypass.LOADS_ONLY, Bypass.CHANGED))) {
      return List.of("any snapshots whose gap is to be proven");
    }
    return bypass.stream()
        .map(
            it ->
                switch (it) {
                  case LOADS_ONLY -> "snapshots with nothing but loads";
                  case CHANGED -> "snapshots that change more than loads";
                  case EXACT -> "exact results";
                })
        .toList();
  }

  private static List<Model.KnownLimit> limitsOf(Model model) {
    PriceModel prices = model.prices();
    return prices == null ? model.knownLimits() : prices.limits();
  }

  Fitted best() {
    return best;
  }

  /** Returns the winner's results on the held-out snapshots. */
  Scores scores() {
    return itsCount.scores();
  }

  Choice choice() {
    return choice;
  }

  /** Returns the winner, or a later version of it, set up for the use that took the least work. */
  Model asUsed(Model model) {
    return model.with(keepsLimits ? limitsOf(model) : List.of(), bypass);
  }
}
