package org.deepopf.stream.internal.topology;

import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.avro.io.BinaryData;
import org.deepopf.engine.Hub;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.stream.internal.events.LargeArray;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedModel;

/** Tells from a grid's size whether its dispatches can be published. */
public final class AnswerSizes {
  private AnswerSizes() {}

  /**
   * Refuses a grid if no dispatch of it fits a record, and warns if none with prices does.
   *
   * @param intervalsAhead how many later intervals a grid's snapshots are known to have, by its id
   */
  public static void check(
      Models models, Outputs outputs, ToIntFunction<String> intervalsAhead, Consumer<String> log) {
    for (ServedModel model : models.all()) {
      Settings settings = model.dispatcher().settings();
      int later =
          models.omitted().contains(LargeArray.AHEAD)
              ? 0
              : intervalsAhead.applyAsInt(model.gridId());
      long plain = bytes(model, models.omitted(), later, false, false);
      long priced = bytes(model, models.omitted(), later, true, settings.losses());
      boolean alwaysPriced = settings.maxGap().orElse(1) == 0;
      long least = alwaysPriced ? priced : plain;
      if (least > outputs.room()) {
        throw new InputException(tooLarge("A dispatch", model, later, least, outputs));
      }
      if (priced > outputs.room()) {
        log.accept(
            "Warning: a snapshot that is solved exactly will be rejected. "
                + tooLarge("A dispatch with prices", model, later, priced, outputs));
      }
    }
  }

  private static String tooLarge(
      String what, ServedModel model, int later, long bytes, Outputs outputs) {
    return "%s of the grid %s takes at least %s bytes%s, and %s fit in a record. %s"
        .formatted(
            what,
            Messages.quote(model.gridId()),
            bytes,
            later == 0 ? "" : " with its " + later + " later intervals",
            outputs.room(),
            later == 0 ? Outputs.MAKE_ROOM : Outputs.MAKE_ROOM_FOR_PLAN);
  }

  /** Returns what a dispatch's long arrays, its five totals and its version take in Avro. */
  private static long bytes(
      ServedModel model, Set<LargeArray> omitted, int later, boolean priced, boolean lossPriced) {
    Grid grid = model.grid();
    long byBus = (long) Double.BYTES * grid.buses().size();
    long byUnit = (long) Double.BYTES * grid.generators().size();
    // Each unit has its set-point, and one byte for what holds it.
    long total = byUnit + grid.generators().size();
    total += 5L * Double.BYTES + model.gridVersion().length();
    for (Hub hub : model.dispatcher().settings().hubs()) {
      total += priced ? hub.name().length() + 1 + Double.BYTES : 0;
    }
    for (LargeArray array : LargeArray.values()) {
      if (!omitted.contains(array)) {
        total +=
            switch (array) {
              case ANGLES -> byBus;
              case FLOWS -> (long) Double.BYTES * grid.branches().size();
              case PRICES, WITHDRAWALS -> priced ? byBus : 0;
              case LOSS_PRICES -> lossPriced ? byBus : 0;
              case AHEAD -> later * (priced ? 2 * byUnit : byUnit);
              case BUS_IDS -> bytes(grid.buses().stream().mapToInt(Bus::number));
              case GENERATOR_BUSES -> bytes(grid.generators().stream().mapToInt(Generator::bus));
            };
      }
    }
    return total;
  }

  private static long bytes(IntStream numbers) {
    byte[] scratch = new byte[Long.BYTES];
    return numbers.mapToLong(it -> BinaryData.encodeInt(it, scratch, 0)).sum();
  }
}
