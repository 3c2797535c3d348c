package org.deepopf.cli.internal.kafka;

import java.util.List;
import java.util.stream.Collectors;
import org.deepopf.engine.LimitFlow;
import org.deepopf.series.internal.reports.ReplayReport;
import org.deepopf.series.internal.totals.BusPrices;
import org.deepopf.series.internal.totals.BusPrices.Penalty;
import org.deepopf.series.internal.totals.Dispatched;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.replay.PublishedResult;
import org.deepopf.stream.internal.replay.ReplayDifferences;

/** Hands a replay's results to the writer of reports, as the two modules do not know each other. */
final class ReplayPage {
  private ReplayPage() {}

  static String of(String suffix, Models models, ReplayDifferences changes) {
    var report =
        new ReplayReport(
            models.current().stream()
                .collect(Collectors.toMap(ServedModel::gridId, ServedModel::grid)),
            models.settings().interval());
    changes.pairs().forEachTime(report::expect);
    changes.pairs().forEachResult((live, now) -> report.add(now.gridId(), of(live), of(now)));
    return report.html(
        suffix,
        new ReplayReport.Records(
            changes.records(), changes.identical(), changes.uncompared(), changes.rejected()),
        changes.findings());
  }

  private static Dispatched of(PublishedResult result) {
    List<LimitFlow> overloads = result.overloads();
    return new Dispatched(
        result.snapshotId(),
        result.time(),
        result.status(),
        result.cost(),
        result.demandMw(),
        result.imbalanceMw(),
        result.generationMw(),
        BusPrices.of(
            result.lmp(),
            result.withdrawalsMw(),
            bus -> true,
            Penalty.of(result.status(), !overloads.isEmpty(), result.lacksReserve())),
        result.binding(),
        overloads);
  }
}
