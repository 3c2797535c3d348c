package org.deepopf.grid.internal.matpower;

import static org.deepopf.grid.internal.matpower.MatlabScanner.FILE_END;
import static org.deepopf.grid.internal.matpower.MatlabScanner.LINE_END;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.deepopf.engine.InputException;

/** Reads the right-hand side of an assignment: a number, a matrix, a text or a cell array. */
final class MatlabLiterals {
  private final MatlabScanner scanner;
  private final MatlabVariables variables;
  private final MatlabArithmetic arithmetic;
  private final Predicate<Matrix.NumberRow> kept;
  private double[] row = new double[32];
  private long numbers;
  private int rows;

  MatlabLiterals(
      MatlabScanner scanner,
      MatlabVariables variables,
      MatlabArithmetic arithmetic,
      Predicate<Matrix.NumberRow> kept) {
    this.scanner = scanner;
    this.variables = variables;
    this.arithmetic = arithmetic;
    this.kept = kept;
  }

  /** Assigns what comes next. */
  void assign(String name) {
    long line = scanner.lineNumber();
    switch (scanner.peek()) {
      case '\'', '"' -> variables.put(name, line, List.of(List.of(scanner.quoted())));
      case '{' -> variables.put(name, line, cells(name));
      case '[' -> matrix(name);
      default ->
          variables.put(
              name,
              new Matrix(
                  line, List.of(new Matrix.NumberRow(line, new double[] {arithmetic.sum(false)}))));
    }
  }

  /** Counts numbers that are read or changed against the limit. */
  void count(long more) {
    numbers += more;
    if (numbers > MatlabVariables.MAX_NUMBERS) {
      throw scanner.error(
          "the file has more than the limit of " + MatlabVariables.MAX_NUMBERS + " numbers.");
    }
  }

  private void countRow() {
    if (++rows > MatlabVariables.MAX_ROWS) {
      throw scanner.error(
          "the file has more than the limit of " + MatlabVariables.MAX_ROWS + " rows.");
    }
  }

  private void matrix(String name) {
    long line = scanner.lineNumber();
    scanner.advance();
    var found = new ArrayList<Matrix.NumberRow>();
    var texts = new ArrayList<List<String>>();
    while (!scanner.take(']')) {
      switch (scanner.peek()) {
        case FILE_END -> throw unclosed(line, name, ']');
        case LINE_END, ';' -> scanner.advance();
        case '\'', '"' -> {
          countRow();
          texts.add(List.of(scanner.quoted()));
          scanner.take(',');
        }
        default -> Optional.of(row(name)).filter(kept).ifPresent(found::add);
      }
    }
    if (texts.isEmpty()) {
      variables.put(name, new Matrix(line, found));
    } else {
      variables.put(name, line, texts);
    }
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
      row[length++] = entry();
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
    countRow();
    return new Matrix.NumberRow(line, Arrays.copyOf(row, length));
  }

  /** Reads a number between brackets, which must stand apart from the next. */
  private double entry() {
    count(1);
    double value = arithmetic.sum(true);
    if (",;]}\n\r".indexOf(scanner.peek()) < 0 && !scanner.followsBlank()) {
      throw arithmetic.refusal(scanner.line().strip());
    }
    return value;
  }

  /** Returns the rows of a cell array, in which a number is an empty text. */
  private List<List<String>> cells(String name) {
    long line = scanner.lineNumber();
    var found = new ArrayList<List<String>>();
    var cells = new ArrayList<String>();
    int depth = 0;
    do {
      char next = scanner.peek();
      switch (next) {
        case FILE_END -> throw unclosed(line, name, '}');
        case '\'', '"' -> {
          count(1);
          cells.add(scanner.quoted());
        }
        case LINE_END, ';', ',', '{', '[', '}', ']' -> {
          depth += next == '{' || next == '[' ? 1 : next == '}' || next == ']' ? -1 : 0;
          scanner.advance();
        }
        default -> {
          entry();
          cells.add("");
        }
      }
      if ((next == LINE_END || next == ';' || depth == 0) && !cells.isEmpty()) {
        countRow();
        found.add(List.copyOf(cells));
        cells.clear();
      }
    } while (depth > 0);
    return found;
  }

  private InputException unclosed(long line, String name, char bracket) {
    return scanner.errorAt(
        line,
        "%s is never closed with %s. The file may have been cut short.".formatted(name, bracket));
  }
}
