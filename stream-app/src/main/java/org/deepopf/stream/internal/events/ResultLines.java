package org.deepopf.stream.internal.events;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.deepopf.schemas.EventJson;
import org.jspecify.annotations.Nullable;

/** Writes results as JSON Lines. Closing it flushes the stream, and leaves it open. */
public final class ResultLines implements Closeable, Flushable {
  private final JsonGenerator json;

  /** Writes to a stream, through a buffer of its own. */
  public ResultLines(OutputStream out) throws IOException {
    this.json = EventJson.generator(out);
  }

  /** Writes the line of an answered snapshot. */
  public void write(Answer answer) throws IOException {
    json.writeStartObject();
    json.writeFieldName("dispatch");
    EventJson.write(answer.dispatch(), json);
    json.writeFieldName("audit");
    EventJson.write(answer.audit(), json);
    endLine();
  }

  /** Writes the line of a rejected snapshot, with its id and its time if they are known. */
  public void writeRejected(String reason, @Nullable String snapshotId, @Nullable Instant time)
      throws IOException {
    json.writeStartObject();
    json.writeObjectFieldStart("rejected");
    json.writeStringField("reason", reason);
    if (snapshotId != null) {
      json.writeStringField("snapshotId", snapshotId);
    }
    if (time != null) {
      json.writeStringField("time", time.truncatedTo(ChronoUnit.MILLIS).toString());
    }
    json.writeEndObject();
    endLine();
  }

  private void endLine() throws IOException {
    json.writeEndObject();
    json.writeRaw('\n');
  }

  @Override
  public void flush() throws IOException {
    json.flush();
  }

  @Override
  public void close() throws IOException {
    json.close();
  }
}
