package org.deepopf.stream.internal.explain;

import static org.deepopf.stream.internal.explain.Account.figure;
import static org.deepopf.stream.internal.situation.Wording.capital;
import static org.deepopf.stream.internal.situation.Wording.count;
import static org.deepopf.stream.internal.situation.Wording.mw;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.PriceExplanation;
import org.deepopf.grid.Security;
import org.deepopf.stream.internal.situation.Wording;
import org.jspecify.annotations.Nullable;

/**
 * What makes up the price at a bus, or the worth of a unit's power there.
 *
 * @param own what limits add for one unit's output alone
 */
record PriceBreakdown(Wording words, PriceExplanation price, List<PriceExplanation.Part> own) {
  private static final int MOST_ROWS = 12;
  private static final double HALF_A_CENT = 0.005;

  private double total() {
    return price.lmp() + sum(own);
  }

  private static double sum(List<PriceExplanation.Part> parts) {
    return parts.stream().mapToDouble(PriceExplanation.Part::price).sum();
  }

  /** Returns a part over the total, or null if that is about 0. Parts may have either sign. */
  private @Nullable Double share(double part) {
    return Math.abs(total()) < HALF_A_CENT ? null : part / total();
  }

  void write(ObjectNode json) {
    json.put("lmp", price.lmp()).put("energy", price.energy()).put("loss", price.loss());
    write(price.limits(), json.putArray("limits"));
    price.marginalUnits().forEach(json.putArray("marginalUnits")::add);
  }

  void write(List<PriceExplanation.Part> parts, ArrayNode list) {
    for (PriceExplanation.Part part : parts) {
      LimitFlow it = part.limit();
      ObjectNode json =
          list.addObject()
              .put("branch", it.branch())
              .put("contingency", it.contingency().label())
              .put("price", part.price())
              .put("share", share(part.price()))
              .put("shadowPrice", it.shadowPrice())
              .put("shiftFactor", part.shiftFactor())
              .put("kind", it.kind().id())
              .put("interfaceId", it.interfaceId())
              .put("constraint", it.constraint())
              .put("direction", it.direction())
              .put("flowMw", it.flowMw())
              .put("limitMw", it.limitMw())
              .put("excessMw", it.excessMw())
              .put("penalty", it.penalty());
      it.contingency().branches().forEach(json.putArray("trippedBranches")::add);
      it.contingency().generators().forEach(json.putArray("trippedGenerators")::add);
    }
  }

  /** Says how the parts add up, and which limit counts most. */
  String summary() {
    List<PriceExplanation.Part> all = Stream.concat(price.limits().stream(), own.stream()).toList();
    String start =
        "Energy costs "
            + Account.price(price.energy())
            + (Math.abs(price.loss()) < HALF_A_CENT ? "" : ", losses " + change(price.loss(), ""));
    if (all.isEmpty()) {
      return start + ", and no limit changes that here.";
    }
    var largest =
        all.stream().max(Comparator.comparingDouble(it -> Math.abs(it.price()))).orElseThrow();
    LimitFlow limit = largest.limit();
    String state =
        isExceeded(limit)
            ? (Wording.isIntact(limit) ? "is " : "would be ")
                + mw(limit.excessMw())
                + " past its limit"
            : (Wording.isIntact(limit) ? "is" : "would be") + " at its limit";
    return "%s, and %s %s. %s %s, which %s%s."
        .formatted(
            start,
            count(all.size(), "limit", "limits"),
            change(sum(all), all.size() == 1 ? "s" : ""),
            all.size() == 1
                ? "That is"
                : "The largest part, %s, is that of".formatted(Account.price(largest.price())),
            words.holder(limit),
            state,
            Wording.isIntact(limit)
                ? ""
                : " after the loss of " + words.contingency(limit.contingency()));
  }

  private static String change(double value, String ending) {
    return (value < 0 ? "take" + ending + " off " : "add" + ending + " ")
        + Account.price(Math.abs(value));
  }

  private static boolean isExceeded(LimitFlow limit) {
    return limit.excessMw() > Security.TOLERANCE_MW;
  }

  Account.Breakdown table(String heading, boolean losses) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("Energy", price.energy()));
    if (losses) {
      rows.add(row("Losses", price.loss()));
    }
    addLimits(price.limits(), "", rows);
    rows.add(row("Price at bus " + price.bus(), price.lmp()));
    if (!own.isEmpty()) {
      addLimits(own, ", for this unit alone", rows);
      rows.add(row("Worth of its power", total()));
    }
    List<String> header =
        List.of(
            "part",
            "if this trips",
            "$/MWh",
            "share",
            "shadow price",
            "shift factor",
            "over by MW");
    boolean anyExceeded = rows.stream().anyMatch(it -> !it.get(header.size() - 1).isEmpty());
    int columns = header.size() - (anyExceeded ? 0 : 1);
    return new Account.Breakdown(
        heading,
        2,
        header.subList(0, columns),
        rows.stream().map(it -> it.subList(0, columns)).toList());
  }

  private void addLimits(List<PriceExplanation.Part> parts, String whose, List<List<String>> rows) {
    int large =
        (int)
            parts.stream()
                .limit(MOST_ROWS)
                .takeWhile(it -> Math.abs(it.price()) >= HALF_A_CENT)
                .count();
    int shown = parts.size() == large + 1 ? parts.size() : large;
    for (PriceExplanation.Part part : parts.subList(0, shown)) {
      LimitFlow it = part.limit();
      rows.add(
          List.of(
              capital(words.holder(it))
                  + (it.kind() == LimitFlow.Kind.ANGLE ? ", angle limit" : "")
                  + whose,
              Wording.isIntact(it) ? "nothing" : words.contingency(it.contingency()),
              figure(part.price(), 2),
              percent(part.price()),
              figure(it.shadowPrice(), 2),
              figure(part.shiftFactor(), 4),
              isExceeded(it) ? figure(it.excessMw(), it.excessMw() < 0.1 ? 4 : 1) : ""));
    }
    if (shown < parts.size()) {
      List<PriceExplanation.Part> rest = parts.subList(shown, parts.size());
      rows.add(row(rest.size() + " smaller limits" + whose, sum(rest)));
    }
  }

  private List<String> row(String name, double value) {
    return List.of(name, "", figure(value, 2), percent(value), "", "", "");
  }

  private String percent(double part) {
    Double share = share(part);
    return share == null ? "-" : figure(100 * share, 0) + "\u00a0%";
  }
}
