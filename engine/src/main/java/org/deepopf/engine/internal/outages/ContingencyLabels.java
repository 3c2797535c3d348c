package org.deepopf.engine.internal.outages;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.rules.SnapshotRules;

/** Finds a grid's contingencies by their labels, on any of its topologies. */
public final class ContingencyLabels {
  /** By label: its places in the list of contingencies. One that is never checked has none. */
  private final Map<String, List<Integer>> places = new LinkedHashMap<>();

  public ContingencyLabels(Security security) {
    List<Contingency> asked =
        Stream.concat(security.contingencies().stream(), security.standby().stream()).toList();
    for (int place = 0; place < asked.size(); place++) {
      places.computeIfAbsent(asked.get(place).label(), unused -> new ArrayList<>(1)).add(place);
    }
    SnapshotRules.contingencyLabels(security).forEach(it -> places.putIfAbsent(it, List.of()));
  }

  /**
   * Returns the outages of a topology that a snapshot switches off, and refuses a label that is not
   * the grid's.
   */
  public BitSet outagesOff(List<String> labels, Outages outages) {
    BitSet off = new BitSet();
    for (String label : labels) {
      List<Integer> named = places.get(label);
      if (named == null) {
        throw unknown(label);
      }
      for (int place : named) {
        if (outages.numberOfAsked(place) != Outages.INTACT) {
          off.set(outages.numberOfAsked(place));
        }
      }
    }
    return off;
  }

  private InputException unknown(String label) {
    String remedy =
        places.keySet().stream()
            .findFirst()
            .map(it -> "Give a label as audits have it, such as %s.".formatted(Messages.quote(it)))
            .orElse("None is checked, so leave that field out.");
    return new InputException(
        "contingenciesOff names %s, which is not one of the grid's contingencies. %s"
            .formatted(Messages.quote(label), remedy));
  }
}
