package org.deepopf.stream.internal.console;

import java.util.List;
import java.util.function.Function;
import org.deepopf.engine.InputException;
import org.deepopf.stream.internal.models.Models;
import org.deepopf.stream.internal.models.ServedModel;
import org.deepopf.stream.internal.situation.Published;
import org.jspecify.annotations.Nullable;

/**
 * A grid's last {@link GridView}. However many browsers ask, views are made one at a time, and that
 * takes at most a fifth of a core. So a view may be older than the newest result, and says so.
 */
final class ViewCache {
  private static final int REST_FACTOR = 4;

  private final Models models;
  private long restsUntilNanos = System.nanoTime();
  private @Nullable GridView view;

  ViewCache(Models models) {
    this.models = models;
  }

  /** Returns some part of the view of the last of a grid's results. */
  @SuppressWarnings("ReferenceEquality") // It asks whether that is the very result.
  synchronized Object apply(
      List<Published> results, @Nullable Published priced, Function<GridView, Object> part) {
    Published newest = results.get(results.size() - 1);
    GridView last = view;
    if (last == null || (last.result() != newest && System.nanoTime() - restsUntilNanos >= 0)) {
      long start = System.nanoTime();
      view = null;
      last = make(newest, results.size() < 2 ? null : results.get(results.size() - 2), priced);
      long end = System.nanoTime();
      restsUntilNanos = end + REST_FACTOR * (end - start);
      view = last;
    }
    return new Stamped(
        last.result().timeMillis(), last.result() == newest, last.note(), part.apply(last));
  }

  /**
   * Some part of a view.
   *
   * @param time that of the snapshot which it describes
   * @param current whether that is the newest
   */
  record Stamped(long time, boolean current, String note, Object data) {}

  private GridView make(Published newest, @Nullable Published before, @Nullable Published priced) {
    ServedModel model = models.hold(newest.audit().getGridId());
    if (model == null) {
      throw new InputException("This instance does not serve that grid, so it lacks its case.");
    }
    try {
      return new GridView(model, newest, before, priced);
    } finally {
      model.release();
    }
  }
}
