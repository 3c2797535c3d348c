package org.deepopf.stream.internal.situation;

import java.util.List;
import org.apache.avro.generic.IndexedRecord;
import org.deepopf.schemas.LoadSnapshot;
import org.jspecify.annotations.Nullable;

/** A number that is the same for snapshots with the same fields, however they were encoded. */
final class Fingerprint {
  private static final long ODD = 0x9E3779B97F4A7C15L;

  private long hash;

  private Fingerprint() {}

  /** Returns null for a snapshot that is not known. */
  static @Nullable Long of(@Nullable LoadSnapshot snapshot) {
    if (snapshot == null) {
      return null;
    }
    var print = new Fingerprint();
    print.add(snapshot);
    return print.hash;
  }

  private void add(@Nullable Object value) {
    if (value instanceof Number number) {
      mix(Double.doubleToLongBits(number.doubleValue()));
    } else if (value instanceof List<?> list) {
      mix(list.size());
      list.forEach(this::add);
    } else if (value instanceof IndexedRecord fields) {
      fields.getSchema().getFields().forEach(it -> add(fields.get(it.pos())));
    } else {
      String text = String.valueOf(value);
      mix(text.length());
      text.chars().forEach(this::mix);
    }
  }

  private void mix(long bits) {
    hash = (hash + bits + 1) * ODD;
    hash ^= hash >>> 32;
  }
}
