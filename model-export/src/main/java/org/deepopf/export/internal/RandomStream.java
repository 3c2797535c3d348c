package org.deepopf.export.internal;

import java.util.SplittableRandom;

/** The independent streams of one seed. Their numbers decide the bundle that the seed gives. */
enum RandomStream {
  SAMPLES(0),
  NETWORK_OF_OUTPUTS(1),
  TEST(2),
  EDGE_TEST(3),
  SNAPSHOTS(4),
  HELD_OUT(5),
  NETWORK_OF_PRICES(6);

  private final int number;

  RandomStream(int number) {
    this.number = number;
  }

  SplittableRandom of(long seed) {
    var root = new SplittableRandom(seed);
    for (int i = 0; i < number; i++) {
      root.split();
    }
    return root.split();
  }
}
