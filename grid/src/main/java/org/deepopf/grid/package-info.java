/**
 * A {@link org.deepopf.grid.Grid} and its {@link org.deepopf.grid.Security}, as immutable data.
 * Each type is made by {@code of} and changed by {@code with} methods, so that it can gain fields.
 */
@NullMarked
package org.deepopf.grid;

import org.jspecify.annotations.NullMarked;
