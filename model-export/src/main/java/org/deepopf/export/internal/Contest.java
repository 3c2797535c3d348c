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
  /**
   * Prices or limits are used only if they save this share of the work, since the count is only a
   * model of the time.
   */
  private static final double WORTH_LEARNING = 0.12;

  /**
   * A solver that knows the limits makes all their rows for each topology, which the count leaves
   * out. A network makes only those that it watches.
   */
  private static final double FOR_ALL_ROWS = 0.08;

  private final Fitted best;
  private final HeldOut.Count itsCount;
  private final boolean outputs;
  private final Use use;
  private final Choice choice;

  /**
   * One way to use the winner.
   *
   * @param knowsLimits whether the solver starts with the limits from training
   * @param score the work, with that of the solver weighted by those two margins
   */
  private record Use(Set<Bypass> bypass, boolean knowsLimits, double work, double score) {}

  /** Tries each model. The first wins a tie. */
  Contest(Map<String, Fitted> models, HeldOut trial, boolean mayBypass) {
    Map<String, HeldOut.Count> counts = new LinkedHashMap<>();
    models.forEach((name, it) -> counts.put(name, trial.of(name, it.model())));
    var winner =
        Collections.min(counts.entrySet(), Comparator.comparingDouble(it -> it.getValue().work()));
    best = Objects.requireNonNull(models.get(winner.getKey()));
    itsCount = winner.getValue();
    Model model = best.model();
    outputs = model.prices() == null;
    HeldOut.Count bare = trial.withoutModel(model.grid(), model.security());
    HeldOut.Count limited = trial.withoutNetwork(model.with(limitsOf(model), Set.of()));
    use = mayBypass ? bestUse(bare, limited) : new Use(Set.of(), outputs, itsCount.work(), 0);
    List<Choice.Contender> contenders =
        new ArrayList<>(List.of(bare.named(Choice.NO_MODEL), limited.named(Choice.LIMITS_ONLY)));
    counts.forEach((name, count) -> contenders.add(count.named(name)));
    choice = new Choice(winner.getKey(), contenders, inWords(), bare.work() / use.work);
  }

  /** The limits must not slow down any kind of snapshot that goes straight to the solver. */
  private Use bestUse(HeldOut.Count bare, HeldOut.Count limited) {
    Use without = beside(bare, false, outputs ? 1 : 1 - WORTH_LEARNING);
    Use with = beside(limited, true, outputs ? 1 : 1 + FOR_ALL_ROWS);
    boolean harmless =
        (!with.bypass.contains(Bypass.LOADS_ONLY) || limited.loadsOnly() <= bare.loadsOnly())
            && (!with.bypass.contains(Bypass.CHANGED) || limited.changed() <= bare.changed());
    return harmless && with.score < without.score ? with : without;
  }

  /**
   * Returns the best use beside one form of the solver. A kind of snapshot that the trial lacks
   * goes the way of the other, but predicted outputs know of loads alone, and are never exact.
   */
  private Use beside(HeldOut.Count solver, boolean knowsLimits, double weight) {
    boolean plain = weight * solver.loadsOnly() <= itsCount.loadsOnly();
    boolean changed =
        outputs || (solver.changed() > 0 ? weight * solver.changed() <= itsCount.changed() : plain);
    Set<Bypass> bypass = EnumSet.noneOf(Bypass.class);
    double bypassed = 0;
    double predicted = 0;
    if (solver.loadsOnly() > 0 ? plain : changed) {
      bypass.add(Bypass.LOADS_ONLY);
      bypassed += solver.loadsOnly();
    } else {
      predicted += itsCount.loadsOnly();
    }
    if (changed) {
      bypass.add(Bypass.CHANGED);
      bypassed += solver.changed();
    } else {
      predicted += itsCount.changed();
    }
    if (outputs) {
      bypass.add(Bypass.EXACT);
    }
    // Refinement after predicted outputs was counted with the limits.
    boolean limits = knowsLimits || (outputs && !bypass.contains(Bypass.LOADS_ONLY));
    return new Use(bypass, limits, predicted + bypassed, predicted + weight * bypassed);
  }

  private List<String> inWords() {
    if (use.bypass.containsAll(Set.of(Bypass.LOADS_ONLY, Bypass.CHANGED))) {
      return List.of("snapshots whose gap is to be proven");
    }
    return use.bypass.stream()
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
    return model.with(use.knowsLimits ? limitsOf(model) : List.of(), use.bypass);
  }
}
