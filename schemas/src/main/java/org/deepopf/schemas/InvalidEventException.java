package org.deepopf.schemas;

import org.apache.kafka.common.errors.SerializationException;

/** The record itself is at fault, so trying again will not help. The message is the reason. */
public final class InvalidEventException extends SerializationException {
  private static final long serialVersionUID = 1L;

  /** An error whose reason is worded for the sender of the record. */
  public InvalidEventException(String reason) {
    super(reason);
  }
}
