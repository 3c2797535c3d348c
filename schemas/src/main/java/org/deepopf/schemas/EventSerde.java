package org.deepopf.schemas;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes and reads one type of event in Confluent's wire format: the byte 0, the schema's id in
 * four big-endian bytes, then the Avro body. It also reads records that name their schema by a
 * GUID, or in the header {@code __value_schema_id}. Any number of threads may share an instance.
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

  private static final int MOST_WRITER_SCHEMAS = 256;
  private static final ThreadLocal<AvroOutput> OUTPUT = ThreadLocal.withInitial(AvroOutput::new);

  private final Class<T> type;
  private final Schema schema;
  private final SchemaRegistry registry;
  private final ValueWriter writer;
  private final Map<String, Integer> idsByTopic = new ConcurrentHashMap<>();
  private final Map<SchemaKey, Version> versions = new ConcurrentHashMap<>();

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
   * Registers or looks up the schema under the topic's subject now, so that writing to that topic
   * never waits for the registry.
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

  /**
   * Reads a value that starts with its schema's id, and was written with this or an older or newer
   * schema. Prefer the method that also takes the topic and the headers.
   */
  public T decode(byte @Nullable [] value) {
    return decodePrefixed("", value);
  }

  /**
   * Reads the value of a Kafka record, wherever it names its schema. The topic lets the registry
   * find an id that belongs to a context.
   */
  public T decode(String topic, Headers headers, byte @Nullable [] value) {
    Header header = headers.lastHeader(SchemaKey.HEADER);
    if (header == null || header.value() == null) {
      return decodePrefixed(topic, value);
    }
    byte[] body = checked(value);
    try {
      return read(SchemaKey.read(topic, header.value()), body, 0);
    } catch (InvalidEventException e) {
      if (body[0] != 0) {
        throw e;
      }
      // A stream processor passes on the headers of the record from which it made this one.
      return decodePrefixed(topic, body);
    }
  }

  private T decodePrefixed(String topic, byte @Nullable [] value) {
    byte[] bytes = checked(value);
    SchemaKey key = SchemaKey.read(topic, bytes);
    return read(key, bytes, key.length());
  }

  private T read(SchemaKey key, byte[] value, int start) {
    ValueReader reader = versionOf(key).reader();
    var in = new AvroInput(value, start);
    try {
      Object event = reader.read(in);
      if (in.remaining() > 0) {
        throw new InvalidEventException(in.remaining() + " bytes follow its end.");
      }
      return type.cast(Objects.requireNonNull(event));
    } catch (InvalidEventException e) {
      throw new InvalidEventException(
          "The record (schema " + key + ") is no " + schema.getName() + ". " + e.getMessage());
    }
  }

  /**
   * Returns the schema that the value of a Kafka record was written with. A field that it lacks is
   * decoded as its default, which then says nothing about the event.
   */
  public Schema writerSchema(byte @Nullable [] value) {
    return writerSchema("", value);
  }

  /** As {@link #writerSchema(byte[])}, for an id that may belong to the topic's context. */
  public Schema writerSchema(String topic, byte @Nullable [] value) {
    return versionOf(SchemaKey.read(topic, checked(value))).written();
  }

  /** Returns the serializer, which writes null as null, as Kafka expects. */
  @Override
  public Serializer<T> serializer() {
    return (topic, event) -> event == null ? null : encode(topic, event);
  }

  /** Returns the deserializer, which reads null as null, as Kafka expects. */
  @Override
  public Deserializer<T> deserializer() {
    return new Deserializer<>() {
      @Override
      public @Nullable T deserialize(@Nullable String topic, byte @Nullable [] value) {
        return deserialize(topic, new RecordHeaders(), value);
      }

      @Override
      public @Nullable T deserialize(
          @Nullable String topic, Headers headers, byte @Nullable [] value) {
        return value == null ? null : decode(Objects.requireNonNullElse(topic, ""), headers, value);
      }
    };
  }

  // The registry is called outside the maps' locks, so that an outage holds up no other id.
  private int idFor(String topic) {
    Integer id = idsByTopic.get(topic);
    if (id == null) {
      id = registry.idOf(registry.subject(topic, schema), schema);
      idsByTopic.put(topic, id);
      var own = new Version(schema, Resolution.of(schema, schema));
      versions.put(new SchemaKey(topic, id, null), own);
      versions.put(new SchemaKey("", id, null), own);
    }
    return id;
  }

  private static byte[] checked(byte @Nullable [] value) {
    if (value == null || value.length == 0) {
      throw new InvalidEventException("The record has no value.");
    }
    EventLimits.checkEvent(value.length);
    return value;
  }

  private Version versionOf(SchemaKey key) {
    Version version = versions.get(key);
    if (version == null) {
      // An id's schema never changes, so one that does not fit is remembered too.
      Schema written = registry.schemaOf(key, registry.subject(key.topic(), schema));
      version = new Version(written, Resolution.orFailing(written, schema));
      if (versions.size() >= MOST_WRITER_SCHEMAS) {
        versions.clear();
      }
      versions.put(key, version);
    }
    return version;
  }
}
