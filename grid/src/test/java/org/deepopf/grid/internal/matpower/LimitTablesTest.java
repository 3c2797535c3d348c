package org.deepopf.grid.internal.matpower;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Cost;
import org.deepopf.grid.DcLine;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.io.ContingencyFile;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.grid.testing.RandomMarkets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tables of a case that only a market needs. */
class LimitTablesTest {

  private static final String TEXT = Inputs.text("market/everything.m");
  private static final double FAR = Double.POSITIVE_INFINITY;

  private static Grid edited(String from, String to) {
    assertThat(TEXT).contains(from);
    return MatpowerReader.read(Inputs.input("case.m", TEXT.replace(from, to))).grid();
  }

  @Test
  void everyTableIsReadAsMatpowerReadsIt() {
    CaseFile file = CaseFile.read(Inputs.file("market/everything.m"));
    Grid grid = file.grid();
    assertThat(grid.generators())
        .map(it -> it.rampMwPerMin().orElseThrow())
        .containsExactly(4.0, 5.0, 3.0);
    assertThat(grid.generators()).map(Generator::reservePrice).containsExactly(2.0, 0.0, 7.0);
    assertThat(grid.generators()).map(Generator::maxReserveMw).containsExactly(25.0, FAR, 20.0);
    assertThat(grid.reserveZones())
        .containsExactly(new ReserveZone(30, List.of(1, 3)), new ReserveZone(5, List.of(3)));
    assertThat(grid.interfaces())
        .containsExactly(
            new FlowInterface(4, List.of(1, 2), -FAR, 80),
            new FlowInterface(9, List.of(-5), -FAR, FAR));
    assertThat(grid.branches().subList(0, 2))
        .map(it -> List.of(it.minAngleDeg(), it.maxAngleDeg()))
        .containsExactly(List.of(-FAR, 2.0), List.of(-FAR, FAR));
    assertThat(grid.dcLineRows()).hasSize(2);
    assertThat(grid.dcLines())
        .containsExactly(
            DcLine.of(1, 4, 10, 8.5)
                .withRange(0, 30, 0.05)
                .withCost(new Cost.Polynomial(0, 1.5, 0)));
    assertThat(grid.unenforcedLimits())
        .containsExactlyInAnyOrderElementsOf(RandomMarkets.ALL_KINDS);
    assertThat(file.ignored()).hasSize(1);
  }

  @Test
  void aVectorMayBeARowAndHaveAnEntryForEveryUnit() {
    assertThat(edited("cost = [2; 7]", "cost = [2 99 7]"))
        .isEqualTo(Inputs.grid("market/everything.m"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 -360 2 | 1 3 2 | ANGLES | line 16: branch 1 has ANGMIN = 3",
        "4 1; 4 2 | 4 1; 4 7 | INTERFACES | line 36: mpc.if.map row 2",
        "[4 -Inf 80] | [5 0 80] | INTERFACES | interface 5, which has no branch",
        "[4 -Inf 80] | [4 90 80] | INTERFACES | line 37",
        "[4 -Inf 80] | [4 NaN 80] | INTERFACES | NaN",
        "[30; 5] | [30; -5] | RESERVES | line 39: mpc.reserves.req entry 2",
        "[30; 5] | [30] | RESERVES | line 38: mpc.reserves.zones needs",
        "[2; 7] | [2] | RESERVES | line 40: mpc.reserves.cost has 1 entries",
        "[40; 20] | 'lots' | RESERVES | holds text",
        "1 1 0 30 | 1 1 40 30 | DCLINES | DC line 2 has PMIN = 40",
        "2 0 0 2 1.5 0 | 2 0 0 3 -1 0 0 | DCLINES | not convex"
      },
      quoteCharacter = '"')
  void aFaultRefusesOnlyItsOwnKindAndNamesItsLine(
      String from, String to, CaseLimit kind, String message) {
    Grid grid = edited(from, to);
    assertThat(grid.fault(kind).orElseThrow()).contains("case.m", message);
    assertThat(grid.unenforcedLimits()).contains(kind);
    assertThat(RandomMarkets.ALL_KINDS)
        .filteredOn(it -> grid.fault(it).isPresent())
        .containsExactly(kind);
  }

  @Test
  void aListKeepsWhatItSaysOfRowsThatAreOutOfService(@TempDir Path folder) throws IOException {
    Path list =
        Files.writeString(
            folder.resolve("list.csv"), "label,branches,generators\nboth,1 6,\npeaker,,3\n");
    Security security = ContingencyFile.read(list, Inputs.grid("market/everything.m"));
    assertThat(security.contingencies())
        .containsExactly(new Contingency("both", List.of(1, 6), List.of()));
    assertThat(security.standby())
        .containsExactly(new Contingency("peaker", List.of(), List.of(3)));
  }
}
