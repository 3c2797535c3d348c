package org.deepopf.stream.internal.telemetry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.table.CsvTable;
import org.deepopf.schemas.TimedControl;
import org.jspecify.annotations.Nullable;

/**
 * What a control does. A branch has three kinds, where a snapshot has one entry, so that a penalty
 * for an hour does not take away the week's margin.
 */
enum ControlKind {
  LIMIT_SHARE('s', GridNames.Kind.BRANCH, "limitShare"),
  LIMIT_PENALTY('p', GridNames.Kind.BRANCH, "penalty"),
  UNMONITORED('u', GridNames.Kind.BRANCH),
  CONTINGENCY_OFF('o', null),
  CONSTRAINT('c', null, "maxMw"),
  RESERVE_OFFER('r', GridNames.Kind.GENERATOR, "maxMw", "price");

  static final String CHOICES =
      "limit-share, limit-penalty, unmonitored, contingency-off, constraint or reserve-offer";

  /** The fields of a control that hold one number, in the order in which the store keeps them. */
  static final List<String> NUMBERS = List.of("limitShare", "penalty", "maxMw", "price");

  private final char letter;
  private final GridNames.@Nullable Kind rows;

  @SuppressWarnings("ImmutableEnumChecker") // List.of cannot be changed.
  private final List<String> needed;

  ControlKind(char letter, GridNames.@Nullable Kind rows, String... needed) {
    this.letter = letter;
    this.rows = rows;
    this.needed = List.of(needed);
  }

  /** Returns the kind that a text spells, in any case and with or without its dash. */
  static Optional<ControlKind> named(String text) {
    String key = CsvTable.key(text);
    return Stream.of(values()).filter(it -> CsvTable.key(it.name()).equals(key)).findAny();
  }

  /** Returns the kind that has a letter in the store. */
  static ControlKind inStore(byte letter) {
    return Stream.of(values()).filter(it -> it.inStore() == letter).findAny().orElseThrow();
  }

  /** Returns what stands for it in the store. */
  byte inStore() {
    return (byte) letter;
  }

  /** Returns the equipment of which its id is a row, or null if its id is a text. */
  GridNames.@Nullable Kind rows() {
    return rows;
  }

  /** Returns whether it must have one of the {@link #NUMBERS}. */
  boolean needs(String number) {
    return needed.contains(number);
  }

  /** Returns whether it may have one of them. */
  boolean takes(String number) {
    return needs(number) || (this == CONSTRAINT && number.equals("penalty"));
  }

  /** Returns a control of this kind that has no numbers or terms yet. */
  TimedControl of(String id, Instant from, Instant until) {
    return new TimedControl(
        toString(),
        id,
        from,
        until,
        false,
        null,
        null,
        null,
        null,
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  /** Returns the kind as a control spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
