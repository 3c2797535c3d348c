package org.deepopf.engine.internal.grid;

/** A DC line in service, held at a fixed transfer. */
public record Transfer(int fromBus, int toBus, double sentMw, double receivedMw) {}
