package org.deepopf.engine.internal.solve;

import java.util.Arrays;
import org.deepopf.engine.internal.network.Vectors;

/** A primal and a dual value for each index of a {@link Basis}, and each island's price. */
final class Iterate {
  double[] primal = new double[0];
  double[] dual = new double[0];
  double[] energyPrices = new double[0];
  private int size;

  /** Sets the size. New entries are 0. */
  void resize(int indices, int islands) {
    if (primal.length < indices) {
      primal = Arrays.copyOf(primal, 2 * indices);
      dual = Arrays.copyOf(dual, 2 * indices);
    }
    if (indices > size) {
      Arrays.fill(primal, size, indices, 0);
      Arrays.fill(dual, size, indices, 0);
    }
    size = indices;
    if (energyPrices.length != islands) {
      energyPrices = new double[islands];
    }
  }

  void clear(int indices, int islands) {
    size = 0;
    resize(indices, islands);
    Arrays.fill(energyPrices, 0);
  }

  void copyFrom(Iterate other) {
    resize(other.size, other.energyPrices.length);
    System.arraycopy(other.primal, 0, primal, 0, size);
    System.arraycopy(other.dual, 0, dual, 0, size);
    System.arraycopy(other.energyPrices, 0, energyPrices, 0, energyPrices.length);
  }

  void add(double times, Iterate direction) {
    Vectors.addScaled(primal, times, direction.primal, size);
    Vectors.addScaled(dual, times, direction.dual, size);
    Vectors.addScaled(energyPrices, times, direction.energyPrices, energyPrices.length);
  }

  /** Goes a share of the way to another iterate. */
  void approach(double share, Iterate goal) {
    Vectors.addScaled(primal, share, goal.primal, -share, primal, size);
    Vectors.addScaled(dual, share, goal.dual, -share, dual, size);
  }
}
