package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.grid.internal.table.CsvNumbers;
import org.deepopf.schemas.TimedControl;
import org.deepopf.stream.internal.telemetry.SpanBook.Span;

/**
 * A control whose kind and id have been read.
 *
 * <p>In the store it is the kind (1 byte), the row (4), the id's length (4) and text, and each of
 * {@link ControlKind#NUMBERS} (8), which is NaN if it is not given. Then come the branches and the
 * units, each as a count (4), and a row (4) and a factor (8) for each.
 *
 * @param row that of its branch or unit, or 0 if its id is a text
 * @param sent all that its sender said
 */
record Control(ControlKind kind, int row, TimedControl sent) {
  private static final int TERM_BYTES = Integer.BYTES + Double.BYTES;

  /** Reads the kind and the id, or throws with the reason to reject them. */
  static Control of(TimedControl sent) {
    ControlKind kind =
        ControlKind.named(sent.getKind())
            .orElseThrow(
                () ->
                    new InputException(
                        "The control of %s has the kind %s. Send %s."
                            .formatted(
                                Messages.quote(sent.getId()),
                                Messages.quote(sent.getKind()),
                                ControlKind.CHOICES)));
    var control = new Control(kind, kind.rows() == null ? 0 : CsvNumbers.whole(sent.getId()), sent);
    if (kind.rows() != null && control.row < 1) {
      throw control.refusal("names no row. Give as its id the row in the case, from 1.");
    }
    return control;
  }

  long fromMs() {
    return sent.getValidFrom().toEpochMilli();
  }

  long untilMs() {
    return sent.getValidUntil().toEpochMilli();
  }

  /** Returns its kind and id in words, such as "limit-share of branch 17". */
  String subject() {
    if (row < 1) {
      return kind + " " + Messages.quote(sent.getId());
    }
    return kind + (kind == ControlKind.RESERVE_OFFER ? " of generator " : " of branch ") + row;
  }

  /** Returns an error about it, which names its subject and its span. */
  InputException refusal(String problem) {
    return new InputException(
        "The %s %s from %s until %s %s"
            .formatted(
                sent.getWithdraw() ? "withdrawal of" : "control",
                subject(),
                sent.getValidFrom(),
                sent.getValidUntil(),
                problem));
  }

  byte[] toBytes() {
    byte[] id = sent.getId().getBytes(UTF_8);
    int terms = sent.getBranches().size() + sent.getGenerators().size();
    int fixed = 1 + 4 * Integer.BYTES + ControlKind.NUMBERS.size() * Double.BYTES;
    ByteBuffer out = ByteBuffer.allocate(fixed + id.length + terms * TERM_BYTES);
    out.put(kind.inStore()).putInt(row).putInt(id.length).put(id);
    for (String number : ControlKind.NUMBERS) {
      out.putDouble((Double) Objects.requireNonNullElse(sent.get(number), Double.NaN));
    }
    putTerms(out, sent.getBranches(), sent.getBranchFactors());
    putTerms(out, sent.getGenerators(), sent.getGeneratorFactors());
    return out.array();
  }

  static Control fromStore(Span span) {
    ByteBuffer in = ByteBuffer.wrap(span.content());
    ControlKind kind = ControlKind.inStore(in.get());
    int row = in.getInt();
    byte[] id = new byte[in.getInt()];
    in.get(id);
    TimedControl sent =
        kind.of(
            new String(id, UTF_8),
            Instant.ofEpochMilli(span.fromMs()),
            Instant.ofEpochMilli(span.untilMs()));
    for (String number : ControlKind.NUMBERS) {
      double value = in.getDouble();
      if (!Double.isNaN(value)) {
        sent.put(number, value);
      }
    }
    getTerms(in, sent.getBranches(), sent.getBranchFactors());
    getTerms(in, sent.getGenerators(), sent.getGeneratorFactors());
    return new Control(kind, row, sent);
  }

  /** Returns the id among a control's bytes, without reading the rest. */
  static ByteBuffer idIn(byte[] stored) {
    ByteBuffer in = ByteBuffer.wrap(stored).position(1 + Integer.BYTES);
    int length = in.getInt();
    return in.limit(in.position() + length);
  }

  private static void putTerms(ByteBuffer out, List<Integer> rows, List<Double> factors) {
    out.putInt(rows.size());
    for (int term = 0; term < rows.size(); term++) {
      out.putInt(rows.get(term)).putDouble(factors.get(term));
    }
  }

  private static void getTerms(ByteBuffer in, List<Integer> rows, List<Double> factors) {
    for (int left = in.getInt(); left > 0; left--) {
      rows.add(in.getInt());
      factors.add(in.getDouble());
    }
  }
}
