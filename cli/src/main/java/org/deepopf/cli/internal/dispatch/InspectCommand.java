package org.deepopf.cli.internal.dispatch;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.cli.internal.options.LoadFileOptions;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.options.SecurityOptions;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.GridAnalysis;
import org.deepopf.engine.InputException;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Settings;
import org.deepopf.export.internal.ModelShape;
import org.deepopf.export.internal.TrainingLoads;
import org.deepopf.export.internal.data.LoadSampler;
import org.deepopf.export.internal.data.Range;
import org.deepopf.export.internal.evaluation.SizeBound;
import org.deepopf.grid.Branch;
import org.deepopf.grid.Bus;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.EmergencyRating;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.LeftOut;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Captions;
import org.deepopf.grid.internal.messages.Caveats;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.io.CaseFile;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.stream.internal.telemetry.PointMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Tells a user what was understood of a case or a bundle. */
@Command(
    name = "inspect",
    description = "Describes a case or a bundle, and says whether its own loads can be secured.",
    footer = {"", "Example:", "  deepopf inspect grid.m --contingencies outages.csv"})
public final class InspectCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      arity = "0..1",
      paramLabel = "CASE|DIR",
      description = "A case (.m, .mat or .raw), or a bundle.")
  private @Nullable Path positional;

  @Option(
      names = {"--case", "--model"},
      paramLabel = "CASE|DIR",
      description = "The same, named as for dispatch.")
  private @Nullable Path named;

  @Option(names = "--all", description = "Prints long lists whole.")
  private boolean all;

  @Option(
      names = "--size-for",
      paramLabel = "EPSILON",
      description =
          "Gives the smallest networks that meet the paper's necessary condition for an error of"
              + " EPSILON MW.")
  private @Nullable String sizeFor;

  @Option(
      names = "--range",
      paramLabel = "LO:HI",
      description =
          "The loads for --size-for, as train takes them. Default: train's, or the bundle's.")
  private @Nullable String range;

  @Option(
      names = "--names",
      description = "Lists what the case calls its buses, units, branches, areas and zones.")
  private boolean names;

  @Option(
      names = "--loads",
      paramLabel = "FILE",
      description = "A load file to check against the grid, without solving it.")
  private @Nullable Path loads;

  @Option(
      names = "--missing-loads",
      paramLabel = "reject|case|zero",
      description = "What to do when the load file leaves out a bus with load. Default: reject.")
  private MissingLoads missingLoads = MissingLoads.REJECT;

  @Option(
      names = "--points",
      paramLabel = "FILE",
      description = "A point map to check against the grid.")
  private @Nullable Path points;

  @Mixin private SecurityOptions securityOptions;
  @Mixin private LoadFileOptions loadOptions;

  public InspectCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    List<Path> paths = Stream.of(positional, named).filter(Objects::nonNull).toList();
    if (paths.size() != 1) {
      throw new InputException("Name one case file or bundle. See deepopf inspect --help.");
    }
    Path path = paths.get(0);
    if (loads == null) {
      loadOptions.refuseWithoutFile();
    }
    Double epsilonMw =
        sizeFor == null
            ? null
            : OptionValues.number(
                "--size-for", sizeFor, mw -> mw >= 1e-9, "Give an error in MW, such as 0.1.");
    Range perBus = range == null ? null : Range.parse(range);
    var report = new InspectReport(terminal, all);
    Bundle bundle = null;
    CaseFile file = null;
    if (Files.isDirectory(path)) {
      securityOptions.refuseWithBundle();
      bundle = Bundle.read(path);
      describeBundle(bundle, report);
    } else {
      file = securityOptions.network(path);
    }
    Grid grid = bundle == null ? Objects.requireNonNull(file).grid() : bundle.grid();
    Security security = bundle == null ? securityOptions.security(grid) : bundle.security();
    boolean sound = true;
    try (var dispatcher =
        Dispatcher.forGrid(grid, security, Settings.defaults().withMissingLoads(missingLoads))) {
      describe(dispatcher, security, file, report);
      if (names) {
        NamesReport.write(grid, report);
      }
      if (points != null) {
        FilesReport.writePoints(
            PointMap.read(points, grid, loadOptions.decimalMark()), grid, report);
      }
      if (loads != null) {
        try (LoadFile rows = loadOptions.open(loads, grid)) {
          sound = FilesReport.writeLoads(rows, dispatcher, report);
        }
      }
    }
    if (epsilonMw != null) {
      LoadSampler sampler =
          bundle != null && perBus == null
              ? LoadSampler.of(bundle)
              : TrainingLoads.ofCase(grid, perBus, null).sampler();
      report.section("Size of the network");
      terminal.print(SizeBound.estimate(grid, security, sampler, epsilonMw).describe().indent(2));
    }
    return sound ? Exit.OK : Exit.REJECTED;
  }

  private static void describeBundle(Bundle bundle, InspectReport report) {
    ModelShape shape = ModelShape.of(bundle);
    report.section("Bundle");
    report.line("grid id", bundle.gridId());
    report.line("model id", bundle.modelId());
    report.line("network", shape.network());
    report.line(
        "trained total load", "%.1f to %.1f MW".formatted(shape.minTotalMw(), shape.maxTotalMw()));
    if (!bundle.training().isEmpty()) {
      report.section("Training");
      bundle.training().forEach(report::line);
    }
    if (!bundle.testFigures().isEmpty()) {
      report.section("Figures on held-out samples");
      bundle
          .testFigures()
          .forEach(
              (name, value) ->
                  report.line(name, Messages.number(Double.parseDouble("%.4g".formatted(value)))));
    }
  }

  private static void describe(
      Dispatcher dispatcher, Security security, @Nullable CaseFile file, InspectReport report) {
    Grid grid = dispatcher.grid();
    GridAnalysis analysis = dispatcher.analyse(grid.ownLoads());
    describeGrid(dispatcher, file == null, analysis, report);
    describeSecurity(security, analysis, grid, report);
    if (!grid.unenforcedLimits().isEmpty()) {
      report.section("Limits");
      if (!security.enforced().isEmpty()) {
        report.line(
            "enforced", Messages.list(security.enforced().stream().map(CaseLimit::id).toList()));
      }
      if (security.enforced().contains(CaseLimit.RESERVES)) {
        report.line("reserve penalty", Messages.number(security.reservePenalty()) + " $/MWh");
      }
      report.items(Caveats.notEnforced(grid, security));
    }
    if (!grid.notModelled().isEmpty()) {
      report.section("Not modelled, though it bears on a dispatch");
      report.allItems(grid.notModelled());
    }
    if (file != null) {
      report.section("Ignored");
      report.items(file.ignored());
    }
    new OwnLoadsReport(dispatcher, file == null || file.hasCosts()).write(report);
  }

  private static void describeGrid(
      Dispatcher dispatcher, boolean bundled, GridAnalysis analysis, InspectReport report) {
    Grid grid = dispatcher.grid();
    List<Generator> units = grid.generators().stream().filter(Generator::inService).toList();
    List<Branch> branches = grid.branches().stream().filter(Branch::inService).toList();
    double[] loadMw = grid.ownLoads().loadMw();
    report.section("Grid");
    report.line("version", dispatcher.gridVersion());
    report.line("buses", inService(grid.buses(), Bus::inService));
    report.line("generators", inService(grid.generators(), Generator::inService));
    report.line("branches", inService(grid.branches(), Branch::inService));
    count(report, "  with no rating", branches, it -> Double.isInfinite(it.ratingMw()));
    count(report, "  phase shifters", branches, it -> it.shiftDeg() != 0);
    count(report, "  zero reactance", branches, it -> it.reactancePu() == 0);
    count(report, "  negative reactance", branches, it -> it.reactancePu() < 0);
    count(report, "  negative resistance", branches, it -> it.resistancePu().orElse(0) < 0);
    describeUnknownResistances(grid, bundled, report);
    count(report, "shunts that draw MW", grid.buses(), it -> it.inService() && it.shuntMw() != 0);
    count(report, "DC lines", grid.dcLines(), it -> true);
    count(report, "zones of reserve", grid.reserveZones(), it -> true);
    count(report, "units with no maximum", units, Generator::unlimited);
    count(report, "interfaces", grid.interfaces(), it -> true);
    report.line(
        "load", "%.1f MW at %d buses".formatted(Arrays.stream(loadMw).sum(), loadMw.length));
    report.line(
        "range of the units",
        "%.1f to %.1f MW"
            .formatted(
                units.stream().mapToDouble(Generator::minMw).sum(),
                units.stream().mapToDouble(Generator::maxMw).sum()));
    report.line("islands", analysis.islands().size());
    report.items(
        analysis.islands().stream()
            .map(
                it ->
                    "reference %s: buses %d, units %d, demand %.1f MW"
                        .formatted(
                            new Captions(grid).bus(it.referenceBus()),
                            it.buses().size(),
                            it.generators().size(),
                            it.demandMw()))
            .toList());
  }

  private static void describeUnknownResistances(Grid grid, boolean bundled, InspectReport report) {
    List<Integer> rows =
        IntStream.rangeClosed(1, grid.branches().size())
            .filter(row -> grid.branches().get(row - 1).resistancePu().isEmpty())
            .boxed()
            .toList();
    if (!rows.isEmpty()) {
      report.line(
          "  unknown resistance",
          bundled && rows.size() == grid.branches().size()
              ? "all, as the bundle records none: train it again for --losses"
              : "%d: for --losses, correct the case's branch %s"
                  .formatted(rows.size(), Messages.list(rows)));
    }
  }

  private static void describeSecurity(
      Security security, GridAnalysis analysis, Grid grid, InspectReport report) {
    List<String> leftOut =
        Caveats.describe(
            analysis.leftOut().stream().sorted(Comparator.comparing(LeftOut::harmless)).toList(),
            grid,
            security);
    EmergencyRating rating = security.emergencyRating();
    report.section("Contingencies");
    report.line(
        "limit after one",
        (rating.factor() == 1 ? "" : Messages.number(rating.factor()) + " x ")
            + "RATE_"
            + rating.column());
    report.line("overload penalty", Messages.number(security.overloadPenalty()) + " $/MWh");
    report.line("kept", analysis.contingencies().size());
    report.line("left out", leftOut.size());
    report.items(leftOut);
  }

  private static <T> String inService(List<T> rows, Predicate<T> inService) {
    long out = rows.stream().filter(inService.negate()).count();
    return rows.size() + (out == 0 ? "" : ", of which " + out + " out of service");
  }

  private static <T> void count(
      InspectReport report, String name, List<T> rows, Predicate<T> test) {
    long count = rows.stream().filter(test).count();
    if (count > 0) {
      report.line(name, count);
    }
  }
}
