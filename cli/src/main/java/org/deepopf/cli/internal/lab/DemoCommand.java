package org.deepopf.cli.internal.lab;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.deepopf.cli.internal.options.HttpOptions;
import org.deepopf.cli.internal.options.LoadFileOptions;
import org.deepopf.cli.internal.options.OutputFiles;
import org.deepopf.cli.internal.options.SettingsOptions;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.StopSignal;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.grid.internal.messages.Caveats;
import org.deepopf.lab.internal.demo.DemoBattery;
import org.deepopf.lab.internal.demo.DemoFiles;
import org.deepopf.lab.internal.demo.DemoRun;
import org.deepopf.lab.internal.demo.DemoSummary;
import org.deepopf.lab.internal.demo.DemoWatch;
import org.deepopf.lab.internal.demo.SimulatedScada;
import org.deepopf.lab.internal.stream.TemporaryCluster;
import org.deepopf.series.internal.loads.LoadFile;
import org.deepopf.stream.internal.events.ResultLines;
import org.deepopf.stream.internal.http.HttpSettings;
import org.deepopf.stream.internal.models.Models;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The whole product in one process. */
@Command(
    name = "demo",
    description = {
      "Streams a day of load through a local Kafka cluster, and sums up the results.",
      "With no options it uses a grid, a day and a model of its own."
    })
public final class DemoCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(names = "--model", paramLabel = "DIR", description = "Your own bundle. It needs --loads.")
  private @Nullable Path model;

  @Option(names = "--loads", paramLabel = "FILE", description = LoadFileOptions.LOADS)
  private @Nullable Path loads;

  @Option(names = "--out", paramLabel = "FILE", description = "Saves the results as JSON Lines.")
  private @Nullable Path out;

  @Option(
      names = "--watch",
      description =
          "Keeps the day running as telemetry behind the console, with a line trip and a bad"
              + " sensor, until stopped. The demo's own grid gains a battery, and is planned an"
              + " hour ahead. --max-gap is then 0 by default, for prices.")
  private boolean watch;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private HttpOptions http = new HttpOptions();
  @Mixin private SettingsOptions settings = new SettingsOptions();
  @Mixin private LoadFileOptions loadOptions;

  public DemoCommand(Terminal terminal) {
    this.terminal = terminal;
    this.loadOptions = new LoadFileOptions(terminal);
  }

  @Override
  public Integer call() throws IOException {
    if (model != null && loads == null) {
      throw new InputException("--model needs --loads, a file of snapshots of that grid.");
    }
    if (watch ? out != null : http.given()) {
      throw new InputException("--http-port goes with --watch, and --out goes without it.");
    }
    if (loads == null) {
      loadOptions.refuseWithoutFile();
    }
    Bundle bundle = model == null ? DemoFiles.bundle() : Bundle.read(model);
    Caveats.of(bundle.grid(), bundle.security()).forEach(terminal::note);
    boolean exact = watch && !spec.commandLine().getParseResult().hasMatchedOption("--max-gap");
    Settings given = settings.settings(bundle.gridId(), bundle.grid());
    Settings chosen = exact ? given.withMaxGap(0) : given;
    if (!exact) {
      settings.noteForBundle(terminal::note);
    }
    DemoBattery battery = watch && model == null ? new DemoBattery(bundle) : null;
    try (Models models = new Models(List.of(battery == null ? bundle : battery.bundle()), chosen);
        LoadFile day = loads == null ? DemoFiles.day() : loadOptions.open(loads, bundle.grid())) {
      return watch ? watch(models, day, battery) : runOnce(models, day);
    }
  }

  private int watch(Models models, LoadFile day, @Nullable DemoBattery battery) throws IOException {
    HttpSettings web = http.settings(terminal::note);
    SimulatedScada scada = new SimulatedScada(models.current().get(0), day, battery);
    try (TemporaryCluster cluster = startCluster()) {
      DemoWatch.run(
          cluster,
          models,
          scada,
          web,
          console -> terminal.println("The console is ready at " + console),
          terminal::note,
          StopSignal.install());
    }
    return Exit.OK;
  }

  private int runOnce(Models models, LoadFile day) throws IOException {
    try (OutputStream file = openOut();
        ResultLines lines = new ResultLines(file);
        TemporaryCluster cluster = startCluster()) {
      DemoSummary summary = new DemoRun(cluster.settings(), models, terminal::note).run(day, lines);
      terminal.println(summary.text());
      return summary.anyRejected() ? Exit.REJECTED : Exit.OK;
    }
  }

  private TemporaryCluster startCluster() throws IOException {
    terminal.note("Starting a local Kafka broker and schema registry.");
    return new TemporaryCluster();
  }

  private OutputStream openOut() throws IOException {
    if (out == null) {
      return OutputStream.nullOutputStream();
    }
    OutputFiles.prepare("--out", out);
    return OutputFiles.open(terminal, "--out", out);
  }
}
