package org.deepopf.reports.internal.totals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.IslandBalance;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Storage;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Generator;
import org.deepopf.reports.internal.results.RowResult;
import org.deepopf.series.internal.fields.LossDraws;
import org.deepopf.series.internal.times.IntervalLengths;
import org.jspecify.annotations.Nullable;

/** Takes from a snapshot and its result what the totals need. */
final class ResultReader {
  private final Dispatcher dispatcher;
  private final Fuels fuels;
  private final LossDraws lossDraws;
  private final Shortfall.Rates penalties;
  private final List<Bus> buses;
  private final Map<Integer, Integer> positions = new HashMap<>();
  private final BitSet inService = new BitSet();
  private final BitSet connectedUnits = new BitSet();
  private final double[] defaultLoadMw;

  ResultReader(Dispatcher dispatcher, Fuels fuels) {
    this.dispatcher = dispatcher;
    this.fuels = fuels;
    lossDraws = new LossDraws(dispatcher.grid());
    penalties =
        new Shortfall.Rates(
            dispatcher.security().reservePenalty(),
            dispatcher.settings().shortagePrice().map(it -> it.high()).orElse(0.0));
    buses = dispatcher.grid().buses();
    defaultLoadMw = new double[buses.size()];
    boolean fromCase = dispatcher.settings().missingLoads() == MissingLoads.CASE;
    for (int at = 0; at < buses.size(); at++) {
      positions.put(buses.get(at).number(), at);
      inService.set(at, buses.get(at).inService());
      defaultLoadMw[at] = fromCase && inService.get(at) ? buses.get(at).loadMw() : 0;
    }
    List<Generator> units = dispatcher.grid().generators();
    for (int unit = 0; unit < units.size(); unit++) {
      connectedUnits.set(unit, inService.get(busAt(units.get(unit).bus())));
    }
  }

  int busAt(int number) {
    return Objects.requireNonNull(positions.get(number));
  }

  Dispatched read(RowResult.Answered answered) {
    Snapshot snapshot = answered.row().snapshot();
    double[] loadMw = defaultLoadMw.clone();
    for (int i = 0; i < snapshot.busIds().length; i++) {
      int at = busAt(snapshot.busIds()[i]);
      loadMw[at] = inService.get(at) ? snapshot.loadMw()[i] : 0;
    }
    return Dispatched.of(
        answered.row().snapshotId(),
        answered.row().time(),
        answered.result(),
        penalties,
        Arrays.stream(loadMw).sum(),
        prices(answered, loadMw),
        overloads(answered),
        lossDraws);
  }

  /** A result lists only each branch's worst, which may hide that it is overloaded already. */
  private List<LimitFlow> overloads(RowResult.Answered answered) {
    Result result = answered.result();
    if (result.overloads().stream().allMatch(Dispatched::isNow)) {
      return result.overloads();
    }
    return Stream.concat(
            answered.analysis(dispatcher).intactOverloads(result.generationMw()).stream(),
            result.overloads().stream().filter(it -> !Dispatched.isNow(it)))
        .toList();
  }

  List<FreeUnit> freeUnits(Snapshot snapshot) {
    return FreeUnit.of(dispatcher.grid().generators(), connectedUnits::get, fuels, snapshot);
  }

  List<StoreStep> stores(RowResult.Answered answered) {
    Snapshot snapshot = answered.dispatched();
    Result result = answered.result();
    double[] lmp = result.lmp();
    double[] reservePrices = result.generatorReservePrices();
    double hours =
        IntervalLengths.hoursOf(
            Objects.requireNonNullElse(snapshot.interval(), dispatcher.settings().interval()));
    List<StoreStep> steps = new ArrayList<>();
    for (int at = 0; at < result.storageMwh().length; at++) {
      Storage store = snapshot.storage().get(at);
      int unit = store.generator() - 1;
      steps.add(
          new StoreStep(
              unit,
              hours,
              store.energyMwh(),
              result.storageMwh()[at],
              lmp == null ? Double.NaN : lmp[busAt(dispatcher.grid().generators().get(unit).bus())],
              reservePrices.length == 0 ? 0 : reservePrices[unit] * result.reserveMw()[unit]));
    }
    return steps;
  }

  private @Nullable BusPrices prices(RowResult.Answered answered, double[] loadMw) {
    Result result = answered.result();
    double[] lmp = result.lmp();
    return lmp == null
        ? null
        : BusPrices.of(lmp, loadMw, supplied(answered)::get, BusPrices.Penalty.of(result));
  }

  /** The price 0 of a bus that nothing supplies is no price. */
  private BitSet supplied(RowResult.Answered answered) {
    List<IslandBalance> balances = answered.result().islands();
    if (balances.size() == 1 || balances.stream().noneMatch(ResultReader::pricedAtZero)) {
      return inService;
    }
    var supplied = (BitSet) inService.clone();
    List<GridAnalysis.IslandContents> islands = answered.analysis(dispatcher).islands();
    for (int i = 0; i < islands.size(); i++) {
      if (pricedAtZero(balances.get(i)) && islands.get(i).generators().isEmpty()) {
        islands.get(i).buses().forEach(number -> supplied.clear(busAt(number)));
      }
    }
    return supplied;
  }

  private static boolean pricedAtZero(IslandBalance island) {
    return Objects.requireNonNullElse(island.energyPrice(), 0.0) == 0;
  }
}
