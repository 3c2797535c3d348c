package org.deepopf.stream.internal.situation;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a grid stands.
 *
 * @param present the result that is shown for the present, or null if none is known
 * @param warningAhead a result for a later time that is not secure or whose plan is not, or null
 * @param doubts why the present one may not describe the present
 * @param alarms those of the present one, the gravest first
 */
public record GridStatus(
    @Nullable Published present,
    @Nullable Published warningAhead,
    List<Doubt> doubts,
    List<Alarm> alarms) {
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

    static Doubt stale(long sinceMillis) {
      return new Doubt(
          "STALE", sinceMillis, "No snapshot is recent enough to describe the present.");
    }

    static Doubt aboutData() {
      return new Doubt(
          "CHECK DATA",
          null,
          "The measured flows do not fit the case. Check the meters, the breakers' statuses and the"
              + " loads near the branches below.");
    }

    static Doubt about(Rejection it) {
      String which =
          it.timeMillis() == null
              ? "What may be the newest snapshot was rejected. "
              : "The newest snapshot was rejected. Snapshot " + it.subject() + ": ";
      return unknown(it.sentMillis(), which + it.reason());
    }

    static Doubt aboutFuture(Published it) {
      return unknown(
          it.sentMillis(),
          "A snapshot came dated %s, in the future, and is %s. Check its sender's clock."
              .formatted(it.audit().getTime(), Wording.status(it.audit())));
    }
  }

  /** Returns the one word for it. Only {@code SECURE} is green. */
  public String word() {
    return GreenRule.word(this);
  }

  /** Returns whether the present result is unbalanced, or overloaded with nothing tripped. */
  public boolean critical() {
    return alarms.stream().anyMatch(it -> it.kind().level() == Alarm.Level.CRITICAL);
  }
}
