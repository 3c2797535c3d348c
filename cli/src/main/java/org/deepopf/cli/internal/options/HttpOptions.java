package org.deepopf.cli.internal.options;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.http.HttpSettings;
import org.deepopf.stream.internal.http.Logins;
import org.deepopf.stream.internal.http.PemFiles;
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
      description = "The address to listen on. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--http-users",
      paramLabel = "FILE",
      description =
          "A secrets file of name:password lines. The console and /metrics then need a login.")
  private @Nullable Path users;

  @Option(
      names = "--http-cert",
      paramLabel = "FILE",
      description = "Serves HTTPS with this PEM certificate, which its issuers may follow.")
  private @Nullable Path certificate;

  @Option(
      names = "--http-key",
      paramLabel = "FILE",
      description = "The certificate's key, as unencrypted PKCS #8 PEM.")
  private @Nullable Path key;

  @Option(
      names = "--http-allow-host",
      split = ",",
      paramLabel = "NAMES",
      description =
          "Other names by which the console may be asked for, such as a proxy's. Default: on"
              + " loopback none, and elsewhere any.")
  private List<String> names = new ArrayList<>();

  /** Returns whether a port was given. Without one, the options that guard it are refused. */
  public boolean given() {
    if (port == null && (users != null || certificate != null || key != null || !names.isEmpty())) {
      throw new InputException("The options that guard the console need --http-port. Give one.");
    }
    return port != null;
  }

  /** Reads the files that the options name, and warns of what lies open to the network. */
  public HttpSettings settings(Consumer<String> warnings) {
    int asked = port == null ? 0 : port;
    OptionValues.checkRange("--http-port", asked, 0, 65_535);
    if ((certificate == null) != (key == null)) {
      throw new InputException("--http-cert and --http-key go together. Give both.");
    }
    var settings =
        new HttpSettings(
            new InetSocketAddress(host, asked),
            names,
            users == null ? null : Logins.read(users),
            certificate == null || key == null ? null : PemFiles.tls(certificate, key));
    settings.exposure().ifPresent(warnings);
    return settings;
  }
}
