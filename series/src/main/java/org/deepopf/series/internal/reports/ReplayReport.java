package org.deepopf.series.internal.reports;

import static org.deepopf.series.internal.pages.Numerals.count;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.deepopf.engine.Dispatcher;
import org.deepopf.grid.Grid;
import org.deepopf.series.internal.pages.HtmlPage;
import org.deepopf.series.internal.pages.Page;
import org.deepopf.series.internal.pages.Page.Tone;
import org.deepopf.series.internal.totals.ComparedRuns;
import org.deepopf.series.internal.totals.Dispatched;

/** How a replay's results differ from the live ones, grid by grid, as one page. */
public final class ReplayReport {
  private final Map<String, ComparedRuns> grids = new TreeMap<>();
  private final Duration interval;

  /**
   * How many records were replayed.
   *
   * @param identical those with the same outcome as they had live, bit for bit
   * @param uncompared those with no live outcome
   * @param rejected those that the replay rejected
   */
  public record Records(long all, long identical, long uncompared, long rejected) {}

  /**
   * Starts a report.
   *
   * @param interval the length of a snapshot where the times show none
   */
  public ReplayReport(Map<String, Grid> served, Duration interval) {
    this.interval = interval;
    served.forEach((id, grid) -> grids.put(id, new ComparedRuns(grid, interval)));
  }

  /** Notes the time of a replayed snapshot. Give all of them first, in any order. */
  public void expect(String gridId, Instant time) {
    ComparedRuns runs = grids.get(gridId);
    if (runs != null) {
      runs.expect(time);
    }
  }

  /** Adds the two answers to one snapshot. */
  public void add(String gridId, Dispatched live, Dispatched replayed) {
    Objects.requireNonNull(grids.get(gridId)).add(live, replayed);
  }

  /** Returns the page, whose verdict starts with some findings of the comparison. */
  public String html(String suffix, Records records, List<String> counted) {
    Page page = new HtmlPage();
    page.title(
        "Replay " + suffix,
        "The replayed results beside the live ones. A difference is replayed less live.");
    verdict(page, suffix, records, new ArrayList<>(counted));
    grids.forEach((id, runs) -> new DifferenceSections(id, runs, interval).write(page));
    page.explanation("Written by DeepOPF " + Dispatcher.release() + ".");
    return page.text();
  }

  private void verdict(Page page, String suffix, Records records, List<String> findings) {
    long identical = records.identical();
    long uncompared = records.uncompared();
    long rejected = records.rejected();
    long compared = records.all() - uncompared;
    long worse = grids.values().stream().mapToLong(ComparedRuns::worse).sum();
    long insecure = grids.values().stream().mapToLong(ComparedRuns::insecure).sum();
    if (insecure > 0) {
      findings.add(
          "In the replay, %s of the compared results are not secure.".formatted(count(insecure)));
    }
    if (uncompared > 0) {
      findings.add(
          "A live result is missing where it has expired, or has not been published yet. The"
              + " figures below leave those snapshots out.");
    }
    if (rejected > 0) {
      findings.add(
          "The figures below leave out what either side rejected. deepopf tail load-snapshots-rejected.%s --until-end prints the replay's reasons."
              .formatted(suffix));
    }
    if (compared == 0) {
      page.verdict(
          Tone.WARNING,
          "Nothing could be compared. Check --from and --to, and that the live results exist.",
          findings);
    } else if (identical == compared) {
      page.verdict(
          uncompared + rejected + insecure > 0 ? Tone.OPEN : Tone.GOOD,
          "The replay reproduces the live results: %s of %<s are identical."
              .formatted(count(compared)),
          findings);
    } else {
      page.verdict(
          worse > 0 ? Tone.BAD : rejected > 0 ? Tone.WARNING : Tone.OPEN,
          "The replay differs in %s of %s."
                  .formatted(count(compared - identical), count(compared, "record"))
              + (worse > 0 ? " Its status is worse in %s.".formatted(count(worse)) : ""),
          findings);
    }
  }
}
