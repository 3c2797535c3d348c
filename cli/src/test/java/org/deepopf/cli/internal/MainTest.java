package org.deepopf.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.Set;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.junit.jupiter.api.Test;

class MainTest {
  @Test
  void everyCommandHasHelpOfItsOwn() {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Set<String> commands =
        Main.commandLine(new Terminal(InputStream.nullInputStream(), nowhere, nowhere))
            .getSubcommands()
            .keySet();
    assertThat(commands)
        .contains("dispatch", "inspect", "train")
        .allSatisfy(
            name -> {
              Run run = Run.of(name, "--help");
              assertThat(run.exit()).isZero();
              assertThat(run.out())
                  .contains("deepopf " + name)
                  .doesNotContain("least-cost generator set-points");
            });
  }

  @Test
  void aMissingOrMisspeltCommandIsUnusable() {
    assertThat(Run.of().exit()).isEqualTo(Exit.UNUSABLE);
    assertThat(Run.of().err()).contains("dispatch");
    assertThat(Run.of("dispach").exit()).isEqualTo(Exit.UNUSABLE);
    assertThat(Run.of("dispach").err()).contains("Did you mean", "dispatch").hasLineCount(1);
  }

  @Test
  void theVersionAndTheCompletionScriptAreResults() {
    assertThat(Run.of("--version").out()).matches("deepopf \\d+\\.\\d+\\.\\d+\\S*\\s+");
    assertThat(Run.of("completion").out()).contains("_complete_deepopf", "--after-outage");
  }
}
