package org.deepopf.stream.internal.http;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Where a server listens, and whom it lets in.
 *
 * @param hosts the names by which it may be asked for, beside its own and those of loopback. If
 *     there are none, a server beyond loopback answers to any.
 * @param logins null for no login
 * @param tls null for plain HTTP
 */
public record HttpSettings(
    InetSocketAddress address,
    List<String> hosts,
    @Nullable Logins logins,
    @Nullable SSLContext tls) {

  /** Returns plain HTTP on loopback, with no login. */
  public static HttpSettings loopback(int port) {
    return new HttpSettings(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), port), List.of(), null, null);
  }

  boolean onLoopback() {
    return !address.isUnresolved() && address.getAddress().isLoopbackAddress();
  }

  /** Says what lies open to the network, if anything does. */
  public Optional<String> exposure() {
    if (onLoopback() || (logins != null && tls != null)) {
      return Optional.empty();
    }
    String lack =
        logins != null
            ? "NO TLS. Its passwords and the grid's weak points cross the network in clear text."
            : "NO LOGIN%s. Anyone who can reach it sees the grid's weak points."
                .formatted(tls == null ? " AND NO TLS" : "");
    String users = logins == null ? "--http-users FILE" : "";
    String keys = tls == null ? "--http-cert FILE and --http-key FILE" : "";
    return Optional.of(
        "WARNING: the console listens on %s, beyond loopback, with %s Give %s%s%s."
            .formatted(
                address.getHostString(),
                lack,
                users,
                users.isEmpty() || keys.isEmpty() ? "" : ", ",
                keys));
  }
}
