package org.deepopf.export.internal.data;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.deepopf.engine.InputException;

/** Labelled samples as CSV: status, cost, overload_mw, then the network's inputs and outputs. */
public final class SampleFile {
  private SampleFile() {}

  /** Writes every labelled sample. */
  public static void write(Path file, Samples samples, Units units) {
    try (Writer out = Files.newBufferedWriter(file)) {
      var header = new StringBuilder("status,cost,overload_mw");
      for (int bus : samples.snapshots().get(0).busIds()) {
        header.append(",load_mw_").append(bus);
      }
      for (int row : units.rows()) {
        header.append(",alpha_").append(row);
      }
      out.append(header).append('\n');
      for (int sample = 0; sample < samples.labels().size(); sample++) {
        Label label = samples.labels().get(sample);
        var line = new StringBuilder(label.status().name());
        line.append(',').append(label.cost()).append(',').append(label.overloadMw());
        for (double loadMw : samples.loadMw(sample)) {
          line.append(',').append(loadMw);
        }
        for (int unit = 0; unit < units.count(); unit++) {
          line.append(',').append(Math.max(0, Math.min(1, units.alpha(label, unit))));
        }
        out.append(line).append('\n');
      }
    } catch (IOException e) {
      throw new InputException("Cannot write " + file + ": " + e + ". Give another file.", e);
    }
  }
}
