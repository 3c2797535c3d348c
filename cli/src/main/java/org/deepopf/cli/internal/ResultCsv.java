package org.deepopf.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.stream.internal.events.Answer;
import org.jspecify.annotations.Nullable;

/** Results as a table with a row for each snapshot, in which no text can act as a formula. */
final class ResultCsv implements ResultFormat {
  private static final List<String> SUMMARY =
      List.of(
          "snapshotId",
          "time",
          "status",
          "reason",
          "path",
          "cost",
          "imbalanceMw",
          "overloadMw",
          "worstLoading",
          "gapBound",
          "outOfRange");

  /** A cell starts at the text's start or, in some locales, at a separator within it. */
  private static final Pattern FORMULA =
      Pattern.compile("(^|[;\\t\\r\\n])(?=[ \"]{0,100}+[-=+@\\t\\r])");

  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

  private final List<String> headings = new ArrayList<>(SUMMARY);
  private final int buses;

  ResultCsv(Grid grid) {
    buses = grid.buses().size();
    for (int row = 1; row <= grid.generators().size(); row++) {
      headings.add("generationMw_" + row);
    }
    grid.buses().forEach(bus -> headings.add("lmp_" + bus.number()));
    grid.buses().forEach(bus -> headings.add("anglesDeg_" + bus.number()));
    for (int row = 1; row <= grid.branches().size(); row++) {
      headings.add("flowsMw_" + row);
    }
  }

  String header() {
    return String.join(",", headings);
  }

  @Override
  public byte[] lines(List<Outcome> outcomes) {
    var csv = new StringBuilder();
    for (Outcome outcome : outcomes) {
      if (outcome.answer() == null) {
        csv.append(",,REJECTED,").append(text(outcome.reason()));
        csv.append(",".repeat(headings.size() - headings.indexOf("reason") - 1));
      } else {
        append(csv, outcome.answer());
      }
      csv.append('\n');
    }
    return csv.toString().getBytes(UTF_8);
  }

  private void append(StringBuilder csv, Answer answer) {
    Dispatch dispatch = answer.dispatch();
    FeasibilityAudit audit = answer.audit();
    csv.append(text(dispatch.getSnapshotId())).append(',').append(dispatch.getTime());
    csv.append(',').append(dispatch.getStatus()).append(",,").append(audit.getPath());
    append(csv, dispatch.getCost(), dispatch.getImbalanceMw());
    append(csv, audit.getOverloadMw(), audit.getWorstLoading());
    append(csv, audit.getGapBound() == null ? null : List.of(audit.getGapBound()), 1);
    csv.append(',').append(audit.getOutOfRange());
    append(csv, PrimitiveLists.doubles(dispatch.getGenerationMw()));
    append(csv, dispatch.getLmp(), buses);
    append(csv, PrimitiveLists.doubles(dispatch.getAnglesDeg()));
    append(csv, PrimitiveLists.doubles(dispatch.getFlowsMw()));
  }

  private static void append(StringBuilder csv, @Nullable List<Double> values, int cells) {
    if (values == null) {
      csv.append(",".repeat(cells));
    } else {
      append(csv, PrimitiveLists.doubles(values));
    }
  }

  private static void append(StringBuilder csv, double... values) {
    for (double value : values) {
      csv.append(',').append(NumberOutput.toString(value, true));
    }
  }

  private static String text(String text) {
    String inert = FORMULA.matcher(text).replaceAll("$1'");
    return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
