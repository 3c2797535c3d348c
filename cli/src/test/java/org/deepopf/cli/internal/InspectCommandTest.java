package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  private static String inspect(Object path, String... options) {
    Object[] args = new Object[options.length + 2];
    args[0] = "inspect";
    args[1] = path;
    System.arraycopy(options, 0, args, 2, options.length);
    Run run = Run.of(args);
    assertThat(run.exit()).as(run.err()).isZero();
    return run.out().replaceAll(" +", " ");
  }

  @Test
  void aCaseIsDescribed() {
    assertThat(inspect(Inputs.file("two_islands.m")))
        .contains("buses 8, of which 1 out of service", "islands 2", "reference bus 70: buses 2")
        .contains(
            "kept 5", "left out 2", "- branch 6 (bus 40 to 55): ", "status SECURE", "7181.56 $/h");
    assertThat(inspect(Inputs.file("names.m"))).contains("reference bus 10 (");
  }

  @Test
  void whatNoOptionCanMendIsSaid() {
    assertThat(inspect(Inputs.file("overloaded.m")))
        .contains("branch 6 (bus 40 to 55) carries 25.00 MW of 20.00", "Even the intact grid")
        .doesNotContain("--skip-contingencies");
    assertThat(inspect(Inputs.file("dark_island.m"))).contains("bus 70 has 30.00 MW more load");
  }

  @Test
  void everyOptionThatIsSuggestedSecuresTheCase(@TempDir Path folder) throws IOException {
    Path heavy =
        Files.writeString(
            folder.resolve("heavy.m"), Inputs.text("plain.m").replace("1\t150\t0", "1\t260\t0"));
    String report = inspect(heavy);
    assertThat(report).contains("status OVERLOADED", "after the outage of branch 1");
    List<String[]> advice =
        report.lines().filter(it -> it.startsWith(" - --")).map(it -> it.split(" ")).toList();
    assertThat(advice)
        .hasSize(3)
        .allSatisfy(
            words -> assertThat(inspect(heavy, words[2], words[3])).contains("status SECURE"));
  }

  @Test
  void aBundleIsDescribedAndKeepsItsSecurity() {
    Path bundle = Run.root().resolve("demo/bundle");
    assertThat(inspect(bundle)).contains("grid id demo", "68 loads in", "status SECURE");
    assertThat(Run.of("inspect", bundle, "--contingencies=none").exit()).isEqualTo(Exit.UNUSABLE);
  }

  @Test
  void theSizeOfANetworkIsBoundedFromBelow() {
    assertThat(inspect(Inputs.file("plain.m"), "--size-for=0.1")).contains("necessary");
    assertThat(Run.of("inspect", Inputs.file("plain.m"), "--size-for=0").exit())
        .isEqualTo(Exit.UNUSABLE);
  }
}
