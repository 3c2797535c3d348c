package org.deepopf.engine.internal.rows;

import org.deepopf.engine.LimitFlow;

/**
 * A row that a dispatch breaks or comes near. Its entries are worked out only if it is asked for.
 */
public interface Finding {
  RowKey key();

  /** Returns the row's {@link Row#penalty penalty}. */
  double penalty();

  /** Returns whether the row {@link Row#isSoft is always soft}. */
  default boolean isSoft() {
    return false;
  }

  double excessMw();

  /** Returns a measure of the loading that passes 1 where the row breaks. */
  double fraction();

  /** Returns false for a row that the solvers leave out, since its island cannot be balanced. */
  boolean enforced();

  Row row();

  /** Returns it as a result names it, with no shadow price. */
  LimitFlow describe();
}
