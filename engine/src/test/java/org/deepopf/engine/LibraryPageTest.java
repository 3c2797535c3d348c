package org.deepopf.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LibraryPageTest {
  private static final Path ROOT = Path.of(System.getProperty("deepopf.root", ".."));

  @TempDir Path folder;

  private static String block(String language, int number) throws IOException {
    String page = Files.readString(ROOT.resolve("docs/library.md"));
    return page.split("```" + language + "\n")[number].split("```")[0];
  }

  /** Runs one of the page's programs, and returns what it prints. */
  private String run(int number) throws Exception {
    Path source = Files.writeString(folder.resolve("Example.java"), block("java", number));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), source.toString())
            .directory(ROOT.toFile())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("errors"))).isZero();
    return out;
  }

  @Test
  void theGridBuiltInCodePrintsWhatThePageShows() throws Exception {
    assertThat(run(2)).isEqualToNormalizingNewlines(block("text", 1));
  }

  @Test
  void theExampleCompilesAndPrintsANearlyOptimalCost() throws Exception {
    String[] words = run(1).split(" ");
    Bundle bundle = Bundle.read(ROOT.resolve("demo/bundle"));
    try (var exact = Dispatcher.forGrid(bundle.grid(), bundle.security(), Settings.defaults())) {
      Snapshot loads = exact.caseLoads();
      loads.loadMw()[0] += 25;
      assertThat(words[0]).isEqualTo("SECURE");
      assertThat(Double.parseDouble(words[2]))
          .isCloseTo(exact.dispatch(loads).cost(), withinPercentage(0.1));
    }
  }
}
