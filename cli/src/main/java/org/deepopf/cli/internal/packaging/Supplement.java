package org.deepopf.cli.internal.packaging;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@code supplements.json}: software inside a jar, for which the jar has no notice.
 *
 * @param jars the artifacts that hold it
 * @param natives finds the native libraries that hold it, or is null if it is Java code
 * @param licences the names of its licences' texts
 * @param source where its source code and its own notices are
 */
record Supplement(
    String name,
    List<String> jars,
    @Nullable Pattern natives,
    List<String> licences,
    List<String> copyright,
    String source,
    @Nullable String note) {

  boolean coversClassesOf(ShippedJar jar) {
    return natives == null && jars.stream().anyMatch(jar::isOf);
  }

  boolean covers(ShippedJar jar, String nativeLibrary) {
    return natives != null
        && jars.stream().anyMatch(jar::isOf)
        && natives.matcher(nativeLibrary).find();
  }

  /** Native code differs by platform, so a package may have the jar without this software. */
  boolean isIn(ShippedJar jar) {
    return coversClassesOf(jar) || jar.natives().stream().anyMatch(it -> covers(jar, it));
  }
}
