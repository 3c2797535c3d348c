package org.deepopf.cli.internal.training;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.deepopf.cli.internal.options.OptionValues;
import org.deepopf.engine.InputException;
import org.deepopf.export.internal.Selection;
import org.deepopf.export.internal.recipe.DefaultRecipe;
import org.deepopf.export.internal.recipe.Hyperparameters;
import org.deepopf.export.internal.recipe.ImportedModel;
import org.deepopf.export.internal.recipe.PaperRecipe;
import org.deepopf.export.internal.recipe.Recipe;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a network comes about. */
final class RecipeOptions {
  @Option(
      names = "--recipe",
      paramLabel = "default|paper",
      description = "Our recipe, or the one of the DeepOPF paper.")
  private @Nullable String recipe;

  @Option(
      names = "--predict",
      paramLabel = "auto|outputs|prices",
      description = "What the network predicts. Default: auto, whichever takes less work.")
  private Selection.Predict predict = Selection.Predict.AUTO;

  @Option(
      names = "--hidden",
      paramLabel = "128,64,32",
      description =
          "The hidden layers' widths, or none. Default: 64,64 for prices, and for outputs the"
              + " smallest that is accurate.")
  private @Nullable String hidden;

  @Option(
      names = "--epochs",
      paramLabel = "N",
      description =
          "The most passes over the samples. Default: 80 for prices, 100 for outputs, or the"
              + " paper's 300.")
  private @Nullable Integer epochs;

  @Option(
      names = "--learning-rate",
      paramLabel = "X",
      description =
          "Default: 0.003 for prices, and 0.005 for outputs; the paper's recipe tries several.")
  private @Nullable Double learningRate;

  @Option(
      names = "--weights",
      paramLabel = "W1,W2",
      description = "The paper's weights on the squared error and the penalty. Default: 1,1.")
  private @Nullable String weights;

  @Option(
      names = "--onnx",
      paramLabel = "FILE",
      description = "Wraps a network that was trained elsewhere, in place of training one.")
  private @Nullable Path onnx;

  Selection.Predict predict() {
    return predict;
  }

  Hyperparameters tuning() {
    return new Hyperparameters(
        Optional.ofNullable(hidden).map(RecipeOptions::widths),
        epochs == null ? OptionalInt.empty() : OptionalInt.of(epochs),
        learningRate == null ? OptionalDouble.empty() : OptionalDouble.of(learningRate));
  }

  Recipe recipe() {
    if (predict == Selection.Predict.PRICES && (onnx != null || "paper".equalsIgnoreCase(recipe))) {
      throw new InputException(
          "--predict prices belongs to the default recipe. Leave out --recipe paper and --onnx.");
    }
    if (onnx != null) {
      if (Stream.of(recipe, hidden, epochs, learningRate, weights).anyMatch(it -> it != null)) {
        throw new InputException(
            "--onnx trains nothing. Leave out --recipe, --hidden, --epochs, --learning-rate and"
                + " --weights.");
      }
      return ImportedModel.read(onnx);
    }
    Hyperparameters tuning = tuning();
    if ("paper".equalsIgnoreCase(recipe)) {
      return new PaperRecipe(tuning, weights == null ? PaperRecipe.Weights.EQUAL : pair(weights));
    }
    if (recipe != null && !recipe.equalsIgnoreCase("default")) {
      throw OptionValues.notOneOf("--recipe", recipe, List.of("default", "paper"));
    }
    if (weights != null) {
      throw new InputException("--weights belongs to the paper's loss. Add --recipe paper.");
    }
    return new DefaultRecipe(tuning);
  }

  private static List<Integer> widths(String text) {
    if (text.equalsIgnoreCase("none")) {
      return List.of();
    }
    try {
      return Arrays.stream(text.split("[,/]", -1)).map(it -> Integer.valueOf(it.strip())).toList();
    } catch (NumberFormatException e) {
      throw OptionValues.invalid("--hidden", text, "Give widths such as 128,64,32, or none.");
    }
  }

  private static PaperRecipe.Weights pair(String text) {
    String remedy = "Give two numbers, such as 1,10.";
    String[] parts = text.split("[,:]", -1);
    if (parts.length != 2) {
      throw OptionValues.invalid("--weights", text, remedy);
    }
    return new PaperRecipe.Weights(
        OptionValues.number("--weights", parts[0], it -> true, remedy),
        OptionValues.number("--weights", parts[1], it -> true, remedy));
  }
}
