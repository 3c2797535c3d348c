package org.deepopf.export.internal.mlp;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Mini-batch descent that ends with the weights that did best on the validation samples.
 *
 * @param inputs a row of the network's inputs for each sample
 * @param validation how many samples, at the start, are kept for validation
 * @param end the sample after the last one to train on
 */
public record Trainer(float[] inputs, int validation, int end, int batchSize) {
  /** The share of a schedule that still runs when validation has stalled. */
  private static final double TAIL = 0.2;

  /**
   * How long and how fast to descend.
   *
   * @param annealed whether the rate falls to zero along a cosine, and training stops early: when
   *     validation has not improved for a third of the epochs, it skips to the last fifth
   */
  public record Schedule(int epochs, double rate, boolean annealed) {}

  /** The best validation loss, and the epochs that ran. */
  public record Fit(double validationLoss, int epochs) {}

  /** Trains a network in place. */
  public Fit train(
      Mlp mlp,
      Loss loss,
      Optimiser optimiser,
      Schedule schedule,
      SplittableRandom random,
      Runnable afterEpoch) {
    Mlp.Pass pass = mlp.new Pass(batchSize);
    int[] order = IntStream.range(validation, end).toArray();
    float[][] best = mlp.zeros();
    copy(mlp.parameters(), best);
    double bestLoss = validate(pass, loss);
    int bestEpoch = 0;
    int run = 0;
    for (int epoch = 0; epoch < schedule.epochs(); epoch++) {
      boolean stalled = schedule.annealed() && epoch - bestEpoch > schedule.epochs() / 3;
      if (!stalled || epoch >= (1 - TAIL) * schedule.epochs()) {
        shuffle(order, random);
        for (int from = 0; from < order.length; from += batchSize) {
          int[] batch = Arrays.copyOfRange(order, from, Math.min(order.length, from + batchSize));
          loss.evaluate(batch, pass.forward(inputs, batch), pass.outputSlopes());
          double done = (epoch + (double) from / order.length) / schedule.epochs();
          double decay = schedule.annealed() ? 0.5 + 0.5 * StrictMath.cos(Math.PI * done) : 1;
          optimiser.step(pass.backward(batch.length), (float) (schedule.rate() * decay));
        }
        run++;
        double validationLoss = validate(pass, loss);
        if (validationLoss < bestLoss) {
          bestLoss = validationLoss;
          bestEpoch = epoch;
          copy(mlp.parameters(), best);
        }
      }
      afterEpoch.run();
    }
    copy(best, mlp.parameters());
    return new Fit(bestLoss, run);
  }

  private double validate(Mlp.Pass pass, Loss loss) {
    double sum = 0;
    for (int from = 0; from < validation; from += batchSize) {
      int[] batch = IntStream.range(from, Math.min(validation, from + batchSize)).toArray();
      sum += batch.length * loss.evaluate(batch, pass.forward(inputs, batch), pass.outputSlopes());
    }
    return sum / validation;
  }

  private static void shuffle(int[] order, SplittableRandom random) {
    for (int i = order.length - 1; i > 0; i--) {
      int j = random.nextInt(i + 1);
      int held = order[i];
      order[i] = order[j];
      order[j] = held;
    }
  }

  private static void copy(float[][] from, float[][] to) {
    for (int p = 0; p < from.length; p++) {
      System.arraycopy(from[p], 0, to[p], 0, from[p].length);
    }
  }
}
