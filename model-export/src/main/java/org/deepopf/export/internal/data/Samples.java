package org.deepopf.export.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.internal.dispatch.Engine;

/**
 * What a network learns from. The validation samples come first, and the labels cover them and as
 * many of the training samples as was asked.
 *
 * @param edgeEvery one sample in so many lies towards the edge of the range, or 0 for none
 */
public record Samples(List<Snapshot> snapshots, List<Label> labels, int validation, int edgeEvery) {

  /** How many samples to draw, and how many of those for training to label. */
  public record Plan(int training, int labelled, int validation, int edgeEvery) {
    /** Returns a plan for another number of samples. One that labels all of them still does. */
    public Plan withTraining(int samples) {
      int labels = labelled == training ? samples : Math.min(samples, labelled);
      return new Plan(samples, labels, Math.max(1, Math.min(validation, samples / 4)), edgeEvery);
    }

    /** Returns a plan that labels so many of the training samples, or all if they are fewer. */
    public Plan withLabels(int labels) {
      return new Plan(training, Math.min(training, labels), validation, edgeEvery);
    }
  }

  /** Draws and labels samples. */
  public static Samples draw(
      LoadSampler sampler, Plan plan, Engine exact, SplittableRandom random, Progress progress) {
    List<Snapshot> snapshots = new ArrayList<>();
    for (int i = 0; i < plan.validation() + plan.training(); i++) {
      boolean edge = isEdge(i, plan.edgeEvery());
      snapshots.add(
          Snapshot.of(sampler.buses(), edge ? sampler.edge(random) : sampler.uniform(random)));
    }
    int labelled = plan.validation() + plan.labelled();
    progress.begin("Labelling", labelled);
    List<Label> labels = Label.all(snapshots.subList(0, labelled), exact::dispatch, progress);
    return new Samples(snapshots, labels, plan.validation(), plan.edgeEvery());
  }

  private static boolean isEdge(int sample, int edgeEvery) {
    return edgeEvery > 0 && sample % edgeEvery == edgeEvery - 1;
  }

  /** Returns whether a sample was drawn towards the edge of the range. */
  public boolean isEdge(int sample) {
    return isEdge(sample, edgeEvery);
  }

  /** Returns the number of samples, for validation and training. */
  public int size() {
    return snapshots.size();
  }

  /** Returns a sample's loads, in the order of the network's inputs. */
  public double[] loadMw(int sample) {
    return snapshots.get(sample).loadMw();
  }

  /** Returns each load's mean. */
  public double[] meanLoadMw() {
    double[] sumMw = new double[loadMw(0).length];
    for (Snapshot snapshot : snapshots) {
      double[] loadMw = snapshot.loadMw();
      for (int i = 0; i < sumMw.length; i++) {
        sumMw[i] += loadMw[i];
      }
    }
    return Arrays.stream(sumMw).map(mw -> mw / size()).toArray();
  }

  /** Returns whether all but a few of the labels keep no dispatch within the ratings. */
  public boolean mostlyOverloaded() {
    return labels.stream().filter(Label::overloaded).count() > 0.9 * labels.size();
  }
}
