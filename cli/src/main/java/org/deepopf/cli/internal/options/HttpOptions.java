package org.deepopf.cli.internal.options;

import java.net.InetSocketAddress;
import org.deepopf.stream.internal.processor.Processor;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the console, the probes and the metrics are served. */
public final class HttpOptions {
  @Option(
      names = "--http-port",
      paramLabel = "N",
      description =
          "Serves the console, /metrics, /health/live and /health/ready. 0 takes a free port.")
  private @Nullable Integer port;

  @Option(
      names = "--http-host",
      paramLabel = "HOST",
      description = "The address to listen on. There is no login. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  public boolean given() {
    return port != null;
  }

  /** Starts serving, on a free port if none was given, and returns the console's address. */
  public String serve(Processor processor) {
    int asked = port == null ? 0 : port;
    if (asked < 0 || asked > 65_535) {
      throw OptionValues.invalid("--http-port", Integer.toString(asked), "Give 0 to 65535.");
    }
    int bound = processor.serve(new InetSocketAddress(host, asked));
    return "http://%s:%s/".formatted(host.contains(":") ? "[" + host + "]" : host, bound);
  }
}
