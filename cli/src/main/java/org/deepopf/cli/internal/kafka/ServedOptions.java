package org.deepopf.cli.internal.kafka;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.deepopf.cli.internal.options.GridSource;
import org.deepopf.cli.internal.options.OmitOptions;
import org.deepopf.cli.internal.options.SecurityOptions;
import org.deepopf.cli.internal.options.SettingsOptions;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedCase;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code run} and {@code replay} answer with: bundles, cases, and the settings for both. */
final class ServedOptions {
  @Option(
      names = "--model",
      arity = "1..*",
      paramLabel = "DIR",
      description = "A bundle for each grid.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--case",
      arity = "1..*",
      paramLabel = "CASE",
      description =
          "A case to solve exactly, with no model. Its grid's id is the file's name without the"
              + " extension.")
  private List<Path> caseFiles = new ArrayList<>();

  @Mixin private OmitOptions omit = new OmitOptions();

  @Mixin private SettingsOptions settings = new SettingsOptions();
  @Mixin private SecurityOptions security;

  ServedOptions(Terminal terminal) {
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
          "A list of contingencies or of costs names the rows of one case. Give one --case, and"
              + " train a bundle for each of the others.");
    }

    List<ServedCase> cases =
        caseFiles.stream().map(it -> GridSource.ofCase(it, security).asServedCase()).toList();
    return new Models(bundles, cases, settings.settings(), omit.arrays());
  }
}
