package org.deepopf.engine.internal.grid;

/** A node. Its shunt draws {@code shuntMw} on top of whatever load a snapshot gives it. */
public record Bus(
    int number, boolean inService, boolean reference, double loadMw, double shuntMw) {}
