package org.deepopf.export.internal.evaluation;

import static org.deepopf.reports.internal.pages.Numerals.count;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Status;
import org.deepopf.export.internal.evaluation.Scores.Score;
import org.deepopf.reports.internal.pages.Numerals;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.Page.Tone;

/** Says whether a bundle's answers can be used, and what to do where they fall short. */
final class EvaluationVerdict {
  /** The solvers' own tolerances allow this much beyond a proven gap. */
  private static final double ROUNDING = 1e-6;

  private final Scores all;
  private final Scores timed;
  private final Settings settings;
  private final Reservations reservations;
  private final int wrongStatus;
  private final int outOfRange;
  private final int notSecure;
  private final double worstLoss;

  EvaluationVerdict(Map<String, Scores> sets, Settings settings, Reservations reservations) {
    this.settings = settings;
    this.reservations = reservations;
    all = new Scores(sets.values().stream().flatMap(it -> it.all().stream()).toList());
    timed = sets.values().iterator().next();
    wrongStatus = all.where(it -> !it.sameStatus()).size();
    outOfRange = all.where(Score::outOfRange).size();
    notSecure = all.size() - all.with(Status.SECURE).size();
    worstLoss = Math.max(0, all.costed().quantile(Score::loss, 1).orElse(0));
  }

  void write(Page page) {
    double usualGap = Settings.defaults().maxGap().orElseThrow();
    boolean beyondGap = worstLoss > settings.maxGap().orElse(usualGap) + ROUNDING;
    String loss = Numerals.percent(worstLoss, 4);
    if (wrongStatus > 0) {
      say(
          page,
          Tone.BAD,
          "Do not rely on this bundle: in %s of %s, its status is not the exact solver's."
              .formatted(count(wrongStatus), count(all.size(), "sample")));
    } else if (beyondGap && settings.maxGap().isPresent()) {
      say(
          page,
          Tone.BAD,
          "Do not rely on this bundle: an answer costs %s above the optimum, which --max-gap forbids."
              .formatted(loss));
    } else if (notSecure == all.size()) {
      say(page, Tone.WARNING, "No sample has a secure optimum, so these figures say little.");
    } else if (beyondGap) {
      say(
          page,
          Tone.WARNING,
          "The statuses are right, but an answer costs up to %s above the optimum. Leave out --max-gap off to bound that."
              .formatted(loss));
    } else if (!drawbacks().isEmpty()) {
      say(
          page,
          reservations.rejectedRows() > 0 || slower() ? Tone.WARNING : Tone.OPEN,
          "The answers are right, within %s of the optimum, but %s."
              .formatted(loss, String.join(", and ", drawbacks())));
    } else {
      boolean open = outOfRange + notSecure > 0 || !reservations.caveats().isEmpty();
      say(
          page,
          open ? Tone.OPEN : Tone.GOOD,
          "On these samples the bundle is sound%s: every status is right, and no secure answer costs more than %s above the optimum."
              .formatted(open ? ", with the reservations below" : "", loss));
    }
  }

  private boolean slower() {
    return reservations.workGain() < 1;
  }

  /** Returns what keeps a bundle with right answers from being called sound. */
  private List<String> drawbacks() {
    List<String> drawbacks = new ArrayList<>();
    long rejected = reservations.rejectedRows();
    if (rejected > 0) {
      drawbacks.add(
          "%s of the file's %s rows could not be scored"
              .formatted(count(rejected), count(rejected + all.size())));
    }
    long unchecked = reservations.withoutOutages();
    if (unchecked > 0) {
      drawbacks.add(
          "no outage is checked"
              + (unchecked < all.size() ? " in " + count(unchecked, "sample") : ""));
    }
    if (slower()) {
      drawbacks.add("the bundle is slower than no model");
    }
    return drawbacks;
  }

  private void say(Page page, Tone tone, String headline) {
    List<String> findings = new ArrayList<>();
    findings.add(
        "Over %s, the mean cost loss is %s."
            .formatted(
                count(all.costed().size(), "sample"),
                Table.percent(all.costed().mean(Score::loss), 4)));
    findings.add(
        "%s of the answers are the network's prediction as it came. The median answer takes %s µs."
            .formatted(
                Table.percent(all.mean(it -> it.path() == DispatchPath.PREDICTED ? 1 : 0), 1),
                Table.number(timed.quantile(Score::micros, 0.5), 1)));
    if (slower()) {
      findings.add(
          "At the default gap, this bundle takes about %s times the work of no model, so --case is faster on this grid."
              .formatted(Numerals.number(1 / Math.max(0.01, reservations.workGain()), 2)));
    }
    findings.add(reservations.outagesChecked());
    if (notSecure > 0) {
      findings.add(
          "In %s, the optimum is not secure, with or without a network. inspect helps to find out why."
              .formatted(count(notSecure, "sample")));
    }
    if (outOfRange > 0) {
      findings.add(
          "The trained range does not cover %s. If such snapshots are usual, train on a file of them."
              .formatted(count(outOfRange, "sample")));
    }
    if (reservations.rejectedRows() > 0) {
      findings.add(
          "The figures leave out %s of the file. inspect --loads says why."
              .formatted(count(reservations.rejectedRows(), "rejected row")));
    }
    findings.addAll(reservations.caveats());
    page.verdict(tone, headline, findings);
  }
}
