package org.deepopf.stream.internal.explain;

import static org.deepopf.stream.internal.explain.Account.figure;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.InputException;
import org.deepopf.engine.PriceExplanation;
import org.deepopf.engine.Result;
import org.deepopf.engine.SetPointExplanation;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.schemas.DispatchStatus;
import org.deepopf.schemas.EnergyStore;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.situation.PricePenalty;
import org.deepopf.stream.internal.situation.Wording;
import org.jspecify.annotations.Nullable;

/**
 * Explains the prices and the set-points of one result, for the command and for the console.
 *
 * @param analysis of the snapshot, by a dispatcher that counts losses if the result did
 */
public record ResultExplainer(
    Grid grid, Wording words, GridAnalysis analysis, LoadSnapshot snapshot, Answer answer) {
  private static final int MOST_UNITS = 12;

  /** Takes the names from a dispatcher. */
  public static ResultExplainer of(
      Dispatcher dispatcher, GridAnalysis analysis, LoadSnapshot snapshot, Answer answer) {
    var words = new Wording(dispatcher.grid(), dispatcher.security());
    return new ResultExplainer(dispatcher.grid(), words, analysis, snapshot, answer);
  }

  /**
   * Explains a bus's price or a unit's set-point.
   *
   * @param remarks what a reader must know of how the result was chosen
   * @throws InputException for a bus that has no price
   */
  public Explanation explain(Explained what, List<String> remarks) {
    return what.isBus() ? bus(what.number(), remarks) : unit(what.number(), remarks);
  }

  private Explanation bus(int bus, List<String> remarks) {
    if (!answer.hasPrices()) {
      throw new InputException(whyUnpriced() + " A unit's set-point can still be explained.");
    }
    if (analysis.islands().stream().noneMatch(it -> it.buses().contains(bus))) {
      throw new InputException(
          "Bus %d is out of service in the case, so it has no price. Choose another."
              .formatted(bus));
    }
    PriceExplanation price = analysis.explainPrice(bus, answer.result());
    var parts = new PriceBreakdown(words, price, List.of());
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    parts.write(json);
    json.put("bus", bus);
    List<Account.Breakdown> tables = new ArrayList<>();
    tables.add(parts.table("The parts of the price", answer.countsLosses()));
    addMarginalUnits(price, json, tables);
    String title =
        "The price at %s is %s".formatted(new Captions(grid).bus(bus), Account.price(price.lmp()));
    return finish(
        json, new Account(title, basis(), parts.summary(), tables, notes(price, remarks)));
  }

  private Explanation unit(int row, List<String> remarks) {
    SetPointExplanation it = analysis.explainSetPoint(row, answer.result());
    ObjectNode json = offer(it, JsonNodeFactory.instance.objectNode());
    json.put("bus", grid.generators().get(row - 1).bus())
        .put("heldBy", it.heldBy().name())
        .put("minMw", it.range().minMw())
        .put("maxMw", it.range().maxMw())
        .put("lowMw", it.range().lowMw())
        .put("highMw", it.range().highMw())
        .put("reserveMw", it.reserveMw())
        .put("reserveMargin", it.reserveMargin());
    String summary = new UnitReason(it, grid, snapshot).text();
    if (it.range().running()) {
      summary +=
          store(row)
              .map(
                  store ->
                      " Its offer leaves out what its stored energy is worth later, and each MWh that is left at the end counts %s."
                          .formatted(Account.price(store.getEndValue())))
              .orElse("");
    }
    List<Account.Breakdown> tables = new ArrayList<>();
    if (it.range().running()) {
      tables.add(range(it));
    }
    PriceExplanation price = it.price();
    if (price == null) {
      json.putNull("price").putArray("ownLimits");
    } else {
      var parts = new PriceBreakdown(words, price, it.ownLimits());
      new PriceBreakdown(words, price, List.of()).write(json.putObject("price"));
      parts.write(it.ownLimits(), json.putArray("ownLimits"));
      summary += " " + parts.summary();
      tables.add(parts.table("What its power is worth", answer.countsLosses()));
    }
    String title = "The set-point of %s is %s".formatted(words.unit(row), Wording.mw(it.mw()));
    return finish(json, new Account(title, basis(), summary, tables, notes(price, remarks)));
  }

  private static ObjectNode offer(SetPointExplanation it, ObjectNode json) {
    return json.put("generator", it.generator())
        .put("mw", it.mw())
        .put("offerBelow", it.offerBelow())
        .put("offerAbove", it.offerAbove())
        .put("worth", it.worth());
  }

  private Account.Breakdown range(SetPointExplanation it) {
    Map<String, Double> mw = new LinkedHashMap<>();
    var range = it.range();
    mw.put("minimum", range.minMw());
    mw.put("maximum", range.maxMw());
    if (range.lowMw() != range.minMw() || range.highMw() != range.maxMw()) {
      mw.put("lowest in reach", range.lowMw());
      mw.put("highest in reach", range.highMw());
    }
    snapshot.getGeneratorTargets().stream()
        .filter(target -> target.getGenerator() == it.generator())
        .forEach(target -> mw.put("target", target.getMw()));
    if (it.reserveMw() > 0) {
      mw.put("reserve", it.reserveMw());
    }
    return new Account.Breakdown(
        "Its range, in MW",
        0,
        List.copyOf(mw.keySet()),
        List.of(mw.values().stream().map(value -> figure(value, 1)).toList()));
  }

  /** Those come first whose own price is nearest to that of the bus. */
  private void addMarginalUnits(
      PriceExplanation price, ObjectNode json, List<Account.Breakdown> tables) {
    Result result = answer.result();
    List<SetPointExplanation> units =
        price.marginalUnits().stream().map(row -> analysis.explainSetPoint(row, result)).toList();
    ArrayNode offers = json.putArray("marginalOffers");
    units.forEach(it -> offer(it, offers.addObject()));
    List<List<String>> rows =
        units.stream()
            .sorted(
                Comparator.comparingLong(it -> Math.round(100 * Math.abs(worth(it) - price.lmp()))))
            .limit(MOST_UNITS)
            .map(
                it ->
                    List.of(
                        Wording.capital(words.unit(it.generator())) + coupling(it),
                        figure(it.mw(), 1),
                        offers(it),
                        figure(worth(it), 2)))
            .toList();
    if (!rows.isEmpty()) {
      tables.add(
          new Account.Breakdown(
              "The marginal units, whose offers set the prices"
                  + (rows.size() < units.size()
                      ? ": the %d of %d that are nearest to this one"
                          .formatted(rows.size(), units.size())
                      : ""),
              1,
              List.of("unit", "MW", "offer $/MWh", "worth $/MWh"),
              rows));
    }
  }

  /** Says why a marginal unit's offer may differ from its worth. */
  private String coupling(SetPointExplanation it) {
    if (store(it.generator()).isPresent()) {
      return ", a store";
    }
    return switch (it.heldBy()) {
      case RESERVE -> ", which gives up reserve";
      case LATER -> ", with a later interval";
      default -> "";
    };
  }

  private Optional<EnergyStore> store(int row) {
    return snapshot.getStorage().stream().filter(it -> it.getGenerator() == row).findAny();
  }

  private static double worth(SetPointExplanation it) {
    return Objects.requireNonNull(it.worth());
  }

  private static String offers(SetPointExplanation it) {
    String below = figure(it.offerBelow(), 2);
    String above = figure(it.offerAbove(), 2);
    return below.equals(above) ? below : below + " to " + above;
  }

  private String whyUnpriced() {
    Double gap = answer.audit().getGapBound();
    if (gap != null
        && gap <= 1e-9
        && answer.audit().getStatus() != DispatchStatus.UNBALANCED
        && answer.audit().getSettings().containsKey("pricingRun")) {
      return "The result has no prices, because its pricing run found none.";
    }
    return answer.audit().getStatus() == DispatchStatus.UNBALANCED
        ? "The result has no prices, because it is UNBALANCED. Such results get them with"
            + " --shortage-price."
        : "The result has no prices, because it is only close to the optimum. Results get them with"
            + " --max-gap 0.";
  }

  private String basis() {
    FeasibilityAudit audit = answer.audit();
    return "Grid %s at %s, snapshot %s%s: %s."
        .formatted(
            audit.getGridId(),
            audit.getTime(),
            audit.getSnapshotId(),
            audit.getRevision() == 0 ? "" : ", revision " + audit.getRevision(),
            Wording.status(audit));
  }

  private List<String> notes(@Nullable PriceExplanation price, List<String> remarks) {
    List<String> notes = new ArrayList<>();
    if (price == null) {
      notes.add(answer.hasPrices() ? "Its bus has no price." : whyUnpriced());
    } else {
      List<PricePenalty> penalties = PricePenalty.in(answer);
      List<String> capped = capped(price);
      if (answer.audit().getPricingRun()) {
        notes.add(
            "The prices come from a pricing run, in which each broken limit is raised to its flow."
                + " So they are what the relief that was used costs, and not the penalty for the"
                + " overload that is left. The set-points are those of the first solve.");
      } else if (penalties.isEmpty() && capped.isEmpty()) {
        notes.add("No penalty is in the prices.");
      }
      penalties.forEach(it -> notes.add(it.text(answer)));
      notes.addAll(capped);
      if (price.marginalUnits().isEmpty()) {
        notes.add("No unit of this island is marginal, so no one offer sets its prices.");
      }
    }
    if (!snapshot.getAhead().isEmpty()) {
      notes.add(
          "This interval was planned together with %s, whose needs can reach its prices through ramps and stores."
              .formatted(Wording.count(snapshot.getAhead().size(), "later one", "later ones")));
    }
    notes.addAll(remarks);
    return notes;
  }

  /** A soft limit's shadow price stops at its penalty, even where no overload is charged. */
  private List<String> capped(PriceExplanation price) {
    boolean soft = answer.audit().getSettings().containsKey("softLimits");
    return price.limits().stream()
        .map(PriceExplanation.Part::limit)
        .filter(it -> answer.audit().getPricingRun() || it.excessMw() <= Security.TOLERANCE_MW)
        .filter(it -> it.penalty() != null || soft)
        .filter(
            it ->
                it.shadowPrice()
                    >= Objects.requireNonNullElse(it.penalty(), answer.overloadPenalty())
                        * (1 - 1e-6))
        .map(
            it ->
                "The shadow price of %s is capped at its penalty of %s."
                    .formatted(words.holder(it), Account.price(it.shadowPrice())))
        .toList();
  }

  private Explanation finish(ObjectNode json, Account account) {
    FeasibilityAudit audit = answer.audit();
    json.put("gridId", audit.getGridId())
        .put("time", audit.getTime().toString())
        .put("snapshotId", audit.getSnapshotId())
        .put("revision", audit.getRevision())
        .put("status", audit.getStatus().name())
        .put("unmonitoredBranches", audit.getUnmonitoredBranches())
        .put("outagesOff", audit.getOutagesOff())
        .put("pricingRun", audit.getPricingRun());
    ArrayNode penalties = json.putArray("penalties");
    if (answer.hasPrices()) {
      PricePenalty.in(answer).forEach(it -> penalties.add(it.name().toLowerCase(Locale.ROOT)));
    }
    json.putPOJO("text", account);
    return new Explanation(json, account);
  }
}
