package org.deepopf.engine;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.rules.SnapshotRules;

/**
 * A set of buses that is traded at one price, which is the weighted mean of theirs.
 *
 * @param name what results call it
 * @param weights by the bus's number. They need not add up to 1.
 */
public record Hub(String name, Map<Integer, Double> weights) {
  /** Copies the weights, and refuses any that give no mean. */
  public Hub {
    weights = Collections.unmodifiableSortedMap(new TreeMap<>(weights));
    if (!SnapshotRules.isName(name)) {
      throw new InputException(
          "A hub is called %s. Give it a name of 1 to 200 characters, on one line."
              .formatted(Messages.quote(name)));
    }
    double sum = weights.values().stream().mapToDouble(it -> it >= 0 ? it : Double.NaN).sum();
    if (!(sum > 0 && Double.isFinite(sum))) {
      throw new InputException(
          "The weights of hub %s give no mean. Give finite ones of 0 or more, and at least one above 0."
              .formatted(Messages.quote(name)));
    }
  }
}
