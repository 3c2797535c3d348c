package org.deepopf.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.deepopf.cli.internal.terminal.Exit;
import org.deepopf.cli.internal.terminal.Terminal;
import org.deepopf.grid.testing.Inputs;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What only a process of its own can show. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProcessTest {
  private final List<Process> started = new ArrayList<>();

  /** Prints as a native library would, between two results. */
  static final class Noisy {
    public static void main(String[] args) {
      Terminal terminal = Terminal.ofProcess();
      terminal.guardResults();
      terminal.println("first");
      NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
          .getFunction("puts")
          .invokeInt(new Object[] {"dimension mismatch"});
      terminal.println("second");
    }
  }

  private Process start(ProcessBuilder builder) throws IOException {
    started.add(builder.start());
    return started.get(started.size() - 1);
  }

  private static String text(InputStream stream) throws IOException {
    return new String(stream.readAllBytes(), UTF_8);
  }

  @AfterEach
  void endProcesses() {
    started.forEach(Process::destroyForcibly);
  }

  @Test
  void whatNativeCodePrintsStaysOutOfTheResults() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        start(
            new ProcessBuilder(
                java, "-cp", System.getProperty("java.class.path"), Noisy.class.getName()));
    assertThat(text(process.getInputStream())).isEqualTo("first\nsecond\n");
    assertThat(text(process.getErrorStream())).contains("dimension mismatch");
  }

  @Test
  void aPipeIsAnsweredRowByRowAndItsClosingEndsTheCommandQuietly() throws Exception {
    Process process = start(Run.process("dispatch", "--case", Inputs.file("plain.m"), "-"));
    var in = process.outputWriter(UTF_8);
    in.write("time,20,30,40,55\n2026-01-01,150,40,60,25\n");
    in.flush();
    assertThat(process.inputReader(UTF_8).readLine()).contains("\"SECURE\"");
    process.getInputStream().close();
    in.write("2026-01-02,150,40,60,25\n");
    in.close();
    assertThat(text(process.getErrorStream())).isEmpty();
    assertThat(process.waitFor()).isZero();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsAnError() throws Exception {
    Process process =
        start(
            Run.process("dispatch", "--case", Inputs.file("plain.m"))
                .redirectOutput(new File("/dev/full")));
    assertThat(text(process.getErrorStream())).contains("standard output").hasLineCount(1);
    assertThat(process.waitFor()).isEqualTo(Exit.UNUSABLE);
  }
}
