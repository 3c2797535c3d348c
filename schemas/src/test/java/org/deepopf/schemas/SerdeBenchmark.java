package org.deepopf.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.deepopf.cluster.internal.LocalRegistry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Times our serde beside Avro's own reader and writer, with their buffers reused, on events of the
 * 118-bus case's size. It runs only when named: {@code -Dtest=SerdeBenchmark}.
 */
class SerdeBenchmark {
  private static final int ROUNDS = 41;
  private static final int CALLS = 20_000;

  private interface Work {
    Object run() throws IOException;
  }

  private Object result;

  @Test
  void compareWithAvro(@TempDir Path folder) throws IOException {
    try (var server = LocalRegistry.start(folder, 0)) {
      SchemaRegistry registry = SchemaRegistry.at(server.url());
      var snapshots = new EventSerde<>(LoadSnapshot.class, registry);
      byte[] value = snapshots.encode("snapshots", Events.snapshot(99));
      var reader =
          new SpecificDatumReader<LoadSnapshot>(
              LoadSnapshot.getClassSchema(),
              LoadSnapshot.getClassSchema(),
              new LoadSnapshot().getSpecificData());
      BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(value, null);
      compare(
          "read a snapshot into double[]",
          () -> PrimitiveLists.doubles(snapshots.decode(value).getLoadMw()),
          () ->
              PrimitiveLists.doubles(
                  reader
                      .read(
                          null,
                          DecoderFactory.get().binaryDecoder(value, 5, value.length - 5, decoder))
                      .getLoadMw()));

      var dispatches = new EventSerde<>(Dispatch.class, registry);
      Dispatch dispatch = dispatch();
      var writer =
          new SpecificDatumWriter<Dispatch>(dispatch.getSchema(), dispatch.getSpecificData());
      var buffer = new ByteArrayOutputStream();
      BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(buffer, null);
      compare(
          "write a dispatch",
          () -> dispatches.encode("dispatch", dispatch),
          () -> {
            buffer.reset();
            writer.write(dispatch, encoder);
            encoder.flush();
            return buffer.toByteArray();
          });
    }
  }

  private void compare(String name, Work ours, Work avro) throws IOException {
    double[] oursMicros = new double[ROUNDS];
    double[] avroMicros = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      oursMicros[round] = micros(ours);
      avroMicros[round] = micros(avro);
    }
    System.out.printf(
        "%s: %.2f us, Avro %.2f us, ratio %.1f%n",
        name, median(oursMicros), median(avroMicros), median(avroMicros) / median(oursMicros));
  }

  private double micros(Work work) throws IOException {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    for (int i = 0; i < CALLS; i++) {
      result = work.run();
    }
    return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e3 / CALLS;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  private static Dispatch dispatch() {
    var random = new Random(1);
    Dispatch dispatch =
        Dispatch.newBuilder()
            .setGridId("case118")
            .setSnapshotId("1")
            .setTime(Instant.EPOCH)
            .setStatus(DispatchStatus.SECURE)
            .setGenerationMw(List.of())
            .setAnglesDeg(List.of())
            .setFlowsMw(List.of())
            .setCost(1)
            .setImbalanceMw(0)
            .setModelId("0123456789abcdef")
            .build();
    dispatch.setGenerationMw(PrimitiveLists.of(random.doubles(54).toArray()));
    dispatch.setAnglesDeg(PrimitiveLists.of(random.doubles(118).toArray()));
    dispatch.setFlowsMw(PrimitiveLists.of(random.doubles(186).toArray()));
    dispatch.setBusIds(PrimitiveLists.of(random.ints(118, 1, 119).toArray()));
    dispatch.setGeneratorBuses(PrimitiveLists.of(random.ints(54, 1, 119).toArray()));
    return dispatch;
  }
}
