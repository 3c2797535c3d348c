package org.deepopf.schemas;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads one type of event in Confluent's wire format: the byte 0, the schema's id in
 * four big-endian bytes, then the Avro body. Any number of threads may share an instance.
 *
 * <pre>{@code
 * var dispatches = new EventSerde<>(Dispatch.class, SchemaRegistry.at("http://localhost:8081"));
 * var consumer = new KafkaConsumer<>(config, new StringDeserializer(), dispatches.deserializer());
 * }</pre>
 *
 * <p>Every method throws {@link InvalidEventException} if the record is at fault, and {@link
 * RegistryException} if the registry is.
 *
 * @param <T> a generated class of this package
 */
public final class EventSerde<T extends SpecificRecord> implements Serde<T> {
  static final int HEADER_BYTES = 5;

  private static final int MOST_WRITER_SCHEMAS = 256;
  private static final ThreadLocal<AvroOutput> OUTPUT = ThreadLocal.withInitial(AvroOutput::new);

  private final Class<T> type;
  private final Schema schema;
  private final SchemaRegistry registry;
  private final ValueWriter writer;
  private final Map<String, Integer> idsByTopic = new ConcurrentHashMap<>();
  private final Map<Integer, Version> versionsById = new ConcurrentHashMap<>();

  private record Version(Schema written, ValueReader reader) {}

  /** A serde for one type of event. The registry is not called until an id is needed. */
  public EventSerde(Class<T> type, SchemaRegistry registry) {
    this.type = type;
    this.registry = registry;
    try {
      this.schema = type.getConstructor().newInstance().getSchema();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(type + " is not a generated class.", e);
    }
    this.writer = ValueWriter.of(schema);
  }

  /**
   * Registers or looks up the schema under the subject {@code <topic>-value} now, so that writing
   * to that topic never waits for the registry.
   */
  public void prepare(String topic) {
    idFor(topic);
  }

  /** Returns the value of a Kafka record for a topic. */
  public byte[] encode(String topic, T event) {
    int id = idFor(topic);
    AvroOutput out = OUTPUT.get();
    out.start(id);
    writer.write(event, out);
    return out.toBytes();
  }

  /** Reads the value of a Kafka record, written with this or an older or newer schema. */
  public T decode(byte @Nullable [] value) {
    int id = idIn(value);
    ValueReader reader = versionOf(id).reader();
    var in = new AvroInput(Objects.requireNonNull(value), HEADER_BYTES);
    try {
      Object event = reader.read(in);
      if (in.remaining() > 0) {
        throw new InvalidEventException(in.remaining() + " bytes follow its end.");
      }
      return type.cast(Objects.requireNonNull(event));
    } catch (InvalidEventException e) {
      throw new InvalidEventException(
          "The record (schema id " + id + ") is no " + schema.getName() + ". " + e.getMessage());
    }
  }

  /**
   * Returns the schema that the value of a Kafka record was written with. A field that it lacks is
   * decoded as its default, which then says nothing about the event.
   */
  public Schema writerSchema(byte @Nullable [] value) {
    return versionOf(idIn(value)).written();
  }

  /** Returns the serializer, which writes null as null, as Kafka expects. */
  @Override
  public Serializer<T> serializer() {
    return (topic, event) -> event == null ? null : encode(topic, event);
  }

  /** Returns the deserializer, which reads null as null, as Kafka expects. */
  @Override
  public Deserializer<T> deserializer() {
    return (topic, value) -> value == null ? null : decode(value);
  }

  // The registry is called outside the maps' locks, so that an outage holds up no other id.
  private int idFor(String topic) {
    Integer id = idsByTopic.get(topic);
    if (id == null) {
      id = registry.idOf(topic + "-value", schema);
      idsByTopic.put(topic, id);
      versionsById.put(id, new Version(schema, Resolution.of(schema, schema)));
    }
    return id;
  }

  private static int idIn(byte @Nullable [] value) {
    if (value == null || value.length == 0) {
      throw new InvalidEventException("The record has no value.");
    }
    if (value.length < HEADER_BYTES || value[0] != 0) {
      throw new InvalidEventException(
          "The record is not in Confluent's wire format. Send the byte 0, a four-byte schema id,"
              + " then the Avro body.");
    }
    EventLimits.checkEvent(value.length);
    return ByteBuffer.wrap(value).getInt(1);
  }

  private Version versionOf(int id) {
    Version version = versionsById.get(id);
    if (version == null) {
      // An id's schema never changes, so one that does not fit is remembered too.
      Schema written = registry.schemaOf(id);
      version = new Version(written, Resolution.orFailing(written, schema));
      if (versionsById.size() >= MOST_WRITER_SCHEMAS) {
        versionsById.clear();
      }
      versionsById.put(id, version);
    }
    return version;
  }
}
