package org.deepopf.stream.internal.situation;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.deepopf.stream.internal.situation.SentSnapshot.Fate;

/**
 * The manual's rule for green, sentence by sentence, by searching the list of all that was sent. It
 * shares no code with the console, and assumes an interval of five minutes.
 */
final class DocumentedRule {
  private static final long CLOCKS = 30_000;
  private static final long INTERVAL = 300_000;
  private static final long TWO_INTERVALS = 2 * INTERVAL + CLOCKS;
  private static final long HOUR = 3_600_000;

  private final List<SentSnapshot> all;
  private final List<SentSnapshot> news;
  private final List<SentSnapshot> results;
  private final List<SentSnapshot> rejected;
  private final long heard;
  private final long allowedAge;

  DocumentedRule(List<SentSnapshot> sent) {
    all = sent;
    List<SentSnapshot> dated = those(all, it -> it.fate() != Fate.UNREADABLE && !misdated(it));
    news = those(dated, it -> dated.stream().noneMatch(first -> repeats(it, first)));
    results = those(news, it -> it.answered() && !corrected(it, SentSnapshot::answered));
    rejected = those(news, it -> !it.answered() && !corrected(it, any -> true));
    heard = results.stream().mapToLong(it -> Math.min(it.time(), it.sent())).max().orElse(0);
    allowedAge = allowedAge();
  }

  String word(long now) {
    Optional<SentSnapshot> present = present(now);
    SentSnapshot shown =
        present
            .or(() -> results.stream().min(Comparator.comparing(SentSnapshot::time)))
            .or(() -> those(all, SentSnapshot::answered).stream().reduce((a, b) -> b))
            .orElse(null);
    if (shown != null && shown.warns()) {
      return shown.fate().name();
    }
    if (shown != null && results.stream().anyMatch(it -> it.warns() && it.time() > shown.time())) {
      return "WARNING AHEAD";
    }
    if (present.isEmpty() || doubted(shown)) {
      return "UNKNOWN";
    }
    return now - shown.time() > allowedAge ? "STALE" : "SECURE";
  }

  Optional<SentSnapshot> present(long now) {
    return results.stream()
        .filter(it -> it.time() <= now + CLOCKS)
        .filter(it -> results.stream().noneMatch(other -> overtakes(other, it)))
        .filter(it -> rejected.stream().noneMatch(other -> overtakes(other, it)))
        .filter(it -> it.warns() || it.time() - heard <= allowedAge)
        .max(Comparator.comparing(SentSnapshot::time));
  }

  private boolean doubted(SentSnapshot present) {
    boolean misdatedOrUnreadable =
        all.stream()
            .anyMatch(it -> after(it, present) && (it.fate() == Fate.UNREADABLE || misdated(it)));
    boolean newerRejected =
        rejected.stream().anyMatch(it -> it.time() >= present.time() && !overtakes(present, it));
    boolean superseded =
        those(all, it -> it.answered() && it.partition() == present.partition()).stream()
            .anyMatch(
                it ->
                    after(present, it)
                        && it.time() > present.time()
                        && it.time() - it.sent() <= HOUR);
    return misdatedOrUnreadable || newerRejected || superseded;
  }

  private long allowedAge() {
    List<SentSnapshot> answered = those(news, it -> it.answered() && it.time() <= heard + CLOCKS);
    List<SentSnapshot> punctual = those(answered, it -> it.time() <= it.sent() + CLOCKS);
    long[] times =
        those(answered, it -> !tooOld(it)).stream()
            .filter(it -> answered.stream().noneMatch(b -> b.time() == it.time() && after(it, b)))
            .filter(
                it ->
                    punctual.stream()
                        .noneMatch(b -> isFirst(b) && b.time() > it.time() && after(it, b)))
            .mapToLong(it -> -it.time())
            .sorted()
            .limit(20)
            .toArray();
    long[] steps =
        IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).sorted().toArray();
    return CLOCKS
        + (steps.length == 0 ? INTERVAL : 2 * Math.min(INTERVAL, steps[(steps.length - 1) / 2]));
  }

  private boolean isFirst(SentSnapshot it) {
    return news.stream().noneMatch(b -> b.answered() && b.time() == it.time() && after(it, b));
  }

  private boolean corrected(SentSnapshot it, Predicate<SentSnapshot> by) {
    return news.stream().filter(by).anyMatch(b -> b.time() == it.time() && after(b, it));
  }

  private static boolean overtakes(SentSnapshot it, SentSnapshot early) {
    return early.time() > early.sent()
        && after(it, early)
        && it.time() < early.time()
        && !tooOld(it)
        && (!early.warns() || (it.warns() && it.fate().compareTo(early.fate()) >= 0));
  }

  private static boolean repeats(SentSnapshot it, SentSnapshot first) {
    return after(it, first) && it.equals(first.again(it.sent(), it.partition()));
  }

  private static boolean misdated(SentSnapshot it) {
    return it.time() - it.sent() > (it.warns() ? HOUR : TWO_INTERVALS);
  }

  private static boolean tooOld(SentSnapshot it) {
    return it.sent() - it.time() > TWO_INTERVALS;
  }

  private static boolean after(SentSnapshot it, SentSnapshot other) {
    return it.sent() > other.sent();
  }

  private static List<SentSnapshot> those(List<SentSnapshot> of, Predicate<SentSnapshot> which) {
    return of.stream().filter(which).toList();
  }
}
