package org.deepopf.lab.internal.cases;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.engine.Snapshot;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Cost;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.io.CaseFile;

/**
 * Builds the study's six cases from public ones: PGLib's grid with its positive loads scaled, and
 * each unit with the cost curve of the same row in MATPOWER's case of that size.
 *
 * @param pglib a checkout of PGLib-OPF v19.05
 * @param matpower a checkout of MATPOWER, or its data folder
 */
public record StudyCases(Path pglib, Path matpower) {
  private static final String HEAVY = "case118-heavy";
  private static final int HEAVY_SAMPLES = 5000;

  private static final List<CaseOrigin> ORIGINS =
      List.of(
          new CaseOrigin("case30", "pglib_opf_case30_ieee", "case30", "0.3"),
          new CaseOrigin("case57", "pglib_opf_case57_ieee", "case57", "0.3"),
          new CaseOrigin("case118", "pglib_opf_case118_ieee", "case118", "0.3"),
          new CaseOrigin("case300", "pglib_opf_case300_ieee", "case300", "0.3"),
          new CaseOrigin("case118-light", "pglib_opf_case118_ieee__api", "case118", "0.355"),
          new CaseOrigin(HEAVY, "pglib_opf_case118_ieee", "case118", "0.3"));

  private record CaseOrigin(String name, String grid, String costs, String loadFactor) {}

  /** Writes the six files to a folder. Nothing is written unless all can be built. */
  public void writeTo(Path folder) throws IOException {
    Map<String, String> texts = new LinkedHashMap<>();
    for (CaseOrigin origin : ORIGINS) {
      String comment =
          "%% Derived from %s of PGLib-OPF (CC BY 4.0), with the costs of MATPOWER's %s.\n%% Only the data of the DC model mean anything."
              .formatted(origin.grid, origin.costs);
      texts.put(
          origin.name + ".m",
          MatpowerText.of(origin.name.replace('-', '_'), comment, build(origin)));
    }
    Files.createDirectories(folder);
    for (var file : texts.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
  }

  private Grid build(CaseOrigin origin) {
    Path gridFile = find(pglib, "api", origin.grid, "--pglib a checkout of PGLib-OPF v19.05");
    Path costFile = find(matpower, "data", origin.costs, "--matpower a checkout of MATPOWER");
    Grid published = CaseFile.read(gridFile).grid();
    List<Generator> costed = CaseFile.read(costFile).grid().generators();
    if (costed.size() != published.generators().size()) {
      throw new InputException(
          "%s has %d generators and %s has %d. Give both as they are published."
              .formatted(gridFile, published.generators().size(), costFile, costed.size()));
    }
    var units = new ArrayList<Generator>();
    for (Generator it : published.generators()) {
      Cost cost = costed.get(units.size()).cost();
      units.add(Generator.of(it.bus(), it.minMw(), it.maxMw(), cost).withInService(it.inService()));
    }
    List<Bus> buses = published.buses().stream().map(it -> scaled(it, origin.loadFactor)).toList();
    Grid grid =
        Grid.of(published.baseMva(), buses, units, published.branches())
            .withDcLines(published.dcLines());
    return origin.name.equals(HEAVY) ? tightened(grid) : grid;
  }

  private static Path find(Path folder, String subfolder, String name, String remedy) {
    return Stream.of(folder, folder.resolve(subfolder))
        .map(it -> it.resolve(name + ".m"))
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "%s holds no %s.m, nor does its folder %s. Give %s."
                        .formatted(folder, name, subfolder, remedy)));
  }

  /** Multiplies in decimal, so that the file shows 6.51 and not 6.509999999999999. */
  private static Bus scaled(Bus bus, String factor) {
    if (bus.loadMw() <= 0) {
      return bus;
    }
    double loadMw = BigDecimal.valueOf(bus.loadMw()).multiply(new BigDecimal(factor)).doubleValue();
    return Bus.of(bus.number(), loadMw)
        .withInService(bus.inService())
        .withReference(bus.reference())
        .withShuntMw(bus.shuntMw());
  }

  /**
   * Rates each branch just above its worst flow at loads of 1.5:1.6, when all units run at the same
   * share of their maximum. So a secure dispatch exists, and the cheapest one is far from it.
   */
  private static Grid tightened(Grid grid) {
    var random = new Pcg64();
    var worst = new WorstFlows(grid);
    int[] busIds = grid.buses().stream().mapToInt(Bus::number).toArray();
    try (var dispatcher =
        Dispatcher.forGrid(grid, Security.singleOutages(grid), Settings.defaults())) {
      for (int sample = 0; sample < HEAVY_SAMPLES; sample++) {
        double[] loadMw = new double[busIds.length];
        Arrays.setAll(
            loadMw, bus -> grid.buses().get(bus).loadMw() * (1.5 + 0.1 * random.nextDouble()));
        worst.add(
            dispatcher.analyse(Snapshot.of(busIds, loadMw)),
            WorstFlows.alike(grid.generators(), Arrays.stream(loadMw).sum()));
      }
    }
    return worst.rate(grid, mw -> Math.ceil(1.02 * mw + 0.5));
  }
}
