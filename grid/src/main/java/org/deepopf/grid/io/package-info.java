/** The files that grids and contingencies come in. */
@NullMarked
package org.deepopf.grid.io;

import org.jspecify.annotations.NullMarked;
