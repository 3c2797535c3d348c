package org.deepopf.engine.internal.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.grid.LeftOut;

/**
 * The contingencies that one topology is checked against, numbered from 0, and those left out. Each
 * element that a contingency trips is one term, and terms are numbered through all of them.
 */
public final class Outages {
  /** The number that stands for the intact grid. */
  public static final int INTACT = -1;

  final int[] firstTerm;
  final int[] element;
  private final List<Outage> kept = new ArrayList<>();
  private final List<LeftOut> leftOut = new ArrayList<>();
  private final int[] numberOfAsked;

  Outages(Network network, List<Contingency> asked) {
    boolean[] bridge = Bridges.of(network.wiring(), network.closed());
    numberOfAsked = new int[asked.size()];
    for (int i = 0; i < asked.size(); i++) {
      int before = kept.size();
      consider(network, asked.get(i), bridge);
      numberOfAsked[i] = kept.size() > before ? before : INTACT;
    }
    List<int[]> elements = kept.stream().map(Outage::elements).toList();
    element = elements.stream().flatMapToInt(Arrays::stream).toArray();
    firstTerm = new int[kept.size() + 1];
    for (int c = 0; c < kept.size(); c++) {
      firstTerm[c + 1] = firstTerm[c] + elements.get(c).length;
    }
  }

  private void consider(Network network, Contingency asked, boolean[] bridge) {
    int[] branches = inService(asked, "branch", asked.branches(), network.closed());
    int[] units = inService(asked, "generator", asked.generators(), network.running());
    if (branches.length + units.length == 0) {
      leftOut.add(new LeftOut(asked.label(), "it is out of service already"));
    } else if (Arrays.stream(branches).anyMatch(l -> bridge[l]) || cut(network, branches)) {
      leftOut.add(new LeftOut(asked.label(), "it would split an island"));
    } else if (Arrays.stream(units).anyMatch(u -> Outage.survivingMw(network, units, u) <= 0)) {
      leftOut.add(
          new LeftOut(asked.label(), "no other unit in its island could pick up its output"));
    } else {
      Outage outage = Outage.of(network, asked, branches, units);
      if (outage == null) {
        throw new InputException(
            "After contingency \""
                + asked.label()
                + "\" the power flow has no reliable solution: reactances cancel, or are too far"
                + " apart in size. Correct them, or leave that contingency out.");
      }
      kept.add(outage);
    }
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

  private static boolean cut(Network network, int[] branches) {
    if (branches.length < 2) {
      return false;
    }
    boolean[] closed = network.closed().clone();
    Arrays.stream(branches).forEach(l -> closed[l] = false);
    Wiring wiring = network.wiring();
    DisjointSets sets = Islands.connect(wiring, closed);
    return Arrays.stream(branches)
        .anyMatch(l -> sets.find(wiring.fromBus[l]) != sets.find(wiring.toBus[l]));
  }

  public int count() {
    return kept.size();
  }

  public Contingency contingency(int outage) {
    return outage == INTACT ? Contingency.INTACT : kept.get(outage).contingency();
  }

  /** Returns the number of the contingency at a place in the list, or INTACT if it is left out. */
  public int numberOfAsked(int place) {
    return place < 0 ? INTACT : numberOfAsked[place];
  }

  public List<LeftOut> leftOut() {
    return List.copyOf(leftOut);
  }

  /** Returns the outputs after an outage, with its lost units picked up. */
  public double[] generationAfter(int outage, double[] generationMw) {
    return outage == INTACT ? generationMw.clone() : kept.get(outage).generationAfter(generationMw);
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
