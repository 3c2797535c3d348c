package org.deepopf.cli.internal.packaging;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Writes the package's {@code THIRD-PARTY.txt} from the jars that it ships, and fails the build
 * where a notice is missing. It runs in the build, and is not itself shipped.
 */
final class ThirdPartyNotices {
  private static final String OPENING =
      """
      Third-party notices

      DeepOPF is under the Apache License 2.0: see LICENSE. This package also holds the software
      listed here, each under its own terms. The jars in lib/ are as published, except that debug
      symbols and the native libraries of other platforms have been taken out.
      """;

  /** What a library's POM says of it. */
  private record Pom(String group, String artifact, String version, String url, String licences) {
    static Pom parse(String line) {
      String[] fields = line.split("\t", -1);
      return new Pom(fields[0], fields[1], fields[2], fields[3], fields[4]);
    }
  }

  private final List<ShippedJar> jars = new ArrayList<>();
  private final List<Pom> poms;
  private final List<Supplement> supplements;
  private final Path licences;

  /**
   * Reads the package.
   *
   * @param stage holds {@code lib/}, {@code libraries.tsv} and {@code licences/}
   */
  ThirdPartyNotices(Path stage, Path supplementsFile) throws IOException {
    try (Stream<Path> files = Files.list(stage.resolve("lib"))) {
      for (Path file : files.sorted().toList()) {
        jars.add(ShippedJar.read(file));
      }
    }
    poms = Files.readAllLines(stage.resolve("libraries.tsv")).stream().map(Pom::parse).toList();
    supplements =
        List.of(new ObjectMapper().readValue(supplementsFile.toFile(), Supplement[].class));
    licences = stage.resolve("licences");
  }

  /** Takes the folder in which the package is staged, and the file of supplements. */
  public static void main(String[] args) throws IOException {
    Path stage = Path.of(args[0]);
    var notices = new ThirdPartyNotices(stage, Path.of(args[1]));
    List<String> gaps = notices.gaps();
    if (!gaps.isEmpty()) {
      gaps.forEach(gap -> System.err.println(args[1] + ": " + gap));
      System.exit(1);
    }
    Files.writeString(stage.resolve("THIRD-PARTY.txt"), notices.text());
  }

  /** Returns what keeps the notices from being complete, each with its remedy. */
  List<String> gaps() {
    var gaps = new ArrayList<String>();
    for (ShippedJar jar : jars) {
      if (!jar.isOurs() && !classesAreCovered(jar)) {
        gaps.add(jar.fileName() + " holds no licence. Add an entry with its copyright lines.");
      }
      for (String library : jar.natives()) {
        if (supplements.stream().noneMatch(it -> it.covers(jar, library))) {
          gaps.add(
              "%s holds the native library %s. Add an entry for all that is linked into it."
                  .formatted(jar.fileName(), library));
        }
      }
    }
    for (Supplement supplement : supplements) {
      for (String artifact : supplement.jars()) {
        if (jars.stream().noneMatch(jar -> jar.isOf(artifact))) {
          gaps.add(
              "%s names %s, which is not in the package. Remove it."
                  .formatted(supplement.name(), artifact));
        }
      }
      for (String licence : supplement.licences()) {
        if (!Files.exists(licenceFile(licence))) {
          gaps.add("%s needs licences/%s.txt. Add it.".formatted(supplement.name(), licence));
        }
      }
    }
    return gaps;
  }

  /** The Apache License needs no copyright line, and its text is always printed. */
  private boolean classesAreCovered(ShippedJar jar) {
    return jar.hasLicenceFile()
        || pom(jar).filter(it -> it.licences().contains("Apache")).isPresent()
        || supplements.stream().anyMatch(it -> it.coversClassesOf(jar));
  }

  String text() throws IOException {
    var out = new StringBuilder(OPENING);
    List<Supplement> shipped =
        supplements.stream().filter(it -> jars.stream().anyMatch(it::isIn)).toList();
    heading(out, '=', "1. The jars");
    jars.stream()
        .filter(jar -> !jar.isOurs() || !jar.natives().isEmpty())
        .forEach(jar -> describe(out, jar));
    heading(out, '=', "2. Software in those jars that brings no notice of its own");
    shipped.forEach(it -> describe(out, it));
    heading(out, '=', "3. The licences named above");
    var names = new TreeSet<>(List.of("Apache-2.0"));
    shipped.forEach(it -> names.addAll(it.licences()));
    for (String name : names) {
      heading(out, '-', name);
      out.append('\n').append(tidy(Files.readString(licenceFile(name))));
    }
    heading(out, '=', "4. The licence and notice files in the jars");
    appendLegalTexts(out);
    return out.toString();
  }

  private void describe(StringBuilder out, ShippedJar jar) {
    out.append('\n').append(jar.fileName()).append('\n');
    pom(jar)
        .ifPresent(
            it -> {
              line(out, String.join(":", it.group(), it.artifact(), it.version()));
              line(out, it.url());
              line(out, "Licence: " + it.licences());
            });
    jar.natives().forEach(it -> line(out, "Native library: " + it));
  }

  private void describe(StringBuilder out, Supplement supplement) {
    out.append('\n').append(supplement.name()).append('\n');
    jars.stream().filter(supplement::isIn).forEach(jar -> line(out, "In " + jar.fileName()));
    supplement.copyright().forEach(it -> line(out, it));
    supplement.licences().forEach(it -> line(out, "Licence: " + it));
    line(out, "See " + supplement.source());
    Optional.ofNullable(supplement.note()).ifPresent(it -> line(out, it));
  }

  /** Prints each text once, under the names of all the files that hold it. */
  private void appendLegalTexts(StringBuilder out) {
    var holders = new LinkedHashMap<String, List<String>>();
    for (ShippedJar jar : jars) {
      jar.legalTexts()
          .forEach(
              (path, text) ->
                  holders
                      .computeIfAbsent(tidy(text), unused -> new ArrayList<>())
                      .add(jar.fileName() + ": " + path));
    }
    holders.forEach(
        (text, files) -> {
          heading(out, '-', String.join("\n", files));
          out.append('\n').append(text);
        });
  }

  private Optional<Pom> pom(ShippedJar jar) {
    return poms.stream().filter(it -> jar.isOf(it.artifact())).findFirst();
  }

  private Path licenceFile(String name) {
    return licences.resolve(name + ".txt");
  }

  /** Evens out line ends, and the blank lines around a text. */
  private static String tidy(String text) {
    return text.replace("\r\n", "\n").replaceFirst("^\\s*\n", "").stripTrailing() + "\n";
  }

  private static void heading(StringBuilder out, char rule, String title) {
    String ruled = String.valueOf(rule).repeat(80);
    out.append('\n').append(String.join("\n", ruled, title, ruled)).append('\n');
  }

  private static void line(StringBuilder out, String text) {
    out.append("    ").append(text).append('\n');
  }
}
