package org.deepopf.stream.internal.situation;

import java.util.List;
import org.deepopf.schemas.DispatchStatus;
import org.jspecify.annotations.Nullable;

/**
 * How a grid stands.
 *
 * @param newest the result of its newest snapshot, or null if none is known
 * @param doubts why that result may not describe the present
 * @param alarms those of that result, the gravest first
 */
public record GridStatus(@Nullable Published newest, List<Doubt> doubts, List<Alarm> alarms) {
  /**
   * A reason not to take a result for the present.
   *
   * @param word what stands in place of {@code SECURE}
   * @param sinceMillis null if that is not known
   */
  public record Doubt(String word, @Nullable Long sinceMillis, String text) {
    static Doubt unknown(@Nullable Long sinceMillis, String text) {
      return new Doubt("UNKNOWN", sinceMillis, text);
    }
  }

  /** Returns the one word for it. A doubt takes the place of an all-clear, never of a warning. */
  public String word() {
    if (newest != null && newest.audit().getStatus() != DispatchStatus.SECURE) {
      return newest.audit().getStatus().name();
    }
    if (!doubts.isEmpty()) {
      return doubts.get(0).word();
    }
    return newest == null ? "WAITING" : DispatchStatus.SECURE.name();
  }

  /** Returns whether the newest result is unbalanced, or overloaded with nothing tripped. */
  public boolean critical() {
    return alarms.stream().anyMatch(it -> it.kind().level() == Alarm.Level.CRITICAL);
  }
}
