package org.deepopf.cli.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.ResultLines;
import org.jspecify.annotations.Nullable;

/** Turns outcomes into the lines that {@code dispatch} prints. It serves any number of threads. */
interface ResultFormat {
  /** A snapshot's answer or, where that is null, the reason why it was rejected. */
  record Outcome(@Nullable Answer answer, String reason) {}

  byte[] lines(List<Outcome> outcomes);

  /** The format of JSON Lines. */
  static byte[] jsonLines(List<Outcome> outcomes) {
    var bytes = new ByteArrayOutputStream();
    try (var lines = new ResultLines(bytes)) {
      for (Outcome outcome : outcomes) {
        if (outcome.answer() == null) {
          lines.writeRejected(outcome.reason());
        } else {
          lines.write(outcome.answer());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
