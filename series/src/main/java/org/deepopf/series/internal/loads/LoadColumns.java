package org.deepopf.series.internal.loads;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.deepopf.grid.internal.text.CsvNumbers;
import org.deepopf.grid.internal.text.CsvTable;
import org.deepopf.grid.internal.text.Messages;

/** What each column of a load table holds. An index of −1 means that there is no such column. */
final class LoadColumns {
  /** Names that speak of equipment. To ignore a misspelt one could hide an outage. */
  static final Pattern EQUIPMENT =
      Pattern.compile(
          "branch|outage|^(lines?|units?|gens?)(out|in$)|^generators?|^gen(limit|offer)|^offers$|^ratings$|^reserves?req|^interfaces?lim");

  private static final int MAX_HEADING_CHARS = 100;
  private static final List<String> BUS =
      List.of("bus", "busid", "busnumber", "busnum", "busno", "busi", "node", "nodeid");
  private static final List<String> MW =
      List.of(
          "mw",
          "loadmw",
          "demandmw",
          "pdmw",
          "pmw",
          "powermw",
          "valuemw",
          "load",
          "demand",
          "pd",
          "p",
          "power",
          "value");
  private static final Pattern TIME =
      Pattern.compile(
          "(?:utc|local|snapshot|interval|start)?(?:(?:date)?time(?:stamp)?|date|ts)"
              + "(?:utc|gmt|local|[a-z]{1,3}t|iso|iso8601|ms|s|utc\\d{1,4})?");
  private static final Pattern BUS_HEADING =
      Pattern.compile(
          "(?:(?:bus|node|load|demand|pd|p|b|mw|at|no|id)[\\s_.#:-]*+)*+(\\d{1,10})(?:\\.0)?"
              + "(?:[\\s_.,/-]*+[(\\[]?(?:mw|load|pd)[)\\]]?)*+",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern NEARLY_A_BUS =
      Pattern.compile("(?!.*var)(?:\\d|(?:bus|node|load|pd)\\D*+\\d).*");

  final int time;
  final int date;
  final int snapshotId;
  final int gridId;
  final int branchesOut;
  final int generatorsOut;
  final int branchesIn;
  final int generatorsIn;

  /** In the long layout, the column of bus numbers. */
  final int bus;

  /** The columns of megawatts: one in the long layout, and one for each bus in the wide. */
  final int[] loads;

  /** In the wide layout, the bus of each of {@link #loads}. */
  final int[] busIds;

  LoadColumns(CsvTable table, Consumer<String> notes) {
    List<String> headings = table.headings();
    snapshotId = table.column(List.of("snapshotid"));
    gridId = table.column(List.of("gridid"));
    branchesOut = table.column(List.of("branchesout"));
    generatorsOut = table.column(List.of("generatorsout"));
    branchesIn = table.column(List.of("branchesin"));
    generatorsIn = table.column(List.of("generatorsin"));
    bus = table.column(BUS);
    time = timeColumn(table);
    date = CsvTable.key(headings.get(time)).equals("time") ? table.column(List.of("date")) : -1;
    loads = isLong() ? new int[] {megawattColumn(table)} : busColumns(table);
    busIds = IntStream.of(loads).map(column -> busOf(headings.get(column))).toArray();
    Set<Integer> used =
        IntStream.concat(
                IntStream.of(
                    time,
                    date,
                    snapshotId,
                    gridId,
                    branchesOut,
                    generatorsOut,
                    branchesIn,
                    generatorsIn,
                    bus),
                IntStream.of(loads))
            .boxed()
            .collect(Collectors.toSet());
    noteIgnored(table, used, notes);
  }

  /** A header has a time beside buses, or several buses after a first column of another name. */
  static boolean isHeader(List<String> cells) {
    long buses = cells.stream().filter(cell -> busOf(cell) >= 0).count();
    boolean namesBuses =
        cells.stream().anyMatch(cell -> CsvTable.key(cell).matches("(bus|node).*"));
    return cells.stream().anyMatch(LoadColumns::isTime)
        ? buses > 0 || namesBuses
        : (buses > 1 && !cells.get(0).matches("\\d++\\D.*"))
            || (CsvTable.has(cells, BUS) && CsvTable.has(cells, MW));
  }

  boolean isLong() {
    return bus >= 0;
  }

  /** Returns the bus that a heading or a cell names, as in "30" or "Bus 30", or −1. */
  static int busOf(String text) {
    if (text.length() > MAX_HEADING_CHARS) {
      return -1;
    }
    int plain = CsvNumbers.whole(text);
    if (plain >= 0) {
      return plain;
    }
    Matcher matcher = BUS_HEADING.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC));
    return matcher.matches() ? CsvNumbers.whole(matcher.group(1)) : -1;
  }

  private static boolean isTime(String heading) {
    return TIME.matcher(CsvTable.key(heading)).matches();
  }

  private static int timeColumn(CsvTable table) {
    int plain = table.column(List.of("timestamp", "datetime", "time"));
    if (plain >= 0) {
      return plain;
    }
    List<String> headings = table.headings();
    int[] named =
        IntStream.range(0, headings.size()).filter(i -> isTime(headings.get(i))).toArray();
    if (named.length > 1) {
      throw table.headingError(
          named[1], "column " + (named[0] + 1) + " holds times too. Name the one to use \"time\".");
    }
    String first = CsvTable.key(headings.get(0));
    if (named.length == 0
        && (busOf(headings.get(0)) >= 0 || BUS.contains(first) || MW.contains(first))) {
      throw table.headerError("there is no column of times. Add one, named \"time\".");
    }
    return named.length == 0 ? 0 : named[0];
  }

  private static int megawattColumn(CsvTable table) {
    int column = table.column(MW);
    if (column < 0) {
      throw table.headerError(
          "there is a column of buses, but none of megawatts. Give the loads in MW, in a column"
              + " named \"mw\".");
    }
    return column;
  }

  private static int[] busColumns(CsvTable table) {
    List<String> headings = table.headings();
    Map<Integer, Integer> columnOfBus = new HashMap<>();
    for (int column = 0; column < headings.size(); column++) {
      int number = busOf(headings.get(column));
      Integer earlier = number < 0 ? null : columnOfBus.put(number, column);
      if (earlier != null) {
        throw table.headingError(
            column, "bus %d is in column %d too. Keep one.".formatted(number, earlier + 1));
      }
    }
    return columnOfBus.values().stream().mapToInt(Integer::intValue).sorted().toArray();
  }

  private void noteIgnored(CsvTable table, Set<Integer> used, Consumer<String> notes) {
    var ignored = new ArrayList<String>();
    for (int column = 0; column < table.headings().size(); column++) {
      String heading = table.headings().get(column);
      String key = CsvTable.key(heading);
      if (used.contains(column)) {
        continue;
      }
      if (NEARLY_A_BUS.matcher(key).matches()) {
        throw table.headingError(
            column,
            "this cannot be read as one bus's load in MW. Name the column as in \"30\" or \"Bus 30"
                + " (MW)\", or remove it.");
      }
      if (EQUIPMENT.matcher(key).find()) {
        throw table.headingError(
            column,
            "the columns about equipment are branchesOut, generatorsOut, branchesIn and"
                + " generatorsIn; limits, offers, outputs and ratings need JSON Lines. Rename or"
                + " remove this one.");
      }
      ignored.add(heading.isEmpty() ? (column + 1) + " (no heading)" : Messages.quote(heading));
    }
    if (loads.length == 0) {
      throw table.headerError("no column names a bus. Name them as in \"30\" or \"Bus 30\".");
    }
    if (!ignored.isEmpty()) {
      notes.accept(table.input().name() + ": ignoring the columns " + Messages.list(ignored) + ".");
    }
  }
}
