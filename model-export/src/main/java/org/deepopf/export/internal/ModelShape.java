package org.deepopf.export.internal;

import org.deepopf.engine.Bundle;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.model.Model;

/**
 * What a bundle's model takes and gives.
 *
 * @param inputs how many loads it reads
 * @param outputs how many units it predicts
 * @param minTotalMw the least total load that training covered, as maxTotalMw is the greatest
 */
public record ModelShape(int inputs, int outputs, double minTotalMw, double maxTotalMw) {

  /** Describes a bundle. */
  public static ModelShape of(Bundle bundle) {
    Model model = StoredBundle.modelOf(bundle);
    return new ModelShape(
        model.inputBuses().length,
        model.outputGenerators().length,
        model.range().minTotalMw(),
        model.range().maxTotalMw());
  }
}
