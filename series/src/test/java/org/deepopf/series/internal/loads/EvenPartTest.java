package org.deepopf.series.internal.loads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EvenPartTest {
  @Test
  void whatFitsIsKeptWhole() {
    var part = new EvenPart<Integer>(it -> 10, 1000, 100);
    IntStream.range(0, 100).forEach(part::offer);

    assertThat(part.isWhole()).isTrue();
    assertThat(part.kept()).hasSize(100);
  }

  @Test
  void aYearOfHoursKeepsEveryHourOfTheDayAndEveryWeek() {
    var part = new EvenPart<Integer>(it -> 10, 10_000, 1_000_000);
    IntStream.range(0, 24 * 364).forEach(part::offer);

    assertThat(part.isWhole()).isFalse();
    assertThat(part.kept()).isSorted().hasSizeBetween(850, 1000);
    assertThat(
            part.kept().stream()
                .collect(Collectors.groupingBy(hour -> hour % 24, Collectors.counting())))
        .hasSize(24)
        .allSatisfy((hour, count) -> assertThat(count).isBetween(30L, 50L));
    assertThat(
            part.kept().stream()
                .collect(Collectors.groupingBy(hour -> hour / 168, Collectors.counting())))
        .hasSize(52)
        .allSatisfy((week, count) -> assertThat(count).isBetween(14L, 23L));
  }
}
