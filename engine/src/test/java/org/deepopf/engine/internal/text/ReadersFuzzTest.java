package org.deepopf.engine.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.deepopf.engine.InputException;
import org.deepopf.engine.internal.contingencies.ContingencyFile;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.engine.internal.loads.LoadFile;
import org.deepopf.engine.internal.loads.LoadFormat;
import org.deepopf.engine.internal.loads.LoadRow;
import org.deepopf.engine.internal.matpower.MatpowerReader;
import org.deepopf.engine.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged files give a result or a one-line error that names the file, and nothing else. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReadersFuzzTest {
  private static final int TRIES = Integer.getInteger("deepopf.fuzz", 1000);
  private static final List<String> PIECES =
      List.of(
          "\n",
          "\r",
          "\t",
          " ",
          ",",
          ";",
          "\"",
          "'",
          "[",
          "]",
          "{",
          "}",
          "(",
          "%",
          "%{\n",
          "#",
          "...",
          "=",
          "-",
          "+",
          ".",
          ":",
          "/",
          "0",
          "13",
          "-1",
          "1e999",
          "1e-999",
          "99999999999",
          "NaN",
          "Inf",
          "null",
          "\0",
          "\377\376",
          "\033[2J",
          "\342\200",
          "\\u",
          "time",
          "bus",
          "end",
          "function");

  @Test
  void cases() {
    String sample = Inputs.text("piecewise.m") + "mpc.names = {'a'; 'b'};\n";
    fuzz(
        sample,
        input -> {
          Grid grid = MatpowerReader.readCase(input).grid();
          assertThat(grid.branches())
              .allMatch(it -> Double.isFinite(it.reactancePu()) && it.ratingMw() > 0);
          assertThat(grid.generators())
              .allMatch(
                  it -> it.minMw() <= it.maxMw() && Double.isFinite(it.cost().at(it.maxMw())));
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Title\n"
            + "time,Bus 20,30,branchesOut\n"
            + "13/04/2026 6:00 PM,1.5,\"2\",1 2\n"
            + "2026-10-25T02:30+02:00,3,4e1,\n",
        "date;time;bus;mw\n"
            + "25.10.2026;2:00;20;1,5\n"
            + "25.10.2026;2:00;30;1.234\n"
            + "26 Oct 2026;3:00;20;7\n",
        "{\"time\":\"03/04/2026\",\"busIds\":[20],\"loadMw\":[1.5],\"generatorLimits\":[{\"generator\":1,\"minMw\":0,\"maxMw\":5}]}\n"
            + "{\"time\":\"13/04/2026\"}\n"
            + "{\"time\":1776103200000,\"busIds\":[],\"loadMw\":[]}"
      })
  void loadFiles(String sample) {
    var format =
        new LoadFormat(ZoneId.of("Europe/Berlin"), null, LoadFormat.RepeatedHour.IN_ORDER, null);
    fuzz(
        sample,
        input -> {
          for (LoadRow row : LoadFile.read(input, format, ReadersFuzzTest::assertClear)) {
            if (row instanceof LoadRow.Read read) {
              assertThat(Arrays.stream(read.snapshot().loadMw())).allMatch(Double::isFinite);
              assertThat(read.snapshot().loadMw()).hasSameSizeAs(read.snapshot().busIds());
            } else {
              assertClear(((LoadRow.Rejected) row).reason());
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "label,branches,generators\na,1 2,\nb,3,2\n",
        "label;kind;row\na;branch;1\na;generator;2\n",
        "chgtab = [\n1 0 CT_TBRCH 1 BR_STATUS CT_REP 0;\n2 0 2 2 8 1 0;\n];\n"
      })
  void contingencyFiles(String sample) {
    Grid grid = Inputs.grid("plain.m");
    fuzz(
        sample,
        input ->
            assertThat(ContingencyFile.read(input, grid).contingencies())
                .allMatch(it -> it.branches().stream().allMatch(row -> row >= 1 && row <= 6))
                .allMatch(it -> it.generators().stream().allMatch(row -> row >= 1 && row <= 3)));
  }

  private static void fuzz(String sample, Consumer<TextInput> reader) {
    int refused = 0;
    for (int seed = 0; seed < TRIES; seed++) {
      try {
        reader.accept(Inputs.input("fuzzed", damaged(sample, new Random(seed * 7919L))));
      } catch (InputException e) {
        assertClear(e.getMessage());
        refused++;
      } catch (RuntimeException | StackOverflowError e) {
        throw new AssertionError("Seed " + seed, e);
      }
    }
    assertThat(refused).as("damage that is refused, and some that is not").isBetween(1, TRIES - 1);
  }

  private static void assertClear(String message) {
    assertThat(message)
        .startsWith("fuzzed")
        .hasSizeLessThan(1500)
        .doesNotContainPattern("\\p{Cntrl}");
  }

  private static byte[] damaged(String sample, Random random) {
    var text = new StringBuilder(sample);
    for (int edits = 1 + random.nextInt(4); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      int end = Math.min(text.length(), at + 1 + random.nextInt(12));
      String piece = PIECES.get(random.nextInt(PIECES.size()));
      switch (random.nextInt(12)) {
        case 0 -> text.setLength(at);
        case 1, 2 -> text.delete(at, end);
        case 3 -> text.insert(random.nextInt(text.length()), text.substring(at, end));
        case 4 -> text.setCharAt(at, (char) random.nextInt(256));
        case 5 -> text.insert(at, piece.repeat(random.nextInt(10) == 0 ? 5000 : 3));
        case 6, 7 -> text.replace(at, at + 1, piece);
        default -> text.insert(at, piece);
      }
    }
    return text.toString().getBytes(ISO_8859_1);
  }
}
