package org.deepopf.grid;

import org.jspecify.annotations.Nullable;

/** A DC line in service, held at a fixed transfer. It is immutable. */
public final class DcLine {
  private final Fields fields;

  private record Fields(int fromBus, int toBus, double sentMw, double receivedMw) {}

  private DcLine(Fields fields) {
    this.fields = fields;
  }

  /** Returns a line between the buses with these numbers. */
  public static DcLine of(int fromBus, int toBus, double sentMw, double receivedMw) {
    return new DcLine(new Fields(fromBus, toBus, sentMw, receivedMw));
  }

  /** Returns the number of the bus that sends. */
  public int fromBus() {
    return fields.fromBus;
  }

  /** Returns the number of the bus that receives. */
  public int toBus() {
    return fields.toBus;
  }

  /** Returns what leaves the first bus. */
  public double sentMw() {
    return fields.sentMw;
  }

  /** Returns what reaches the second bus, after losses. */
  public double receivedMw() {
    return fields.receivedMw;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DcLine it && fields.equals(it.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  @Override
  public String toString() {
    return "DcLine " + fields;
  }
}
