package org.deepopf.reports.internal.totals;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Status;
import org.deepopf.reports.internal.results.SwitchedOff;
import org.deepopf.series.internal.fields.Accessor;
import org.deepopf.series.internal.fields.RecordShape;
import org.jspecify.annotations.Nullable;

/** A file's results, set aside until its last row has shown how much each one counts. */
final class WaitingResults implements Closeable {
  private final Spool spool;

  /** Values of which there are few, such as rows and contingencies, are written as their places. */
  private final List<@Nullable Object> few = new ArrayList<>();

  private final Map<@Nullable Object, Integer> places = new HashMap<>();
  private long count;

  /** Takes a result back. Its place is the number of results before it. */
  interface Taker {
    void take(long place, Dispatched result, List<FreeUnit> freeUnits, List<StoreStep> stores);
  }

  WaitingResults(int mostBytesInMemory) {
    spool = new Spool(mostBytesInMemory);
  }

  /** Adds a result, and returns its place. */
  long add(Dispatched result, List<FreeUnit> freeUnits, List<StoreStep> stores) throws IOException {
    var bytes = new ByteArrayOutputStream();
    var out = new DataOutputStream(bytes);
    write(result, out);
    write(freeUnits, out);
    write(stores, out);
    spool.add(bytes.toByteArray());
    return count++;
  }

  /** Gives all results back, in their order. */
  void drain(Taker taker) throws IOException {
    var in = new DataInputStream(spool.read());
    for (long place = 0; place < count; place++) {
      taker.take(place, readResult(in), read(FreeUnit.class, in), read(StoreStep.class, in));
    }
  }

  private void write(Dispatched result, DataOutputStream out) throws IOException {
    byte[] id = result.snapshotId().getBytes(UTF_8);
    out.writeInt(id.length);
    out.write(id);
    out.writeLong(result.time().toEpochMilli());
    writeOneOfFew(result.status(), out);
    out.writeDouble(result.cost());
    out.writeDouble(result.loadMw());
    for (Shortfall kind : Shortfall.values()) {
      out.writeDouble(result.shortfall(kind));
    }
    var outputs = ByteBuffer.allocate(Double.BYTES * result.generationMw().length);
    outputs.asDoubleBuffer().put(result.generationMw());
    out.writeInt(result.generationMw().length);
    out.write(outputs.array());
    write(Stream.ofNullable(result.prices()).toList(), out);
    write(result.binding(), out);
    write(result.overloads(), out);
    out.writeDouble(result.lossesMw());
    out.writeDouble(result.lossSurplus());
    out.writeInt(result.ignoredFlows());
    write(List.of(result.switchedOff()), out);
    out.writeBoolean(result.pricingRun());
    write(result.hubs(), out);
  }

  private Dispatched readResult(DataInputStream in) throws IOException {
    return new Dispatched(
        new String(in.readNBytes(in.readInt()), UTF_8),
        Instant.ofEpochMilli(in.readLong()),
        (Status) Objects.requireNonNull(few.get(in.readInt())),
        in.readDouble(),
        in.readDouble(),
        readShortfalls(in),
        readOutputs(in),
        read(BusPrices.class, in).stream().findAny().orElse(null),
        read(LimitFlow.class, in),
        read(LimitFlow.class, in),
        in.readDouble(),
        in.readDouble(),
        in.readInt(),
        read(SwitchedOff.class, in).get(0),
        in.readBoolean(),
        read(Dispatched.HubPrice.class, in));
  }

  private static Map<Shortfall, Double> readShortfalls(DataInputStream in) throws IOException {
    Map<Shortfall, Double> shortfalls = new EnumMap<>(Shortfall.class);
    for (Shortfall kind : Shortfall.values()) {
      shortfalls.put(kind, in.readDouble());
    }
    return shortfalls;
  }

  private static double[] readOutputs(DataInputStream in) throws IOException {
    double[] mw = new double[in.readInt()];
    ByteBuffer.wrap(in.readNBytes(Double.BYTES * mw.length)).asDoubleBuffer().get(mw);
    return mw;
  }

  /** Writes records whose components are each a double, or one of few values. */
  private void write(List<? extends Record> records, DataOutputStream out) throws IOException {
    out.writeInt(records.size());
    for (Record record : records) {
      for (Accessor field : RecordShape.of(record.getClass()).fields()) {
        Object value = field.in(record);
        if (field.type() == double.class && value instanceof Double number) {
          out.writeDouble(number);
        } else {
          writeOneOfFew(value, out);
        }
      }
    }
  }

  private void writeOneOfFew(@Nullable Object value, DataOutputStream out) throws IOException {
    Integer place = places.get(value);
    if (place == null) {
      place = few.size();
      places.put(value, place);
      few.add(value);
    }
    out.writeInt(place);
  }

  private <R> List<R> read(Class<R> type, DataInputStream in) throws IOException {
    RecordShape shape = RecordShape.of(type);
    List<R> records = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      @Nullable Object[] values = shape.blanks();
      for (int at = 0; at < values.length; at++) {
        boolean number = shape.fields().get(at).type() == double.class;
        values[at] = number ? Double.valueOf(in.readDouble()) : few.get(in.readInt());
      }
      records.add(type.cast(shape.make(values)));
    }
    return records;
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
