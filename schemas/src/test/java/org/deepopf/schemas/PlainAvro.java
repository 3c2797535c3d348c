package org.deepopf.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** The wire format by way of Avro's own library, which ours must agree with. */
final class PlainAvro {
  /** Writes a body by hand. */
  interface Body {
    void write(BinaryEncoder out) throws IOException;
  }

  private PlainAvro() {}

  static byte[] framed(int id, Body body) {
    return framed(id, body, false);
  }

  /** In small blocks, arrays come in pieces with negative counts, as some writers send them. */
  static byte[] write(int id, Schema schema, Object value, boolean smallBlocks) {
    return framed(id, out -> new GenericDatumWriter<>(schema).write(value, out), smallBlocks);
  }

  static Object read(byte[] value, Schema writer, Schema reader) {
    try {
      // Padded, because Avro wants eight bytes left for each float that it widens.
      return new GenericDatumReader<>(writer, reader)
          .read(
              null,
              DecoderFactory.get()
                  .binaryDecoder(Arrays.copyOfRange(value, 5, 8 * value.length), null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] framed(int id, Body body, boolean smallBlocks) {
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
    BinaryEncoder out =
        smallBlocks
            ? new EncoderFactory().configureBlockSize(64).blockingBinaryEncoder(bytes, null)
            : EncoderFactory.get().binaryEncoder(bytes, null);
    try {
      body.write(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
