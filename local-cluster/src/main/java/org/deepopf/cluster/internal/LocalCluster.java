package org.deepopf.cluster.internal;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka broker and a schema registry in this process, on loopback, with their data in one folder.
 * Either can be stopped and started again on its port. Failures are {@link ClusterException}s.
 */
public final class LocalCluster implements AutoCloseable {
  private final ClusterFolder folder;
  private final int port;
  private final int registryPort;
  private final @Nullable BrokerLogin login;
  private @Nullable Broker broker;
  private @Nullable LocalRegistry registry;

  private LocalCluster(
      ClusterFolder folder, int port, int registryPort, @Nullable BrokerLogin login) {
    this.folder = folder;
    this.port = Ports.claim(port, "broker");
    this.registryPort = Ports.claim(registryPort, "registry");
    this.login = login;
  }

  /** Starts on free ports, and returns once clients are served. */
  public static LocalCluster start(Path folder) {
    return start(folder, 0, 0);
  }

  /** Starts on the given ports, where 0 is any free one, and returns once clients are served. */
  public static LocalCluster start(Path folder, int port, int registryPort) {
    return open(folder, port, registryPort, null);
  }

  /** Starts on free ports, with a broker whose clients must log in. */
  public static LocalCluster startSecured(Path folder, BrokerLogin login) {
    return open(folder, 0, 0, login);
  }

  private static LocalCluster open(
      Path path, int port, int registryPort, @Nullable BrokerLogin login) {
    if (port != 0 && port == registryPort) {
      throw new ClusterException(
          "The broker and the registry cannot share port " + port + ". Give each its own.");
    }
    ClusterFolder folder = ClusterFolder.lock(path);
    LocalCluster cluster = null;
    try {
      folder.clusterId();
      cluster = new LocalCluster(folder, port, registryPort, login);
      cluster.startRegistry();
      cluster.startBroker();
      return cluster;
    } catch (RuntimeException e) {
      if (cluster != null) {
        cluster.stopRegistry();
      }
      folder.close();
      throw e;
    }
  }

  /** Returns the broker's address, for {@code bootstrap.servers}. */
  public String bootstrap() {
    return Ports.HOST + ":" + port;
  }

  /** Returns the registry's address. */
  public String registryUrl() {
    return "http://" + Ports.HOST + ":" + registryPort;
  }

  /** Starts the broker, unless it runs. */
  public synchronized void startBroker() {
    if (broker == null) {
      broker = Broker.start(folder.kafka(), folder.clusterId(), Ports.claim(port, "broker"), login);
    }
  }

  /** Stops the broker, if it runs. */
  public synchronized void stopBroker() {
    if (broker != null) {
      broker.close();
      broker = null;
    }
  }

  /** Starts the registry, unless it runs. */
  public synchronized void startRegistry() {
    if (registry == null) {
      registry = LocalRegistry.start(folder.registry(), registryPort);
    }
  }

  /** Stops the registry, if it runs. */
  public synchronized void stopRegistry() {
    if (registry != null) {
      registry.close();
      registry = null;
    }
  }

  /** Stops both, and leaves their data in the folder. */
  @Override
  public synchronized void close() {
    try (folder) {
      stopRegistry();
      stopBroker();
    }
  }
}
