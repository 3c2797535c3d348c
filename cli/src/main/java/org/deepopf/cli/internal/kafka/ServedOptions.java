package org.deepopf.cli.internal.kafka;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.deepopf.cli.internal.options.GridSource;
import org.deepopf.cli.internal.options.OmitOptions;
import org.deepopf.cli.internal.options.SecurityOptions;
import org.deepopf.cli.internal.options.SettingsOptions;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Hub;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.stream.internal.models.Models;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code run} and {@code replay} answer with: bundles, cases, and the settings for both. */
final class ServedOptions {
  private List<Path> folders = List.of();
  private List<Path> caseFiles = List.of();

  /** For each bundle or case in the order of the command line, whether it is a bundle. */
  private final List<Boolean> isBundle = new ArrayList<>();

  @Option(
      names = "--model",
      arity = "1..*",
      paramLabel = "DIR",
      description =
          "A bundle for each grid, or for each version of one. A snapshot that names no version"
              + " goes to the first that is given.")
  void setFolders(List<Path> soFar) {
    isBundle.addAll(Collections.nCopies(soFar.size() - folders.size(), true));
    folders = List.copyOf(soFar);
  }

  @Option(
      names = "--case",
      arity = "1..*",
      paramLabel = "CASE",
      description =
          "A case to solve exactly, with no model. Its grid's id is the file's name without the"
              + " extension.")
  void setCaseFiles(List<Path> soFar) {
    isBundle.addAll(Collections.nCopies(soFar.size() - caseFiles.size(), false));
    caseFiles = List.copyOf(soFar);
  }

  @Mixin private OmitOptions omit = new OmitOptions();

  @Mixin private SettingsOptions settings = new SettingsOptions();
  @Mixin private SecurityOptions security;

  private final Terminal terminal;

  ServedOptions(Terminal terminal) {
    this.terminal = terminal;
    security = new SecurityOptions(terminal);
  }

  List<Path> folders() {
    return folders;
  }

  /** Opens the cases, and the bundles that were read from the folders. */
  Models open(List<Bundle> bundles) {
    if (caseFiles.isEmpty()) {
      if (folders.isEmpty()) {
        throw new InputException("There is no grid to serve. Give --model DIR or --case CASE.");
      }
      security.refuseWithBundle();
    } else if (caseFiles.size() > 1 && security.namesRows()) {
      throw new InputException(
          "A list of contingencies, costs, reserve zones or interfaces names the rows of one case."
              + " Give one --case, and train a bundle for each of the others.");
    }

    Iterator<Bundle> nextBundle = bundles.iterator();
    Iterator<Path> nextCase = caseFiles.iterator();
    List<GridSource> sources = new ArrayList<>();
    Map<String, Grid> firstVersions = new HashMap<>();
    for (boolean bundle : isBundle) {
      GridSource source =
          bundle ? GridSource.of(nextBundle.next()) : GridSource.ofCase(nextCase.next(), security);
      sources.add(source);
      firstVersions.putIfAbsent(source.gridId(), source.grid());
    }
    Map<String, List<Hub>> hubs = settings.hubs(firstVersions);
    if (!bundles.isEmpty()) {
      settings.noteForBundle(terminal::note);
    }
    return new Models(
        sources.stream()
            .map(it -> it.servable().withHubs(hubs.getOrDefault(it.gridId(), List.of())))
            .toList(),
        settings.withoutHubs(),
        omit.arrays());
  }
}
