package org.deepopf.export.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Range;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.junit.jupiter.api.Test;

class SizeBoundTest {
  /** G1 ─ 1 (30 MW) ─── 2 (40 MW) ─ G2, where G1 takes three quarters of any change. */
  @Test
  void slopeAndDiameterAreThoseOfTheMeritOrder() {
    var grid =
        Grid.of(
            100,
            List.of(Bus.of(1, 30).withReference(true), Bus.of(2, 40)),
            List.of(
                Generator.of(1, 0, 200, new Cost.Polynomial(0.01, 10, 0)),
                Generator.of(2, 0, 200, new Cost.Polynomial(0.03, 10, 0))),
            List.of(Branch.of(1, 2, 0.1, 500)));
    var sampler = LoadSampler.around(grid, new Range(0.5, 1.5), Range.NONE);
    SizeBound bound = SizeBound.estimate(grid, Security.singleOutages(grid), sampler, 0.1);
    assertThat(bound.lipschitz()).isCloseTo(0.75 * Math.sqrt(2), within(1e-4));
    assertThat(bound.diameterMw()).isCloseTo(50, within(1e-9));
    assertThat(bound.describe()).contains("only necessary");
  }

  @Test
  void widthsAreTheLeastThatMeetTheCondition() {
    var needs1000 = new SizeBound(2, 500, 0.25);
    assertThat(List.of(1, 2, 3, 4).stream().map(needs1000::leastWidth))
        .containsExactly(500L, 16L, 5L, 3L);
    assertThat(new SizeBound(0, 0, 1).leastWidth(1)).isOne();
  }
}
