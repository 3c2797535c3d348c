package org.deepopf.lab.internal.cases;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class Pcg64Test {

  @Test
  void itDrawsWhatNumPyDraws() {
    var random = new Pcg64();
    assertThat(new double[] {random.nextDouble(), random.nextDouble(), random.nextDouble()})
        .containsExactly(0.6369616873214543, 0.2697867137638703, 0.04097352393619469);
  }
}
