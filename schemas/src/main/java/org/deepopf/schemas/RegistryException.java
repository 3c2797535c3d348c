package org.deepopf.schemas;

import org.apache.kafka.common.KafkaException;

/**
 * The schema registry cannot be used: its settings or credentials are wrong, or it refuses a
 * schema. This says nothing against the record at hand, which must be kept and not rejected.
 */
public class RegistryException extends KafkaException {
  private static final long serialVersionUID = 1L;

  RegistryException(String message) {
    super(message);
  }
}
