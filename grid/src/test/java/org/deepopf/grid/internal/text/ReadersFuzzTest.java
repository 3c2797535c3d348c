package org.deepopf.grid.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.contingencies.ContingencyReader;
import org.deepopf.grid.internal.matpower.MatpowerReader;
import org.deepopf.grid.testing.Fuzzer;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged files give a result or a one-line error that names the file, and nothing else. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReadersFuzzTest {
  @Test
  void cases() {
    String sample =
        Inputs.text("piecewise.m")
            + "mpc.bus_name = {'a'; 'b'};\n"
            + "[PQ, PV] = idx_bus;\n"
            + "k = mpc.bus(1, 10) / sqrt(3)^2;\n"
            + "mpc.bus(:, [PD QD]) = mpc.bus(:, 3:4) * k;\n";
    Fuzzer.fuzz(
        sample,
        input -> {
          Grid grid = MatpowerReader.read(input).grid();
          assertThat(grid.branches())
              .allMatch(it -> Double.isFinite(it.reactancePu()) && it.ratingMw() > 0);
          assertThat(grid.generators())
              .allMatch(
                  it -> it.minMw() <= it.maxMw() && Double.isFinite(it.cost().at(it.maxMw())));
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "label,branches,generators\na,1 2,\nb,3,2\n",
        "CONTINGENCY 'a'\n"
            + "OPEN BRANCH FROM BUS 10 TO BUS 20 CIRCUIT 1\n"
            + "END\n"
            + "CONTINGENCY b\n"
            + "REMOVE UNIT 1 FROM BUS 30 / x\n"
            + "DISCONNECT BUS 55\n"
            + "END\n"
            + "END\n",
        "label;kind;row\na;branch;1\na;generator;2\n",
        "chgtab = [\n1 0 CT_TBRCH 1 BR_STATUS CT_REP 0;\n2 0 2 2 8 1 0;\n];\n"
      })
  void contingencyFiles(String sample) {
    Grid grid = Inputs.grid("plain.m");
    Fuzzer.fuzz(
        sample,
        input ->
            assertThat(ContingencyReader.read(input, grid).contingencies())
                .allMatch(it -> it.branches().stream().allMatch(row -> row >= 1 && row <= 6))
                .allMatch(it -> it.generators().stream().allMatch(row -> row >= 1 && row <= 3)));
  }
}
