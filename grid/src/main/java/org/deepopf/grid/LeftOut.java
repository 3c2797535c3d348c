package org.deepopf.grid;

/**
 * A contingency that was asked for and is not checked.
 *
 * @param label its name
 * @param reason why it is not checked, in words for a user
 * @param harmless whether nothing is missed, as when it repeats another or trips nothing
 */
public record LeftOut(String label, String reason, boolean harmless) {}
