package org.deepopf.engine;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Messages;

/**
 * How snapshots are answered. What counts as secure is not here: see {@link
 * org.deepopf.grid.Security}.
 */
public final class Settings {

  private static final double LARGEST_PRICE = Security.MAX_PENALTY;
  private static final Settings DEFAULTS =
      new Settings(
          new Fields(
              OptionalDouble.of(0.001),
              MissingLoads.REJECT,
              Duration.ofMinutes(5),
              false,
              Optional.empty(),
              false,
              5000,
              false,
              List.of()));

  private final Fields fields;

  @RecordBuilder
  record Fields(
      OptionalDouble maxGap,
      MissingLoads missingLoads,
      Duration interval,
      boolean softLimits,
      Optional<ShortagePrice> shortagePrice,
      boolean losses,
      double balancePenalty,
      boolean pricingRun,
      List<Hub> hubs)
      implements SettingsFieldsBuilder.With {}

  /**
   * The prices in an island that cannot be balanced, in $/MWh.
   *
   * @param high where the load cannot be met
   * @param low where there is too much generation
   */
  public record ShortagePrice(double high, double low) {

    /** Refuses prices that are out of order, or beyond ±1e9. */
    public ShortagePrice {
      if (!(low >= -LARGEST_PRICE && low <= high && high <= LARGEST_PRICE)) {
        throw new InputException(
            "The prices in a shortage and a surplus are %s and %s. Give two within ±1e9, the first no lower than the second."
                .formatted(high, low));
      }
    }
  }

  private Settings(Fields fields) {
    this.fields = fields;
  }

  /**
   * Returns the defaults: cost proven within 0.1 %, incomplete snapshots refused, and five minutes
   * to ramp.
   */
  public static Settings defaults() {
    return DEFAULTS;
  }

  /**
   * Returns settings that prove each cost to lie within this fraction of the optimum. 0 is exact,
   * and gives prices.
   */
  public Settings withMaxGap(double fraction) {
    if (!(fraction >= 0 && Double.isFinite(fraction))) {
      throw new InputException(
          "The largest gap is " + fraction + ". Give a fraction of 0 or more, such as 0.001.");
    }
    return new Settings(fields.withMaxGap(OptionalDouble.of(Math.abs(fraction))));
  }

  /** Returns settings that publish a secure prediction or its projection, whatever it costs. */
  public Settings withMaxGapOff() {
    return new Settings(fields.withMaxGap(OptionalDouble.empty()));
  }

  /** Returns settings that treat left-out buses as given. */
  public Settings withMissingLoads(MissingLoads policy) {
    return new Settings(fields.withMissingLoads(policy));
  }

  /** Returns settings that give units this time to ramp from their measured outputs. */
  public Settings withInterval(Duration time) {
    if (time.isNegative() || time.isZero()) {
      throw new InputException("The interval is " + time + ". Give a time above zero.");
    }
    return new Settings(fields.withInterval(time));
  }

  /**
   * Returns settings in which the overload penalty always applies, so that no shadow price exceeds
   * it. A result may then be {@code OVERLOADED} although a secure dispatch exists.
   */
  public Settings withSoftLimits(boolean soft) {
    return new Settings(fields.withSoftLimits(soft));
  }

  /**
   * Returns settings that give {@code UNBALANCED} results prices too: these in an island that
   * cannot be balanced, and the exact ones elsewhere.
   */
  public Settings withShortagePrice(ShortagePrice price) {
    return new Settings(fields.withShortagePrice(Optional.ofNullable(price)));
  }

  /**
   * Returns settings in which each branch loses r · flow² / baseMVA, and the units cover that.
   * Every snapshot is then solved exactly.
   */
  public Settings withLosses(boolean counted) {
    return new Settings(fields.withLosses(counted));
  }

  /**
   * Returns settings in which a later interval pays this for each MWh of shortage or surplus. The
   * default is 5000 $/MWh.
   */
  public Settings withBalancePenalty(double price) {
    if (!(price > 0 && price <= LARGEST_PRICE)) {
      throw new InputException(
          "The balance penalty is " + price + ". Give a price above 0, and 1e9 at most.");
    }
    return new Settings(fields.withBalancePenalty(price));
  }

  /**
   * Returns settings in which an exact result with overloads keeps its status and its set-points,
   * and takes its prices from a second solve. In that one, each broken limit is raised to 0.01 MW
   * above its flow, and the shortages of later intervals are eased likewise.
   */
  public Settings withPricingRun(boolean wanted) {
    return new Settings(fields.withPricingRun(wanted));
  }

  /** Returns settings that give each of these hubs a price, wherever the buses have one. */
  public Settings withHubs(List<Hub> hubs) {
    Set<String> names = new HashSet<>();
    for (Hub hub : hubs) {
      if (!names.add(hub.name())) {
        throw new InputException(
            "Two hubs are called %s. Give each a name of its own."
                .formatted(Messages.quote(hub.name())));
      }
    }
    return new Settings(fields.withHubs(List.copyOf(hubs)));
  }

  /** Returns whether a result with overloads takes its prices from a pricing run. */
  public boolean pricingRun() {
    return fields.pricingRun;
  }

  /** Returns the hubs that get a price. */
  public List<Hub> hubs() {
    return fields.hubs;
  }

  /** Returns the price of a shortage or a surplus in a later interval, in $/MWh. */
  public double balancePenalty() {
    return fields.balancePenalty;
  }

  /** Returns whether the branches' losses are counted. */
  public boolean losses() {
    return fields.losses;
  }

  /** Returns the largest proven gap that is published, or nothing if the proof is off. */
  public OptionalDouble maxGap() {
    return fields.maxGap;
  }

  /** Returns how left-out buses are treated. */
  public MissingLoads missingLoads() {
    return fields.missingLoads;
  }

  /** Returns the time that units have to ramp. */
  public Duration interval() {
    return fields.interval;
  }

  /** Returns whether the overload penalty applies even where a secure dispatch exists. */
  public boolean softLimits() {
    return fields.softLimits;
  }

  /**
   * Returns the prices in an island that cannot be balanced, or nothing if such a result has no
   * prices.
   */
  public Optional<ShortagePrice> shortagePrice() {
    return fields.shortagePrice;
  }
}
