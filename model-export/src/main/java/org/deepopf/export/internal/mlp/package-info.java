/**
 * A multilayer perceptron, its training, and its export as an ONNX graph. Nothing here knows of
 * grids.
 *
 * <p><b>The problem.</b> Find the weights that minimise the mean of a {@code Loss} over samples.
 *
 * <p><b>The matrices.</b> A batch is a matrix with a row for each sample. X(0) holds the features
 * of an {@code InputMap}, and layer k computes X(k + 1) = max(0, X(k) · W(k) + b(k)), where W(k) is
 * inputs × outputs. The last layer has no maximum, and an {@code OutputMap} turns its values into
 * each unit's share α of its range.
 *
 * <p><b>One step.</b> The loss gives S, its slope by each value of the last layer. Going back
 * through the layers, the gradient of W(k) is X(k)ᵀ · S, and S becomes S · W(k)ᵀ wherever X(k) is
 * above 0. With one layer, x = 2, w = 0 and the loss (y − 1)², that is y = 0, S = −2 and a gradient
 * of −4. Plain descent at the rate 0.1 then sets w = 0.4.
 */
package org.deepopf.export.internal.mlp;
