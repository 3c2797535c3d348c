package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.amount;
import static org.deepopf.reports.internal.pages.Numerals.count;
import static org.deepopf.reports.internal.pages.Numerals.time;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.Page.Tone;
import org.deepopf.reports.internal.results.RunSummary;
import org.deepopf.reports.internal.totals.Dispatched;
import org.deepopf.reports.internal.totals.Dispatched.Condition;
import org.deepopf.reports.internal.totals.RunRecord;

/**
 * The conclusion of a run. It is green only if every row was answered, every result is secure, and
 * nothing at all is left open.
 *
 * @param caveats what the statuses leave open
 */
record RunVerdict(RunRecord run, LimitWords words, List<String> caveats, RunSummary summary) {

  /** Returns a condition as tables give it. */
  static String name(Condition condition) {
    return switch (condition) {
      case UNBALANCED -> "UNBALANCED";
      case OVERLOADED_NOW -> "OVERLOADED now";
      case OVERLOADED_AFTER_OUTAGE -> "OVERLOADED after an outage";
      case SECURE -> "SECURE";
    };
  }

  /** Returns a snapshot's condition, with whatever it has switched off. */
  static String name(Dispatched result) {
    return result.switchedOff().beside(name(result.condition()));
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
    if (run.answered() > 1 && !run.gravest().isEmpty()) {
      Stream.of(Condition.values()).forEach(it -> addShare(it, findings));
    }
    if (!run.gravest().isEmpty()) {
      addGravest(run.gravest().get(0), findings);
    }
    if (run.answered() > 0) {
      findings.add(summary.outagesChecked());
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
      boolean later =
          run.gravest().get(0).result().condition() == Condition.OVERLOADED_AFTER_OUTAGE;
      return later ? Tone.WARNING : Tone.BAD;
    }
    if (run.answered() == 0) {
      return Tone.BAD;
    }
    if (run.rejected() > 0 || summary.fellShort()) {
      return Tone.WARNING;
    }
    return summary.withoutOutages() > 0 || !caveats.isEmpty() ? Tone.OPEN : Tone.GOOD;
  }

  private String headline() {
    long answered = run.answered();
    long secure = run.answered(Condition.SECURE);
    String rejected =
        run.rejected() == 0
            ? ""
            : " %s could not be answered.".formatted(count(run.rejected(), "row"));
    if (answered == 0) {
      return "No snapshot was answered.";
    }
    if (secure < answered) {
      Condition gravest = run.gravest().get(0).result().condition();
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
    long unchecked = summary.withoutOutages();
    if (unchecked > 0) {
      return "%s, but %swith no outage checked.%s"
          .formatted(subject, unchecked < answered ? count(unchecked) + " of them " : "", rejected);
    }
    return subject
        + (caveats.isEmpty() ? ": every limit holds." : ", with the reservations below.")
        + rejected;
  }

  private void addShare(Condition condition, List<String> findings) {
    if (run.answered(condition) > 0) {
      findings.add(
          "%s in %s%s: %s."
              .formatted(
                  name(condition),
                  count(run.answered(condition), "snapshot"),
                  run.weights().overTime()
                      ? " (" + amount(run.totals().hoursIn(condition)) + " h)"
                      : "",
                  meaning(condition)));
    }
  }

  private void addGravest(RunRecord.Weighted weighted, List<String> findings) {
    Dispatched gravest = weighted.result();
    List<String> faults = new ArrayList<>();
    if (gravest.condition() == Condition.UNBALANCED) {
      faults.add("load and generation are %s MW apart".formatted(amount(gravest.imbalanceMw())));
    }
    gravest.gravestOverloads().stream().limit(1).map(words::overload).forEach(faults::add);
    if (!faults.isEmpty()) {
      findings.add(
          "The worst%s%s: %s."
              .formatted(
                  run.only() == null ? ", at " + time(gravest.time()) : "",
                  weighted.replaced() ? ", which another snapshot of that time replaces" : "",
                  String.join(", and ", faults)));
    }
  }
}
