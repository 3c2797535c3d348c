package org.deepopf.export.internal.recipe;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.deepopf.engine.InputException;

/** What a user may set in any recipe. The recipe chooses what is absent. */
public record Hyperparameters(
    Optional<List<Integer>> hidden, OptionalInt epochs, OptionalDouble learningRate) {
  /** Leaves everything to the recipe. */
  public static final Hyperparameters NONE =
      new Hyperparameters(Optional.empty(), OptionalInt.empty(), OptionalDouble.empty());

  private static final int MAX_LAYERS = 8;
  private static final int MAX_WIDTH = 2048;
  private static final int MAX_EPOCHS = 100_000;

  /** Refuses what is out of reason. */
  public Hyperparameters {
    List<Integer> widths = hidden.orElse(List.of());
    if (widths.size() > MAX_LAYERS || widths.stream().anyMatch(it -> it < 1 || it > MAX_WIDTH)) {
      throw new InputException(
          "--hidden takes up to 8 widths from 1 to 2048, such as 128,64,32, or none.");
    }
    if (epochs.orElse(1) < 1 || epochs.orElse(1) > MAX_EPOCHS) {
      throw new InputException("--epochs takes a number from 1 to 100000.");
    }
    if (!(learningRate.orElse(1) > 0 && learningRate.orElse(1) <= 100)) {
      throw new InputException("--learning-rate takes a number above 0, up to 100.");
    }
  }

  /** Returns a tuning of layers and epochs. */
  public static Hyperparameters of(List<Integer> hidden, int epochs) {
    return new Hyperparameters(Optional.of(hidden), OptionalInt.of(epochs), OptionalDouble.empty());
  }

  /** Writes layer widths as {@code --hidden} takes them. */
  public static String format(List<Integer> hidden) {
    return hidden.isEmpty()
        ? "none"
        : hidden.stream().map(String::valueOf).collect(Collectors.joining(","));
  }
}
