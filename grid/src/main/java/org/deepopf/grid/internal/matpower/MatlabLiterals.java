package org.deepopf.grid.internal.matpower;

import static org.deepopf.grid.internal.matpower.MatlabScanner.FILE_END;
import static org.deepopf.grid.internal.matpower.MatlabScanner.LINE_END;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.text.Messages;
import org.jspecify.annotations.Nullable;

/** Reads the right-hand side of an assignment: a number, a matrix, a text or a cell array. */
final class MatlabLiterals {
  static final int MAX_NUMBERS = 20_000_000;
  static final int MAX_ROWS = 2_000_000;

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][+-]?\\d++)?");

  private final MatlabScanner scanner;
  private final Function<String, @Nullable Double> constants;
  private final Predicate<Matrix.NumberRow> kept;
  private double[] row = new double[32];
  private int numbers;
  private int rows;

  MatlabLiterals(
      MatlabScanner scanner,
      Function<String, @Nullable Double> constants,
      Predicate<Matrix.NumberRow> kept) {
    this.kept = kept;
    this.scanner = scanner;
    this.constants = constants;
  }

  /** Returns the numbers that come next, or steps over text and cells and returns null. */
  @Nullable Matrix read(String name) {
    long line = scanner.lineNumber();
    switch (scanner.peek()) {
      case '\'', '"' -> scanner.quoted();
      case '{' -> skipCells(name);
      case '[' -> {
        return matrix(name);
      }
      default -> {
        return new Matrix(line, List.of(new Matrix.NumberRow(line, new double[] {number(name)})));
      }
    }
    return null;
  }

  private @Nullable Matrix matrix(String name) {
    long line = scanner.lineNumber();
    scanner.advance();
    var found = new ArrayList<Matrix.NumberRow>();
    boolean text = false;
    while (!scanner.take(']')) {
      switch (scanner.peek()) {
        case FILE_END -> throw unclosed(line, name, ']');
        case LINE_END, ';' -> scanner.advance();
        case '\'', '"' -> {
          scanner.quoted();
          scanner.take(',');
          text = true;
        }
        default -> Optional.of(row(name)).filter(kept).ifPresent(found::add);
      }
    }
    return text ? null : new Matrix(line, found);
  }

  private Matrix.NumberRow row(String name) {
    long line = scanner.lineNumber();
    int length = 0;
    int tightCommas = 0;
    int commas = 0;
    do {
      if (length == row.length) {
        row = Arrays.copyOf(row, 2 * length);
      }
      row[length++] = number(name);
      if (scanner.peek() == ',') {
        commas++;
        tightCommas += scanner.betweenDigits() ? 1 : 0;
        scanner.advance();
      }
    } while ("];\n\r".indexOf(scanner.peek()) < 0);
    if (tightCommas > 0 && tightCommas == commas && 2 * commas < length) {
      throw scanner.errorAt(
          line,
          "a row of %s seems to have decimal commas, which MATLAB reads as two numbers. Write 0.5, not 0,5."
              .formatted(name));
    }
    if (++rows > MAX_ROWS) {
      throw scanner.error("the file has more than the limit of " + MAX_ROWS + " rows.");
    }
    return new Matrix.NumberRow(line, Arrays.copyOf(row, length));
  }

  private void skipCells(String name) {
    long line = scanner.lineNumber();
    int depth = 0;
    do {
      switch (scanner.peek()) {
        case FILE_END -> throw unclosed(line, name, '}');
        case '\'', '"' -> scanner.quoted();
        case LINE_END, ';', ',' -> scanner.advance();
        case '{', '[' -> {
          depth++;
          scanner.advance();
        }
        case '}', ']' -> {
          depth--;
          scanner.advance();
        }
        default -> number(name);
      }
    } while (depth > 0);
  }

  private double number(String name) {
    if (++numbers > MAX_NUMBERS) {
      throw scanner.error("the file has more than the limit of " + MAX_NUMBERS + " numbers.");
    }
    String word = scanner.word().replace('\u2212', '-');
    if (NUMBER.matcher(word).matches()) {
      return Double.parseDouble(word.replace('d', 'e').replace('D', 'e'));
    }
    Double constant = constants.apply(word);
    if (constant != null) {
      return constant;
    }
    return switch (word) {
      case "Inf", "inf", "+Inf", "+inf" -> Double.POSITIVE_INFINITY;
      case "-Inf", "-inf" -> Double.NEGATIVE_INFINITY;
      case "NaN", "nan" -> Double.NaN;
      case "true" -> 1;
      case "false" -> 0;
      case "" -> throw scanner.error("a number is missing in " + name + ". Fill it in.");
      default ->
          throw scanner.error(
              "%s holds the expression %s where a number belongs, and DeepOPF never runs code. Write its value%s, or %s"
                  .formatted(
                      name,
                      Messages.quote(word),
                      word.contains(".") && Character.isLetter(word.charAt(0))
                          ? ", close the table above with ];"
                          : "",
                      MatlabFile.SAVE_AGAIN));
    };
  }

  private InputException unclosed(long line, String name, char bracket) {
    return scanner.errorAt(
        line,
        "%s is never closed with %s. The file may have been cut short.".formatted(name, bracket));
  }
}
