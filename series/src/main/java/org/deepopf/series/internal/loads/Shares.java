package org.deepopf.series.internal.loads;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.messages.BadRowException;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.DecimalMark;
import org.deepopf.grid.internal.table.NameIndex;
import org.deepopf.grid.internal.text.TextInput;
import org.jspecify.annotations.Nullable;

/** Loads that are given by regions of the user's own, each bus taking a share of one or more. */
public final class Shares implements LoadSubjects {

  /** By how much rounded shares may miss 1. */
  private static final double ROUNDING = 0.01;

  private final String file;
  private final Map<String, Integer> byKey = new HashMap<>();
  private final List<String> names = new ArrayList<>();

  /** For each name, the share of each of its buses. */
  private final List<Map<Integer, Double>> shares = new ArrayList<>();

  private Shares(String file) {
    this.file = file;
  }

  /** Reads a table of {@code name,bus,share}. Any bad row refuses it. */
  public static Shares read(
      TextInput input, @Nullable Grid grid, @Nullable DecimalMark mark, Consumer<String> notes) {
    var read = new Shares(input.name());
    for (BusWeights region :
        BusWeights.read(input, REGION_HEADINGS, grid, mark, "--decimal-mark")) {
      read.byKey.put(NameIndex.key(region.name()), read.names.size());
      read.names.add(region.name());
      read.shares.add(region.byBus());
    }
    read.checkSums(notes);
    return read;
  }

  private void checkSums(Consumer<String> notes) {
    var partial = new ArrayList<String>();
    for (int i = 0; i < names.size(); i++) {
      double sum = shares.get(i).values().stream().mapToDouble(it -> it).sum();
      String shown = String.format(Locale.ROOT, "%.4g", sum);
      if (sum > 1 + ROUNDING || sum < 0) {
        throw Messages.inFile(
            file,
            "the shares of %s add up to %s. Give fractions that add up to at most 1, or write them with %%."
                .formatted(Messages.quote(names.get(i)), shown));
      }
      if (sum < 1 - ROUNDING) {
        partial.add(Messages.quote(names.get(i)) + " " + shown);
      }
    }
    if (!partial.isEmpty()) {
      notes.accept(
          file + ": the grid takes only a part of these loads: " + Messages.list(partial) + ".");
    }
  }

  @Override
  public int find(String name, Function<String, InputException> error) {
    return byKey.getOrDefault(NameIndex.key(name), -1);
  }

  @Override
  public List<String> nameHeadings() {
    return REGION_HEADINGS;
  }

  @Override
  public String noun() {
    return "region";
  }

  @Override
  public String howToName() {
    return "Head each column with a name from %s: %s."
        .formatted(file, Messages.list(names.stream().map(Messages::quote).toList()));
  }

  @Override
  public Snapshot spread(int[] regions, double[] mw) {
    Map<Integer, Double> loadMw = new LinkedHashMap<>();
    var given = new BitSet();
    for (int i = 0; i < regions.length; i++) {
      double totalMw = mw[i];
      shares
          .get(regions[i])
          .forEach((bus, share) -> loadMw.merge(bus, share * totalMw, Double::sum));
      given.set(regions[i]);
    }
    for (int i = given.nextClearBit(0); i < names.size(); i = given.nextClearBit(i + 1)) {
      if (shares.get(i).entrySet().stream()
          .anyMatch(it -> it.getValue() != 0 && loadMw.containsKey(it.getKey()))) {
        throw new BadRowException(
            "there is no load for %s, which shares a bus with another region. Add it."
                .formatted(Messages.quote(names.get(i))));
      }
    }
    return LoadSubjects.snapshotOf(loadMw);
  }
}
