package org.deepopf.cli.internal.options;

import org.deepopf.stream.internal.kafka.TopicSettings;
import picocli.CommandLine.Option;

/** The options of the commands that create missing topics. */
public final class TopicOptions {
  private static final int MAX_PARTITIONS = 10_000;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Partitions of each topic that has to be created. Default: ${DEFAULT-VALUE}.")
  private int partitions = TopicSettings.DEFAULTS.partitions();

  @Option(
      names = "--retention",
      paramLabel = "SPAN",
      description =
          "How long such a topic keeps its records, as in 30d. Default: ${DEFAULT-VALUE}.")
  private String retention = "forever";

  public TopicSettings settings() {
    OptionValues.checkRange("--partitions", partitions, 1, MAX_PARTITIONS);
    return new TopicSettings(
        partitions,
        retention.equalsIgnoreCase("forever")
            ? TopicSettings.FOREVER
            : Durations.parse("--retention", retention).toMillis());
  }
}
