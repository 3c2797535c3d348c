package org.deepopf.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a command did. */
record Run(int exit, String out, String err) {
  /** Runs a command in this process. Arguments may be paths or numbers. */
  static Run of(Object... args) {
    return withInput("", args);
  }

  /** Runs a command in this process, with text on its standard input. */
  static Run withInput(String input, Object... args) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    var terminal = new Terminal(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err);
    int exit = Main.run(terminal, words(args).toArray(String[]::new));
    return new Run(exit, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the command as a process of its own, on the classes under test. */
  static ProcessBuilder process(Object... args) {
    var command = new ArrayList<String>();
    command.add(root().resolve("cli/src/main/dist/bin/deepopf").toString());
    command.addAll(words(args));
    var builder = new ProcessBuilder(command);
    builder.environment().put("DEEPOPF_CLASSPATH", System.getProperty("java.class.path"));
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return builder;
  }

  /** Returns the root of the checkout. */
  static Path root() {
    return Path.of(System.getProperty("deepopf.root", "..")).toAbsolutePath();
  }

  /** Returns the lines of standard output as JSON. */
  List<JsonNode> json() {
    try (var values = new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(out)) {
      return values.readAll();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> words(Object... args) {
    return Arrays.stream(args).map(String::valueOf).toList();
  }
}
