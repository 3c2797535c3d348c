package org.deepopf.engine.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GapTest {
  @Test
  void theGapIsRelativeToTheSmallerSizeAndNeverToLessThanADollar() {
    assertThat(Gap.between(101, 100)).isEqualTo(0.01);
    assertThat(Gap.between(-100, -101)).isEqualTo(0.01);
    assertThat(Gap.between(0.25, -0.25)).isEqualTo(0.5);
    assertThat(Gap.between(50, -50)).isEqualTo(100);
    assertThat(Gap.between(99.999, 100)).isZero();
    assertThat(Gap.between(1, Double.NaN)).isInfinite();
  }
}
