package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.count;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.deepopf.engine.Dispatcher;
import org.deepopf.grid.Grid;
import org.deepopf.reports.internal.pages.HtmlPage;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.Page.Tone;
import org.deepopf.reports.internal.totals.ComparedRuns;
import org.deepopf.reports.internal.totals.SettingChanges;
import org.deepopf.reports.internal.totals.SettingChanges.Change;

/** How a replay's results differ from the live ones, grid by grid, on a terminal or as a page. */
public final class ReplayReport {
  private final Map<String, ComparedRuns> grids = new TreeMap<>();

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
    served.forEach((id, grid) -> grids.put(id, new ComparedRuns(grid, interval)));
  }

  /** Returns the totals of each grid that the replay serves, for the results to be added to. */
  public Map<String, ComparedRuns> grids() {
    return Collections.unmodifiableMap(grids);
  }

  /** Writes each grid's main figures, and returns the page's text. */
  public String summary(Page page) {
    grids.forEach((id, runs) -> new GridComparison(id, runs).write(page));
    return page.text();
  }

  /** Returns the page, whose verdict holds some findings of the comparison. */
  public String html(String suffix, Records records, List<String> counted) {
    Page page = new HtmlPage();
    page.title(
        "Replay " + suffix,
        "The replayed results beside the live ones. A difference is replayed less live.");
    List<String> findings = new ArrayList<>(settingChanges());
    findings.addAll(counted);
    verdict(page, suffix, records, findings);
    grids.forEach(
        (id, runs) -> {
          new GridComparison(id, runs).write(page);
          if (runs.live().snapshots() > 0) {
            new DifferenceSections(id, runs, Basis.of(runs.weights(), runs.live())).write(page);
          }
        });
    page.explanation("Written by DeepOPF " + Dispatcher.release() + ".");
    return page.text();
  }

  private List<String> settingChanges() {
    List<String> lines = new ArrayList<>();
    grids.forEach(
        (id, runs) ->
            runs.settings()
                .all()
                .forEach(
                    it ->
                        lines.add(
                            "%s, %s: %s live, %s replayed."
                                .formatted(id, it.name(), it.live(), it.replayed()))));
    return lines;
  }

  /** Returns what keeps the two costs from being compared, or nothing. */
  private String unlike() {
    List<SettingChanges> all = grids.values().stream().map(ComparedRuns::settings).toList();
    if (all.stream().anyMatch(SettingChanges::checksFewerOutages)) {
      return " It checks fewer outages, so a lower cost is no saving.";
    }
    return all.stream().flatMap(it -> it.all().stream()).anyMatch(Change::otherProblem)
        ? " Its settings pose another problem, so the costs are not like for like."
        : "";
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
    long switchedOff = grids.values().stream().mapToLong(ComparedRuns::switchedOff).sum();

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
          uncompared + rejected + insecure + switchedOff > 0 ? Tone.OPEN : Tone.GOOD,
          "The replay reproduces the live results: %s of %<s are identical."
              .formatted(count(compared)),
          findings);
    } else {
      page.verdict(
          worse > 0 ? Tone.BAD : rejected > 0 || !unlike().isEmpty() ? Tone.WARNING : Tone.OPEN,
          "The replay differs in %s of %s."
                  .formatted(count(compared - identical), count(compared, "record"))
              + (worse > 0 ? " Its status is worse in %s.".formatted(count(worse)) : "")
              + unlike(),
          findings);
    }
  }
}
