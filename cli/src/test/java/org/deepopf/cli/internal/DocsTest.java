package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.deepopf.cli.internal.Manual.find;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's links lead somewhere, and the output that it shows is what the commands print. */
class DocsTest {
  private static final Path ROOT = Run.root().normalize();
  private static final Manual MANUAL = new Manual(ROOT);
  private static final Path THREE_BUS = ROOT.resolve("examples/three-bus");

  /** A block of commands, and the block of CSV that the page gives as their output. */
  private static final String SHOWN_RUN = "```sh\n([^`]*)```\n\n```csv\n([^`]*)```";

  @TempDir Path out;

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    assertThat(MANUAL.links()).contains("docs/example.md", "method.md#refinement");
    assertThat(MANUAL.brokenLinks()).isEmpty();
  }

  @Test
  void theReadmeLeadsToEveryPage() throws IOException {
    Path readme = ROOT.resolve("README.md");
    String text = Manual.prose(readme);
    assertThat(MANUAL.pages())
        .filteredOn(page -> !page.equals(readme))
        .allSatisfy(page -> assertThat(text).contains("](" + ROOT.relativize(page) + ")"));
  }

  @Test
  void noPageForUsersNeedsTheSharedData() throws IOException {
    for (Path page : MANUAL.pages()) {
      if (!page.endsWith("docs/development.md")) {
        assertThat(Files.readString(page)).as("%s", page).doesNotContain("../shared");
      }
    }
  }

  @Test
  void theManualHasARowForEachAlert() throws IOException {
    assertThat(find("(?m)^\\| `(DeepOpf\\w+)`", read("docs/monitoring.md")))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            find("- alert: (\\w+)", read("deploy/prometheus/alerts.yml")));
  }

  @Test
  void theStudysPageHasTheProseOfItsTemplate() throws IOException {
    String template = read("lab/src/main/resources/org/deepopf/lab/internal/study/page.md");
    assertThat(read("docs/paper.md")).containsSubsequence(template.split("\\{\\w+}"));
  }

  @Test
  void theWorkedExampleShowsWhatItsCommandsPrint() throws IOException {
    assertShownRuns("docs/example.md", 6);
  }

  @Test
  void thePageOnReportsShowsTheSummaryThatItsCommandPrints() throws IOException {
    String page = read("docs/reports.md");
    List<String> commands = find("```sh\n(.*)\n```\n\n```text", page);
    assertThat(commands).hasSize(1);
    assertThat(page).contains("```text\n" + String.join("\n", pipeline(commands.get(0))) + "\n```");
  }

  @Test
  void thePageOnExplainingShowsWhatItsCommandsPrint() throws IOException {
    String page = read("docs/explain.md");
    List<String> commands = find("```sh\n([^`]*)\n```\n\n```text", page);
    assertThat(commands).hasSize(2);
    for (String command : commands) {
      List<String> printed = pipeline(command.replace("\\\n", " "));
      assertThat(page).contains("```text\n" + String.join("\n", printed) + "\n```");
    }
  }

  @Test
  void thePageOnLookingAheadShowsWhatItsCommandPrintsAndAValidSnapshot() throws IOException {
    assertShownRuns("docs/look-ahead.md", 1);
    String snapshot = find("(?s)```json\n(.*?)```", read("docs/look-ahead.md")).get(0);
    Run run =
        Run.withInput(
            snapshot.replace("\n", "") + "\n",
            "dispatch",
            "--case",
            THREE_BUS.resolveSibling("battery").resolve("battery.m"),
            "-");
    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(run.json().get(0).at("/dispatch/ahead")).hasSize(2);
  }

  @Test
  void theRecipesAreInTheFileWhoseResultsThePageShows() throws IOException {
    assertShownRuns("docs/recipes.md", 1);
    String file = read("examples/recipes/snapshots.jsonl");
    assertThat(find("(?s)```json\n(.*?)\n```", read("docs/recipes.md")))
        .hasSize(4)
        .allSatisfy(it -> assertThat(file).contains(it.replaceAll("\\s+", " ")));
  }

  @Test
  void theReadmeShowsWhatItsCommandPrints() throws IOException {
    assertShownRuns("README.md", 1);
  }

  @Test
  void theSampleSnapshotGetsTheSampleDispatchAndAudit() throws IOException {
    Path grid = THREE_BUS.resolve("three-bus.m");
    Run ofSample = Run.withInput(sample("LoadSnapshot") + "\n", "dispatch", "--case", grid, "-");
    Run ofFile = Run.of("dispatch", "--case", grid, THREE_BUS.resolve("loads.csv"));
    assertThat(ofSample.exit()).as(ofSample.err()).isZero();
    ObjectNode audit = sample("FeasibilityAudit");
    for (JsonNode printed : List.of(ofSample.json().get(0), ofFile.json().get(1))) {
      audit.replace("computeMicros", printed.at("/audit/computeMicros"));
      assertSameJson("dispatch", sample("Dispatch"), printed.get("dispatch"));
      assertSameJson("audit", audit, printed.get("audit"));
    }
  }

  private void assertShownRuns(String page, int count) throws IOException {
    List<MatchResult> runs = Pattern.compile(SHOWN_RUN).matcher(read(page)).results().toList();
    assertThat(runs).hasSize(count);
    for (MatchResult run : runs) {
      List<String> printed = List.of();
      for (String command : run.group(1).replace("\\\n", " ").split("\n")) {
        printed = pipeline(command);
      }
      List<String> shown = run.group(2).lines().toList();
      assertThat(printed).as(run.group(1)).hasSameSizeAs(shown);
      for (int row = 0; row < shown.size(); row++) {
        assertSameRow(shown.get(row), printed.get(row));
      }
    }
  }

  /** Runs {@code ./deepopf} in this process, and does the work of any cut or head after it. */
  private List<String> pipeline(String command) {
    String[] stages = command.split(" \\| ");
    assertThat(stages[0]).startsWith("./deepopf ");
    Run run = Run.of(Stream.of(stages[0].split(" +")).skip(1).map(this::argument).toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    Stream<String> lines = run.out().lines();
    for (String stage : List.of(stages).subList(1, stages.length)) {
      assertThat(stage).matches("cut -d, -f[-,\\d]+|head -\\d+");
      lines =
          stage.startsWith("cut")
              ? lines.map(line -> cut(line, stage.substring("cut -d, -f".length())))
              : lines.limit(Integer.parseInt(stage.substring("head -".length())));
    }
    return lines.toList();
  }

  private Object argument(String word) {
    if (word.startsWith("out/")) {
      return out.resolve(word.substring("out/".length()));
    }
    return word.startsWith("examples/") ? ROOT.resolve(word) : word;
  }

  private static String cut(String line, String fields) {
    List<String> cells = List.of(line.split(",", -1));
    var kept = new ArrayList<String>();
    for (String range : fields.split(",")) {
      String[] ends = range.split("-");
      kept.addAll(
          cells.subList(Integer.parseInt(ends[0]) - 1, Integer.parseInt(ends[ends.length - 1])));
    }
    return String.join(",", kept);
  }

  /** A number must round to the digits that the page shows. */
  private static void assertSameRow(String shownRow, String printedRow) {
    String[] shown = shownRow.strip().split(", *", -1);
    String[] printed = printedRow.split(",", -1);
    assertThat(printed).as(shownRow).hasSameSizeAs(shown);
    for (int i = 0; i < shown.length; i++) {
      if (shown[i].matches("-?[\\d.]+")) {
        double halfADigit = new BigDecimal(shown[i]).ulp().doubleValue() / 2;
        assertThat(Double.parseDouble(printed[i]))
            .as(shownRow)
            .isCloseTo(Double.parseDouble(shown[i]), within(halfADigit));
      } else {
        assertThat(printed[i]).as(shownRow).isEqualTo(shown[i]);
      }
    }
  }

  /** The samples are rounded to three decimals. */
  private static void assertSameJson(String path, JsonNode shown, JsonNode printed) {
    assertThat(shown.getNodeType()).as(path).isEqualTo(printed.getNodeType());
    if (shown.isObject()) {
      assertThat(names(shown)).as(path).isEqualTo(names(printed));
      names(shown).forEach(it -> assertSameJson(path + "." + it, shown.get(it), printed.get(it)));
    } else if (shown.isArray()) {
      assertThat(shown.size()).as(path).isEqualTo(printed.size());
      for (int i = 0; i < shown.size(); i++) {
        assertSameJson(path + "[" + i + "]", shown.get(i), printed.get(i));
      }
    } else if (shown.isNumber()) {
      assertThat(shown.doubleValue()).as(path).isCloseTo(printed.doubleValue(), within(5e-4));
    } else {
      assertThat(shown.asText()).as(path).isEqualTo(printed.asText());
    }
  }

  private static List<String> names(JsonNode object) {
    return object.properties().stream().map(it -> it.getKey()).toList();
  }

  /** Returns the first block of JSON under a record's heading. */
  private static ObjectNode sample(String type) throws IOException {
    List<String> blocks =
        find("(?s)## `" + type + "`\n.*?```json\n(.*?)```", read("docs/events.md"));
    assertThat(blocks).as(type).hasSize(1);
    return (ObjectNode) new ObjectMapper().readTree(blocks.get(0));
  }

  private static String read(String file) throws IOException {
    return Files.readString(ROOT.resolve(file));
  }
}
