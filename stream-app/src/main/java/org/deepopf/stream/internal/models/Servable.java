package org.deepopf.stream.internal.models;

import java.util.List;
import java.util.Set;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Hub;
import org.deepopf.engine.Settings;
import org.deepopf.stream.internal.events.LargeArray;

/** A bundle or a case, before it is opened. */
public interface Servable {
  /** Opens it, with the caller as its one holder. */
  ServedModel open(Settings settings, Set<LargeArray> omitted);

  /** Returns the same, with hubs of its own in place of the settings'. */
  default Servable withHubs(List<Hub> hubs) {
    return (settings, omitted) -> open(settings.withHubs(hubs), omitted);
  }

  static Servable of(Bundle bundle) {
    return (settings, omitted) -> new ServedModel(bundle, settings, omitted);
  }
}
