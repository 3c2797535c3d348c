package org.deepopf.cli.internal.options;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.deepopf.engine.InputException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The files and folders that a command was given.
 *
 * @param outputs what it writes, by option
 */
public record NamedFiles(Map<String, Path> outputs, List<Path> inputs) {
  /** Those of a command that has not been parsed. */
  public static final NamedFiles NONE = new NamedFiles(Map.of(), List.of());

  private static final Set<String> WRITTEN =
      Set.of("--out", "--report", "--export-samples", "--page", "--dir", "--archive");
  private static final List<String> IN_A_BUNDLE =
      List.of("manifest.json", "grid.json", "model.onnx");
  private static final Pattern SHEET = Pattern.compile("(?is)(?<=\\.xls[xm])#.+");

  /** Reads them off a command that has been parsed. */
  public static NamedFiles of(CommandSpec command) {
    Map<String, Path> outputs = new LinkedHashMap<>();
    List<Path> inputs = new ArrayList<>();
    for (ArgSpec arg : command.args()) {
      if (arg instanceof OptionSpec option && WRITTEN.contains(option.longestName())) {
        if (option.<Object>getValue() instanceof Path file) {
          outputs.put(option.longestName(), file);
        }
      } else if (List.of(arg.auxiliaryTypes()).contains(Path.class)
          || arg.paramLabel().contains("FILE")) {
        arg.stringValues().stream().flatMap(NamedFiles::readThrough).forEach(inputs::add);
      }
    }
    return new NamedFiles(outputs, inputs);
  }

  /**
   * A name may stand for standard input, a workbook's sheet, GRID=FILE or the files of a bundle.
   */
  private static Stream<Path> readThrough(String name) {
    Path path = Path.of(name.equals("-") ? "/dev/stdin" : name);
    return Files.isDirectory(path)
        ? IN_A_BUNDLE.stream().map(path::resolve)
        : Stream.of(
            path,
            Path.of(SHEET.matcher(name).replaceFirst("")),
            Path.of(name.substring(name.indexOf('=') + 1)));
  }

  /** Refuses an output that is an input, or another output, under any name. */
  public void refuseOverwriting() {
    Map<String, Path> earlier = new LinkedHashMap<>();
    outputs.forEach(
        (option, file) -> {
          if (Files.isRegularFile(file) && inputs.stream().anyMatch(it -> same(file, it))) {
            throw new InputException(
                "%s would overwrite %s, which this command reads. Name another file."
                    .formatted(option, file));
          }
          earlier.forEach(
              (other, its) -> {
                if (same(file, its) && (Files.isRegularFile(file) || !Files.exists(file))) {
                  throw new InputException(
                      "%s and %s both name %s. Give each its own.".formatted(other, option, file));
                }
              });
          earlier.put(option, file);
        });
  }

  private static boolean same(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException absent) {
      return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
  }
}
