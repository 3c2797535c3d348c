package org.deepopf.engine.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.Result;
import org.deepopf.engine.internal.highs.RowBatch;
import org.deepopf.grid.Cost;
import org.deepopf.grid.DcLine;

/** {@link LeastMove} for a horizon, in which each interval's terms are weighted by its hours. */
final class HorizonMoves {
  private static final double FAR = Double.POSITIVE_INFINITY;

  /** It lifts the terms well above the tolerances of HiGHS. */
  private static final double SCALE = 1000;

  private final HorizonProgram program;
  private final List<Term> terms = new ArrayList<>();

  private record Term(int column, double fromMw, double weight) {}

  /** Holds each unit with a curved cost at its published output, which all optima share. */
  HorizonMoves(SlowHorizon horizon, HorizonProgram program, Result result) {
    this.program = program;
    for (int t = 0; t < horizon.size(); t++) {
      BruteForce model = horizon.intervals.get(t).model();
      WholeProgram part = program.parts.get(t);
      double hours = horizon.hours(t);
      for (int g = 0; g < part.units; g++) {
        Optional<GeneratorOutput> measured = horizon.measured(g);
        add(
            part.first + g,
            measured.map(GeneratorOutput::mw).orElse(model.minMw[g]),
            model.maxMw[g] - model.minMw[g],
            hours);
        if (part.columnOfRow.containsKey(g + 1)) {
          double mostMw =
              Math.min(
                  model.reserveOffer(g).maxMw(),
                  model.maxMw[g] - Math.min(model.minMw[g], model.lowMw[g]));
          add(
              part.columnOfRow.get(g + 1),
              measured.map(GeneratorOutput::reserveMw).orElse(0.0),
              mostMw,
              hours);
        }
        if (part.cost(g) instanceof Cost.Polynomial it && it.quadratic() > 0) {
          double mw = HorizonVerdict.outputsMw(result, t)[g];
          part.addTangent(g, mw);
          program.hold(part.first + g, mw, 1e-5);
        }
      }
      for (int k = part.units; k < part.setPoints; k++) {
        DcLine line = model.dispatchedLines().get(k - part.units);
        add(part.first + k, line.sentMw(), line.maxMw() - line.minMw(), hours);
      }
    }
  }

  private void add(int column, double fromMw, double rangeMw, double hours) {
    if (rangeMw > 0) {
      terms.add(new Term(column, fromMw, SCALE * hours / rangeMw));
    }
  }

  /** Returns the solution that moves least among those that cost no more than an optimum. */
  HorizonProgram.Answer leastFrom(HorizonProgram.Answer optimum) {
    RowBatch rows = program.rows;
    rows.row(-FAR, optimum.cost() + 2e-6 + 1e-11 * Math.abs(optimum.cost()));
    program.prices().forEach(rows::entry);
    program.highs.setCosts(new double[optimum.x().length]);
    int squares = program.highs.addColumns(terms.size(), 1, 0, FAR);
    HorizonProgram.Answer answer;
    do {
      answer = program.relaxed();
      for (int i = 0; i < terms.size(); i++) {
        Term term = terms.get(i);
        double mw = answer.x()[term.column];
        double slope = 2 * term.weight * (mw - term.fromMw);
        double square = slope * (mw - term.fromMw) / 2;
        if (square > answer.x()[squares + i] + 1e-5) {
          rows.row(square - slope * mw, FAR);
          rows.entry(squares + i, 1);
          rows.entry(term.column, -slope);
        }
      }
    } while (!rows.isEmpty());
    return answer;
  }
}
