package org.deepopf.series.internal.units;

import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.grid.internal.text.TextInput;

/**
 * The tables that give the units their part of each snapshot.
 *
 * @param available each unit's maximum, with a minimum of 0
 * @param mustRun each unit's fixed output
 * @param timedOffers each gives the offers that hold at a time, from a table that has been read
 */
public record UnitFiles(
    List<TextSource> available,
    List<TextSource> mustRun,
    List<TextSource> commitment,
    List<TextSource> offers,
    List<Function<Instant, List<GeneratorOffer>>> timedOffers) {
  public static final UnitFiles NONE =
      new UnitFiles(List.of(), List.of(), List.of(), List.of(), List.of());

  /** Opens a file from its start, any number of times. */
  public interface TextSource {
    TextInput open();
  }

  public boolean isEmpty() {
    return equals(NONE);
  }
}
