package org.deepopf.series.internal.totals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntervalLengthsTest {
  private final IntervalLengths lengths = new IntervalLengths(Duration.ofMinutes(7));

  /** Takes the minute at which each row starts, with ? for one that has no time. */
  private String minutesOf(String starts) {
    List<String> minutes = new ArrayList<>();
    for (String start : starts.split(" ")) {
      if (start.equals("?")) {
        lengths.addUntimed();
      } else {
        lengths.add(
            Instant.ofEpochSecond(60 * Long.parseLong(start)),
            hours -> minutes.add(Long.toString(Math.round(60 * hours))));
      }
    }
    lengths.finish();
    return String.join(" ", minutes);
  }

  @ParameterizedTest
  @CsvSource({
    "even steps,             0 5 10 15,                        5 5 5 5",
    "a run out of turn,      0 5 6 10 11 15 20 25,             5 1 4 1 4 5 5 5",
    "a missing row,          0 5 15 20,                        5 10 5 5",
    "a change of step,       0 5 10 15 20 80 140 200 260,      5 5 5 5 60 60 60 60 60",
    "a row with no time,     0 5 ? 15 20,                      5 5 5 5",
    "a snapshot sent again,  0 5 5 10,                         5 0 5 5",
    "the newest first,       180 120 60 0,                     60 60 60 60",
    "one snapshot,           0,                                7",
    "one time for all,       0 0 0,                            7 7 7"
  })
  void aSnapshotLastsUntilTheNext(String story, String starts, String minutes) {
    assertThat(minutesOf(starts)).as(story).isEqualTo(minutes);
    assertThat(lengths.gaps()).isZero();
  }

  @Test
  void aGapIsCountedApartEvenOnBothSidesOfASnapshot() {
    assertThat(minutesOf("0 5 10 15 620 1225 1230 1235 1240")).isEqualTo("5 5 5 5 5 5 5 5 5");
    assertThat(lengths.gaps()).isEqualTo(2);
    assertThat(lengths.gapHours()).isCloseTo(20, within(1e-9));
  }

  @Test
  void timesThatDoNotRiseAreCounted() {
    minutesOf("0 5 5 10 0 5");
    assertThat(List.of(lengths.repeats(), lengths.reversals())).containsExactly(1L, 1L);
  }
}
