package org.deepopf.export.internal.prices;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.deepopf.engine.InputException;
import org.deepopf.engine.internal.model.Model.KnownLimit;
import org.deepopf.engine.internal.model.PriceModel;
import org.deepopf.export.internal.mlp.OnnxGraph;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;

/**
 * A graph of prices names its limits in its metadata, so that it can be wrapped in another bundle.
 */
public final class PriceGraph {
  private static final String LIMITS = "deepopf.limits";
  private static final Pattern LIMIT = Pattern.compile("(\\d{1,9}),(-1|\\d{1,9}),([01])");

  private PriceGraph() {}

  static OnnxGraph start(PriceTrainingSet trainingSet) {
    var graph =
        new OnnxGraph(
            PriceModel.INPUT,
            trainingSet.model().inputs(),
            PriceModel.OUTPUT,
            trainingSet.outputs());
    graph.describe(
        LIMITS,
        trainingSet.model().limits().stream()
            .map(it -> it.branch() + "," + it.contingency() + "," + (it.forward() ? 1 : 0))
            .collect(Collectors.joining(" ")));
    return graph;
  }

  /** Returns whether a valid ONNX model is a graph of prices. */
  public static boolean isOne(byte[] onnx) {
    return OnnxGraph.described(onnx, LIMITS).isPresent();
  }

  /** Returns the limits of such a graph, and refuses one with a limit that the grid lacks. */
  public static List<KnownLimit> limits(byte[] onnx, Grid grid, Security security) {
    Set<KnownLimit> limits = new LinkedHashSet<>();
    String text = OnnxGraph.described(onnx, LIMITS).orElseThrow();
    for (String word : text.isEmpty() ? new String[0] : text.split(" ", -1)) {
      Matcher parts = LIMIT.matcher(word);
      KnownLimit limit =
          parts.matches()
              ? new KnownLimit(
                  Integer.parseInt(parts.group(1)),
                  Integer.parseInt(parts.group(2)),
                  parts.group(3).equals("1"))
              : null;
      if (limit == null || !limit.existsIn(grid, security) || !limits.add(limit)) {
        throw new InputException(
            "The network of --onnx prices a limit that this grid lacks. Give the case and the"
                + " security options that it was trained with, or train afresh.");
      }
    }
    return List.copyOf(limits);
  }
}
