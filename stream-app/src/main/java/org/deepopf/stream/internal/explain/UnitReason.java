package org.deepopf.stream.internal.explain;

import static org.deepopf.stream.internal.explain.Account.price;

import org.deepopf.engine.SetPointExplanation;
import org.deepopf.grid.Grid;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.situation.Wording;

/** Says in one sentence what holds a unit, with its offer beside the worth of its power. */
record UnitReason(SetPointExplanation it, Grid grid, LoadSnapshot snapshot) {
  /** Prices that differ by less are the same to a reader. */
  private static final double CENT = 0.01;

  String text() {
    return switch (it.heldBy()) {
      case OFF -> off();
      case TARGET -> "It is sent towards a target, whatever that costs" + aside();
      case MAXIMUM ->
          it.range().minMw() == it.range().maxMw()
              ? "Its minimum and its maximum are the same, so no price moves it" + aside()
              : "It gives its maximum" + reason(true);
      case MINIMUM -> "It stays at its minimum" + reason(false);
      case RAMP_UP -> "It rises as fast as its ramp allows" + reason(true);
      case RAMP_DOWN -> "It falls as fast as its ramp allows" + reason(false);
      case ENERGY -> "Its store is full or empty at the end of the interval" + aside();
      case RESERVE -> reserve();
      case LATER -> "A later interval needs it there, through its ramp or its store" + aside();
      case PRICE -> priced();
    };
  }

  private String off() {
    int row = it.generator();
    String why = "nothing draws power in its island";
    if (snapshot.getGeneratorsOut().contains(row)) {
      why = "the snapshot has it out of service";
    } else if (!grid.generators().get(row - 1).inService()
        && !snapshot.getGeneratorsIn().contains(row)) {
      why = "the case has it out of service, and the snapshot does not bring it in";
    }
    return "It does not run, because " + why + ". The dispatch starts no unit, whatever the price.";
  }

  /** A store, a later interval or a pricing run can leave a unit at odds with its price. */
  private String reason(boolean high) {
    Double worth = it.worth();
    double offer = high ? it.offerBelow() : it.offerAbove();
    String offered = "its %s MW is offered at %s".formatted(high ? "last" : "next", price(offer));
    if (worth == null) {
      return ", and " + offered + ".";
    }
    double gain = high ? worth - offer : offer - worth;
    if (Math.abs(gain) < CENT) {
      return ", and %s, which is just what it is worth.".formatted(offered);
    }
    return ", %s %s and is worth %s%s."
        .formatted(
            gain > 0 ? "because" : "although", offered, worth < offer ? "only " : "", price(worth));
  }

  private String aside() {
    Double worth = it.worth();
    return ": its next MW is offered at %s%s."
        .formatted(price(it.offerAbove()), worth == null ? "" : " and is worth " + price(worth));
  }

  private String reserve() {
    Double worth = it.worth();
    String start =
        "Its %s of reserve take up the rest of its range".formatted(Wording.mw(it.reserveMw()));
    return worth == null
        ? start + aside()
        : "%s: its next MW is offered at %s and is worth %s, but as reserve it gains %s."
            .formatted(start, price(it.offerAbove()), price(worth), price(it.reserveMargin()));
  }

  private String priced() {
    Double worth = it.worth();
    if (worth == null) {
      return "No bound holds it" + aside();
    }
    if (it.offerAbove() - it.offerBelow() >= CENT) {
      return "It stands where a block of its offer ends: its last MW is offered at %s and its next at %s, and a MW is worth %s."
          .formatted(price(it.offerBelow()), price(it.offerAbove()), price(worth));
    }
    return Math.abs(worth - it.offerAbove()) < CENT
        ? "It is marginal: it offers at %s, which is just what its power is worth."
            .formatted(price(worth))
        : "No bound holds it" + aside();
  }
}
