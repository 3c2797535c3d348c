package org.deepopf.lab.internal.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.matpower.MatpowerReader;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatpowerTextTest {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plain.m",
        "shifter.m",
        "shunt.m",
        "out_of_service.m",
        "unlimited.m",
        "pump.m",
        "bus_tie.m"
      })
  void aGridReadsBackAsItself(String name) {
    Grid grid = Inputs.grid(name);
    String text = MatpowerText.of("copy", "% A copy.", grid);
    assertThat(MatpowerReader.read(Inputs.input("copy.m", text)).grid()).isEqualTo(grid);
  }

  @Test
  void whatCannotBeWrittenIsRefused() {
    assertThatThrownBy(() -> MatpowerText.of("copy", "%", Inputs.grid("piecewise.m")))
        .hasMessageContaining("piecewise-linear");
  }
}
