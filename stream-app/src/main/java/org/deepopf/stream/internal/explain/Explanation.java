package org.deepopf.stream.internal.explain;

import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * Why a bus has its price, or a unit its set-point.
 *
 * @param json its figures in full precision, with the words under "text"
 */
public record Explanation(ObjectNode json, Account words) {}
