package org.deepopf.lab.internal.demo;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.text.Messages;

/**
 * The text of the demo's files. The same seed gives the same text.
 *
 * @param matpowerCase the grid
 * @param dayCsv a day of its loads
 */
public record DemoTexts(String matpowerCase, String dayCsv) {
  /** The seed of the committed files. */
  public static final long SEED = 1;

  /** Invents a grid and a day. */
  public static DemoTexts generate(long seed) {
    var random = new Random(seed);
    Grid unrated = DemoGrid.unrated(random);
    List<Snapshot> day = DemoDay.around(unrated.ownLoads(), random);
    return new DemoTexts(matpower(DemoRatings.rated(unrated, day)), csv(day));
  }

  private static String matpower(Grid grid) {
    return """
    function mpc = demo
    %%DEMO  An invented grid with cheap power in the west and heavy load in the east.
    %%   Written by demo/remake. Only the data of the DC model mean anything.
    mpc.version = '2';
    mpc.baseMVA = 100;

    %% bus type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
    mpc.bus = [
    %s];

    %% bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
    mpc.gen = [
    %s];

    %% from to r x b rateA rateB rateC ratio angle status angmin angmax
    mpc.branch = [
    %s];

    %% model startup shutdown n c2 c1 c0
    mpc.gencost = [
    %s];
    """
        .formatted(
            grid.buses().stream().map(bus -> row(bus, grid)).collect(Collectors.joining()),
            grid.generators().stream().map(DemoTexts::row).collect(Collectors.joining()),
            grid.branches().stream().map(DemoTexts::row).collect(Collectors.joining()),
            grid.generators().stream()
                .map(unit -> row((Cost.Polynomial) unit.cost()))
                .collect(Collectors.joining()));
  }

  private static String row(Bus bus, Grid grid) {
    boolean hasUnit = grid.generators().stream().anyMatch(unit -> unit.bus() == bus.number());
    int type = bus.reference() ? 3 : hasUnit ? 2 : 1;
    return numbers(bus.number(), type, bus.loadMw(), 0, 0, 0, 1, 1, 0, 230, 1, 1.1, 0.9);
  }

  private static String row(Generator unit) {
    return numbers(unit.bus(), 0, 0, 0, 0, 1, 100, 1, unit.maxMw(), unit.minMw());
  }

  private static String row(Branch it) {
    double mw = it.ratingMw();
    return numbers(
        it.fromBus(), it.toBus(), 0, it.reactancePu(), 0, mw, mw, mw, 0, 0, 1, -360, 360);
  }

  private static String row(Cost.Polynomial cost) {
    return numbers(2, 0, 0, 3, cost.quadratic(), cost.linear(), cost.constant());
  }

  private static String numbers(double... values) {
    return "\t" + joined("\t", values) + ";\n";
  }

  private static String csv(List<Snapshot> day) {
    var text = new StringBuilder("time,");
    text.append(joined(",", Arrays.stream(day.get(0).busIds()).asDoubleStream().toArray()));
    for (int step = 0; step < day.size(); step++) {
      text.append('\n').append(DemoDay.START.plus(DemoDay.STEP.multipliedBy(step)));
      text.append(',').append(joined(",", day.get(step).loadMw()));
    }
    return text.append('\n').toString();
  }

  private static String joined(String separator, double[] values) {
    return Arrays.stream(values).mapToObj(Messages::number).collect(Collectors.joining(separator));
  }
}
