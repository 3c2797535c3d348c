package org.deepopf.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.deepopf.cli.internal.terminal.Terminal;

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

  /** Runs any program in a folder, on this Java. */
  static Run program(Path folder, Object... command) {
    var builder = new ProcessBuilder(words(command)).directory(folder.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return program(builder);
  }

  /** Runs any program to its end, with nothing on its standard input. */
  static Run program(ProcessBuilder builder) {
    try {
      Path out = Files.createTempFile("deepopf", ".out");
      Path err = Files.createTempFile("deepopf", ".err");
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      try {
        process.getOutputStream().close();
        int exit = process.onExit().orTimeout(15, TimeUnit.MINUTES).join().exitValue();
        return new Run(exit, Files.readString(out), Files.readString(err));
      } finally {
        process.destroyForcibly();
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
