package org.deepopf.engine.internal.grid;

/** A unit with a finite range, which may lie below zero. */
public record Generator(int bus, boolean inService, double minMw, double maxMw, Cost cost) {}
