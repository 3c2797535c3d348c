package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.deepopf.export.internal.evaluation.Plots;
import org.deepopf.grid.Generator;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.testing.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Market intervals whose answers come from another solver, from MATPOWER's tests, and from PLEXOS.
 */
class PublishedMarketsTest {

  private static final String CASE_30 = "matpower/t_case30_userfcns.m";
  private static final String RTS = "rts-gmlc/RTS_GMLC.m";

  private static List<JsonNode> dispatch(String grid, String options, Object... more) {
    var args =
        new ArrayList<Object>(List.of("dispatch", "--case", SharedData.file("cases/" + grid)));
    args.addAll(List.of(options.split(" ")));
    args.addAll(List.of(more));
    Run run = Run.of(args.toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    return run.json();
  }

  private static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "case30 | "
            + CASE_30
            + " | --enforce reserves,interfaces --contingencies none | costPlusPenalty",
        "case30-n1 | " + CASE_30 + " | --enforce reserves,interfaces | costPlusPenalty",
        "case9 | matpower/t_case9_dcline.m | --enforce dclines --contingencies none |"
            + " costPlusPenalty",
        "rts | " + RTS + " | --enforce dclines | costPlusPenalty",
        "rts | " + RTS + " | --enforce dclines --contingencies none | costWithoutContingencies"
      })
  void everyIntervalCostsWhatAnotherSolverFinds(
      String name, String grid, String options, String field) throws IOException {
    List<JsonNode> expected =
        new Run(0, Files.readString(SharedData.file("market/" + name + ".expected.jsonl")), "")
            .json();
    List<JsonNode> lines = dispatch(grid, options, SharedData.file("market/" + name + ".jsonl"));
    assertThat(lines).hasSameSizeAs(expected).isNotEmpty();
    for (int i = 0; i < lines.size(); i++) {
      JsonNode line = lines.get(i);
      double objective =
          line.at("/dispatch/cost").asDouble()
              + 5000 * line.at("/audit/overloadMw").asDouble()
              + 1000 * Arrays.stream(numbers(line.at("/dispatch/reserveShortMw"))).sum();
      assertThat(objective)
          .as("line %d", i + 1)
          .isCloseTo(expected.get(i).get(field).asDouble(), withinPercentage(1e-4));
      assertThat(line.at("/audit/solver").asText()).isEqualTo("own");
      if (field.equals("costPlusPenalty")) {
        assertThat(line.at("/dispatch/status")).isEqualTo(expected.get(i).get("status"));
      }
    }
  }

  @Test
  void theFlowsAndReservesAreThoseOfMatpowersTests() {
    JsonNode limited = dispatch(CASE_30, "--enforce interfaces --contingencies none").get(0);
    assertThat(
            limited.at("/audit/binding").findValues("flowMw").stream()
                .mapToDouble(JsonNode::asDouble)
                .toArray())
        .containsExactly(new double[] {-15, 20}, within(1e-6));
    JsonNode both =
        dispatch(CASE_30, "--enforce interfaces,reserves --contingencies none")
            .get(0)
            .get("dispatch");
    assertThat(numbers(both.get("reserveMw")))
        .containsExactly(new double[] {25, 15, 0, 0, 16.9, 3.1}, within(1e-6));
    List<Generator> units = CaseFile.read(SharedData.file("cases/" + CASE_30)).grid().generators();
    double energyCost =
        IntStream.range(0, units.size())
            .mapToDouble(g -> units.get(g).cost().at(both.at("/generationMw/" + g).asDouble()))
            .sum();
    assertThat(both.get("cost").asDouble() - energyCost).isCloseTo(179.05, within(1e-6));
  }

  /** With {@code -Ddeepopf.plot=FILE}, this also draws the manual's plot. */
  @Test
  void thePricesOnRtsGmlcAreThoseOfPlexos() throws IOException {
    List<String> table =
        Files.readAllLines(SharedData.file("cases/rts-gmlc/PLEXOS_DA_solution_price.csv"));
    List<String> buses = List.of(table.get(0).replace("\"", "").split(","));
    List<JsonNode> lines =
        dispatch(
            RTS, "--enforce dclines --contingencies none", SharedData.file("market/rts.jsonl"));
    double[][] ours = new double[lines.size()][];
    double[][] theirs = new double[ours.length][];
    double[] worst = new double[ours.length];
    for (int hour = 0; hour < ours.length; hour++) {
      String[] cells = table.get(hour + 1).split(",");
      JsonNode dispatch = lines.get(hour).get("dispatch");
      assertThat(dispatch.get("time").asText()).isEqualTo(cells[0].replace(' ', 'T') + "Z");
      ours[hour] = numbers(dispatch.get("lmp"));
      theirs[hour] =
          dispatch
              .get("busIds")
              .valueStream()
              .mapToDouble(bus -> Double.parseDouble(cells[buses.indexOf(bus.asText())]))
              .toArray();
      for (int bus = 0; bus < ours[hour].length; bus++) {
        worst[hour] = Math.max(worst[hour], Math.abs(ours[hour][bus] - theirs[hour][bus]));
      }
    }
    assertThat(worst).hasSize(336);
    assertThat(Arrays.stream(worst).filter(it -> it <= 0.01).count()).isGreaterThanOrEqualTo(320);
    assertThat(Arrays.stream(worst)).allMatch(it -> it < 0.5);
    if (System.getProperty("deepopf.plot") != null) {
      plot(ours, theirs, Path.of(System.getProperty("deepopf.plot")));
    }
  }

  private static void plot(double[][] ours, double[][] theirs, Path file) throws IOException {
    Map<String, double[][]> series = new LinkedHashMap<>();
    series.put("DeepOPF", extremes(ours));
    series.put("PLEXOS", extremes(theirs));

    Files.write(
        file,
        Plots.points(
            "hours from 5 July 2020", "highest and lowest bus price, $/MWh", series, false));
  }

  private static double[][] extremes(double[][] prices) {
    double[][] points = new double[2][2 * prices.length];
    for (int i = 0; i < points[0].length; i++) {
      DoubleSummaryStatistics hour = Arrays.stream(prices[i / 2]).summaryStatistics();
      points[0][i] = i / 2;
      points[1][i] = i % 2 == 0 ? hour.getMin() : hour.getMax();
    }
    return points;
  }
}
