package org.deepopf.stream.internal.http;

import com.sun.net.httpserver.HttpExchange;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.deepopf.stream.internal.http.WebServer.Response;
import org.jspecify.annotations.Nullable;

/** Decides who may see the grid: by the host that they ask for, and by their login. */
final class Gate {
  static final int WRONG_LOGINS_A_MINUTE = 10;

  private static final int MOST_ADDRESSES = 10_000;
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127(\\.\\d{1,3}){3}|::1|0:0:0:0:0:0:0:1");

  private final boolean anyHost;
  private final Set<String> hosts;
  private final @Nullable Logins logins;
  private final Map<InetAddress, Integer> wrongLogins = new HashMap<>();
  private long minuteBeganNanos = System.nanoTime();

  Gate(HttpSettings settings) {
    anyHost = !settings.onLoopback() && settings.hosts().isEmpty();
    hosts =
        Stream.concat(settings.hosts().stream(), Stream.of(settings.address().getHostString()))
            .map(Gate::name)
            .collect(Collectors.toSet());
    logins = settings.logins();
  }

  /** Returns the answer to a request that may not pass, or null if it may. */
  @Nullable Response refusal(HttpExchange exchange) {
    // A foreign page can point a name of its own at loopback, and so have a browser read from here.
    if (!anyHost
        && !exchange.getRequestHeaders().getOrDefault("Host", List.of()).stream()
            .map(Gate::name)
            .allMatch(it -> hosts.contains(it) || LOOPBACK.matcher(it).matches())) {
      return Response.text(
          403,
          "This server does not answer to that host name. Use localhost, or start it with"
              + " --http-allow-host and that name.");
    }
    return logins == null ? null : refusal(exchange, logins);
  }

  /** A right login is refused too while an address is barred, or it could go on guessing. */
  private synchronized @Nullable Response refusal(HttpExchange exchange, Logins known) {
    if (System.nanoTime() - minuteBeganNanos > MINUTE.toNanos()) {
      minuteBeganNanos = System.nanoTime();
      wrongLogins.clear();
    }
    InetAddress from = exchange.getRemoteAddress().getAddress();
    if (wrongLogins.getOrDefault(from, 0) >= WRONG_LOGINS_A_MINUTE) {
      exchange.getResponseHeaders().set("Retry-After", Long.toString(MINUTE.toSeconds()));
      return Response.text(429, "Too many wrong logins from your address. Wait for a minute.");
    }
    String given = exchange.getRequestHeaders().getFirst("Authorization");
    if (given != null && known.accepts(given)) {
      return null;
    }
    if (given != null && (wrongLogins.size() < MOST_ADDRESSES || wrongLogins.containsKey(from))) {
      wrongLogins.merge(from, 1, Integer::sum);
    }
    exchange
        .getResponseHeaders()
        .set("WWW-Authenticate", "Basic realm=\"DeepOPF\", charset=\"UTF-8\"");
    return Response.text(401, "Log in with a name and password from the server's --http-users.");
  }

  /** Returns a host without its port, its brackets and its final dot. */
  private static String name(String host) {
    String name = host.strip().toLowerCase(Locale.ROOT);
    boolean bareIpv6 = !name.startsWith("[") && name.indexOf(':') != name.lastIndexOf(':');
    return bareIpv6 ? name : name.replaceFirst(":\\d*$", "").replaceAll("^\\[|[\\].]$", "");
  }
}
