package org.deepopf.stream.internal.situation;

import org.deepopf.stream.internal.topology.Source;

/** The outcome of a record that was sent to an input topic. */
interface Sent {
  Source source();

  long sentMillis();

  /** Returns whether its record was sent after another's. In one partition, offsets tell. */
  default boolean follows(Sent other) {
    boolean together =
        source().partition() == other.source().partition()
            && source().topic().equals(other.source().topic());
    return together
        ? source().offset() > other.source().offset()
        : sentMillis() > other.sentMillis();
  }
}
