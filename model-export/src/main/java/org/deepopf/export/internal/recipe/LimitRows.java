package org.deepopf.export.internal.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.deepopf.engine.internal.analysis.FlowEquation;
import org.deepopf.engine.internal.analysis.SnapshotAnalysis;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.data.WatchedLimits;
import org.deepopf.export.internal.mlp.Blas;
import org.deepopf.export.internal.mlp.InputMap;

/**
 * Watched limits as linear forms: loading = ptdf · outputs + perInput · loads + constant, as a
 * fraction of the limit in the watched direction. A branch's rows stand together, and those that
 * are alike are kept once.
 */
final class LimitRows {
  /** Bounds the table of samples by rows, to 200 MB. */
  private static final int MAX_TABLE_ENTRIES = 50_000_000;

  private static final int MAX_ROWS = 3000;

  /** One row. It stands for as many pairs as it has copies. */
  static final class LimitRow {
    final int branch;
    final double limitMw;
    final float[] ptdf;
    final double[] perInput;
    final double constant;
    int copies;
    double relevance;

    private LimitRow(int branch, double limitMw, float[] ptdf, double[] perInput, double constant) {
      this.branch = branch;
      this.limitMw = limitMw;
      this.ptdf = ptdf;
      this.perInput = perInput;
      this.constant = constant;
    }

    private List<Long> likeness() {
      long hash = Math.round(constant * 1e7);
      for (float value : ptdf) {
        hash = 1_000_003 * hash + Math.round(value * limitMw * 1e5);
      }
      for (double value : perInput) {
        hash = 1_000_003 * hash + Math.round(value * limitMw * 1e5);
      }
      return List.of((long) branch, Double.doubleToLongBits(limitMw), hash);
    }
  }

  private final List<LimitRow> rows;
  private final int units;
  private final float[] unitsByRows;
  private final float[] loadingWithoutUnits;

  LimitRows(TrainingSet trainingSet, WatchedLimits limits) {
    Samples samples = trainingSet.samples();
    rows = distinctRows(trainingSet, limits);
    units = trainingSet.units().count();
    unitsByRows = new float[units * size()];
    double[] meanMw = samples.meanLoadMw();
    loadingWithoutUnits =
        new InputMap(meanMw, rows.stream().map(row -> row.perInput).toList())
            .apply(samples.size(), samples::loadMw);
    float[] atMean = new float[size()];
    for (int r = 0; r < size(); r++) {
      LimitRow row = rows.get(r);
      for (int unit = 0; unit < units; unit++) {
        unitsByRows[unit * size() + r] = row.ptdf[unit];
      }
      atMean[r] = (float) (row.constant + dot(row.perInput, meanMw));
    }
    for (int i = 0; i < loadingWithoutUnits.length; i++) {
      loadingWithoutUnits[i] += atMean[i % size()];
    }
  }

  private static List<LimitRow> distinctRows(TrainingSet trainingSet, WatchedLimits limits) {
    SnapshotAnalysis analysis =
        trainingSet.exact().analyse(trainingSet.samples().snapshots().get(0));
    Map<Integer, Integer> busIndex = new HashMap<>();
    trainingSet.grid().buses().forEach(bus -> busIndex.put(bus.number(), busIndex.size()));
    int[] inputs =
        Arrays.stream(trainingSet.samples().snapshots().get(0).busIds())
            .map(busIndex::get)
            .toArray();
    int most = Math.min(MAX_ROWS, MAX_TABLE_ENTRIES / trainingSet.samples().size());
    Map<List<Long>, LimitRow> distinct = new LinkedHashMap<>();
    for (WatchedLimits.Tally tally : limits.all()) {
      if (distinct.size() == most) {
        break;
      }
      KnownLimit limit = tally.limit();
      var equation = analysis.equation(limit, limits.contingency(limit));
      LimitRow found = row(limit, equation, trainingSet.units(), inputs);
      LimitRow row = distinct.computeIfAbsent(found.likeness(), key -> found);
      row.copies++;
      row.relevance += tally.relevance();
    }
    List<LimitRow> sorted = new ArrayList<>(distinct.values());
    sorted.sort(Comparator.comparingInt(row -> row.branch));
    return sorted;
  }

  private static LimitRow row(KnownLimit limit, FlowEquation equation, Units units, int[] inputs) {
    double scale = (limit.forward() ? 1 : -1) / equation.limitMw();
    float[] ptdf = new float[units.count()];
    for (int unit = 0; unit < ptdf.length; unit++) {
      ptdf[unit] = (float) (scale * equation.generatorPtdf()[units.rows()[unit] - 1]);
    }
    return new LimitRow(
        limit.branch(),
        equation.limitMw(),
        ptdf,
        Arrays.stream(inputs).mapToDouble(bus -> scale * equation.loadPtdf()[bus]).toArray(),
        scale * (equation.constantMw() + dot(equation.generatorPtdf(), units.fixedMw())));
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  int size() {
    return rows.size();
  }

  List<LimitRow> rows() {
    return rows;
  }

  /** Returns the first row of each branch, and after them the number of rows. */
  int[] branchStarts() {
    return IntStream.rangeClosed(0, size())
        .filter(r -> r == 0 || r == size() || rows.get(r).branch != rows.get(r - 1).branch)
        .toArray();
  }

  /** Writes every row's loading for each sample of a batch, given the units' outputs. */
  void loadings(int[] samples, float[] outputsMw, float[] loadings) {
    for (int i = 0; i < samples.length; i++) {
      System.arraycopy(loadingWithoutUnits, samples[i] * size(), loadings, i * size(), size());
    }
    Blas.addProduct(samples.length, size(), units, outputsMw, unitsByRows, loadings);
  }

  /** Adds a multiple of a row's derivative by each unit's output. */
  void addSlope(int row, float factor, float[] slopes) {
    float[] ptdf = rows.get(row).ptdf;
    for (int unit = 0; unit < ptdf.length; unit++) {
      slopes[unit] += factor * ptdf[unit];
    }
  }
}
