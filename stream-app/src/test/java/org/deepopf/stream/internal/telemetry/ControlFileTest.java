package org.deepopf.stream.internal.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.deepopf.engine.InputException;
import org.deepopf.grid.Grid;
import org.deepopf.grid.GridNames;
import org.deepopf.grid.internal.text.TextInput;
import org.deepopf.schemas.TimedControl;
import org.deepopf.series.internal.times.SpanTimes;
import org.deepopf.series.internal.times.TimeFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlFileTest {
  private static final Instant SIX = Instant.parse("2026-03-01T06:00:00Z");
  private static final Grid GRID =
      Feed.GRID.withNames(
          GridNames.NONE
              .with(GridNames.Kind.CIRCUIT_ID, Map.of(1, "A", 2, "B"))
              .with(GridNames.Kind.GENERATOR, Map.of(1, "Mill")));

  /** An @ stands for the hour from six o'clock in UTC. */
  private static List<TimedControl> read(String text) {
    String span =
        text.contains(";")
            ? "2026-03-01 07:00;2026-03-01 08:00"
            : "2026-03-01T06:00Z,2026-03-01T07:00Z";
    byte[] bytes = text.replace("@", span).getBytes(UTF_8);
    try (var input = TextInput.of("controls.csv", new ByteArrayInputStream(bytes), null)) {
      var berlin =
          new TimeFormat(ZoneId.of("Europe/Berlin"), null, null, null, null, Instant.EPOCH);
      return ControlFile.read(
          input, GRID, (table, columns) -> new SpanTimes(table, columns, berlin)::at, null);
    }
  }

  private static TimedControl.Builder control(String kind, String id) {
    return TimedControl.newBuilder()
        .setKind(kind)
        .setId(id)
        .setValidFrom(SIX)
        .setValidUntil(SIX.plusSeconds(3600));
  }

  @Test
  void aRowIsAControlOrAFurtherTermOfItsConstraint() {
    assertThat(
            read(
                """
                Kind;Id;Valid from;Valid until;Limit share;Max kW;Price;Penalty;Branch;Generator;Factor;Withdraw;Reason
                Limit share;1-2-B;@;95 %;;;;;;;;heat
                constraint;Storm, west;@;;80000;;300;1-2-A;;1;;
                reserve-offer;Mill;@;;25000;4,5;;;;;no;
                constraint;Storm, west;@;;;;300;;Mill;-0,5;;
                contingency-off;branch 2;@;;;;;;;;;
                limit-penalty;1;@;;;;700;;;;Yes;
                """))
        .containsExactly(
            control("limit-share", "2").setLimitShare(0.95).build(),
            control("constraint", "Storm, west")
                .setMaxMw(80.0)
                .setPenalty(300.0)
                .setBranches(List.of(1))
                .setBranchFactors(List.of(1.0))
                .setGenerators(List.of(1))
                .setGeneratorFactors(List.of(-0.5))
                .build(),
            control("reserve-offer", "1").setMaxMw(25.0).setPrice(4.5).build(),
            control("contingency-off", "branch 2").build(),
            control("limit-penalty", "1").setWithdraw(true).build());
  }

  @Test
  void aFileNeedsOnlyTheColumnsThatItUsesAndNoneIsPassedOver() {
    assertThat(read("kind,id,from,until\nunmonitored,2,@"))
        .containsExactly(control("unmonitored", "2").build());
    assertThatThrownBy(() -> read("kind,id,from,until,cancel\nunmonitored,2,@,yes"))
        .hasMessageContainingAll("line 1, column 5", "no control has such a column");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "margin,1,@,0.9,,,,,|is no kind of control",
        "limit-share,North,@,0.9,,,,,|is not a branch of the case",
        "limit-share,1,@,,,,,,|has no limitShare",
        "limit-share,1,@,95,,,,,|such as 0.95",
        "limit-share,1,@,0.9,50,,,,|a maxMw, which its kind does not take",
        "limit-share,1,@,0.9,,,,,maybe|whether to withdraw",
        "limit-share,1,@,0.9|5 cells",
        "unmonitored,1,@,,,2,,1,|only a constraint takes",
        "unmonitored,2,@,,,,,,|line 3 already sets",
        "contingency-off,,@,,,,,,|the cell is empty",
        "constraint,Storm,@,,,2,,,|with its factor",
        "constraint,Storm,@,,,2,1,1,|one branch or one generator",
        "constraint,Storm,@,,,2-1-B,,1,|from bus 1 to 2",
        "constraint,Storm,@,,90,2,,1,|another number",
        "constraint,Storm,@,,,1,,1,yes|line 2 already sets",
        "constraint,Storm,2026-03-01T06:00Z,2026-03-01T08:00Z,,80,2,,1,|line 2 gives this"
            + " constraint another span",
        "constraint,Strom,@,,,2,,1,|has no maxMw"
      })
  void aBadRowRefusesTheFile(String row, String message) {
    String start =
        """
        kind,id,validFrom,validUntil,limitShare,maxMw,branch,generator,factor,withdraw
        constraint,Storm,@,,80,1,,1,
        unmonitored,2,@,,,,,,
        """;
    assertThatThrownBy(() -> read(start + row))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("controls.csv, line 4", message);
  }
}
