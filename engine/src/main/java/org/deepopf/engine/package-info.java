/**
 * The engine as a library: open a {@link org.deepopf.engine.Dispatcher}, and hand it snapshots. The
 * grid that it dispatches is a {@link org.deepopf.grid.Grid}.
 *
 * <p>Generators and branches are named by their row in the case file, from 1, and buses by their
 * number. Packages named {@code internal} are not part of the API.
 */
@NullMarked
package org.deepopf.engine;

import org.jspecify.annotations.NullMarked;
