package org.deepopf.stream.internal.models;

import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/** A grid that is served with no model, so that every snapshot is solved exactly. */
public record ServedCase(String gridId, Grid grid, Security security) {}
