package org.deepopf.cli.internal.kafka;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.StopSignal;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.cluster.internal.LocalCluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the local cluster until the process is stopped. */
@Command(
    name = "local",
    description = {
      "Runs a Kafka broker and a schema registry on this machine, until stopped.",
      "Both listen on loopback only. Prints a line that starts with 'ready' once they serve."
    })
public final class LocalCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Option(
      names = "--dir",
      required = true,
      paramLabel = "DIR",
      description = "The folder for topics and schemas, which survive a restart.")
  private Path folder = Path.of("");

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The broker's port, or 0 for any free one. Default: ${DEFAULT-VALUE}.")
  private int port = 9092;

  @Option(
      names = "--registry-port",
      paramLabel = "N",
      description = "The registry's port, or 0 for any free one. Default: ${DEFAULT-VALUE}.")
  private int registryPort = 8081;

  public LocalCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    try (LocalCluster cluster = LocalCluster.start(folder, port, registryPort)) {
      CompletableFuture<Void> stop = StopSignal.install();
      terminal.println(
          "ready: --bootstrap " + cluster.bootstrap() + " --registry " + cluster.registryUrl());
      stop.join();
    }
    return Exit.OK;
  }
}
