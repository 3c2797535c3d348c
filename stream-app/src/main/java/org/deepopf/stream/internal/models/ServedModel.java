package org.deepopf.stream.internal.models;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Grid;
import org.deepopf.grid.internal.text.Caveats;
import org.deepopf.stream.internal.events.Answers;

/**
 * A bundle with its dispatcher. It counts its holders, so that a replaced model's native memory is
 * freed only after the last snapshot that uses it.
 */
public final class ServedModel {
  private final Bundle bundle;
  private final Dispatcher dispatcher;
  private final Answers answers;
  private final AtomicInteger holders = new AtomicInteger(1);

  /** Opens a bundle, with the caller as its one holder. */
  ServedModel(Bundle bundle, Settings settings) {
    this.bundle = bundle;
    this.dispatcher = Dispatcher.forBundle(bundle, settings);
    this.answers = new Answers(dispatcher);
  }

  public Bundle bundle() {
    return bundle;
  }

  public Grid grid() {
    return bundle.grid();
  }

  /** Returns the dispatcher, which only a holder may call. */
  public Dispatcher dispatcher() {
    return dispatcher;
  }

  public Answers answers() {
    return answers;
  }

  /** Makes the caller a holder, unless the dispatcher has been closed. */
  public boolean hold() {
    return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  /** Ends the caller's hold. */
  public void release() {
    if (holders.decrementAndGet() == 0) {
      dispatcher.close();
    }
  }

  /** Returns what every result of this model leaves out, each line under the grid's id. */
  public List<String> caveats() {
    return Caveats.of(bundle().grid(), bundle().security()).stream()
        .map(it -> bundle().gridId() + ": " + it)
        .toList();
  }
}
