package org.deepopf.series.internal.reports;

import static org.deepopf.series.internal.pages.Numerals.amount;
import static org.deepopf.series.internal.pages.Numerals.count;
import static org.deepopf.series.internal.pages.Numerals.time;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.series.internal.pages.Page;
import org.deepopf.series.internal.pages.Page.Tone;
import org.deepopf.series.internal.totals.Dispatched;
import org.deepopf.series.internal.totals.Dispatched.Condition;
import org.deepopf.series.internal.totals.RunRecord;
import org.deepopf.series.internal.totals.RunTotals;

/**
 * The conclusion of a run. It is green only if every row was answered, every result is secure, and
 * nothing at all is left open.
 *
 * @param caveats what the statuses leave open
 * @param fellShort whether one of those is a shortage that the statuses do not show
 */
record RunVerdict(RunRecord run, LimitWords words, List<String> caveats, boolean fellShort) {

  /** Returns a condition as tables give it. */
  static String name(Condition condition) {
    return switch (condition) {
      case UNBALANCED -> "UNBALANCED";
      case OVERLOADED_NOW -> "OVERLOADED now";
      case OVERLOADED_AFTER_OUTAGE -> "OVERLOADED after an outage";
      case SECURE -> "SECURE";
    };
  }

  private static String meaning(Condition condition) {
    return switch (condition) {
      case UNBALANCED -> "the units cannot match the load";
      case OVERLOADED_NOW -> "a limit is passed in the intact grid";
      case OVERLOADED_AFTER_OUTAGE ->
          "every limit holds now, but the grid would not withstand some outage";
      case SECURE -> "the load is met within every limit that is checked";
    };
  }

  void write(Page page) {
    List<String> findings = new ArrayList<>();
    if (run.totals().snapshots() > 1 && !run.gravest().isEmpty()) {
      Stream.of(Condition.values()).forEach(it -> addShare(it, findings));
    }
    if (!run.gravest().isEmpty()) {
      addGravest(run.gravest().get(0), findings);
    }
    if (run.totals().snapshots() > 0) {
      findings.add(
          run.fewestChecked() == 0
              ? "Where no outage is checked, as here, SECURE speaks of the intact grid alone."
              : "%s checked against %s%s."
                  .formatted(
                      run.only() == null ? "Each snapshot was" : "It was",
                      run.only() == null ? "at least " : "",
                      count(run.fewestChecked(), "outage")));
    }
    findings.addAll(caveats);
    page.verdict(tone(), headline(), findings);
    if (run.rejected() > 0) {
      page.heading("Rejected rows");
      page.paragraph(
          "No figure here covers the %s. Correct the file and run again. inspect --loads FILE --all lists every reason."
              .formatted(count(run.rejected(), "rejected row")));
      page.items(run.reasons());
    }
  }

  private Tone tone() {
    if (!run.gravest().isEmpty()) {
      boolean later = run.gravest().get(0).condition() == Condition.OVERLOADED_AFTER_OUTAGE;
      return later ? Tone.WARNING : Tone.BAD;
    }
    if (run.totals().snapshots() == 0) {
      return Tone.BAD;
    }
    if (run.rejected() > 0 || fellShort) {
      return Tone.WARNING;
    }
    return run.fewestChecked() == 0 || !caveats.isEmpty() ? Tone.OPEN : Tone.GOOD;
  }

  private String headline() {
    long answered = run.totals().snapshots();
    long secure = run.totals().in(Condition.SECURE).snapshots();
    String rejected =
        run.rejected() == 0
            ? ""
            : " %s could not be answered.".formatted(count(run.rejected(), "row"));
    if (answered == 0) {
      return "No snapshot was answered.";
    }
    if (secure < answered) {
      Condition gravest = run.gravest().get(0).condition();
      return (answered == 1
              ? name(gravest) + ": " + meaning(gravest) + "."
              : "%s of %s snapshots %s not secure."
                  .formatted(
                      count(answered - secure),
                      count(answered),
                      answered - secure == 1 ? "is" : "are"))
          + rejected;
    }
    String subject =
        answered == 1
            ? "SECURE"
            : "All %s%s snapshots are SECURE"
                .formatted(count(answered), run.rejected() > 0 ? " answered" : "");
    if (run.fewestChecked() == 0) {
      return subject + ", but with no outage checked." + rejected;
    }
    return subject
        + (caveats.isEmpty() ? ": every limit holds." : ", with the reservations below.")
        + rejected;
  }

  private void addShare(Condition condition, List<String> findings) {
    RunTotals.Share share = run.totals().in(condition);
    if (share.snapshots() > 0) {
      findings.add(
          "%s in %s (%s h): %s."
              .formatted(
                  name(condition),
                  count(share.snapshots(), "snapshot"),
                  amount(share.hours()),
                  meaning(condition)));
    }
  }

  private void addGravest(Dispatched gravest, List<String> findings) {
    List<String> faults = new ArrayList<>();
    if (gravest.condition() == Condition.UNBALANCED) {
      faults.add("load and generation are %s MW apart".formatted(amount(gravest.imbalanceMw())));
    }
    gravest.gravestOverloads().stream().limit(1).map(words::overload).forEach(faults::add);
    if (!faults.isEmpty()) {
      findings.add(
          "The worst%s: %s."
              .formatted(
                  run.only() == null ? ", at " + time(gravest.time()) : "",
                  String.join(", and ", faults)));
    }
  }
}
