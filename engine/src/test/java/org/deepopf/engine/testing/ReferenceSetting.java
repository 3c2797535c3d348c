package org.deepopf.engine.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.grid.testing.SharedData;

/** One of the six reference settings, with the range of loads it is studied on. */
public record ReferenceSetting(
    String name, double leastFactor, double mostFactor, Set<Integer> skipped) {

  public static List<ReferenceSetting> all() {
    return List.of(
        new ReferenceSetting("case30", 0.9, 1.1, Set.of()),
        new ReferenceSetting("case57", 0.9, 1.1, Set.of()),
        new ReferenceSetting("case118", 0.9, 1.1, Set.of()),
        new ReferenceSetting("case300", 0.9, 1.1, Set.of(116, 181, 268, 350)),
        new ReferenceSetting("case118-light", 0.5, 1.5, Set.of()),
        new ReferenceSetting("case118-heavy", 1.5, 1.6, Set.of()));
  }

  public Grid grid() {
    return CaseFile.read(SharedData.file("reference/" + name + ".m")).grid();
  }

  public Security security(Grid grid) {
    return Security.singleOutages(grid).withoutOutagesOf(skipped);
  }

  /** Returns the reference snapshots. */
  public List<Snapshot> snapshots() throws IOException {
    List<String[]> rows =
        Files.readAllLines(SharedData.file("reference/" + name + ".loads.csv")).stream()
            .map(line -> line.substring(line.indexOf(',') + 1).split(","))
            .toList();
    int[] buses = Arrays.stream(rows.get(0)).mapToInt(Integer::parseInt).toArray();
    return rows.stream()
        .skip(1)
        .map(
            row ->
                Snapshot.of(buses, Arrays.stream(row).mapToDouble(Double::parseDouble).toArray()))
        .toList();
  }

  /** Returns the reference answer to each snapshot. */
  public List<JsonNode> expected() throws IOException {
    return new ObjectMapper()
        .readerFor(JsonNode.class)
        .<JsonNode>readValues(SharedData.file("reference/" + name + ".expected.jsonl").toFile())
        .readAll();
  }

  @Override
  public String toString() {
    return name;
  }
}
