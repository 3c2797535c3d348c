package org.deepopf.series.internal.reports;

import static org.deepopf.series.internal.pages.Numerals.amount;
import static org.deepopf.series.internal.pages.Numerals.cell;
import static org.deepopf.series.internal.pages.Numerals.number;
import static org.deepopf.series.internal.pages.Numerals.percent;

import java.util.Arrays;
import java.util.List;
import org.deepopf.grid.internal.text.Captions;
import org.deepopf.series.internal.pages.Page;
import org.deepopf.series.internal.pages.TextTable;
import org.deepopf.series.internal.totals.Curtailment;
import org.deepopf.series.internal.totals.Fuels;
import org.deepopf.series.internal.totals.RunRecord;
import org.deepopf.series.internal.totals.RunTotals;
import org.deepopf.series.internal.totals.WeightedMean;

/** What a run's units gave, by fuel and by unit, and what was curtailed. */
record GenerationSection(RunRecord run, Captions captions) {
  static final String NO_FUELS =
      "The case names no fuels, so generation is shown by unit. Add mpc.genfuel to the case to see"
          + " it by fuel, and train any bundle again.";

  void write(Page page) {
    RunTotals totals = run.totals();
    Fuels fuels = totals.fuels();
    page.heading("Generation");
    if (!fuels.known()) {
      page.explanation(NO_FUELS);
    }
    page.chart(
        () ->
            Charts.stacked(
                "Generation by " + (fuels.known() ? "fuel" : "unit"),
                totals.fuelTrend(),
                fuels.names()));
    if (fuels.known()) {
      double[] mwh = totals.fuelsMwh();
      double givenMwh = Arrays.stream(mwh).filter(it -> it > 0).sum();
      var table = new TextTable(1, 0, List.of("fuel", "MWh", "share"));
      for (int fuel : Rankings.byFalling(mwh.length, it -> mwh[it])) {
        table.add(
            List.of(
                fuels.names().get(fuel), number(mwh[fuel], 0), percent(mwh[fuel] / givenMwh, 1)));
      }
      page.table(table);
    }
    List<WeightedMean> units = totals.unitsMw();
    Rankings.write(
        page,
        new TextTable(1, 1, List.of("set-points", "least MW", "mean MW", "most MW", "MWh")),
        Rankings.byFalling(units.size(), unit -> Math.abs(units.get(unit).sum())),
        unit ->
            List.of(
                captions.generatorOrBus(unit + 1),
                number(units.get(unit).least(), 1),
                number(units.get(unit).mean(), 1),
                number(units.get(unit).most(), 1),
                number(units.get(unit).sum(), 0)),
        "units gave less. --format csv has every set-point.");
  }

  void writeCurtailment(Page page) {
    Curtailment curtailment = run.curtailment();
    if (curtailment.availableMwh() == 0) {
      if (!page.brief()) {
        page.heading("Curtailment");
        page.paragraph(
            "Curtailment is not known: no unit that runs has wind or sun as its fuel, and none that"
                + " costs nothing is given a maximum by the snapshots. Give what such units could"
                + " produce with --available FILE, or in generatorLimits.");
      }
      return;
    }
    double lostMwh = curtailment.totalMw().sum();
    page.heading("Curtailment");
    page.paragraph(
        "Of the %s MWh that wind, sun and other free units could have given, %s MWh (%s) were curtailed."
            .formatted(
                number(curtailment.availableMwh(), 0),
                amount(lostMwh),
                percent(lostMwh / curtailment.availableMwh(), 2)));
    if (lostMwh > 0 && !page.brief()) {
      page.chart(
          () -> Charts.overTime("Curtailed power", "MW", Charts.steps("", curtailment.trend(), 0)));
      Rankings.write(
          page,
          new TextTable(
              1, 0, List.of("unit", "available, MWh", "curtailed, MWh", "share", "hours")),
          Rankings.byFalling(run.totals().unitsMw().size(), curtailment::curtailedMwh).stream()
              .filter(unit -> curtailment.curtailedMwh(unit) > 0)
              .toList(),
          unit ->
              List.of(
                  captions.generatorOrBus(unit + 1),
                  number(curtailment.availableMwh(unit), 0),
                  cell(curtailment.curtailedMwh(unit)),
                  percent(curtailment.curtailedMwh(unit) / curtailment.availableMwh(unit), 1),
                  cell(curtailment.curtailedHours(unit))),
          "units lost less.");
    }
    page.explanation(
        "Curtailment is a running unit's maximum less its set-point. It counts the units whose fuel"
            + " is wind or sun, and those that cost nothing and are given a maximum by the"
            + " snapshot. A wind or solar unit that is given none is taken to have had its maximum"
            + " in the case.");
  }
}
