package org.deepopf.lab.internal.stream;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;
import org.deepopf.cluster.internal.LocalCluster;
import org.deepopf.stream.internal.kafka.KafkaSettings;

/** A local cluster on free ports, whose data ends with it or with the process. */
public final class TemporaryCluster implements AutoCloseable {
  private final Path folder;
  private final LocalCluster cluster;
  private final Thread hook = new Thread(this::remove);

  public TemporaryCluster() throws IOException {
    folder = Files.createTempDirectory("deepopf-cluster");
    try {
      cluster = LocalCluster.start(folder);
    } catch (RuntimeException e) {
      Utils.delete(folder.toFile());
      throw e;
    }
    Runtime.getRuntime().addShutdownHook(hook);
  }

  public KafkaSettings settings() {
    return KafkaSettings.of(cluster.bootstrap(), cluster.registryUrl());
  }

  /** Returns the options with which other commands reach it. */
  public String options() {
    return "--bootstrap " + cluster.bootstrap() + " --registry " + cluster.registryUrl();
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(hook);
    remove();
  }

  private void remove() {
    cluster.close();
    try {
      Utils.delete(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
