/**
 * The ways from a {@code TrainingSet} to a network of outputs: our default recipe, the paper's, and
 * the import of a graph that was trained elsewhere.
 *
 * <p><b>The problem.</b> Learn a map from loads d to each unit's share α of its range, whose
 * outputs p, once balanced, are cheap and overload nothing.
 *
 * <p><b>The matrices.</b> {@code LimitRows} holds the limits that came close in the labels. The
 * loading of each is linear in p and d, with coefficients from the engine's PTDFs and LODFs, so the
 * loadings of a batch are one matrix product. {@code Balance} is the engine's step from α to p,
 * with its derivative.
 *
 * <p><b>One step.</b> Two units of 0 to 100 MW must supply 120 MW, and the model says α = (0.9,
 * 0.1). That leaves 20 MW, to be shared by the headroom of 10 and 90 MW, so p = (92, 28). {@code
 * CostLoss} takes the cost of p plus a penalty on its loadings, and carries the slope of that back
 * through the balance to α. {@code LabelLoss} and {@code PaperLoss} compare α with the exact
 * solution's.
 */
package org.deepopf.export.internal.recipe;
