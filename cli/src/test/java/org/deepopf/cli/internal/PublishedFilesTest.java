package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.io.ContingencyFile;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.grid.testing.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Public files, unchanged, against the answers of another solver. */
class PublishedFilesTest {
  private static List<JsonNode> json(Run run) {
    assertThat(run.exit()).as(run.err()).isZero();
    return run.json();
  }

  private static Path rts(String name) {
    return SharedData.file("cases/rts-gmlc/" + name);
  }

  private static List<JsonNode> rtsStudy(Object... more) {
    return json(
        Run.of(
            Stream.concat(
                    Stream.of(
                        "dispatch",
                        "--case",
                        rts("RTS_GMLC.m"),
                        "--enforce",
                        "dclines",
                        rts("DAY_AHEAD_regional_Load.csv"),
                        "--loads-by",
                        "area",
                        "--available",
                        rts("DAY_AHEAD_wind.csv"),
                        "--available",
                        rts("DAY_AHEAD_pv.csv"),
                        "--must-run",
                        rts("DAY_AHEAD_rtpv.csv"),
                        "--must-run",
                        rts("DAY_AHEAD_hydro.csv"),
                        "--commitment",
                        rts("PLEXOS_DA_solution_commitment.csv"),
                        "--from",
                        "2020-07-05",
                        "--to",
                        "2020-07-19"),
                    Stream.of(more))
                .toArray()));
  }

  private static double meanBusPrice(List<JsonNode> lines) {
    return lines.stream()
        .flatMap(it -> it.at("/dispatch/lmp").valueStream())
        .mapToDouble(JsonNode::asDouble)
        .average()
        .orElseThrow();
  }

  @Test
  void aPricingRunTakesThePenaltyOutOfRtsGmlcsPricesAsTheManualSays() throws IOException {
    List<JsonNode> plain = rtsStudy();
    List<JsonNode> eased = rtsStudy("--pricing-run");
    for (int hour = 0; hour < plain.size(); hour++) {
      for (String field :
          List.of("/dispatch/status", "/dispatch/generationMw", "/audit/overloads")) {
        assertThat(eased.get(hour).at(field)).isEqualTo(plain.get(hour).at(field));
      }
      assertThat(eased.get(hour).at("/audit/pricingRun").asBoolean())
          .isEqualTo(plain.get(hour).at("/dispatch/status").asText().equals("OVERLOADED"));
    }
    assertThat(Shown.text(Files.readString(Run.root().resolve("docs/rts-gmlc.md"))))
        .contains(
            String.format(Locale.ROOT, "is %.0f $/MWh", meanBusPrice(plain)),
            String.format(Locale.ROOT, "is %.1f $/MWh", meanBusPrice(eased)));
  }

  @Test
  void rtsGmlcsOwnFilesGiveItsCostsInOneCommand() throws IOException {
    List<JsonNode> expected =
        new Run(0, Files.readString(SharedData.file("market/rts.expected.jsonl")), "").json();
    List<JsonNode> lines = rtsStudy();
    assertThat(lines).hasSameSizeAs(expected).hasSize(336);
    for (int hour = 0; hour < lines.size(); hour++) {
      JsonNode line = lines.get(hour);
      assertThat(line.at("/dispatch/time")).isEqualTo(expected.get(hour).get("time"));
      assertThat(line.at("/dispatch/status")).isEqualTo(expected.get(hour).get("status"));
      assertThat(
              line.at("/dispatch/cost").asDouble() + 5000 * line.at("/audit/overloadMw").asDouble())
          .as("hour %d", hour)
          .isCloseTo(expected.get(hour).get("costPlusPenalty").asDouble(), withinPercentage(1e-4));
    }
  }

  @Test
  void aYearOfMatpowersScenariosHasTheCostsOfItsBusLoads() {
    Object[] command = {
      "dispatch",
      "--case",
      SharedData.file("cases/matpower/case_ACTIVSg200.m"),
      SharedData.file("cases/matpower/scenarios_ACTIVSg200.m"),
      "--start",
      "2017-01-01",
      "--format",
      "csv"
    };
    assertThat(Run.of(command).err()).contains("--loads-by zone");
    Run run = Run.of(Stream.concat(Stream.of(command), Stream.of("--loads-by", "zone")).toArray());
    assertThat(run.err()).contains("8071 SECURE, 689 UNBALANCED");
    assertThat(
            run.out()
                .lines()
                .map(it -> it.split(",", 7))
                .filter(it -> it[2].equals("SECURE"))
                .mapToDouble(it -> Double.parseDouble(it[5]))
                .sum())
        .isCloseTo(229_806_512, withinPercentage(1e-4));
  }

  /**
   * The cost is worked out again from the points of the file, whose curves are in the order of its
   * units.
   */
  @Test
  void go500IsDispatchedFromItsOwnFiles() throws IOException {
    Path folder = SharedData.file("cases/psse/go-500");
    JsonNode line =
        json(Run.of(
                "dispatch",
                "--case",
                folder.resolve("case.raw"),
                "--costs",
                folder.resolve("case.rop"),
                "--contingencies",
                folder.resolve("case.con")))
            .get(0);
    String rop = Files.readString(folder.resolve("case.rop"));
    List<List<double[]>> curves = new ArrayList<>();
    for (String text :
        rop.substring(rop.indexOf("BEGIN Piece-wise Linear"))
            .lines()
            .skip(1)
            .takeWhile(it -> !it.contains("/"))
            .toList()) {
      String[] cells = text.split(",");
      if (cells.length == 3) {
        curves.add(new ArrayList<>());
      } else {
        curves
            .get(curves.size() - 1)
            .add(new double[] {Double.parseDouble(cells[0]), Double.parseDouble(cells[1])});
      }
    }
    Grid grid = CaseFile.readNetwork(folder.resolve("case.raw")).grid();
    double cost = 0;
    List<String> owners =
        rop.lines()
            .skip(5)
            .limit(curves.size())
            .map(it -> it.replace(" ", "").replaceFirst(",0,.*", ""))
            .toList();
    for (int unit = 0; unit < curves.size(); unit++) {
      List<double[]> points =
          curves.get(
              owners.indexOf(
                  grid.generators().get(unit).bus()
                      + ","
                      + grid.names().of(GridNames.Kind.MACHINE_ID, unit + 1)));
      double mw = line.at("/dispatch/generationMw/" + unit).asDouble();
      int upper =
          IntStream.range(1, points.size())
              .filter(it -> points.get(it)[0] >= mw)
              .findFirst()
              .orElse(points.size() - 1);
      double[] from = points.get(upper - 1);
      double[] to = points.get(upper);
      cost +=
          grid.generators().get(unit).inService()
              ? from[1] + (to[1] - from[1]) * (mw - from[0]) / (to[0] - from[0])
              : 0;
    }
    assertThat(line.at("/dispatch/cost").asDouble())
        .isCloseTo(cost, withinPercentage(1e-4))
        .isPositive();
    assertThat(line.at("/audit/uncheckedOutages").asInt()).isZero();
    assertThat(ContingencyFile.read(folder.resolve("case.con"), grid).contingencies()).hasSize(377);
  }

  /** Two ties in place of one change nothing but the rounding, however large the grid. */
  @Test
  void parallelTiesOnALargeGridCostWhatSingleOnesDo(@TempDir Path folder) throws IOException {
    String text = Files.readString(SharedData.file("streams/west.m"));
    int start = text.indexOf('\n', text.indexOf("mpc.branch")) + 1;
    List<String> lines = new ArrayList<>(text.substring(start).lines().toList());
    var twins = new StringBuilder();
    for (int row = 0; row < 4000; row += 200) {
      String[] cells = lines.get(row).strip().split("\\s+");
      Arrays.fill(cells, 3, 10, "0");
      lines.set(row, String.join(" ", cells));
      twins.append(lines.get(row)).append('\n');
    }
    double[] costs =
        Stream.of("", twins)
            .map(
                it ->
                    Inputs.write(
                        folder.resolve("west.m"),
                        text.substring(0, start) + it + String.join("\n", lines)))
            .mapToDouble(
                it ->
                    json(Run.of("dispatch", "--case", it, "--contingencies", "none"))
                        .get(0)
                        .at("/dispatch/cost")
                        .asDouble())
            .toArray();
    assertThat(costs[1]).isCloseTo(costs[0], withinPercentage(1e-4));
  }
}
