package org.deepopf.engine.internal.contingencies;

import java.util.List;
import org.deepopf.engine.Contingency;

/** The contingencies of a file, and its entries that cannot be used. */
public record ContingencyList(List<Contingency> contingencies, List<Unusable> unusable) {
  /** An entry that is not checked. The reason names its place in the file. */
  public record Unusable(String label, String reason) {}
}
