package org.deepopf.cluster.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Ports on loopback. */
final class Ports {
  static final String HOST = "127.0.0.1";

  // Below the range from which systems number outgoing connections, one of which could
  // otherwise take a port between its choice and its use, or during a restart.
  private static final int FIRST = 20_000;
  private static final int END = 32_000;

  private static final Set<Integer> CHOSEN = ConcurrentHashMap.newKeySet();

  private Ports() {}

  /** Returns the port if it is free, or any free port for 0. */
  static int claim(int port, String purpose) {
    if (port < 0 || port > 65_535) {
      throw new ClusterException(
          "The " + purpose + " cannot use port " + port + ". Choose one from 1 to 65535.");
    }
    if (port != 0) {
      try {
        bindAndRelease(port);
        return port;
      } catch (IOException e) {
        throw busy(port, purpose, e);
      }
    }
    IOException last = new IOException("No port was left to try");
    for (int attempt = 0; attempt < 200; attempt++) {
      int candidate = ThreadLocalRandom.current().nextInt(FIRST, END);
      try {
        if (CHOSEN.add(candidate)) {
          bindAndRelease(candidate);
          return candidate;
        }
      } catch (IOException e) {
        last = e;
      }
    }
    throw new ClusterException("No port is free for the " + purpose + " on " + HOST + ".", last);
  }

  @SuppressWarnings("AddressSelection") // A literal, not a name that could have several addresses.
  static InetSocketAddress address(int port) {
    return new InetSocketAddress(HOST, port);
  }

  static ClusterException busy(int port, String purpose, IOException cause) {
    return new ClusterException(
        "The %s cannot listen on port %s (%s). Stop what uses it, or choose another port."
            .formatted(purpose, port, cause.getMessage()),
        cause);
  }

  private static void bindAndRelease(int port) throws IOException {
    try (var socket = new ServerSocket()) {
      socket.bind(address(port));
    }
  }
}
