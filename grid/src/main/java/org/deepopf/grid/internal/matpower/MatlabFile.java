package org.deepopf.grid.internal.matpower;

import static org.deepopf.grid.internal.matpower.MatlabScanner.FILE_END;
import static org.deepopf.grid.internal.matpower.MatlabScanner.LINE_END;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.text.Messages;
import org.deepopf.grid.internal.text.TextInput;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a MATLAB file that only assigns literals. Any other statement is refused: it
 * cannot be run, and to skip it might leave a table other than the one MATLAB would see.
 */
final class MatlabFile {
  static final String SAVE_AGAIN = "load the file in MATPOWER and write it again with savecase.";

  private static final int MAX_VARIABLES = 10_000;
  private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w.]{0,200}+(?<!\\.)");
  private static final Pattern EMPTY_STRUCT = Pattern.compile("struct(\\(\\s*+\\))?(?![\\w(])");
  private static final Pattern TABLE_CHANGE =
      Pattern.compile("\\s*+((?:\\w++\\.)?(?:bus|gen|branch|gencost|dcline|chgtab))\\s*+\\(.*=");

  private final MatlabScanner scanner;
  private final MatlabLiterals literals;
  private final List<String> outputs = new ArrayList<>();
  private final SortedMap<String, Variable> variables = new TreeMap<>();

  private record Variable(long line, @Nullable Matrix numbers) {}

  private MatlabFile(
      TextInput input,
      Function<String, @Nullable Double> constants,
      Predicate<Matrix.NumberRow> kept) {
    scanner = new MatlabScanner(input);
    literals = new MatlabLiterals(scanner, constants, kept);
  }

  /** Reads a file in which the given names may stand for numbers. */
  static MatlabFile read(TextInput input, Function<String, @Nullable Double> constants) {
    return read(input, constants, row -> true);
  }

  /** Does the same, and keeps only the rows of matrices that pass a test. */
  static MatlabFile read(
      TextInput input,
      Function<String, @Nullable Double> constants,
      Predicate<Matrix.NumberRow> kept) {
    var file = new MatlabFile(input, constants, kept);
    file.readStatements();
    return file;
  }

  /** Returns the names that the file's function returns. A script has none. */
  List<String> outputs() {
    return outputs;
  }

  /** Returns the names assigned, such as {@code mpc.bus}. */
  Set<String> names() {
    return variables.keySet();
  }

  /** Returns the numbers last assigned to a name, or null if it is never assigned. */
  @Nullable Matrix matrix(String name) {
    Variable variable = variables.get(name);
    if (variable != null && variable.numbers() == null) {
      throw scanner.errorAt(variable.line(), name + " holds text. It must hold numbers only.");
    }
    return variable == null ? null : variable.numbers();
  }

  private void readStatements() {
    boolean first = true;
    boolean closed = false;
    while (skipToStatement()) {
      long line = scanner.lineNumber();
      String text = scanner.line();
      String name = scanner.take(NAME);
      if ("function".equals(name) && first) {
        readSignature();
      } else if ("function".equals(name) || "return".equals(name)) {
        return; // MATLAB stops here too, and no call can reach a later function.
      } else if ("end".equals(name) || "endfunction".equals(name)) {
        closed = true;
      } else if (name != null && !closed && scanner.take('=')) {
        assign(name, line);
      } else if (!"define_constants".equals(name)) {
        throw refuseCode(line, text, first);
      }
      if (";,\n\r".indexOf(scanner.peek()) < 0) {
        throw refuseCode(scanner.lineNumber(), scanner.line(), false);
      }
      first = false;
    }
  }

  private boolean skipToStatement() {
    while (scanner.peek() == LINE_END || scanner.peek() == ';' || scanner.peek() == ',') {
      scanner.advance();
    }
    return scanner.peek() != FILE_END;
  }

  private void readSignature() {
    var names = new ArrayList<String>();
    while (";\n\r".indexOf(scanner.peek()) < 0) {
      String name = scanner.take(NAME);
      if (name == null) {
        if (scanner.peek() == '=' && outputs.isEmpty()) {
          outputs.addAll(names);
        }
        scanner.advance();
      } else if (names.size() < MAX_VARIABLES) {
        names.add(name);
      }
    }
  }

  private void assign(String name, long line) {
    variables.subMap(name + ".", name + "/").clear(); // Its fields: "/" sorts right after ".".
    if (scanner.take(EMPTY_STRUCT) != null) {
      variables.remove(name);
      return;
    }
    variables.put(name, new Variable(line, literals.read(name)));
    if (variables.size() > MAX_VARIABLES) {
      throw scanner.error("the file has more than the limit of " + MAX_VARIABLES + " variables.");
    }
  }

  private InputException refuseCode(long line, String text, boolean first) {
    if (first && !text.contains("=")) {
      return scanner.errorAt(
          line,
          "%s is not the start of a MATPOWER text file (.m). Convert a .mat or PSS/E file with MATPOWER's savecase."
              .formatted(Messages.quote(text.strip())));
    }
    String effect = "";
    do {
      Matcher change = TABLE_CHANGE.matcher(scanner.line());
      if (change.lookingAt()) {
        String table = change.group(1);
        effect =
            scanner.lineNumber() == line
                ? " that changes " + table
                : ", and line " + scanner.lineNumber() + " changes " + table;
      }
    } while (effect.isEmpty() && scanner.nextLine());
    return scanner.errorAt(
        line,
        "%s is MATLAB code%s. DeepOPF never runs code: write the final numbers into the tables, or %s"
            .formatted(Messages.quote(text.strip()), effect, SAVE_AGAIN));
  }
}
