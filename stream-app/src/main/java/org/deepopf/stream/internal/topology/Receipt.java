package org.deepopf.stream.internal.topology;

import org.apache.kafka.common.header.Header;
import org.deepopf.schemas.Topics;

/**
 * The source header of an audit. Within this process it also carries the answer, so that whoever
 * sees the record committed can report it without decoding it.
 */
public record Receipt(byte[] value, Step.Answered answered) implements Header {
  @Override
  public String key() {
    return Topics.SOURCE_HEADER;
  }
}
