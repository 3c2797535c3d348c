package org.deepopf.stream.internal.console;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.GridAnalysis.UnitRange;
import org.deepopf.engine.InputException;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.grid.Grid;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.explain.ResultExplainer;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.situation.Published;
import org.deepopf.stream.internal.situation.Wording;
import org.jspecify.annotations.Nullable;

/** One published result, laid over its grid and its snapshot. It serves one thread at a time. */
final class GridView {
  private static final int MOST_LOADED = 30;

  private final Grid grid;
  private final Wording words;
  private final boolean lossesAgree;
  private final Published result;

  private final LoadSnapshot snapshot;
  private final @Nullable Published before;
  private final @Nullable Published priced;
  private final double[] lmp;
  private final double[] lossPrices;
  private final String note;
  private final GridAnalysis analysis;
  private final List<UnitRange> ranges;
  private final Map<String, LimitFlow> limits = new LinkedHashMap<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private final Map<Integer, LimitFlow> comingOverloads;
  private final Map<Integer, Integer> islandOfBus = new HashMap<>();

  /**
   * Analyses a result.
   *
   * @param before the result of the snapshot before it, if that is known
   * @param priced the latest result up to its time that has prices, if any
   * @throws InputException if it is incomplete, or of another case
   */
  GridView(
      ServedModel model, Published result, @Nullable Published before, @Nullable Published priced) {
    if (result.dispatch() == null || result.snapshot() == null) {
      throw new InputException("The result's dispatch or snapshot cannot be read from its topic.");
    }
    this.grid = model.grid();
    words = new Wording(grid, model.security());
    lossesAgree = result.countsLosses() == model.dispatcher().settings().losses();
    this.result = result;

    this.snapshot = result.snapshot();
    this.before = before;
    Result prices = priced == null ? null : withPrices(model, priced);
    lmp = prices == null ? new double[0] : Objects.requireNonNullElse(prices.lmp(), new double[0]);
    lossPrices = prices == null ? new double[0] : prices.lossPrices();
    this.priced = lmp.length == grid.buses().size() ? priced : null;
    note = noteOn(result, model);
    try {
      analysis =
          model
              .dispatcher()
              .analyseWithTransfers(Snapshots.toEngine(snapshot), result.values().dcLinesMw());
      gatherLimits();
    } catch (InputException e) {
      throw new InputException(
          "The result does not fit this instance's case. " + e.getMessage(), e);
    }
    ranges = analysis.unitRanges();
    comingOverloads = ComingOverloads.of(model.dispatcher(), snapshot, result.values());
    var islands = analysis.islands();
    for (int i = 0; i < islands.size(); i++) {
      for (int bus : islands.get(i).buses()) {
        islandOfBus.put(bus, i);
      }
    }
  }

  /**
   * Prices that a dispatch leaves out are found by solving again. A result is a pure function of
   * its snapshot, and they are taken only if the set-points come out the same.
   */
  private static Result withPrices(ServedModel model, Published priced) {
    Result published = priced.values();
    boolean whole =
        published.lmp() != null && (published.lossPrices().length > 0 || !priced.countsLosses());
    if (whole
        || priced.snapshot() == null
        || !priced.audit().getModelId().equals(model.modelId())
        || priced.countsLosses() != model.dispatcher().settings().losses()) {
      return published;
    }
    Result again = model.dispatcher().dispatch(Snapshots.toEngine(priced.snapshot()));
    return again.lmp() != null && Arrays.equals(again.generationMw(), priced.generationMw())
        ? again
        : published;
  }

  private static String noteOn(Published result, ServedModel model) {
    List<String> notes = new ArrayList<>();
    if (!result.audit().getModelId().equals(model.modelId())) {
      notes.add(
          "Model %s gave this result. Names, ranges and flows are from model %s, which this instance serves."
              .formatted(result.audit().getModelId(), model.modelId()));
    }
    if (result.countsLosses() != model.dispatcher().settings().losses()) {
      notes.add(
          "This result was found %s --losses, unlike this instance's, so the flows that its audit does not list may be off by the losses."
              .formatted(result.countsLosses() ? "with" : "without"));
    }
    return String.join(" ", notes);
  }

  /** Those that bind come first, since only they have their shadow prices. */
  private void gatherLimits() {
    result.values().binding().forEach(this::gather);
    result.values().overloads().forEach(this::gather);
    analysis.intactOverloads(result.generationMw()).forEach(this::gather);
    Set<String> listed =
        limits.values().stream().map(Constraint::holder).collect(Collectors.toSet());
    analysis.mostLoaded(result.generationMw(), listed.size() + MOST_LOADED).stream()
        .filter(it -> !listed.contains(Constraint.holder(it)))
        .forEach(this::gather);
    limits.values().forEach(it -> constraints.add(Constraint.of(it, result.hasPrices(), words)));
    constraints.sort(Constraint.GRAVEST_FIRST);
  }

  private void gather(LimitFlow limit) {
    if (limit.branch() > grid.branches().size()) {
      throw new InputException("It has no branch " + limit.branch() + ".");
    }
    limits.putIfAbsent(Constraint.id(limit), limit);
  }

  Grid grid() {
    return grid;
  }

  Wording words() {
    return words;
  }

  /**
   * Returns what explains its prices and set-points.
   *
   * @throws InputException if this instance counts losses and the result did not, or the reverse
   */
  ResultExplainer explainer() {
    if (!lossesAgree) {
      throw new InputException(
          "This instance cannot explain a result that has another --losses. Use deepopf explain"
              + " --from-topic.");
    }
    return new ResultExplainer(grid, words, analysis, snapshot, result.answer());
  }

  Published result() {
    return result;
  }

  LoadSnapshot snapshot() {
    return snapshot;
  }

  @Nullable Published before() {
    return before;
  }

  /** Returns the latest result that has a price for each of the grid's buses, or null. */
  @Nullable Published priced() {
    return priced;
  }

  /** Returns the prices of that result, or none. */
  double[] lmp() {
    return priced == null ? new double[0] : lmp;
  }

  /** Returns the part of each of them that losses cause, or none. */
  double[] lossPrices() {
    return lossPrices;
  }

  /** Says what a reader must know about the view as a whole, if anything. */
  String note() {
    return note;
  }

  List<UnitRange> ranges() {
    return ranges;
  }

  /** Returns the limits that are passed, that bind or that are nearest to it, the gravest first. */
  List<Constraint> constraints() {
    return constraints;
  }

  LimitFlow limit(Constraint constraint) {
    return Objects.requireNonNull(limits.get(constraint.id()));
  }

  /** Returns the limit that is passed by most in a later interval, counted from 0, if known. */
  @Nullable LimitFlow worstAhead(int later) {
    return comingOverloads.get(later);
  }

  /** Returns the place of a bus's island among the audit's, or −1 if it is out of service. */
  int islandOf(int bus) {
    return islandOfBus.getOrDefault(bus, -1);
  }

  /**
   * Returns, for each unit, the MW by which a flow moves towards its limit when that unit gives one
   * more, and the running units of its island give way in proportion to their maxima. Unlike plain
   * shift factors, these do not depend on which bus is the reference.
   */
  double[] effects(LimitFlow limit) {
    double[] factors = analysis.shiftFactors(limit);
    int[] island = grid.generators().stream().mapToInt(it -> islandOf(it.bus())).toArray();
    int islands = Arrays.stream(island).max().orElse(-1) + 1;
    double[] weighted = new double[islands];
    double[] weight = new double[islands];
    for (int unit = 0; unit < factors.length; unit++) {
      double maxMw = ranges.get(unit).maxMw();
      if (island[unit] >= 0 && maxMw > 0) {
        weighted[island[unit]] += maxMw * factors[unit];
        weight[island[unit]] += maxMw;
      }
    }
    Arrays.setAll(
        factors,
        unit ->
            island[unit] < 0 || weight[island[unit]] == 0
                ? 0
                : factors[unit] - weighted[island[unit]] / weight[island[unit]]);
    return factors;
  }
}
