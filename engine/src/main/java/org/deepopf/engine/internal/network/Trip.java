package org.deepopf.engine.internal.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A contingency's equipment, sorted by the part that it plays on one topology.
 *
 * <p>A branch inside the kept part is <em>opened</em>. A tripped unit is a <em>source</em> of power
 * that the kept part loses, and so is a branch that came from a lost region. Of those branches one
 * for each region, its tie, stays closed in the factors so that the network stays connected. The
 * others are opened too, which moves their flow onto the tie, where all of it is taken away.
 */
final class Trip {
  /**
   * One element of the outage.
   *
   * @param element numbered as in {@link Flows#carriedMw}
   * @param sign what it carries, times this, is power that the kept part loses
   * @param sourceBus where that power is taken away
   */
  record Term(int element, int island, int sign, int sourceBus) {}

  final List<Term> opened = new ArrayList<>();
  final List<Term> others = new ArrayList<>();
  final List<IslandLoss> losses = new ArrayList<>();
  private final Network network;
  private final Wiring wiring;

  /** Takes the positions of branches that are closed, and of units that run in the case. */
  Trip(Network network, Splits splits, int[] branches, int[] units) {
    this.network = network;
    wiring = network.wiring();
    Islands islands = network.islands();
    IntStream.concat(
            IntStream.of(branches).map(islands::ofBranch), IntStream.of(units).map(islands::ofUnit))
        .distinct()
        .forEachOrdered(
            island ->
                addIsland(
                    island,
                    splits,
                    IntStream.of(branches).filter(l -> islands.ofBranch(l) == island).toArray(),
                    IntStream.of(units).filter(g -> islands.ofUnit(g) == island).toArray()));
  }

  private void addIsland(int island, Splits splits, int[] branches, int[] units) {
    BusSet lost = splits.lost(branches);
    for (int l : branches) {
      if (!lost.contains(wiring.fromBus[l]) && !lost.contains(wiring.toBus[l])) {
        opened.add(new Term(l, island, 0, 0));
      }
    }
    int[] boundary =
        IntStream.of(branches)
            .filter(l -> lost.contains(wiring.fromBus[l]) != lost.contains(wiring.toBus[l]))
            .sorted()
            .toArray();
    IntUnaryOperator tieTo = splits.ties(boundary);
    for (int l : boundary) {
      boolean inward = lost.contains(wiring.fromBus[l]);
      int tie = tieTo.applyAsInt(inward ? wiring.fromBus[l] : wiring.toBus[l]);
      (l == tie ? others : opened).add(new Term(l, island, inward ? 1 : -1, keptEnd(tie, lost)));
    }
    int[] tripped = IntStream.of(units).filter(g -> !lost.contains(wiring.unitBus[g])).toArray();
    for (int unit : tripped) {
      others.add(new Term(wiring.branchCount() + unit, island, 1, wiring.unitBus[unit]));
    }
    if (!lost.isEmpty() || tripped.length > 0) {
      int slackBus = network.islands().reference(island);
      if (lost.contains(slackBus)) {
        slackBus = keptEnd(tieTo.applyAsInt(slackBus), lost);
      }
      losses.add(new IslandLoss(island, lost, tripped, slackBus));
    }
  }

  private int keptEnd(int branch, BusSet lost) {
    return lost.contains(wiring.fromBus[branch]) ? wiring.toBus[branch] : wiring.fromBus[branch];
  }

  boolean splits() {
    return losses.stream().anyMatch(it -> !it.cutOff().isEmpty());
  }
}
