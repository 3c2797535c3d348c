package org.deepopf.grid.internal.contingencies;

import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.grid.LeftOut;

/** The contingencies of a file, and its entries that cannot be used. */
public record ContingencyList(List<Contingency> contingencies, List<LeftOut> unusable) {}
