package org.deepopf.cli.internal.kafka;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.deepopf.cli.internal.options.KafkaOptions;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.cli.internal.options.TimeRangeOptions;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.engine.InputException;
import org.deepopf.schemas.EventJson;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.Preflight;
import org.deepopf.stream.internal.kafka.TopicReader;
import org.deepopf.stream.internal.replay.TimeRange;
import org.deepopf.stream.internal.tail.RecordChoice;
import org.deepopf.stream.internal.tail.RecordJson;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints a topic's committed records. */
@Command(
    name = "tail",
    description = "Prints a topic's committed records as JSON Lines, as they come.",
    footer = {
      "",
      "--from and --to go by each event's own time, and read from the topic's beginning. If --to"
          + " has passed, tail stops at the topic's present end."
    })
public final class TailCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      paramLabel = "TOPIC",
      description =
          "dispatch, feasibility-audit, load-snapshots, load-snapshots-rejected or"
              + " scada-telemetry, with a replay's .NAME or without.")
  private String topic = "";

  @Option(names = "--from-beginning", description = "Start with the oldest record, not the next.")
  private boolean fromBeginning;

  @Option(names = "--max", paramLabel = "N", description = "Stop after printing so many records.")
  private long max = Long.MAX_VALUE;

  @Option(
      names = "--until-end",
      description = "Print what the topic holds now, from its beginning, and stop.")
  private boolean untilEnd;

  @Option(
      names = "--grid",
      paramLabel = "ID",
      description = "Print only this grid's records, and those whose grid cannot be told.")
  private @Nullable String gridId;

  @Mixin private TimeRangeOptions times = new TimeRangeOptions();

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  public TailCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (max < 0) {
      throw OptionValues.invalid("--max", Long.toString(max), "Give a number of records.");
    }
    TimeRange range = times.range();
    boolean ends = untilEnd || !range.to().isAfter(Instant.now());
    KafkaSettings settings = kafka.settings();
    var records =
        new RecordJson(
            topic,
            settings.registry(),
            new RegistryWait(settings.registry(), RegistryWait.USUAL_PATIENCE, terminal::note));
    Preflight.check(settings, terminal::note);
    try (var reader = new TopicReader(settings, topic, readsHistory());
        JsonGenerator json = EventJson.generator(terminal.results())) {
      if (!reader.topicExisted()) {
        if (ends) {
          throw new InputException(
              "There is no topic " + topic + ". Check its name, and --bootstrap.");
        }
        terminal.note("There is no topic " + topic + " yet. Waiting for it.");
      }
      copy(reader, records, new RecordChoice(gridId, range), ends, json);
    } catch (KafkaException e) {
      throw KafkaFailures.explain(settings, e);
    }
    return Exit.OK;
  }

  private boolean readsHistory() {
    return fromBeginning || untilEnd || times.given();
  }

  private void copy(
      TopicReader reader, RecordJson records, RecordChoice choice, boolean ends, JsonGenerator json)
      throws IOException, InterruptedException {
    long left = max;
    boolean judged = false;
    while (left > 0) {
      // Without history, only a record of another grid hints that the choice may be wrong.
      if (!judged && (readsHistory() ? reader.caughtUp() : choice.sawOnlyOtherGrids())) {
        judged = true;
        choice.whyNone().ifPresent(terminal::note);
        if (ends) {
          return;
        }
      }
      for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
        if (left > 0 && records.write(record, choice, json)) {
          left--;
          json.writeRaw('\n');
        }
      }
      json.flush();
    }
  }
}
