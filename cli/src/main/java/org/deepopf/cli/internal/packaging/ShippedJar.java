package org.deepopf.cli.internal.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * What a jar of the package holds that bears on licences.
 *
 * @param natives the file names of its native libraries
 * @param legalTexts its licence and notice files, by their path in the jar
 */
record ShippedJar(String fileName, List<String> natives, SortedMap<String, String> legalTexts) {
  private static final Pattern NATIVE = Pattern.compile("\\.(so(\\.\\d+)*|dll|dylib|jnilib|exe)$");
  private static final Pattern LEGAL = Pattern.compile("(?i)licen[cs]e|notice|copying|copyright");
  private static final Pattern LICENCE = Pattern.compile("(?i)(^|/)(licen[cs]e|copying)[^/]*$");

  static ShippedJar read(Path file) throws IOException {
    var natives = new ArrayList<String>();
    var legalTexts = new TreeMap<String, String>();
    try (var zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        String path = entry.getName();
        if (NATIVE.matcher(path).find()) {
          natives.add(path.substring(path.lastIndexOf('/') + 1));
        } else if (LEGAL.matcher(path).find() && !entry.isDirectory() && !path.endsWith(".class")) {
          try (var in = zip.getInputStream(entry)) {
            legalTexts.put(path, new String(in.readAllBytes(), UTF_8));
          }
        }
      }
    }
    Collections.sort(natives);
    return new ShippedJar(file.getFileName().toString(), natives, legalTexts);
  }

  /** Whether this is a jar of that artifact, in any version and for any platform. */
  boolean isOf(String artifactId) {
    return fileName.matches(Pattern.quote(artifactId) + "-\\d.*");
  }

  boolean isOurs() {
    return fileName.startsWith("deepopf-");
  }

  /** Whether it holds a licence for itself, and not only notices about its parts. */
  boolean hasLicenceFile() {
    return legalTexts.keySet().stream().anyMatch(path -> LICENCE.matcher(path).find());
  }
}
