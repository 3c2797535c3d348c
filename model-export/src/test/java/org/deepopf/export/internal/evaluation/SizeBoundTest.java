package org.deepopf.export.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.deepopf.engine.internal.grid.Branch;
import org.deepopf.engine.internal.grid.Bus;
import org.deepopf.engine.internal.grid.Cost;
import org.deepopf.engine.internal.grid.Generator;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.grid.Security;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Range;
import org.junit.jupiter.api.Test;

class SizeBoundTest {
  /** G1 ─ 1 (30 MW) ─── 2 (40 MW) ─ G2, where G1 takes three quarters of any change. */
  @Test
  void slopeAndDiameterAreThoseOfTheMeritOrder() {
    var grid =
        new Grid(
            100,
            List.of(new Bus(1, true, true, 30, 0), new Bus(2, true, false, 40, 0)),
            List.of(
                new Generator(1, true, 0, 200, new Cost.Polynomial(0.01, 10, 0)),
                new Generator(2, true, 0, 200, new Cost.Polynomial(0.03, 10, 0))),
            List.of(new Branch(1, 2, true, 0.1, 0, 500, 500, 500)),
            List.of());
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
