package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.deepopf.cli.internal.PageViewer.Sheet;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Status;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.testing.Inputs;
import org.deepopf.grid.testing.Slow;
import org.deepopf.reports.internal.results.SwitchedOff;
import org.deepopf.reports.internal.sections.ReplayReport;
import org.deepopf.reports.internal.totals.BusPrices;
import org.deepopf.reports.internal.totals.ComparedRuns;
import org.deepopf.reports.internal.totals.Dispatched;
import org.deepopf.reports.internal.totals.SettingChanges.Setup;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of page on a phone, in the dark and on paper, with names that have no blank. */
@Slow
@Isolated
class PagesInABrowserTest {
  private static final String LONG = "NORTH_SUBSTATION_400KV_BUSBAR_".repeat(3);

  @TempDir static Path folder;
  private static PageViewer viewer;

  @BeforeAll
  static void writePages() throws IOException {
    Path grid =
        Inputs.write(
            folder.resolve(LONG + ".m"),
            Files.readString(Run.root().resolve("examples/three-bus/three-bus.m"))
                + "mpc.bus_name = {'%s1'; 'EAST'; '%<s3'};\nmpc.genfuel = {'wind'; '%<s'};\n"
                    .formatted(LONG));
    Path loads =
        Inputs.write(
            folder.resolve(LONG + ".csv"), Inputs.text("reports/bad.csv").replace("h12", LONG));
    Run.of("dispatch", "--case", grid, loads, "--report", page("dispatch"));
    Run.of("dispatch", "--case", grid, "--report", page("snapshot"));
    Path bundle = Run.root().resolve("demo/bundle");
    Run.of("evaluate", "--model", bundle, "--samples=100", "--report", page("evaluate"));
    Files.writeString(page("replay"), replay(grid));
    viewer = new PageViewer();
  }

  private static Path page(String kind) {
    return folder.resolve(kind + ".html");
  }

  /** A day that is overloaded live, and secure in a replay that checks no outage. */
  private static String replay(Path grid) {
    var report = new ReplayReport(Map.of(LONG, CaseFile.read(grid).grid()), Duration.ofHours(1));
    ComparedRuns runs = report.grids().get(LONG);
    for (int hour = 0; hour < 24; hour++) {
      runs.rows().addAnswered(Instant.ofEpochSecond(3600L * hour), hour, 0, hour, 0, null);
    }
    for (int hour = 0; hour < 24; hour++) {
      runs.add(hour, side(hour, 3), side(hour, 0));
    }
    return report.html("try", new ReplayReport.Records(24, 0, 0, 0), List.of());
  }

  private static ComparedRuns.Side side(int hour, int outages) {
    List<LimitFlow> overloads =
        outages == 0 ? List.of() : List.of(new LimitFlow(1, Contingency.ofBranch(2), 95, 90, 30));
    double[] mw = {190 - 30 * outages, 30 * outages + hour};
    return new ComparedRuns.Side(
        new Dispatched(
            "hour-" + hour,
            Instant.ofEpochSecond(3600L * hour),
            overloads.isEmpty() ? Status.SECURE : Status.OVERLOADED,
            2e5 * mw[0] + 5e5 * mw[1],
            mw[0] + mw[1],
            Map.of(),
            mw,
            new BusPrices(20 + hour + 10 * outages, 20, 0, 80, 1, Set.of()),
            overloads,
            overloads,
            0,
            0,
            0,
            new SwitchedOff(outages, 0),
            false,
            List.of(new Dispatched.HubPrice("West", 20 + hour))),
        new Setup("none", "1.0", outages, Map.of(), null));
  }

  @AfterAll
  static void close() {
    if (viewer != null) {
      viewer.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"dispatch", "snapshot", "replay", "evaluate"})
  void longNamesWrapAtAnyWidth(String kind) throws IOException {
    for (int width : new int[] {390, 768, 1366}) {
      viewer.open(page(kind), width, width == 768 ? "dark" : "light");
      viewer.screenshot(kind + "-" + width);
      assertThat(viewer.tooWide()).as("at %d px", width).isEmpty();
    }
  }

  /** The lowest line of a chart is the label of an axis, whose letters are 9 px high at 12 px. */
  @ParameterizedTest
  @CsvSource({"dispatch, 5", "replay, 5", "evaluate, 3"})
  void chartsCanBeReadOnAPhoneInTheDark(String kind, int charts) throws IOException {
    viewer.open(page(kind), 390, "dark");
    viewer.screenshot(kind + "-390-dark");
    assertThat(viewer.charts())
        .hasSize(charts)
        .allSatisfy(
            chart -> {
              assertThat(isLight(chart, 1, 1)).as("a light ground").isFalse();
              assertThat(heightOfLowestLine(chart)).isBetween(9, 20);
            });
  }

  private static boolean isLight(BufferedImage image, int x, int y) {
    var colour = new Color(image.getRGB(x, y));
    return colour.getRed() + colour.getGreen() + colour.getBlue() > 200;
  }

  private static int heightOfLowestLine(BufferedImage chart) {
    return (int)
        IntStream.iterate(chart.getHeight() - 1, y -> y >= 0, y -> y - 1)
            .mapToObj(y -> IntStream.range(0, chart.getWidth()).anyMatch(x -> isLight(chart, x, y)))
            .dropWhile(inked -> !inked)
            .takeWhile(inked -> inked)
            .count();
  }

  @ParameterizedTest
  @ValueSource(strings = {"dispatch", "replay", "evaluate"})
  void aDarkPagePrintsOnWhite(String kind) throws IOException {
    viewer.open(page(kind), 1366, "dark");
    List<Sheet> sheets = viewer.print(kind);
    assertThat(sheets).hasSizeGreaterThan(2);
    for (Sheet sheet : sheets) {
      BufferedImage image = sheet.image();
      for (int y = 0; y < image.getHeight(); y++) {
        assertThat(longestDarkStretch(image, y)).as(sheet.text()).isLessThan(image.getWidth() / 10);
      }
    }
  }

  /** A letter is a short stretch, and a dark ground a long one. */
  private static int longestDarkStretch(BufferedImage image, int y) {
    int longest = 0;
    int stretch = 0;
    for (int x = 0; x < image.getWidth(); x++) {
      stretch = isLight(image, x, y) ? 0 : stretch + 1;
      longest = Math.max(longest, stretch);
    }
    return longest;
  }

  @Test
  void aTableRepeatsItsHeadingsOnEachSheet() throws IOException {
    viewer.open(page("replay"), 1366, "light");
    assertThat(viewer.print("replay-light").stream().map(Sheet::text))
        .filteredOn(text -> text.contains("hour-"))
        .hasSizeGreaterThan(1)
        .allSatisfy(text -> assertThat(text).contains("snapshot time live replayed"));
  }
}
