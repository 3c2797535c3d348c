package org.deepopf.cli.internal.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.deepopf.grid.internal.text.Messages;

/** A command's streams. Results go to standard output, and all else to standard error. */
public final class Terminal {
  private final InputStream in;
  private final OutputStream results;
  private final PrintWriter err;

  public Terminal(InputStream in, OutputStream results, OutputStream err) {
    this.in = in;
    this.results = results;
    this.err = new PrintWriter(new OutputStreamWriter(err, UTF_8), true);
  }

  /** Returns the process's streams. What libraries print to System.out goes to standard error. */
  public static Terminal ofProcess() {
    System.setOut(System.err);
    return new Terminal(System.in, new StandardOutput(), System.err);
  }

  public InputStream in() {
    return in;
  }

  /**
   * Returns standard output, unbuffered. A write fails once its reader has left: let that exception
   * through, and the command ends quietly.
   */
  public OutputStream results() {
    return results;
  }

  public PrintWriter err() {
    return err;
  }

  /** Writes text to standard output, at once. */
  public void print(String text) {
    try {
      results.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a line to standard output, at once. */
  public void println(String line) {
    print(line + "\n");
  }

  /** Writes one line to standard error. It may hold users' text. */
  public void note(String line) {
    err.println(Messages.printable(line));
  }

  /** Discards what native libraries print to standard output, from now on. */
  public void guardResults() {
    if (results instanceof StandardOutput output) {
      output.moveAside();
    }
  }

  /** Returns the path at which to write a file that the user named, which may be /dev/stdout. */
  public Path outputFile(Path named) {
    return results instanceof StandardOutput output ? output.redirect(named) : named;
  }

  /** Returns whether a person is watching standard error. */
  boolean watched() {
    return results instanceof StandardOutput output && output.errorIsTerminal();
  }

  public void flush() {
    err.flush();
  }
}
