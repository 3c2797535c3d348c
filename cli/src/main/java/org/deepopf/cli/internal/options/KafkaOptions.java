package org.deepopf.cli.internal.options;

import java.nio.file.Path;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.SettingSources;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that uses Kafka. */
public final class KafkaOptions {
  @Option(
      names = "--bootstrap",
      paramLabel = "HOST:PORT",
      description = "Kafka's brokers. Default: " + SettingSources.DEFAULT_BOOTSTRAP + ".")
  private @Nullable String bootstrap;

  @Option(
      names = "--registry",
      paramLabel = "URL",
      description = "The schema registry. Default: " + SettingSources.DEFAULT_REGISTRY + ".")
  private @Nullable String registry;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "A properties file with any setting of Kafka or the registry. A variable such as"
              + " DEEPOPF_KAFKA_SASL_JAAS_CONFIG overrides its sasl.jaas.config.")
  private @Nullable Path config;

  public boolean given() {
    return bootstrap != null || registry != null || config != null;
  }

  /** Returns the settings: options override the environment, which overrides the file. */
  public KafkaSettings settings() {
    KafkaSettings settings = SettingSources.read(config, System.getenv());
    if (bootstrap != null) {
      settings = settings.with(KafkaSettings.BOOTSTRAP, bootstrap);
    }
    return registry == null ? settings : settings.with(KafkaSettings.REGISTRY_URL, registry);
  }
}
