package org.deepopf.lab.internal.bench;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.deepopf.engine.DispatchPath;
import org.deepopf.engine.Prediction;
import org.deepopf.engine.Result;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.SolvedBy;
import org.deepopf.engine.Status;
import org.deepopf.engine.internal.dispatch.Engine;

/** An engine in the benchmark, called step by step as the stream calls it. */
final class EngineRun {
  private static final List<String> STEPS = List.of("predictAndCheck", "project", "certify");

  final SolverContender contender;
  private final Engine engine;

  private final double[][] stepMicros;
  private final DispatchPath[] paths;
  private final boolean[] byHighs;
  private final boolean[] unconstrained;
  private final boolean[] insecure;
  private final int[] iterations;
  private int checkedOutages;
  private int uncheckedOutages;
  private int unmonitoredBranches;
  private int outagesOff;
  private int sample;

  EngineRun(Engine engine, int samples) {
    this.engine = engine;

    contender = new SolverContender(samples, this::answer);
    stepMicros = new double[STEPS.size()][samples];
    paths = new DispatchPath[samples];
    byHighs = new boolean[samples];
    unconstrained = new boolean[samples];
    insecure = new boolean[samples];
    iterations = new int[samples];
  }

  void run(int number, Snapshot snapshot) {
    sample = number;
    contender.run(number, snapshot);
  }

  private double answer(Snapshot snapshot) {
    long start = System.nanoTime();
    Prediction prediction = engine.predictAndCheck(snapshot);
    long checked = System.nanoTime();
    prediction = engine.project(prediction);
    long projected = System.nanoTime();
    Result result = engine.certify(prediction);
    stepMicros[0][sample] = (checked - start) / 1e3;
    stepMicros[1][sample] = (projected - checked) / 1e3;
    stepMicros[2][sample] = (System.nanoTime() - projected) / 1e3;
    paths[sample] = result.path();
    byHighs[sample] = result.solver() == SolvedBy.HIGHS;
    insecure[sample] = result.status() != Status.SECURE;
    unconstrained[sample] = result.binding().isEmpty() && result.overloads().isEmpty();
    iterations[sample] = result.iterations();
    checkedOutages = Math.max(checkedOutages, result.contingenciesChecked());
    uncheckedOutages = Math.max(uncheckedOutages, result.coverage().uncheckedOutages());
    unmonitoredBranches = Math.max(unmonitoredBranches, result.coverage().unmonitoredBranches());
    outagesOff = Math.max(outagesOff, result.coverage().outagesOff());
    return result.cost() + result.reserveShortCost() + result.overloadCost();
  }

  BenchReport.Mode report(SolverContender exact) {
    Map<String, Timing> bySteps = new LinkedHashMap<>();
    for (int step = 0; step < STEPS.size(); step++) {
      bySteps.put(STEPS.get(step), Timing.of(stepMicros[step]));
    }
    Map<DispatchPath, Timing> byPath = new EnumMap<>(DispatchPath.class);
    for (DispatchPath path : DispatchPath.values()) {
      Timing timing = contender.timing(i -> paths[i] == path);
      if (timing != null) {
        byPath.put(path, timing);
      }
    }
    return new BenchReport.Mode(
        contender.timing(),
        bySteps,
        byPath,
        count(byHighs),
        Arrays.stream(contender.excessOver(exact)).max().orElseThrow());
  }

  /** Returns this run as that of no model, beside the one with a bundle. */
  FeedReport.NoModel beside(SolverContender ours, IntPredicate sameTopology) {
    return new FeedReport.NoModel(
        contender.timing(),
        census().meanIterations(),
        contender.timing().meanMicros() / ours.timing().meanMicros(),
        contender.timing(sameTopology),
        contender.timeOver(ours, sameTopology));
  }

  Census census() {
    return new Census(
        count(unconstrained),
        count(insecure),
        checkedOutages,
        uncheckedOutages,
        Arrays.stream(iterations).average().orElseThrow(),
        count(byHighs),
        unmonitoredBranches,
        outagesOff);
  }

  private static int count(boolean[] flags) {
    return (int) IntStream.range(0, flags.length).filter(i -> flags[i]).count();
  }
}
