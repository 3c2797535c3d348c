package org.deepopf.lab.internal.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.export.internal.Training;
import org.deepopf.export.internal.TrainingLoads;
import org.deepopf.export.internal.data.Label;
import org.deepopf.export.internal.data.Progress;
import org.deepopf.export.internal.data.Samples;
import org.deepopf.export.internal.data.Units;
import org.deepopf.export.internal.evaluation.Evaluation;
import org.deepopf.export.internal.evaluation.Plots;
import org.deepopf.export.internal.evaluation.Scores;
import org.deepopf.export.internal.recipe.DefaultRecipe;
import org.deepopf.export.internal.recipe.Hyperparameters;
import org.deepopf.export.internal.recipe.PaperRecipe;
import org.deepopf.export.internal.recipe.Recipe;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.lab.internal.baselines.AllRowsSolver;

/**
 * Reruns the paper's experiments. Each network is kept as a bundle once it is trained, so a second
 * run trains what is missing and measures everything anew.
 *
 * @param quick whether to run on a hundredth of the samples and a few epochs, to try the machinery
 */
public record Study(Path cases, Path folder, boolean quick, Progress progress) {
  private static final long SEED = 1;
  private static final int TEST_SAMPLES = 5000;
  private static final int BASELINE_SAMPLES = 5;
  private static final int NEIGHBOURS = 50;
  private static final int QUICK_DIVISOR = 100;
  private static final int QUICK_EPOCHS = 2;
  private static final Settings GAP_OFF = Settings.defaults().withMaxGapOff();

  /** A setting on its grid. */
  private record Site(StudySetting setting, Grid grid, Security security, TrainingLoads loads) {}

  /** Returns the names of the case files that the folder lacks, whose settings are left out. */
  public List<String> missingCases() {
    return caseFiles().filter(name -> !Files.exists(cases.resolve(name))).toList();
  }

  private static Stream<String> caseFiles() {
    return Stream.of(StudySetting.values()).map(it -> it.caseName + ".m").distinct();
  }

  /** Runs the study, writes its page and plots, and returns its main table as text. */
  public String run(Path page) {
    List<Site> sites = sites();
    Plots.checkFonts();
    List<Runnable> untrained = new ArrayList<>();
    for (Site site : sites) {
      for (Trial trial : Trial.in(site.setting())) {
        if (!isTrained(site, trial)) {
          StoredBundle.checkWritable(bundleFolder(trial));
          untrained.add(() -> train(site, trial));
        }
      }
    }
    progress.begin("Training networks", untrained.size());
    runOnAllCores(untrained);
    Map<StudySetting, Findings> findings = new EnumMap<>(StudySetting.class);
    sites.forEach(site -> findings.put(site.setting(), measure(site)));
    var tables = new StudyTables(findings);
    new StudyPage(findings, tables, quick).write(page);
    return tables.main().text();
  }

  /** Not a parallel stream: its threads would start further jobs while they wait for labels. */
  private static void runOnAllCores(List<Runnable> jobs) {
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      jobs.stream()
          .map(job -> CompletableFuture.runAsync(job, pool))
          .toList()
          .forEach(CompletableFuture::join);
    } finally {
      pool.shutdownNow();
    }
  }

  private List<Site> sites() {
    List<Site> sites = new ArrayList<>();
    for (StudySetting setting : StudySetting.values()) {
      Path file = cases.resolve(setting.caseName + ".m");
      if (Files.exists(file)) {
        Grid grid = CaseFile.read(file).grid();
        var security = Security.singleOutages(grid).withoutOutagesOf(setting.skippedRows());
        sites.add(
            new Site(setting, grid, security, TrainingLoads.ofCase(grid, setting.range(), null)));
      }
    }
    if (sites.isEmpty()) {
      throw new InputException(
          "%s holds none of the study's cases. Give a folder with some of %s."
              .formatted(cases, caseFiles().collect(Collectors.joining(", "))));
    }
    return sites;
  }

  private Path bundleFolder(Trial trial) {
    return folder.resolve(quick ? "quick-bundles" : "bundles").resolve(trial.name());
  }

  private boolean isTrained(Site site, Trial trial) {
    return Files.exists(bundleFolder(trial))
        && Bundle.read(bundleFolder(trial)).grid().equals(site.grid());
  }

  private Recipe recipe(Trial trial) {
    var tuning =
        new Hyperparameters(
            Optional.of(trial.hidden()).filter(it -> !it.isEmpty()),
            quick ? OptionalInt.of(QUICK_EPOCHS) : OptionalInt.empty(),
            OptionalDouble.empty());
    return trial.paper() ? new PaperRecipe(tuning, trial.weights()) : new DefaultRecipe(tuning);
  }

  private Training training(Site site, Trial trial) {
    Samples.Plan plan = recipe(trial).plan(site.grid());
    plan = trial.samples() > 0 ? plan.withTraining(trial.samples()) : plan;
    plan = quick ? plan.withTraining(plan.training() / QUICK_DIVISOR) : plan;
    return new Training(site.grid(), site.security(), site.loads(), plan, SEED);
  }

  private void train(Site site, Trial trial) {
    training(site, trial)
        .run(site.setting().caseName, recipe(trial), Progress.NONE)
        .bundle()
        .write(bundleFolder(trial));
    progress.step();
  }

  private Findings measure(Site site) {
    List<Trial> trials = Trial.in(site.setting());
    progress.begin("Measuring " + site.setting().title(), trials.size() + 2);
    int count = quick ? TEST_SAMPLES / QUICK_DIVISOR : TEST_SAMPLES;
    List<Snapshot> snapshots =
        site.loads().sampler().uniformSnapshots(count, Evaluation.freshRandom(SEED));

    try (Engine exact = Engines.withoutModel(site.grid(), site.security(), Settings.defaults())) {
      List<Label> labels = Label.all(snapshots, exact::solveWithHighs, Progress.NONE);
      Map<Trial, Findings.Measured> measured = new HashMap<>();
      for (Trial trial : trials) {
        Bundle bundle = Bundle.read(bundleFolder(trial));
        try (Engine engine = Engines.withModel(StoredBundle.modelOf(bundle), GAP_OFF)) {
          Evaluation.warmUp(engine::dispatch, snapshots);
          Scores scores = Scores.of(snapshots, labels, engine::dispatch, Progress.NONE);
          measured.put(trial, new Findings.Measured(bundle.training(), scores));
        }
        progress.step();
      }
      Scores neighbours = neighbours(site, exact, snapshots, labels);
      progress.step();
      double baselineMicros = baselineMicros(exact, snapshots, labels);
      progress.step();
      return new Findings(baselineMicros, measured, neighbours);
    }
  }

  private Scores neighbours(Site site, Engine exact, List<Snapshot> snapshots, List<Label> labels) {
    if (!StudySetting.STRESSED.contains(site.setting())) {
      return new Scores(List.of());
    }
    Trial trial = Trial.papers(site.setting());
    var search =
        new NearestNeighbours(
            training(site, trial).samples(exact, Progress.NONE),
            Units.of(site.grid(), site.loads().sampler().buses(), exact),
            NEIGHBOURS);
    try (Engine engine =
        Engines.withModel(StoredBundle.modelOf(Bundle.read(bundleFolder(trial))), GAP_OFF)) {
      return search.score(engine, snapshots, labels);
    }
  }

  /** Times the baseline after one solve that warms the JVM, and holds it to the labels' cost. */
  private static double baselineMicros(Engine exact, List<Snapshot> snapshots, List<Label> labels) {
    var topologyModel = exact.problem(snapshots.get(0)).topologyModel();
    if (!AllRowsSolver.fits(topologyModel)) {
      throw new InputException("A case is too large for the baseline. Give the paper's cases.");
    }
    var solver = new AllRowsSolver(topologyModel);
    double sumMicros = 0;
    for (int i = 0; i <= BASELINE_SAMPLES; i++) {
      long start = System.nanoTime();
      double objective = solver.solve(exact.problem(snapshots.get(i)));
      sumMicros += i == 0 ? 0 : (System.nanoTime() - start) / 1e3;
      double optimum = labels.get(i).objective();
      if (!(Math.abs(objective - optimum) <= 1e-5 * Math.max(1, Math.abs(optimum)))) {
        throw new IllegalStateException("The baseline found " + objective + ", not " + optimum);
      }
    }
    return sumMicros / BASELINE_SAMPLES;
  }
}
