package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.grid.testing.RawTexts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables of reserve zones and of interfaces, against the same data in MATPOWER's tables. */
class LimitFilesTest {
  private static final Path THREE_BUS = Run.root().resolve("examples/three-bus/three-bus.m");
  private static final String ZONES = "zone,requirementMw,generator,price,maxMw\n";
  private static final String INTERFACES = "interface,minMw,maxMw,branch,direction\n";

  /** The grid of {@link RawTexts}, with unit 1 at 20 $/MWh and unit 2 at 50. */
  private static final String TWIN =
      """
      mpc.baseMVA = 100;
      mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 2 0 0 0 0 1 1 0 230 1 1.1 0.9;
                 3 1 120 0 0 0 1 1 0 230 1 1.1 0.9; 4 1 60 0 2 0 2 1 0 115 1 1.1 0.9];
      mpc.gen = [1 0 0 0 0 1 100 1 300 10; 2 0 0 0 0 1 100 1 300 10];
      mpc.branch = [1 2 0.01 0.1 0 150 160 170 0 0 1; 2 1 0.01 0.1 0 150 160 170 0 0 1;
                    1 3 0.01 0.2 0 150 160 170 0 0 1; 3 4 0.01 0.1 0 150 160 170 0 0 1;
                    2 4 0 0.2 0 150 160 170 1.05 3 1];
      mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 50 0];
      """;

  private static final String TABLES =
      """
      mpc.reserves.zones = [1 1; 0 1];
      mpc.reserves.req = [60; 15];
      mpc.reserves.cost = [2; 7.5];
      mpc.reserves.qty = [40; Inf];
      mpc.if.map = [4 1; 4 -2; 4 3];
      mpc.if.lims = [4 -Inf 130];
      """;

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path zones() throws IOException {
    return write("zones.csv", ZONES + "2,15,2,7.5,\n1,60,2,,\n1,,1,2,40\n");
  }

  private Path interfaces() throws IOException {
    return write("interfaces.csv", INTERFACES + "4,,130,1,1\n4,,,2,-1\n4,,130,3,\n");
  }

  private static JsonNode dispatch(Object... options) {
    Run run =
        Run.of(
            Stream.concat(
                    Stream.of("dispatch", "--contingencies=none", "--case"), Stream.of(options))
                .toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    return run.json().get(0).get("dispatch");
  }

  private static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }

  private JsonNode ofMatpowersTables(String grid) throws IOException {
    return dispatch(write("grid.m", grid + TABLES), "--enforce=reserves,interfaces");
  }

  /** Unit 1 may export 130 of the 182 MW, and holds the 40 MW of reserve that it may. */
  @Test
  void theFilesGiveTheVersionAndTheDispatchOfMatpowersTablesWithoutBeingEnforcedByName()
      throws IOException {
    JsonNode expected = ofMatpowersTables(TWIN);
    JsonNode found =
        dispatch(write("grid.m", TWIN), "--reserve-zones", zones(), "--interfaces", interfaces());
    assertThat(found).isEqualTo(expected);
    assertThat(found.get("cost").asDouble())
        .isCloseTo(130 * 20 + 52 * 50 + 40 * 2 + 20 * 7.5, within(1e-6));
  }

  @Test
  void aHeadingMayGiveItsUnitApart() throws IOException {
    Path zones = write("zones.csv", Files.readString(zones()).replace("Mw", " (MW)"));
    Path interfaces =
        write(
            "interfaces.csv",
            Files.readString(interfaces()).replace("Mw", " kW").replace("130", "130000"));
    JsonNode expected = ofMatpowersTables(TWIN);
    assertThat(
            dispatch(write("grid.m", TWIN), "--reserve-zones", zones, "--interfaces", interfaces))
        .isEqualTo(expected);
  }

  @Test
  void aUnitHoldsNoMoreThanItsRamp10() throws IOException {
    String ramped = TWIN.replace("300 10", "300 10 0 0 0 0 0 0 1 35 0 0 0");
    JsonNode expected = ofMatpowersTables(ramped);
    assertThat(
            dispatch(
                write("grid.m", ramped), "--reserve-zones", zones(), "--interfaces", interfaces()))
        .isEqualTo(expected);
    assertThat(numbers(expected.get("reserveMw")))
        .containsExactly(new double[] {35, 25}, within(1e-6));
  }

  /** The case has circuit B from bus 2 to bus 1. */
  @ParameterizedTest
  @CsvSource({"1-2-B,", "2-1-B,reverse", "-2-1-B,", "1_2_b,+1", "-2,"})
  void aRawCaseGetsTheSameByNames(String circuitB, String direction) throws IOException {
    JsonNode found =
        dispatch(
            write("grid.raw", RawTexts.of(33)),
            "--costs",
            write("costs.csv", "bus,id,c1\n1,G1,20\n2,G2,50\n"),
            "--reserve-zones",
            write(
                "zones.csv",
                "Zone;Req (MW);Unit;Cost;Qty (kW)\n"
                    + "1;60;1_G1;2;40000\n"
                    + "1;60;O'Hare G2;7,5;\n"
                    + "2;15;2_G2;7,5;\n"),
            "--interfaces",
            write(
                "interfaces.csv",
                "interface,name,upper limit,branch,direction\n4,North,130,,\n4,,,1-2-A,\n4,,,%s,%s\n4,,,1-3-1,\n"
                    .formatted(circuitB, Objects.toString(direction, ""))));
    JsonNode expected = ofMatpowersTables(TWIN);
    for (String field : List.of("generationMw", "flowsMw", "lmp", "reserveMw", "reservePrices")) {
      assertThat(numbers(found.get(field)))
          .as(field)
          .isNotEmpty()
          .containsExactly(numbers(expected.get(field)), within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource({"[1; 2; 3]", "[9; 9]"})
  void aFileReplacesTheCasesOwnTablesEvenIfTheyAreFaultyAndSaysSo(String prices)
      throws IOException {
    Path zones = write("zones.csv", ZONES + "1,30,2,4,\n");
    Path interfaces = write("interfaces.csv", INTERFACES + "9,-5,,3,\n");
    JsonNode expected =
        dispatch(write("grid.m", TWIN), "--reserve-zones", zones, "--interfaces", interfaces);
    Path own = write("grid.m", TWIN + TABLES.replace("[2; 7.5]", prices));
    assertThat(
            dispatch(
                own, "--reserve-zones", zones, "--interfaces", interfaces, "--enforce=reserves"))
        .isEqualTo(expected);
    assertThat(Run.of("inspect", own, "--reserve-zones", zones).out())
        .contains(
            "the case's own reserves, which " + zones + " replaces",
            "the case's limits on interfaces");
    assertThat(Run.of("dispatch", "--case", own, "--interfaces", interfaces).err())
        .contains("Ignored: the case's own interfaces", "may break them: the case's reserves");
  }

  @Test
  void aBundleKeepsThem() throws IOException {
    Path bundle = folder.resolve("bundle");
    Run train =
        Run.of(
            "train",
            write("grid.m", TWIN),
            "--contingencies=none",
            "--reserve-zones",
            zones(),
            "--interfaces",
            interfaces(),
            "--out",
            bundle,
            "--samples=100",
            "--epochs=2",
            "--hidden=4");
    assertThat(train.exit()).as(train.err()).isZero();
    JsonNode found =
        Run.of("dispatch", "--model", bundle, "--max-gap=0").json().get(0).get("dispatch");
    JsonNode expected = ofMatpowersTables(TWIN);
    assertThat(found.get("gridVersion")).isEqualTo(expected.get("gridVersion"));
    assertThat(found.get("cost").asDouble())
        .isCloseTo(expected.get("cost").asDouble(), within(1e-6));
    assertThat(Run.of("dispatch", "--model", bundle, "--interfaces", interfaces()).err())
        .contains("A bundle keeps");
    assertThat(
            Run.of(
                    "replay",
                    "--suffix=a",
                    "--case",
                    THREE_BUS,
                    folder.resolve("grid.m"),
                    "--reserve-zones",
                    zones())
                .err())
        .contains("rows of one case");
  }

  @Test
  void whatChangesNothingIsNamed() throws IOException {
    Path file = write("interfaces.csv", INTERFACES.strip() + ",owner\n1,,,1,1,us\n");
    assertThat(Run.of("dispatch", "--case", THREE_BUS, "--interfaces", file).err())
        .contains(": \"owner\".", "interface 1 of " + file + ", for want of limits");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Z 1,10,3,1, | line 2, column 3 (\"generator\"): there is no generator 3",
        "Z North,10,1,1, | \"North\" is not a number from 1",
        "Z 2,10,1,1, | has zone 2, but no zone 1",
        "Z 1,10,1,1,/1,20,2,1, | line 3, column 2 (\"requirementMw\"): an earlier row gives zone 1",
        "Z 1,10,1,1,/2,20,1,3, | an earlier row gives generator 1 a price of 1",
        "Z 1,10,1,1,/1,10,1,1, | zone 1 has generator 1 already",
        "Z 1,,1,1, | zone 1 has no requirementMw",
        "Z 1,10,1,, | generator 1 has no price",
        "Z 1,10,,, | zone 1 has no generator",
        "Z 1,10,,5, | \"\" is not a generator",
        "Z 1,-1,1,1, | give a number from 0",
        "Z 1,1,1,1e13, | from -1e12 to 1e12",
        "Z / | it has no rows",
        "z zone,generator,price/1,1,1 | there is no column requirementMw",
        "z zone,req,generator,price,cap/1,1,1,1,1 | Head it maxMw",
        "I 1,50,40,1,1 | A limit on the reverse flow is negative",
        "I 1,,40,4,1 | there is no branch 4",
        "I 1,,40,0,1 | \"0\" is not a branch",
        "I 1,,40,-1,-1 | both a minus sign and a direction",
        "I 1,,40,1,0.5 | \"0.5\" is no direction",
        "I 1,,40,1,1/1,,,1,-1 | interface 1 has branch 1 already",
        "I 1,,40,, | interface 1 has no branch",
        "i interface,limit,branch/1,40,1 | Head it minMw or maxMw or direction"
      })
  void aFaultIsNamedInOneLine(String rows, String message) throws IOException {
    String header = rows.startsWith("Z") ? ZONES : rows.startsWith("I") ? INTERFACES : "";
    Path file = write("table.csv", header + rows.substring(2).replace('/', '\n') + "\n");
    Run run =
        Run.of(
            "dispatch",
            "--case",
            THREE_BUS,
            rows.matches("(?i)z.*") ? "--reserve-zones" : "--interfaces",
            file);
    assertThat(run.exit()).isEqualTo(Exit.UNUSABLE);
    assertThat(run.err().lines()).singleElement().asString().contains("table.csv", message);
  }
}
