package org.deepopf.stream.internal.models;

import java.util.concurrent.atomic.AtomicInteger;
import org.deepopf.engine.Settings;
import org.deepopf.engine.internal.bundle.Bundle;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.internal.grid.Grid;
import org.deepopf.stream.internal.events.Answers;

/**
 * A bundle with its engine. It counts its holders, so that a replaced model's native memory is
 * freed only after the last snapshot that uses it.
 */
public final class ServedModel {
  private final Bundle bundle;
  private final Engine engine;
  private final Answers answers;
  private final AtomicInteger holders = new AtomicInteger(1);

  /** Opens a bundle, with the caller as its one holder. */
  ServedModel(Bundle bundle, Settings settings) {
    this.bundle = bundle;
    this.engine = Engines.withModel(bundle.model(), settings);
    this.answers = new Answers(grid(), bundle.model().security(), settings, bundle.modelId());
  }

  public Bundle bundle() {
    return bundle;
  }

  public Grid grid() {
    return bundle.model().grid();
  }

  /** Returns the engine, which only a holder may call. */
  public Engine engine() {
    return engine;
  }

  public Answers answers() {
    return answers;
  }

  /** Makes the caller a holder, unless the engine has been closed. */
  public boolean hold() {
    return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  /** Ends the caller's hold. */
  public void release() {
    if (holders.decrementAndGet() == 0) {
      engine.close();
    }
  }
}
