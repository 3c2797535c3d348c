package org.deepopf.stream.internal.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.deepopf.engine.InputException;
import org.deepopf.schemas.Topics;
import org.deepopf.stream.internal.events.LargeArray;
import org.deepopf.stream.internal.events.RecordText;
import org.deepopf.stream.internal.events.SettingWords;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.kafka.RecordLimits;
import org.deepopf.stream.internal.kafka.TopicIds;
import org.deepopf.stream.internal.kafka.TopicSettings;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.runtime.KafkaTuning;
import org.deepopf.stream.internal.runtime.PartitionReader;
import org.deepopf.stream.internal.runtime.PartitionReader.Span;
import org.deepopf.stream.internal.runtime.ResultPlaces;
import org.deepopf.stream.internal.topology.DispatchSteps;
import org.deepopf.stream.internal.topology.Input;
import org.deepopf.stream.internal.topology.Origin;
import org.deepopf.stream.internal.topology.Output;
import org.deepopf.stream.internal.topology.Outputs;
import org.deepopf.stream.internal.topology.RegistryWait;
import org.deepopf.stream.internal.topology.Source;
import org.deepopf.stream.internal.topology.Step;
import org.deepopf.stream.internal.topology.TopicNames;
import org.jspecify.annotations.Nullable;

/**
 * Takes past snapshots through the topology's steps, on all cores, into topics of its own.
 *
 * <p>Those topics are its only state. Each output names its source, and each batch is one
 * transaction, so a second run goes on after the last output it finds.
 */
public final class Replay {
  /** A batch ends once its snapshots take this much, which bounds its memory. */
  private static final int BATCH_BYTES = 16 << 20;

  /** A result takes about 100 bytes a bus, so those of a batch take some 40 MB. */
  private static final int BATCH_BUSES = 400_000;

  private final KafkaSettings kafka;
  private final Models models;
  private final String suffix;
  private final TopicNames live;
  private final TopicNames topics;
  private final TimeRange range;
  private final Consumer<String> log;
  private final String recipe;
  private final Map<String, Integer> partitions = new HashMap<>();

  /** Hears how many of the input's offsets have been dealt with. */
  public interface OffsetListener {
    void at(long done, long total);
  }

  /** Describes a replay. */
  public Replay(
      KafkaSettings kafka,
      Models models,
      TopicNames live,
      String suffix,
      TimeRange range,
      Consumer<String> log) {
    if (!suffix.matches("[A-Za-z0-9._-]{1,100}")) {
      throw new InputException(
          "--suffix ends the topics' names. Give up to 100 letters, digits, dots, dashes and"
              + " underscores.");
    }
    this.kafka = kafka;
    this.models = models;
    this.suffix = suffix;
    this.live = live;
    this.topics = live.outputsWith(suffix);
    this.range = range;
    this.log = log;
    this.recipe = recipe(models, range);
  }

  /** Processes what the input holds now, and compares all of this suffix with the live results. */
  public ReplayDifferences run(TopicSettings creation, OffsetListener progress) {
    try {
      List<Span> input = PartitionReader.spans(kafka, topics.snapshots());
      if (input.isEmpty()) {
        throw new InputException(
            "There is no topic " + topics.snapshots() + " to replay. Check --bootstrap.");
      }
      creation.createMissing(kafka, topics.outputs());
      write(input, progress);
      return ReplayDifferences.between(kafka, live, topics, input.size());
    } catch (ProducerFencedException | InvalidProducerEpochException e) {
      throw new InputException(
          "Another replay has taken over the suffix "
              + suffix
              + ", or a transaction timed out. Run it again to go on.",
          e);
    } catch (KafkaException e) {
      throw KafkaFailures.explain(kafka, e);
    }
  }

  private void write(List<Span> input, OffsetListener progress) {
    TopicIds ids = TopicIds.now(kafka, topics.snapshots());
    Outputs outputs = new Outputs(topics, RecordLimits.of(kafka, topics.outputs()), "replay", ids);
    DispatchSteps dispatcher =
        new DispatchSteps(
            models,
            kafka.registry(),
            new RegistryWait(kafka.registry(), RegistryWait.USUAL_PATIENCE, log),
            outputs);
    Map<String, Object> config = KafkaTuning.producer(outputs.limits().bytes());
    config.putAll(kafka.producerConfig());
    config.put("transactional.id", "deepopf-replay-" + suffix);
    Producer<byte[], byte[]> producer = new KafkaProducer<>(config);
    try {
      // This ends any earlier run's transaction, and shuts that run out, before its outputs are
      // read.
      producer.initTransactions();
      Map<Integer, Long> lastDone = lastOffsetsDone(ids);
      long total = input.stream().mapToLong(Span::length).sum();
      long before = 0;
      int batchSize =
          Math.max(
              Runtime.getRuntime().availableProcessors(),
              BATCH_BUSES / Math.max(100, models.mostBuses()));
      boolean hasChoice = models.all().size() > models.gridIds().size();
      ResultPlaces livePlaces = hasChoice ? new ResultPlaces(kafka, live) : null;
      for (Span span : input) {
        Span rest = span.after(lastDone.getOrDefault(span.partition().partition(), -1L));
        try (PartitionReader reader = new PartitionReader(kafka, rest);
            var liveVersions = new LiveVersions(kafka, livePlaces, span.partition().partition())) {
          for (var batch = take(reader, batchSize);
              !batch.isEmpty();
              batch = take(reader, batchSize)) {
            Map<Long, String> versions = liveVersions.of(batch);
            commit(
                producer,
                batch.parallelStream()
                    .flatMap(it -> process(dispatcher, it, versions.get(it.offset())).stream())
                    .toList());
            progress.at(before + batch.get(batch.size() - 1).offset() + 1 - span.start(), total);
          }
        }
        before += span.length();
      }
      progress.at(total, total);
    } finally {
      producer.close(Duration.ofSeconds(5));
    }
  }

  private static List<ConsumerRecord<byte[], byte[]>> take(PartitionReader reader, int most) {
    List<ConsumerRecord<byte[], byte[]>> batch = new ArrayList<>();
    long bytes = 0;
    for (var record = reader.next();
        record != null;
        record = batch.size() < most && bytes < BATCH_BYTES ? reader.next() : null) {
      batch.add(record);
      bytes += record.serializedValueSize();
    }
    return batch;
  }

  /** A snapshot that names no version goes to the one that answered it live, if that is given. */
  private List<Output> process(
      DispatchSteps dispatcher,
      ConsumerRecord<byte[], byte[]> record,
      @Nullable String liveVersion) {
    Step decoded = dispatcher.decode(Input.of(record));
    if (liveVersion != null
        && decoded instanceof Step.Decoded it
        && it.snapshot().getGridVersion() == null
        && models.versions(it.snapshot().getGridId()).contains(liveVersion)) {
      it.snapshot().setGridVersion(liveVersion);
    }
    return range.selects(decoded, record.timestamp())
        ? dispatcher.outputs().of(dispatcher.answer(decoded))
        : List.of();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
  private void commit(Producer<byte[], byte[]> producer, List<Output> outputs) {
    if (outputs.isEmpty()) {
      return;
    }
    byte[] recipeBytes = recipe.getBytes(UTF_8);
    producer.beginTransaction();
    for (Output it : outputs) {
      int count =
          partitions.computeIfAbsent(it.topic(), topic -> producer.partitionsFor(topic).size());
      producer.send(
          new ProducerRecord<>(
              it.topic(),
              it.source().outputPartition(count),
              it.timestamp(),
              it.key(),
              it.value(),
              it.headers().add(Topics.REPLAY_HEADER, recipeBytes)));
    }
    producer.commitTransaction();
  }

  /** Returns the last input offset of each partition that has an output. */
  private Map<Integer, Long> lastOffsetsDone(TopicIds ids) {
    Map<Integer, Long> last = new HashMap<>();
    for (String topic : List.of(topics.audit(), topics.rejected())) {
      for (Span span : PartitionReader.spans(kafka, topic)) {
        try (PartitionReader reader = new PartitionReader(kafka, span)) {
          for (var record = reader.next(); record != null; record = reader.next()) {
            String earlier = RecordText.header(record.headers(), Topics.REPLAY_HEADER);
            Source source = Source.of(record.headers());
            if (source == null || !earlier.equals(recipe)) {
              throw new InputException(
                  "%s holds the results of another replay (%s). Give another --suffix, or the same options as then."
                      .formatted(topic, earlier));
            }
            if (Origin.isOfAnotherTopic(record.headers(), ids)) {
              throw new InputException(
                  "%s holds a replay of %s before it was made again. Give another --suffix."
                      .formatted(topic, topics.snapshots()));
            }
            last.merge(source.partition(), source.offset(), Math::max);
          }
        }
      }
    }
    return last;
  }

  /** Says all that decides the outputs, so that one suffix never mixes two replays. */
  private static String recipe(Models models, TimeRange range) {
    var gap = models.settings().maxGap();
    var optedInto = new StringBuilder();
    SettingWords.optedInto(models.settings())
        .forEach((name, value) -> optedInto.append(" %s=%s".formatted(name, value)));
    for (ServedModel model : models.all()) {
      Map<String, String> own = new LinkedHashMap<>(SettingWords.optedInto(model.security()));
      own.putAll(SettingWords.ofHubs(model.dispatcher().settings().hubs()));
      own.forEach(
          (name, value) -> optedInto.append(" %s[%s]=%s".formatted(name, model.gridId(), value)));
    }
    if (!models.omitted().isEmpty()) {
      optedInto.append(" omit=").append(LargeArray.list(models.omitted()));
    }
    return "models=%s max-gap=%s missing-loads=%s%s from=%s to=%s"
        .formatted(
            models.all().stream().map(Replay::identity).collect(Collectors.joining(",")),
            gap.isPresent() ? BigDecimal.valueOf(gap.getAsDouble()).toPlainString() : "off",
            models.settings().missingLoads(),
            optedInto,
            range.from().equals(TimeRange.ALL.from()) ? "start" : range.from(),
            range.to().equals(TimeRange.ALL.to()) ? "end" : range.to());
  }

  /** A case has no model id, so its version stands for one. */
  private static String identity(ServedModel model) {
    return model.bundle().isPresent()
        ? model.modelId()
        : model.gridId() + ":" + model.gridVersion();
  }
}
