package org.deepopf.engine.internal.problem;

import static org.deepopf.engine.internal.numerics.Tolerances.RESERVE_MW;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.deepopf.engine.ReserveOffer;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.ReserveZone;

/**
 * The reserves that the units offer, and the rules that tie them to outputs: a unit holds no more
 * than it offers, and output + reserve ≤ its maximum.
 */
public final class Reserves {

  private final Variables variables;
  private final double penalty;

  // By unit. One that is in no zone offers nothing.
  private final double[] price;
  private final double[] offeredMw;

  /** The zones from the smallest, and each one's units from the cheapest. */
  private final int[] zonesInOrder;

  private final int[][] unitsInOrder;

  Reserves(Grid grid, Variables variables, double penalty) {
    this(
        variables,
        penalty,
        grid.generators().stream().mapToDouble(Generator::reservePrice).toArray(),
        grid.generators().stream().mapToDouble(Generator::maxReserveMw).toArray());
  }

  private Reserves(Variables variables, double penalty, double[] price, double[] mostMw) {
    this.variables = variables;
    this.price = price;
    this.penalty = penalty;
    List<ReserveZone> zones = variables.zones();
    offeredMw = new double[price.length];
    unitsInOrder = new int[zones.size()][];
    for (int z = 0; z < zones.size(); z++) {
      unitsInOrder[z] =
          zones.get(z).generators().stream()
              .sorted(Comparator.comparingDouble(row -> price[row - 1]))
              .mapToInt(row -> row - 1)
              .toArray();
      for (int unit : unitsInOrder[z]) {
        offeredMw[unit] = mostMw[unit];
      }
    }
    zonesInOrder =
        IntStream.range(0, zones.size())
            .boxed()
            .sorted(Comparator.comparingInt(z -> unitsInOrder[z].length))
            .mapToInt(z -> z)
            .toArray();
  }

  /** Returns these reserves, with a snapshot's valid offers in place of the case's. */
  public Reserves with(List<ReserveOffer> offers) {
    if (offers.isEmpty()) {
      return this;
    }
    double[] prices = price.clone();
    double[] mostMw = offeredMw.clone();
    for (ReserveOffer offer : offers) {
      prices[offer.generator() - 1] = offer.price();
      mostMw[offer.generator() - 1] = offer.maxMw();
    }
    return new Reserves(variables, penalty, prices, mostMw);
  }

  public double price(int unit) {
    return price[unit];
  }

  /** Returns the most that a unit offers, which may be infinite. */
  public double offeredMw(int unit) {
    return offeredMw[unit];
  }

  public double penalty() {
    return penalty;
  }

  /** Returns the most that a unit can hold at an output. */
  double roomMw(int unit, Terms terms, double outputMw) {
    return Vectors.clamp(terms.ranges().maxMw()[unit] - outputMw, 0, offeredMw[unit]);
  }

  /**
   * Writes the greatest value of each variable of reserve. Those of the zones are never reached.
   */
  void bound(Terms terms, double[] maxMw) {
    for (int z = 0; z < unitsInOrder.length; z++) {
      maxMw[variables.shortfalls.at(z)] = terms.requiredMw()[z] + 1;
      maxMw[variables.spares.at(z)] = 1;
      for (int unit : unitsInOrder[z]) {
        maxMw[variables.reserves.at(unit)] = roomMw(unit, terms, terms.lowMw()[unit]);
        maxMw[variables.spares.at(z)] += maxMw[variables.reserves.at(unit)];
      }
    }
  }

  /**
   * Gives each zone the cheapest reserve that the outputs leave room for. It lacks some only if it
   * must.
   */
  void hold(Terms terms, double[] valuesMw) {
    Arrays.fill(valuesMw, variables.injections(), valuesMw.length, 0);
    for (int z : zonesInOrder) {
      double shortMw = shortMw(z, terms, valuesMw);
      for (int unit : unitsInOrder[z]) {
        double moreMw =
            Vectors.clamp(
                shortMw,
                0,
                roomMw(unit, terms, valuesMw[unit]) - valuesMw[variables.reserves.at(unit)]);
        valuesMw[variables.reserves.at(unit)] += moreMw;
        shortMw -= moreMw;
      }
    }
    settle(terms, valuesMw);
  }

  /**
   * Cuts each reserve to the room that its output leaves, and writes what each zone lacks or has to
   * spare.
   */
  void settle(Terms terms, double[] valuesMw) {
    for (int z = 0; z < unitsInOrder.length; z++) {
      for (int unit : unitsInOrder[z]) {
        int v = variables.reserves.at(unit);
        valuesMw[v] = Vectors.clamp(valuesMw[v], 0, roomMw(unit, terms, valuesMw[unit]));
      }
      double shortMw = shortMw(z, terms, valuesMw);
      valuesMw[variables.shortfalls.at(z)] = Math.max(0, shortMw);
      valuesMw[variables.spares.at(z)] = Math.max(0, -shortMw);
    }
  }

  private double shortMw(int zone, Terms terms, double[] valuesMw) {
    double shortMw = terms.requiredMw()[zone];
    for (int unit : unitsInOrder[zone]) {
      shortMw -= valuesMw[variables.reserves.at(unit)];
    }
    return shortMw;
  }

  /** Returns what a zone lacks in a settled dispatch, rounding aside. */
  public double lackMw(int zone, double[] valuesMw) {
    double mw = valuesMw[variables.shortfalls.at(zone)];
    return mw > RESERVE_MW ? mw : 0;
  }

  /** Returns what the units' reserves cost, in $/h. */
  double cost(double[] valuesMw) {
    double sum = 0;
    for (int unit = 0; unit < price.length && unitsInOrder.length > 0; unit++) {
      sum += price[unit] * valuesMw[variables.reserves.at(unit)];
    }
    return sum;
  }

  /** Returns the penalty for what the zones lack, in $/h. */
  public double lackCost(double[] valuesMw) {
    double sumMw = 0;
    for (int z = 0; z < unitsInOrder.length; z++) {
      sumMw += lackMw(z, valuesMw);
    }
    return penalty * sumMw;
  }
}
