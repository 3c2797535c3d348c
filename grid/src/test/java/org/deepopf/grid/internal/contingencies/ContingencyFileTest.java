package org.deepopf.grid.internal.contingencies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.deepopf.engine.Contingency;
import org.deepopf.grid.Grid;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.io.ContingencyFile;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.grid.testing.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContingencyFileTest {
  private static final Grid PLAIN = Inputs.grid("plain.m");

  private static Security read(String text) {
    return ContingencyReader.read(Inputs.input("outages", text.replace('¶', '\n')), PLAIN);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "label,branches,generators¶contingency 1,3 1¶contingency 2,4,2",
        "label,branches,generators¶,-,-¶contingency 1,3 1,-¶contingency 2,4,2¶```",
        "Winter list¶¶Generators;Name;Branches;Note¶;contingency 1;1,3;tower¶2;contingency 2;4;",
        "id,kind,row¶contingency 1,branch,1¶contingency 2,Gen,2¶contingency 1,line,3¶contingency"
            + " 2,branch,4",
        "function chgtab = list¶define_constants;¶chgtab = [¶1 0 CT_TBRCH 1 BR_STATUS CT_REP 0;¶"
            + "1 0 CT_TBRCH 3 BR_STATUS CT_REL 0;¶2 0.1 2 2 8 1 0;¶2 0.1 3 4 11 1 0];"
      })
  void everyLayoutGivesTheSameList(String text) {
    assertThat(read(text))
        .isEqualTo(
            Security.of(
                List.of(
                    new Contingency("contingency 1", List.of(1, 3), List.of()),
                    new Contingency("contingency 2", List.of(4), List.of(2)))));
  }

  @Test
  void anEntryWithNoLabelIsNamedAfterWhatItTrips() {
    assertThat(read("branch,generator¶2,¶1,3").contingencies())
        .containsExactly(
            Contingency.ofBranch(2),
            new Contingency("branch 1 + generator 3", List.of(1), List.of(3)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          b,branch,2¶b,branch,7 | outages, line 4: there is no branch 7; the case has rows 1 to 6.
          b,generator,4         | outages, line 3: there is no generator 4
          b,branch,2¶b,bus,20   | line 4, column 2 ("kind"): "bus" cannot trip
          b,branch,10-20        | "10-20" is not a branch of the case
          b,branch,2¶b,branch   | it names no branch and no generator
          b,branch,2,3          | the row has 4 cells
          b,branch,1            | an earlier entry trips the same equipment
          """)
  void anEntryWithAnUnusablePartIsListedAndNotCheckedInPart(String rows, String reason) {
    Security list = read("label,kind,row¶a,branch,1¶" + rows);
    assertThat(list.contingencies()).map(Contingency::label).containsExactly("a");
    assertThat(list.leftOut()).map(LeftOut::label).containsExactly("b");
    assertThat(list.leftOut().get(0).reason()).contains(reason);
  }

  @Test
  void aChangeThatIsNoOutageIsListed() {
    Security list =
        read(
            """
            chgtab = [1 0 CT_TBRCH 1 BR_STATUS CT_REP 0
                      2 0 CT_TBRCH 2 BR_STATUS CT_REP 0
                      2 0 CT_TBRCH 3 RATE_A CT_REL 0.5
                      3 0 CT_TBRCH 0 BR_STATUS CT_REP 0
                      4 0 CT_TBRCH 4 BR_STATUS CT_REP 1];
            """);
    assertThat(list.leftOut())
        .map(LeftOut::label)
        .containsExactly("contingency 2", "contingency 3", "contingency 4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          label,branches             | it lists no contingency
          label,branches¶a,9         | none of its 1 entries can be used
          1¶2                        | no header was found
          branch,branch2¶1,2         | this column would be ignored
          c = [1 0 3 1 11 1 0];¶c(1, 4) = 2; | never runs code
          """)
  void aFileThatWouldCheckLessThanItSaysIsRefused(String text, String message) {
    assertThatThrownBy(() -> read(text)).hasMessageContaining(message);
  }

  @Test
  void everyEntryOfALargePublicTableIsAccountedFor() {
    Grid grid = CaseFile.read(SharedData.file("cases/matpower/case_ACTIVSg2000.m")).grid();
    Security list =
        ContingencyFile.read(SharedData.file("cases/matpower/contab_ACTIVSg2000.m"), grid);
    long unitsOut = grid.generators().stream().filter(unit -> !unit.inService()).count();
    assertThat(list.contingencies().stream().filter(it -> it.generators().isEmpty())).hasSize(3190);
    assertThat(list.contingencies().size() + list.leftOut().size()).isEqualTo(3190 + 544);
    assertThat(list.leftOut())
        .hasSize((int) unitsOut)
        .allMatch(it -> it.reason().contains("out of service already"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "label,branches¶a,1¶b,2¶Total,3",
        "branch,note¶1,¶2,¶TOTAL:,",
        "label,kind,row¶a,line,1¶b,line,2¶Grand Total,,3"
      })
  void aRowOfTotalsIsNoContingency(String text) {
    Security list = read(text);
    assertThat(list.contingencies())
        .map(Contingency::branches)
        .containsExactly(List.of(1), List.of(2));
    assertThat(list.leftOut()).singleElement().matches(LeftOut::harmless);
  }

  @Test
  void onlyEntriesThatWouldBeMissedStopTheReader(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("list.csv"), "label,branches\na,1\nagain,1\n");
    assertThat(ContingencyFile.read(file, PLAIN).contingencies()).hasSize(1);
    Files.writeString(file, "label,branches\na,1\nb,7\nc,x\n");
    assertThatThrownBy(() -> ContingencyFile.read(file, PLAIN))
        .hasMessageContainingAll("line 3: there is no branch 7", "2 entries are bad");
    assertThat(ContingencyFile.readSkippingBad(file, PLAIN).leftOut())
        .hasSize(2)
        .allMatch(it -> it.reason().startsWith("list.csv, line"));
  }
}
