package org.deepopf.cli.internal.terminal;

import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.deepopf.export.internal.data.Progress;
import org.jspecify.annotations.Nullable;

/** Progress on standard error: a bar for a person, and a line for each stage in a log. */
public final class TerminalProgress implements Progress, AutoCloseable {
  private static final int REDRAW_MILLIS = 200;

  private final Terminal terminal;
  private volatile @Nullable ProgressBar bar;

  public TerminalProgress(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void begin(String stage, long steps) {
    close();
    if (!terminal.watched()) {
      terminal.note(stage + "...");
      return;
    }
    bar = bar(terminal, stage, steps);
  }

  /** Starts a bar on standard error. It stays as the terminal's status line. */
  public static ProgressBar bar(Terminal terminal, String stage, long steps) {
    return new ProgressBarBuilder()
        .setTaskName(stage)
        .setInitialMax(steps)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(REDRAW_MILLIS)
        .setConsumer(new DelegatingProgressBarConsumer(terminal::status, terminal.statusWidth()))
        .build();
  }

  @Override
  public void step() {
    ProgressBar current = bar;
    if (current != null) {
      current.step();
    }
  }

  @Override
  public void close() {
    ProgressBar current = bar;
    if (current != null) {
      bar = null;
      current.close();
      terminal.keepStatus();
    }
  }
}
