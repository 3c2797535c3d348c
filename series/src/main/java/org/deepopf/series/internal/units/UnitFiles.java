package org.deepopf.series.internal.units;

import java.util.List;
import org.deepopf.grid.internal.text.TextInput;

/**
 * The tables that give the units their part of each snapshot.
 *
 * @param available each unit's maximum, with a minimum of 0
 * @param mustRun each unit's fixed output
 */
public record UnitFiles(
    List<TextSource> available,
    List<TextSource> mustRun,
    List<TextSource> commitment,
    List<TextSource> offers) {
  public static final UnitFiles NONE = new UnitFiles(List.of(), List.of(), List.of(), List.of());

  /** Opens a file from its start, any number of times. */
  public interface TextSource {
    TextInput open();
  }

  public boolean isEmpty() {
    return equals(NONE);
  }
}
