package org.deepopf.cli.internal.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThirdPartyNoticesTest {
  @TempDir Path stage;

  @BeforeEach
  void stageAnEmptyPackage() throws IOException {
    Files.createDirectory(stage.resolve("lib"));
    Files.createFile(stage.resolve("libraries.tsv"));
    Path licences = Files.createDirectory(stage.resolve("licences"));
    Files.writeString(licences.resolve("Apache-2.0.txt"), "Apache's terms");
    Files.writeString(licences.resolve("MIT.txt"), "MIT's terms");
  }

  private void jar(String artifact, String licence, Map<String, String> files) throws IOException {
    Path file = stage.resolve("lib/" + artifact + "-1.0.jar");
    try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (var entry : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue().getBytes(UTF_8));
      }
    }
    String pom = String.join("\t", "org.example", artifact, "1.0", "https://example.org", licence);
    Files.writeString(stage.resolve("libraries.tsv"), pom + "\n", APPEND);
  }

  private static String supplement(String artifact, String natives, String licence) {
    return """
    {"name": "Part", "jars": ["%s"], "natives": %s, "licences": ["%s"],
     "copyright": ["Copyright Part's authors"], "source": "https://example.org/part"}
    """
        .formatted(artifact, natives == null ? "null" : '"' + natives + '"', licence);
  }

  private ThirdPartyNotices notices(String... supplements) throws IOException {
    Path file = stage.resolve("supplements.json");
    Files.writeString(file, "[" + String.join(",", supplements) + "]");
    return new ThirdPartyNotices(stage, file);
  }

  @Test
  void aTextThatTwoJarsHoldIsPrintedOnceUnderBothNames() throws IOException {
    jar("one", "BSD", Map.of("META-INF/LICENSE", "Same terms\r\n", "NOTICE", "A notice"));
    jar("two", "BSD", Map.of("LICENSE.txt", "\nSame terms\n", "a/LicenseCheck.class", "code"));
    assertThat(notices().gaps()).isEmpty();
    assertThat(notices().text())
        .containsOnlyOnce("Same terms")
        .contains("one-1.0.jar: META-INF/LICENSE\ntwo-1.0.jar: LICENSE.txt", "A notice")
        .contains("org.example:two:1.0")
        .doesNotContain("LicenseCheck", "MIT's terms");
  }

  @Test
  void aJarWithoutALicenceFileNeedsASupplementUnlessItIsUnderApaches() throws IOException {
    jar("tool", "MIT", Map.of("ThirdPartyNotices.txt", "Only about its parts"));
    jar("tool-extra", "The Apache License, Version 2.0", Map.of("A.class", ""));
    assertThat(notices().gaps()).singleElement().asString().startsWith("tool-1.0.jar holds no");
    assertThat(notices(supplement("tool-extra", null, "MIT")).gaps()).hasSize(1);

    ThirdPartyNotices complete = notices(supplement("tool", null, "MIT"));
    assertThat(complete.gaps()).isEmpty();
    assertThat(complete.text())
        .contains("In tool-1.0.jar\n    Copyright Part's authors", "MIT's terms", "Apache's terms");
  }

  @Test
  void everyNativeLibraryNeedsASupplementEvenInOurOwnJars() throws IOException {
    jar("deepopf-engine", "Apache-2.0", Map.of("linux/liba.so.1", "", "windows/b.dll", ""));
    assertThat(notices(supplement("deepopf-engine", null, "MIT")).gaps()).hasSize(2);
    assertThat(notices(supplement("deepopf-engine", "liba", "MIT")).gaps())
        .singleElement()
        .asString()
        .contains("native library b.dll");
    assertThat(notices(supplement("deepopf-engine", "liba|b.dll", "MIT")).gaps()).isEmpty();
  }

  @Test
  void softwareForAnotherPlatformIsLeftOut() throws IOException {
    jar("tool", "Apache-2.0", Map.of("A.class", ""));
    ThirdPartyNotices notices = notices(supplement("tool", "dll", "MIT"));
    assertThat(notices.gaps()).isEmpty();
    assertThat(notices.text()).doesNotContain("Part's authors", "MIT's terms");
  }

  @Test
  void aSupplementNeedsItsJarAndItsLicencesText() throws IOException {
    assertThat(notices(supplement("gone", null, "ISC")).gaps())
        .containsExactly(
            "Part names gone, which is not in the package. Remove it.",
            "Part needs licences/ISC.txt. Add it.");
  }
}
