package org.deepopf.grid;

/**
 * A contingency that was asked for and is not checked.
 *
 * @param label its name
 * @param reason why it is not checked, in words for a user
 */
public record LeftOut(String label, String reason) {}
