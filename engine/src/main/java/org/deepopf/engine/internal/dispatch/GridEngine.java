package org.deepopf.engine.internal.dispatch;

import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Prediction;
import org.deepopf.engine.Result;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.horizon.Stages;
import org.deepopf.engine.internal.model.GridVersion;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.engine.internal.network.BranchLosses;
import org.deepopf.engine.internal.network.Wiring;
import org.deepopf.engine.internal.prediction.Candidate;
import org.deepopf.engine.internal.prediction.Observation;
import org.deepopf.engine.internal.prediction.OpenModel;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.program.PiecewiseSolver;
import org.deepopf.engine.internal.result.HubPrices;
import org.deepopf.engine.internal.topologies.Topologies;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Messages;
import org.jspecify.annotations.Nullable;

/** The engine. Each call borrows a worker, so there are as many as calls have ever overlapped. */
final class GridEngine implements Engine {
  private final Wiring wiring;
  private final String gridVersion;
  private final Topologies topologies;
  private final @Nullable OpenModel opened;
  private final Settings settings;
  private final double[] lossCurvatures;
  private final Deque<Worker> idle = new ConcurrentLinkedDeque<>();
  private volatile boolean closed;

  GridEngine(
      Wiring wiring,
      Security security,
      Topologies topologies,
      @Nullable OpenModel opened,
      Settings settings) {
    this.wiring = wiring;
    this.gridVersion = GridVersion.of(wiring.grid(), security);
    this.topologies = topologies;
    this.opened = opened;
    this.settings = settings.losses() ? settings.withMaxGap(0) : settings;
    HubPrices.requireBuses(settings.hubs(), wiring);
    if (settings.losses()) {
      BranchLosses.requireResistances(wiring);
    }
    lossCurvatures =
        settings.losses()
            ? BranchLosses.curvatures(topologies.usual().topologyModel().network())
            : new double[0];
  }

  @Override
  public Result dispatch(Snapshot snapshot, List<GeneratorOutput> measured) {
    return withWorker(snapshot, it -> it.dispatch(snapshot, measured));
  }

  @Override
  public Counted dispatchCounting(Snapshot snapshot) {
    return withWorker(snapshot, it -> it.dispatchCounting(snapshot));
  }

  @Override
  public Prediction predictAndCheck(Snapshot snapshot) {
    return withWorker(snapshot, it -> it.predictAndCheck(snapshot));
  }

  @Override
  public Prediction check(Snapshot snapshot, double[] guessMw) {
    if (guessMw.length != wiring.unitCount()) {
      throw new IllegalArgumentException("A guess needs an entry for every generator row.");
    }
    return withWorker(snapshot, it -> it.check(snapshot, guessMw));
  }

  @Override
  public Prediction project(Prediction prediction) {
    return withWorker(it -> it.project(own(prediction)));
  }

  @Override
  public Result certify(Prediction prediction) {
    return withWorker(it -> it.certify(own(prediction)));
  }

  @Override
  public Result solveWithHighs(Snapshot snapshot) {
    return withWorker(snapshot, it -> it.solveWithHighs(snapshot));
  }

  @Override
  public IntervalProblem problem(Snapshot snapshot, List<GeneratorOutput> measured) {
    return withWorker(
        snapshot, it -> it.reader.read(snapshot.withAhead(List.of()), measured, false).problem());
  }

  @Override
  public Result planWith(Snapshot snapshot, Function<Stages, PiecewiseSolver> solver) {
    return withWorker(snapshot, it -> it.planWith(snapshot, solver));
  }

  @Override
  public void validate(Snapshot snapshot) {
    withWorker(
        snapshot,
        it -> {
          it.reader.validate(snapshot);
          return snapshot;
        });
  }

  @Override
  public Observation observe(Snapshot snapshot, List<KnownLimit> limits) {
    return withWorker(snapshot, it -> it.observe(snapshot, limits));
  }

  @Override
  public Grid grid() {
    return wiring.grid();
  }

  @Override
  public String gridVersion() {
    return gridVersion;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      idle.forEach(Worker::close);
      idle.clear();
      if (opened != null) {
        opened.close();
      }
    }
  }

  /** Another engine's prediction would be certified against the wrong grid or settings. */
  private Candidate own(Prediction prediction) {
    if (prediction instanceof Candidate it && it.problem().network().wiring() == wiring) {
      return it;
    }
    throw new IllegalArgumentException("The prediction was made by another dispatcher.");
  }

  private <T> T withWorker(Snapshot snapshot, Function<Worker, T> step) {
    String wanted = snapshot.gridVersion();
    if (wanted != null && !wanted.equals(gridVersion)) {
      throw new InputException(
          "gridVersion is %s, but this grid with its security settings is version %s. Answer the snapshot with the version that it was written for."
              .formatted(Messages.quote(wanted), gridVersion));
    }
    return withWorker(step);
  }

  private <T> T withWorker(Function<Worker, T> step) {
    if (closed) {
      throw new IllegalStateException("The engine is closed.");
    }
    Worker worker = idle.pollFirst();
    if (worker == null) {
      worker = new Worker(wiring, topologies, opened, settings, lossCurvatures);
    }
    try {
      return step.apply(worker);
    } finally {
      idle.addFirst(worker);
    }
  }
}
