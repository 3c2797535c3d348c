package org.deepopf.grid.internal.psse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** Counts the records of each kind that are left out, and keeps the line of the first. */
final class Omissions {
  private final Map<String, LongSummaryStatistics> lines = new LinkedHashMap<>();

  void add(String what, RawRecord record) {
    lines.computeIfAbsent(what, unused -> new LongSummaryStatistics()).accept(record.line());
  }

  List<String> lines() {
    return lines.entrySet().stream()
        .map(
            it ->
                it.getValue().getCount() == 1
                    ? "%s (line %d)".formatted(it.getKey(), it.getValue().getMin())
                    : "%s (%d, from line %d)"
                        .formatted(it.getKey(), it.getValue().getCount(), it.getValue().getMin()))
        .toList();
  }
}
