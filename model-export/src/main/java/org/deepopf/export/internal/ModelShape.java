package org.deepopf.export.internal;

import org.deepopf.engine.Bundle;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.engine.internal.model.PriceModel;

/**
 * What a bundle's model takes and gives.
 *
 * @param network its inputs and outputs, in words
 * @param minTotalMw the least total load that training covered, as maxTotalMw is the greatest
 */
public record ModelShape(
    boolean predictsPrices, String network, double minTotalMw, double maxTotalMw) {

  /** Describes a bundle. */
  public static ModelShape of(Bundle bundle) {
    Model model = StoredBundle.modelOf(bundle);
    PriceModel prices = model.prices();
    return new ModelShape(
        prices != null,
        prices == null
            ? "%d loads in, %d units out"
                .formatted(model.inputBuses().length, model.outputGenerators().length)
            : "the loadings of %d limits in, their prices out".formatted(prices.limits().size()),
        model.range().minTotalMw(),
        model.range().maxTotalMw());
  }
}
