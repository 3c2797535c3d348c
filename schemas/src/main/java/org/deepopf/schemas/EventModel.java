package org.deepopf.schemas;

import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;

/**
 * Tells the generated classes where one another are. Avro loads a class by name only if the
 * application has listed it as trusted, without which their builders fail. Naming our own classes
 * here spares users that step, and leaves the JVM's list as it is.
 */
final class EventModel extends SpecificData {
  @Override
  public Class<?> getClass(Schema schema) {
    boolean named = schema.getType() == Schema.Type.RECORD || schema.getType() == Schema.Type.ENUM;
    return named && EventModel.class.getPackageName().equals(schema.getNamespace())
        ? generatedClass(schema)
        : super.getClass(schema);
  }

  /** Returns the class that was generated from one of our own records or enums. */
  static Class<?> generatedClass(Schema schema) {
    try {
      return Class.forName(schema.getFullName());
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(schema.getFullName() + " is not one of our events.", e);
    }
  }
}
