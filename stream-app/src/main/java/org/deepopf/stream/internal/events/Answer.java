package org.deepopf.stream.internal.events;

import java.util.Arrays;
import java.util.Objects;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Security;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.FeasibilityAudit;

/** The two events that answer a snapshot, and what they mean to whoever reads them back. */
public record Answer(Dispatch dispatch, FeasibilityAudit audit) {
  /**
   * Returns the result in the engine's terms. An array that was left out is empty, or null where it
   * may be, and a contingency is known only as far as the events name it.
   */
  public Result result() {
    return PublishedResult.of(this);
  }

  /** Returns what loads, shunts and DC lines draw, which leaves out the branches' losses. */
  public double demandMw() {
    return Arrays.stream(result().generationMw()).sum()
        + dispatch.getImbalanceMw()
        - dispatch.getLossesMw();
  }

  /** Returns whether it has prices, even if its dispatch leaves them out. */
  public boolean hasPrices() {
    return result().lmp() != null
        || audit.getIslands().stream().anyMatch(it -> it.getEnergyPrice() != null);
  }

  public String release() {
    return Objects.requireNonNullElse(audit.getRelease(), "unknown");
  }

  public double overloadPenalty() {
    return price("overloadPenalty", Security.DEFAULT_PENALTY);
  }

  public double reservePenalty() {
    return price("reservePenalty", Security.DEFAULT_RESERVE_PENALTY);
  }

  /** Returns the price of a shortage or a surplus in a later interval. */
  public double balancePenalty() {
    return price("balancePenalty", Settings.defaults().balancePenalty());
  }

  /** Returns whether the branches' losses were counted. */
  public boolean countsLosses() {
    return audit.getSettings().containsKey("losses");
  }

  /** Returns the price of unserved load, or 0 if none was set. */
  public double shortagePrice() {
    return price("shortagePrice", 0);
  }

  /** A shortage price may be followed by a colon, and the price of a surplus. */
  private double price(String setting, double unnamed) {
    String words = audit.getSettings().get(setting);
    return words == null ? unnamed : Double.parseDouble(words.split(":", 2)[0]);
  }
}
