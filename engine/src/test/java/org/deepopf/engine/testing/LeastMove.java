package org.deepopf.engine.testing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.Result;
import org.deepopf.engine.internal.highs.RowBatch;
import org.deepopf.grid.Cost;
import org.deepopf.grid.DcLine;

/**
 * The rule for ties without losses, as a second program: the cost is held at its least, and Σ
 * (value − from)² / range is minimised by tangents.
 */
public final class LeastMove {
  private static final double FAR = Double.POSITIVE_INFINITY;

  private final CorrectedGrid slow;
  private final List<Term> terms = new ArrayList<>();

  /**
   * One term of the sum, for a set-point by its position, or for a unit's reserve by minus its row.
   */
  private record Term(int index, double publishedMw, double fromMw, double rangeMw) {
    double at(double mw) {
      return (mw - fromMw) * (mw - fromMw) / rangeMw;
    }
  }

  public LeastMove(CorrectedGrid slow, Result result) {
    this.slow = slow;
    BruteForce model = slow.model;
    int units = model.running.length;
    for (int g = 0; g < units; g++) {
      int row = g + 1;
      Optional<GeneratorOutput> output =
          model.snapshot.generatorOutputs().stream()
              .filter(it -> it.generator() == row)
              .findFirst();
      double rangeMw = model.maxMw[g] - model.minMw[g];
      terms.add(
          new Term(
              g,
              result.generationMw()[g],
              output.map(GeneratorOutput::mw).orElse(model.minMw[g]),
              rangeMw));
      if (model.zones().stream().anyMatch(it -> it.generators().contains(row))) {
        terms.add(
            new Term(
                -row,
                result.reserveMw()[g],
                output.map(GeneratorOutput::reserveMw).orElse(0.0),
                Math.min(
                    model.reserveOffer(g).maxMw(),
                    model.maxMw[g] - Math.min(model.minMw[g], model.lowMw[g]))));
      }
    }
    for (int k = 0; k < model.dispatchedLines().size(); k++) {
      DcLine line = model.dispatchedLines().get(k);
      terms.add(
          new Term(units + k, result.dcLinesMw()[k], line.sentMw(), line.maxMw() - line.minMw()));
    }
    terms.removeIf(it -> it.rangeMw == 0);
  }

  /** Returns the result's own sum. */
  public double published() {
    return terms.stream().mapToDouble(it -> it.at(it.publishedMw)).sum();
  }

  /**
   * The sums of two dispatches of least cost.
   *
   * @param least the least of all
   * @param first that of the one which HiGHS found first
   */
  public record Sums(double cost, double least, double first) {}

  /** Returns the least sum, with limits that are kept, or that may be passed at their penalty. */
  public Sums find(boolean soft) {
    List<Sums> ways = WholeProgram.forEachWay(slow, soft, this::find);
    double cost = ways.stream().mapToDouble(Sums::cost).min().orElseThrow();
    return ways.stream()
        .filter(it -> it.cost <= cost + 1e-6)
        .min(Comparator.comparingDouble(Sums::least))
        .orElseThrow();
  }

  private Sums find(WholeProgram program) {
    RowBatch rows = program.rows;
    // Tangents find a curved cost's optimum only roughly. All optima share it, so it is taken over.
    for (Term term : terms) {
      if (term.index >= 0
          && program.cost(term.index) instanceof Cost.Polynomial it
          && it.quadratic() > 0) {
        program.addTangent(term.index, term.publishedMw);
        rows.row(term.publishedMw - 1e-5, term.publishedMw + 1e-5);
        rows.entry(term.index, 1);
      }
    }
    double cost = program.minimum();
    if (cost == FAR) {
      return new Sums(FAR, FAR, FAR);
    }
    double[] x = program.highs.answer().columnValues();
    int[] columns =
        terms.stream()
            .mapToInt(it -> it.index < 0 ? program.columnOfRow.get(-it.index) : it.index)
            .toArray();
    double first = sum(columns, x);
    rows.row(-FAR, cost + 2e-6 + 1e-11 * Math.abs(cost));
    program.prices().forEach(rows::entry);
    program.highs.setCosts(new double[x.length]);
    int squares = program.highs.addColumns(terms.size(), 1, 0, FAR);
    while (!rows.isEmpty()) {
      program.minimum();
      x = program.highs.answer().columnValues();
      for (int i = 0; i < columns.length; i++) {
        Term term = terms.get(i);
        double mw = x[columns[i]];
        if (term.at(mw) > x[squares + i] + 1e-6) {
          double slope = 2 * (mw - term.fromMw) / term.rangeMw;
          rows.row(term.at(mw) - slope * mw, FAR);
          rows.entry(squares + i, 1);
          rows.entry(columns[i], -slope);
        }
      }
    }
    return new Sums(cost, sum(columns, x), first);
  }

  private double sum(int[] columns, double[] x) {
    return IntStream.range(0, columns.length)
        .mapToDouble(i -> terms.get(i).at(x[columns[i]]))
        .sum();
  }
}
