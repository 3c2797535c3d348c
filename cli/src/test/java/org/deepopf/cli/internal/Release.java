package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** An earlier release, as {@code .ci/build-releases} builds it. */
record Release(String commit) {

  static List<Release> all() throws IOException {
    return Files.readAllLines(Run.root().resolve(".ci/releases")).stream()
        .map(Release::new)
        .toList();
  }

  /** Returns its unpacked package. Where that is absent the test is skipped, or fails in CI. */
  Path home() {
    Path home = Run.root().resolve("target/releases").resolve(commit);
    String remedy = "Release " + commit + " is not built. Run .ci/build-releases.";
    if (Boolean.getBoolean("deepopf.ci")) {
      assertThat(home).as(remedy).isDirectory();
    }
    assumeTrue(Files.isDirectory(home), remedy);
    return home;
  }

  /** Returns the release's own command, as a process. */
  ProcessBuilder process(Object... args) {
    ProcessBuilder builder = Run.process(args);
    builder.command().set(0, home().resolve("bin/deepopf").toString());
    builder.environment().remove("DEEPOPF_CLASSPATH");
    return builder;
  }

  /** Runs a command of the release, which must succeed. */
  Run run(Object... args) {
    Run run = Run.program(process(args));
    assertThat(run.exit()).as(run.err()).isZero();
    return run;
  }
}
