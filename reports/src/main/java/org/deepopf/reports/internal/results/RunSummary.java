package org.deepopf.reports.internal.results;

import static org.deepopf.reports.internal.pages.Numerals.amount;
import static org.deepopf.reports.internal.pages.Numerals.count;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.MissedTarget;
import org.deepopf.engine.Result;
import org.deepopf.engine.SolvedBy;
import org.deepopf.engine.Status;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.grid.internal.messages.Messages;
import org.jspecify.annotations.Nullable;

/** Counts the results of a run from any number of threads, and keeps the worst of each caveat. */
public final class RunSummary {
  private final Captions captions;
  private final UnaryOperator<String> byLabel;
  private final Map<Status, Long> statuses = new EnumMap<>(Status.class);
  private final Worst unchecked = new Worst();
  private final Worst uncovered = new Worst();
  private final Worst lostLoad = new Worst();
  private final Worst pickupExcess = new Worst();
  private final Worst disconnected = new Worst();
  private final Worst unserved = new Worst();
  private final Worst surplus = new Worst();
  private final Worst reserveShort = new Worst();
  private final Worst missedTarget = new Worst();
  private final DoubleSummaryStatistics lossesMw = new DoubleSummaryStatistics();
  private final NavigableSet<Integer> ignoredBranches = new TreeSet<>();
  private final List<Supplier<List<String>>> ofSnapshots = new ArrayList<>();
  private final Off off = new Off();
  private final Off offAhead = new Off();
  private boolean othersUnchecked;
  private long ownPenalties;
  private long withIgnoredFlows;
  private long insecureAhead;
  private long withoutOutages;
  private int fewestChecked = Integer.MAX_VALUE;
  private int fewestUnchecked = Integer.MAX_VALUE;
  private int mostUnchecked;
  private int mostUnrated;
  private long fallbacks;
  private long rejected;

  /**
   * The largest of some megawatts. Ties go by name, so that the order of the threads has no say.
   */
  private final class Worst {
    private double mw;
    private String label = "";
    private long snapshots;

    void add(double moreMw, @Nullable String named) {
      String name = named == null ? "" : named;
      snapshots += moreMw > 0 ? 1 : 0;
      if (moreMw > mw || (moreMw == mw && name.compareTo(label) < 0)) {
        mw = moreMw;
        label = name;
      }
    }

    Stream<String> say(String sentence) {
      return say(sentence, byLabel);
    }

    /** Fills in a sentence that takes the snapshots, the megawatts and the label. */
    @SuppressWarnings("AnnotateFormatMethod")
    Stream<String> say(String sentence, UnaryOperator<String> caption) {
      String size = Messages.number(new BigDecimal(mw).round(new MathContext(6)).doubleValue());
      return snapshots == 0
          ? Stream.empty()
          : Stream.of(sentence.formatted(countOf(snapshots), size, caption.apply(label)));
    }
  }

  /** The most that is switched off, and in how many snapshots anything is. */
  private static final class Off {
    private SwitchedOff most = SwitchedOff.NOTHING;
    private long snapshots;
    private boolean varies;

    void add(SwitchedOff more) {
      if (more.any()) {
        varies |= snapshots++ > 0 && !more.equals(most);
        most = most.most(more);
      }
    }

    Stream<String> say(String subject) {
      return snapshots == 0
          ? Stream.empty()
          : Stream.of(
              "In %s, %s with %s%s."
                  .formatted(countOf(snapshots), subject, varies ? "up to " : "", most.words()));
    }
  }

  /** Starts with no results. */
  public RunSummary(Grid grid, Security security) {
    captions = new Captions(grid);
    byLabel = captions.byLabel(security);
  }

  private static String countOf(long snapshots) {
    return snapshots == 1 ? "1 snapshot" : snapshots + " snapshots";
  }

  /** Takes a source of caveats that only the snapshots show, to be asked once they are answered. */
  public synchronized void include(Supplier<List<String>> caveats) {
    ofSnapshots.add(caveats);
  }

  synchronized void add(RowResult row) {
    if (row instanceof RowResult.Answered answered) {
      add(answered.result());
    } else {
      rejected++;
    }
  }

  /** Counts a result. */
  public synchronized void add(Result result) {
    if (result.contingenciesChecked() == 0) {
      withoutOutages++;
    } else {
      fewestChecked = Math.min(fewestChecked, result.contingenciesChecked());
    }
    Coverage coverage = result.coverage();
    statuses.merge(result.status(), 1L, Long::sum);
    fewestUnchecked = Math.min(fewestUnchecked, coverage.uncheckedOutages());
    mostUnchecked = Math.max(mostUnchecked, coverage.uncheckedOutages());
    mostUnrated = Math.max(mostUnrated, coverage.unratedBranches());
    off.add(SwitchedOff.of(coverage));
    offAhead.add(SwitchedOff.ahead(result));
    othersUnchecked |= coverage.uncheckedOutages() > coverage.outagesOff();
    ownPenalties += result.overloads().stream().anyMatch(it -> it.penalty() != null) ? 1 : 0;
    unchecked.add(coverage.uncheckedMw(), coverage.uncheckedWorst());
    if (!coverage.uncovered().isEmpty()) {
      Coverage.Uncovered worst = coverage.uncovered().get(0);
      uncovered.add(worst.shortMw(), worst.contingency().label());
    }
    lostLoad.add(coverage.lostLoadMw(), null);
    pickupExcess.add(coverage.pickupExcessMw(), null);
    disconnected.add(coverage.disconnectedLoadMw(), null);
    unserved.add(result.unservedMw(), null);
    surplus.add(result.surplusMw(), null);
    reserveShort.add(Arrays.stream(result.reserveShortMw()).max().orElse(0), null);
    result.missedTargets().stream()
        .max(Comparator.comparingDouble(MissedTarget::mw))
        .ifPresent(it -> missedTarget.add(it.mw(), captions.generatorOrBus(it.generator())));
    withIgnoredFlows += result.ignoredFlows().isEmpty() ? 0 : 1;
    result.ignoredFlows().forEach(it -> ignoredBranches.add(it.branch()));
    insecureAhead += result.ahead().stream().anyMatch(it -> it.status() != Status.SECURE) ? 1 : 0;
    lossesMw.accept(result.lossesMw());
    fallbacks += result.solver() == SolvedBy.HIGHS ? 1 : 0;
  }

  /** Returns whether any row has been rejected. */
  public synchronized boolean rejectedAny() {
    return rejected > 0;
  }

  /** Returns whether a zone has lacked reserve, or load has had no supply, whatever the status. */
  public synchronized boolean fellShort() {
    return reserveShort.snapshots + disconnected.snapshots > 0;
  }

  /** Returns how many results were checked against no outage at all. */
  public synchronized long withoutOutages() {
    return withoutOutages;
  }

  /** Says how many outages the results were checked against. There must be a result. */
  public synchronized String outagesChecked() {
    long all = statuses.values().stream().mapToLong(Long::longValue).sum();
    if (withoutOutages == all) {
      return "Where no outage is checked, as here, SECURE speaks of the intact grid alone.";
    }
    String outages = count(fewestChecked, "outage");
    if (withoutOutages > 0) {
      return "In %s of the %s snapshots there was no outage to check, so a status there speaks of the intact grid alone. Every other was checked against at least %s."
          .formatted(count(withoutOutages), count(all), outages);
    }
    return (all == 1 ? "It was checked against " : "Each snapshot was checked against at least ")
        + outages
        + ".";
  }

  /** Returns what the statuses do not say. */
  public synchronized List<String> caveats() {
    List<String> lines = new ArrayList<>();
    off.say("the status was found").forEach(lines::add);
    offAhead.say("later intervals were planned").forEach(lines::add);
    if (ownPenalties > 0) {
      lines.add(
          "In %s, a limit with a penalty of its own is passed. That happens wherever keeping it costs more, so a secure dispatch may exist."
              .formatted(countOf(ownPenalties)));
    }
    if (mostUnchecked > 0) {
      lines.add(
          "Unchecked outages: %s.%s%s"
              .formatted(
                  fewestUnchecked == mostUnchecked
                      ? mostUnchecked
                      : "from " + fewestUnchecked + " to " + mostUnchecked,
                  unchecked
                      .say(" The worst, %3$s, would cut off %2$s MW.")
                      .collect(Collectors.joining()),
                  whereListed()));
    }
    if (mostUnrated > 0) {
      lines.add("Branches that have no limit, before or after an outage: " + mostUnrated + ".");
    }
    Stream.of(
            uncovered.say(
                "In %s, a loss is uncovered: the other units would be up to %s MW short, after"
                    + " %s."),
            lostLoad.say("In %s, a checked outage cuts off load, up to %s MW."),
            pickupExcess.say(
                "In %s, the shares of a pick-up exceed the units' headroom, by up to %s MW."),
            disconnected.say(
                "In %s, up to %s MW of load is at buses that are out of service, and is not"
                    + " supplied."),
            unserved.say("In %s, up to %s MW of load is unserved."),
            surplus.say("In %s, the units must give up to %s MW too much."),
            reserveShort.say("In %s, a zone lacks reserve, up to %s MW."),
            missedTarget.say(
                "In %s, a unit has not reached its target, by up to %s MW at %s.", name -> name))
        .forEach(line -> line.forEach(lines::add));
    if (withIgnoredFlows > 0) {
      lines.add(
          "In %s, a measured flow cannot be true and is ignored: that of branch %s%s."
              .formatted(
                  countOf(withIgnoredFlows),
                  captions.branchAndBuses(ignoredBranches.first()),
                  ignoredBranches.size() == 1
                      ? ""
                      : ", and of " + count(ignoredBranches.size() - 1, "other")));
    }
    if (insecureAhead > 0) {
      lines.add(
          "In %s, the plan has a later interval that is not secure."
              .formatted(countOf(insecureAhead)));
    }
    ofSnapshots.forEach(it -> lines.addAll(it.get()));
    return lines;
  }

  private String whereListed() {
    if (off.most.outages() == 0) {
      return " inspect lists those that are not checked, and why.";
    }
    return othersUnchecked
        ? " They include those switched off. inspect lists the others, and why."
        : " They are those switched off.";
  }

  /**
   * Returns the caveats, any losses, how often HiGHS had to help, and last the counts of the
   * statuses.
   */
  public synchronized List<String> lines() {
    List<String> lines = new ArrayList<>(caveats());
    if (lossesMw.getMax() > 0) {
      lines.add(
          "Losses: %s MW on average, and up to %s MW."
              .formatted(amount(lossesMw.getAverage()), amount(lossesMw.getMax())));
    }
    if (fallbacks > 0) {
      lines.add(countOf(fallbacks) + " fell back to HiGHS, because DeepOPF's own solver gave up.");
    }
    var counts = new StringJoiner(", ", "", ".");
    statuses.forEach((status, count) -> counts.add(count + " " + status));
    if (rejected > 0) {
      counts.add(rejected + " rejected");
    }
    lines.add(counts.toString());
    return lines;
  }
}
