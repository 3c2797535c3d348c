package org.deepopf.cli.internal.kafka;

import java.time.Instant;
import java.util.Objects;
import java.util.stream.Collectors;
import org.deepopf.engine.Result;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.sections.ReplayReport;
import org.deepopf.reports.internal.totals.BusPrices;
import org.deepopf.reports.internal.totals.BusPrices.Penalty;
import org.deepopf.reports.internal.totals.ComparedRuns;
import org.deepopf.reports.internal.totals.ComparedRuns.Unpaired;
import org.deepopf.reports.internal.totals.Dispatched;
import org.deepopf.reports.internal.totals.SettingChanges.Setup;
import org.deepopf.reports.internal.totals.Shortfall;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.replay.OutcomePairs;
import org.deepopf.stream.internal.replay.ReplayDifferences;
import org.deepopf.stream.internal.replay.SentSnapshot;

/** Hands a replay's results to the writer of reports, as the two modules do not know each other. */
final class ReplayTotals {
  private final ReplayDifferences changes;
  private final Models models;
  private final ReplayReport report;

  /** Reads the results twice: for their times, and then for their sums. */
  ReplayTotals(Models models, ReplayDifferences changes) {
    this.changes = changes;
    this.models = models;
    report =
        new ReplayReport(
            models.current().stream()
                .collect(Collectors.toMap(ServedModel::gridId, ServedModel::grid)),
            models.settings().interval());
    changes.pairs().forEachSnapshot(this::addRow);
    changes.pairs().forEachResult(this::addResults);
  }

  String summary(Page page) {
    return report.summary(page);
  }

  String html(String suffix) {
    return report.html(
        suffix,
        new ReplayReport.Records(
            changes.records(), changes.identical(), changes.uncompared(), changes.rejected()),
        changes.findings());
  }

  private void addRow(long place, SentSnapshot it, boolean answered) {
    ComparedRuns runs = report.grids().get(it.gridId());
    if (runs == null) {
      return;
    }
    Instant time = it.time();
    if (time == null) {
      runs.rows().addUntimed();
    } else if (answered) {
      runs.rows()
          .addAnswered(time, place, it.arrivalMillis(), it.checksum(), it.revision(), it.length());
    } else {
      runs.rows().addRejected(time);
    }
  }

  private void addResults(OutcomePairs.Results results) {
    Answer live = results.live();
    Answer replayed = results.replayed();
    Answer either = Objects.requireNonNull(replayed == null ? live : replayed);
    ComparedRuns runs = report.grids().get(either.audit().getGridId());
    if (runs == null) {
      return;
    }
    if (replayed != null && !isOfFirstVersion(replayed.audit())) {
      runs.addUnpaired(results.place(), either.audit().getTime(), Unpaired.OTHER_CASE);
    } else if (live != null && replayed != null) {
      runs.add(results.place(), side(live, runs), side(replayed, runs));
    } else {
      Unpaired withoutLive =
          results.liveKnown() ? Unpaired.REJECTED_LIVE : Unpaired.NO_LIVE_OUTCOME;
      runs.addUnpaired(
          results.place(),
          either.audit().getTime(),
          live == null ? withoutLive : Unpaired.REJECTED_IN_REPLAY);
    }
  }

  /** A grid's totals are by the rows of its first version. */
  private boolean isOfFirstVersion(FeasibilityAudit audit) {
    return models.versions(audit.getGridId()).stream()
        .skip(1)
        .noneMatch(it -> it.equals(audit.getGridVersion()));
  }

  private static ComparedRuns.Side side(Answer it, ComparedRuns runs) {
    FeasibilityAudit audit = it.audit();
    Result result = it.result();
    double[] withdrawalsMw = PrimitiveLists.doubles(it.dispatch().getWithdrawalsMw());
    double[] lmp = result.lmp();
    return new ComparedRuns.Side(
        Dispatched.of(
            audit.getSnapshotId(),
            audit.getTime(),
            result,
            new Shortfall.Rates(it.reservePenalty(), it.shortagePrice()),
            it.demandMw(),
            lmp == null || lmp.length != withdrawalsMw.length
                ? null
                : BusPrices.of(lmp, withdrawalsMw, bus -> true, Penalty.of(result)),
            result.overloads(),
            runs.lossDraws()),
        new Setup(
            audit.getModelId(),
            it.release(),
            result.contingenciesChecked(),
            audit.getSettings(),
            audit.getGridVersion()));
  }
}
