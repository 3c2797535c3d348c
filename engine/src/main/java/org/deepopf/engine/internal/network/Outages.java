package org.deepopf.engine.internal.network;

import java.util.ArrayList;
import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;
import org.jspecify.annotations.Nullable;

/**
 * The contingencies that one topology is checked against, numbered from 0, and those left out. Each
 * element that a contingency trips is one term, and terms are numbered through all of them.
 */
public final class Outages {
  /** The number that stands for the intact grid. */
  public static final int INTACT = -1;

  final int[] firstTerm;
  final int[] element;

  /** By term: what it carries, times this, is power that its island loses. */
  final int[] sign;

  /** By term: the loss in its island, or −1 if its outage has none there. */
  final int[] lossOfTerm;

  /** Losses, like terms, are numbered through all outages. */
  final int[] firstLoss;

  final IslandLoss[] losses;
  final BusOrder order;
  final List<Unchecked> unchecked = new ArrayList<>();
  private final Network network;
  private final List<Outage> kept = new ArrayList<>();
  private final List<LeftOut> leftOut;
  private final int[] numberOfAsked;

  /** An outage that could happen and is not checked, with the buses that it would cut off. */
  record Unchecked(String label, BusSet cutOff) {}

  Outages(Network network, Security security) {
    this.network = network;
    Splits splits = new Splits(network);
    order = splits.order;
    leftOut = new ArrayList<>(security.leftOut());
    boolean[] running = network.wiring().runningUnits();
    numberOfAsked = new int[security.contingencies().size()];
    for (int i = 0; i < numberOfAsked.length; i++) {
      Contingency asked = security.contingencies().get(i);
      Trip trip = trip(asked, splits, running);
      boolean checked = trip != null && (security.checksSplits() || !trip.splits());
      numberOfAsked[i] = checked ? kept.size() : INTACT;
      if (trip != null && checked) {
        keep(asked, trip);
      } else {
        leaveOut(asked, trip, "it would split an island");
      }
    }
    security
        .skipped()
        .forEach(it -> leaveOut(it, trip(it, splits, running), "it is skipped on request"));

    element = kept.stream().flatMap(it -> it.terms.stream()).mapToInt(Trip.Term::element).toArray();
    sign = kept.stream().flatMap(it -> it.terms.stream()).mapToInt(Trip.Term::sign).toArray();
    losses = kept.stream().flatMap(it -> it.losses.stream()).toArray(IslandLoss[]::new);
    firstTerm = new int[kept.size() + 1];
    firstLoss = new int[kept.size() + 1];
    lossOfTerm = new int[element.length];
    for (int c = 0; c < kept.size(); c++) {
      List<Trip.Term> terms = kept.get(c).terms;
      firstTerm[c + 1] = firstTerm[c] + terms.size();
      firstLoss[c + 1] = firstLoss[c] + kept.get(c).losses.size();
      for (int t = 0; t < terms.size(); t++) {
        lossOfTerm[firstTerm[c] + t] = lossIn(c, terms.get(t).island());
      }
    }
  }

  /** Returns what a contingency trips, or null if all of that is out of service. */
  private @Nullable Trip trip(Contingency asked, Splits splits, boolean[] running) {
    int[] branches = inService(asked, "branch", asked.branches(), network.closed());
    int[] units = inService(asked, "generator", asked.generators(), running);
    return branches.length + units.length == 0 ? null : new Trip(network, splits, branches, units);
  }

  private void keep(Contingency asked, Trip trip) {
    Outage outage = Outage.of(network, asked, trip);
    if (outage == null) {
      throw new InputException(
          "After contingency \""
              + asked.label()
              + "\" the power flow has no reliable solution: reactances cancel, or are too far"
              + " apart in size. Correct them, or leave that contingency out.");
    }
    kept.add(outage);
  }

  private void leaveOut(Contingency asked, @Nullable Trip trip, String reason) {
    if (trip == null) {
      leftOut.add(outOfService(asked));
    } else {
      leftOut.add(new LeftOut(asked.label(), reason, false));
      List<BusSet> cutOff = trip.losses.stream().map(IslandLoss::cutOff).toList();
      unchecked.add(new Unchecked(asked.label(), BusSet.union(order, cutOff)));
    }
  }

  static LeftOut outOfService(Contingency asked) {
    return new LeftOut(asked.label(), "it is out of service already", true);
  }

  /** Returns the positions of those of a contingency's rows that are in service. */
  public static int[] inService(
      Contingency asked, String kind, List<Integer> rows, boolean[] inService) {
    for (int row : rows) {
      if (row < 1 || row > inService.length) {
        throw new InputException(
            "Contingency \"%s\" trips %s %d, but the case has rows 1 to %d. Correct the list."
                .formatted(asked.label(), kind, row, inService.length));
      }
    }
    return rows.stream().mapToInt(row -> row - 1).distinct().filter(i -> inService[i]).toArray();
  }

  public int count() {
    return kept.size();
  }

  public Contingency contingency(int outage) {
    return outage == INTACT ? Contingency.INTACT : kept.get(outage).contingency;
  }

  /** Returns the number of the contingency at a place in the list, or INTACT if it is left out. */
  public int numberOfAsked(int place) {
    return place < 0 ? INTACT : numberOfAsked[place];
  }

  List<LeftOut> leftOut() {
    return leftOut;
  }

  /** Returns whether an outage trips a unit or cuts buses off, so that the pick-up bears on it. */
  public boolean hasLoss(int outage) {
    return outage != INTACT && firstLoss[outage] < firstLoss[outage + 1];
  }

  /** Returns the number of an outage's loss in an island, or −1. */
  int lossIn(int outage, int island) {
    for (int k = firstLoss[outage]; k < firstLoss[outage + 1]; k++) {
      if (losses[k].island() == island) {
        return k;
      }
    }
    return -1;
  }

  /** Returns whether a loss leaves a branch of its island without power at either end. */
  boolean darkens(int loss, int branch) {
    BusSet cutOff = losses[loss].cutOff();
    Wiring wiring = network.wiring();
    return cutOff.contains(wiring.fromBus[branch]) || cutOff.contains(wiring.toBus[branch]);
  }

  /** Returns one branch's LODF for every term. */
  double[] lodf(BranchSensitivity branch) {
    double[] lodf = new double[element.length];
    for (int c = 0; c < kept.size(); c++) {
      kept.get(c).writeLodf(branch, lodf, firstTerm[c]);
    }
    return lodf;
  }
}
