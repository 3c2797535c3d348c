package org.deepopf.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class LibraryPageTest {
  @Test
  @Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theExampleCompilesAndPrintsANearlyOptimalCost(@TempDir Path folder) throws Exception {
    Path root = Path.of(System.getProperty("deepopf.root", ".."));
    String page = Files.readString(root.resolve("docs/library.md"));
    Path source =
        Files.writeString(
            folder.resolve("Example.java"), page.split("```java\n")[1].split("```")[0]);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), source.toString())
            .directory(root.toFile())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    String[] words = new String(process.getInputStream().readAllBytes(), UTF_8).split(" ");
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("errors"))).isZero();

    try (var exact = Dispatcher.forCase(root.resolve("demo/demo.m"), Settings.defaults())) {
      Snapshot loads = exact.caseLoads();
      loads.loadMw()[0] += 25;
      assertThat(words[0]).isEqualTo("SECURE");
      assertThat(Double.parseDouble(words[2]))
          .isCloseTo(exact.dispatch(loads).cost(), withinPercentage(0.1));
    }
  }
}
