package org.deepopf.cli.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.analysis.GridAnalysis;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.grid.Security;
import org.deepopf.engine.internal.text.CsvNumbers;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.stream.internal.events.Answer;

/** Puts the angles and flows after one contingency in place of those of the intact grid. */
final class AfterOutage {
  private final Engine engine;
  private final Contingency contingency;

  /** Takes a branch's row, or the label of one of the contingencies. */
  AfterOutage(String rowOrLabel, Engine engine, Grid grid, Security security) {
    this.engine = engine;
    int row = CsvNumbers.whole(rowOrLabel);
    String remedy =
        "Give the row of a branch in service, from 1 to %d, or the label of a contingency."
            .formatted(grid.branches().size());
    contingency =
        row >= 1 && row <= grid.branches().size() && grid.branches().get(row - 1).inService()
            ? Contingency.ofBranch(row)
            : security.contingencies().stream()
                .filter(it -> it.label().equals(rowOrLabel))
                .findFirst()
                .orElseThrow(() -> OptionValues.invalid("--after-outage", rowOrLabel, remedy));
    state(grid.ownLoads(), new double[grid.generators().size()]);
  }

  void apply(Snapshot snapshot, Answer answer) {
    GridAnalysis.State state =
        state(snapshot, PrimitiveLists.doubles(answer.dispatch().getGenerationMw()));
    answer.dispatch().setAnglesDeg(PrimitiveLists.of(state.anglesDeg()));
    answer.dispatch().setFlowsMw(PrimitiveLists.of(state.flowsMw()));
    var settings = new LinkedHashMap<>(answer.audit().getSettings());
    settings.put("afterOutage", contingency.label());
    answer.audit().setSettings(settings);
  }

  private GridAnalysis.State state(Snapshot snapshot, double[] generationMw) {
    GridAnalysis before = engine.analyse(snapshot);
    if (before.contingencies().contains(contingency)) {
      return before.after(contingency, generationMw);
    }
    // An outage of branches that is not among those checked is a topology of its own.
    var out = new ArrayList<>(snapshot.branchesOut());
    contingency.branches().stream().filter(row -> !out.contains(row)).forEach(out::add);
    GridAnalysis after =
        engine.analyse(
            new Snapshot(
                snapshot.busIds(),
                snapshot.loadMw(),
                out,
                snapshot.generatorsOut(),
                snapshot.generatorLimits()));
    boolean splits = after.islands().size() > before.islands().size();
    if (splits || !contingency.generators().isEmpty()) {
      throw new InputException(
          "--after-outage: %s %s, so there are no flows after it. Pick another; inspect lists those left out."
              .formatted(contingency.label(), splits ? "splits its island" : "cannot be checked"));
    }
    return after.after(Contingency.INTACT, generationMw);
  }
}
