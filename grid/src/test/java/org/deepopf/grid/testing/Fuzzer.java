package org.deepopf.grid.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.text.TextInput;

/**
 * Damages a sample in seeded ways. A reader must give a result or a one-line error that names the
 * file.
 */
public final class Fuzzer {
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

  private Fuzzer() {}

  public static void fuzz(String sample, Consumer<TextInput> reader) {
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

  public static void assertClear(String message) {
    assertThat(message)
        .startsWith("fuzzed")
        .hasSizeLessThan(1500)
        .doesNotContainPattern("\\p{Cntrl}");
  }

  /** Does the same for a binary file, whose bytes are changed in place. */
  public static void fuzzBytes(byte[] sample, Consumer<byte[]> reader) {
    int refused = 0;
    for (int seed = 0; seed < TRIES; seed++) {
      var random = new Random(seed * 7919L);
      byte[] bytes =
          Arrays.copyOf(
              sample, random.nextInt(20) == 0 ? random.nextInt(sample.length) : sample.length);
      for (int edits = 1 + random.nextInt(3); edits > 0 && bytes.length > 0; edits--) {
        bytes[random.nextInt(bytes.length)] =
            (byte) (random.nextBoolean() ? 0x7F : random.nextInt(256));
      }
      try {
        reader.accept(bytes);
      } catch (InputException e) {
        assertClear(e.getMessage().substring(Math.max(0, e.getMessage().indexOf("fuzzed"))));
        refused++;
      } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
        throw new AssertionError("Seed " + seed, e);
      }
    }
    assertThat(refused).as("damage that is refused, and some that is not").isBetween(1, TRIES - 1);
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
