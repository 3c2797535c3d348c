package org.deepopf.reports.internal.sections;

import static org.deepopf.reports.internal.pages.Numerals.cell;
import static org.deepopf.reports.internal.pages.Numerals.count;
import static org.deepopf.reports.internal.pages.Numerals.number;
import static org.deepopf.reports.internal.pages.Numerals.time;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.PlannedInterval;
import org.deepopf.engine.Status;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.reports.internal.pages.Page;
import org.deepopf.reports.internal.pages.TextTable;
import org.deepopf.reports.internal.results.SwitchedOff;
import org.deepopf.reports.internal.totals.RunRecord;
import org.deepopf.reports.internal.totals.StoreStep;

/** One snapshot's stores, and its plan for the later intervals. */
record PlanSections(RunRecord.Whole only, Captions captions) {
  private static final double MILLIS_PER_MINUTE = 60_000;

  void write(Page page) {
    if (!only.stores().isEmpty()) {
      writeStores(page);
    }
    if (!only.result().ahead().isEmpty()) {
      writePlan(page, only.result().ahead());
    }
  }

  private void writeStores(Page page) {
    page.heading("Storage");
    Rankings.write(
        page,
        new TextTable(1, 0, List.of("store", "MW", "from, MWh", "to, MWh", "earns, $/h")),
        only.stores().stream().sorted(Comparator.comparingDouble(it -> -Math.abs(mw(it)))).toList(),
        it ->
            List.of(
                captions.generatorOrBus(it.position() + 1),
                number(mw(it), 1),
                number(it.startMwh(), 1),
                number(it.endMwh(), 1),
                number(it.price() * mw(it) + it.reserveEarnings(), 0)),
        "stores move less. --format csv has the energy of each.");
  }

  private double mw(StoreStep store) {
    return only.result().generationMw()[store.position()];
  }

  /** Of a long plan, the intervals that are not secure are shown first of all. */
  private void writePlan(Page page, List<PlannedInterval> plan) {
    int shown = plan.size() <= RunRecord.SHORT_RUN ? plan.size() : RunRecord.SHORT_RUN;
    List<String> header =
        new ArrayList<>(List.of("time", "status", "cost, $/h", "over, MW", "short, MW"));
    if (!only.stores().isEmpty()) {
      header.add("stored, MWh");
    }
    var table = new TextTable(2, 0, header);
    IntStream.range(0, plan.size())
        .boxed()
        .sorted(Comparator.comparing(at -> plan.get(at).status() == Status.SECURE))
        .limit(shown)
        .sorted()
        .forEach(at -> table.add(row(plan.get(at)).subList(0, header.size())));
    page.heading("The plan ahead");
    page.table(table);
    if (shown < plan.size()) {
      page.paragraph(
          "The plan has %s more. --format jsonl lists them all."
              .formatted(count(plan.size() - shown, "interval")));
    }
    page.explanation(
        "The plan is advice, and only the snapshot's own interval binds. Overloads are added up"
            + " over the limits, a surplus is a negative shortage, and the stored energy is that of"
            + " all stores at the interval's end.");
  }

  private List<String> row(PlannedInterval interval) {
    Instant start =
        only.dispatched()
            .time()
            .plusMillis(Math.round(interval.minutesAhead() * MILLIS_PER_MINUTE));
    return List.of(
        time(start),
        SwitchedOff.of(interval).beside(interval.status().name()),
        number(interval.cost(), 0),
        cell(interval.overloadMw()),
        cell(interval.unservedMw() - interval.surplusMw()),
        number(Arrays.stream(interval.storageMwh()).sum(), 1));
  }
}
