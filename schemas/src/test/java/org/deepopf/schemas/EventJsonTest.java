package org.deepopf.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;

class EventJsonTest {
  private static Dispatch dispatch(double[] generationMw, List<Double> lmp) {
    return new Dispatch(
        "north \"A\"",
        "7",
        Instant.parse("2026-03-01T06:00:00.250Z"),
        DispatchStatus.SECURE,
        PrimitiveLists.of(generationMw),
        List.of(0.0),
        List.of(),
        12.5,
        lmp,
        0.0,
        "m",
        PrimitiveLists.of(new int[] {4}),
        List.of(4),
        List.of());
  }

  @Test
  void aRecordIsAPlainObjectWithNoUnionWrappersAndAnIsoTime() {
    assertThat(EventJson.toJson(dispatch(new double[] {1.5}, List.of(20.0))))
        .isEqualTo(
            """
            {"gridId":"north \\"A\\"","snapshotId":"7","time":"2026-03-01T06:00:00.250Z",\
            "status":"SECURE","generationMw":[1.5],"anglesDeg":[0.0],"flowsMw":[],"cost":12.5,\
            "lmp":[20.0],"imbalanceMw":0.0,"modelId":"m","busIds":[4],"generatorBuses":[4],\
            "withdrawalsMw":[],"unservedMw":0.0,"surplusMw":0.0,"reserveMw":[],\
            "reservePrices":[],"reserveShortMw":[],"dcLinesMw":[],"generatorReservePrices":[],\
            "heldBy":[],"lossesMw":0.0,"lossPrices":[],"revision":0,"intervalMinutes":null,\
            "gridVersion":null,\
            "storageGenerators":[],"storageMwh":[],"ahead":[],"horizonCost":null,\
            "unmonitoredBranches":0,"outagesOff":0,"hubPrices":{}}\
            """);
  }

  @Test
  void aGenericRecordGivesTheSameText() throws IOException {
    Dispatch dispatch = dispatch(new double[] {1.5, -2}, null);
    byte[] message = dispatch.toByteBuffer().array();
    int headerBytes = 10;
    GenericRecord generic =
        new GenericDatumReader<GenericRecord>(dispatch.getSchema())
            .read(
                null,
                DecoderFactory.get()
                    .binaryDecoder(message, headerBytes, message.length - headerBytes, null));
    assertThat(EventJson.toJson(generic))
        .isEqualTo(EventJson.toJson(dispatch))
        .contains("\"lmp\":null");
  }

  @Test
  void numbersReadBackToTheSameBits() throws IOException {
    double[] values =
        new SplittableRandom(1)
            .longs(5000)
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .toArray();
    JsonNode read = new ObjectMapper().readTree(EventJson.toJson(dispatch(values, null)));
    assertThat(read.get("generationMw").valueStream().mapToDouble(JsonNode::doubleValue).toArray())
        .isEqualTo(values);
  }
}
