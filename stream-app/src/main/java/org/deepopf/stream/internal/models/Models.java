package org.deepopf.stream.internal.models;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.engine.Settings;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.stream.internal.events.LargeArray;
import org.jspecify.annotations.Nullable;

/**
 * The model that serves each version of each grid. A grid's first version also answers the
 * snapshots that name none. The set of grids is fixed, and their models may be replaced.
 */
public final class Models implements AutoCloseable {
  private final Map<String, List<ServedModel>> byGrid = new TreeMap<>();

  /** Each grid's version that was last replaced. It answers nothing, and explains its results. */
  private final Map<String, ServedModel> replaced = new ConcurrentHashMap<>();

  private final Settings settings;
  private final Set<LargeArray> omitted;
  private volatile boolean closed;

  /** Opens some bundles. */
  public Models(List<Bundle> bundles, Settings settings) {
    this(bundles, List.of(), settings, Set.of());
  }

  /** Opens some bundles, and then some cases. */
  public Models(
      List<Bundle> bundles, List<ServedCase> cases, Settings settings, Set<LargeArray> omitted) {
    this(
        Stream.concat(bundles.stream().map(Servable::of), cases.stream()).toList(),
        settings,
        omitted);
  }

  /** Opens one bundle or case for each version. Their dispatches leave out some arrays. */
  public Models(List<Servable> given, Settings settings, Set<LargeArray> omitted) {
    this.settings = settings;
    this.omitted = Set.copyOf(omitted);
    try {
      given.forEach(it -> add(it.open(settings, this.omitted)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void add(ServedModel model) {
    ServedModel twin = serving(model.gridId(), model.gridVersion());
    byGrid.computeIfAbsent(model.gridId(), id -> new CopyOnWriteArrayList<>()).add(model);
    if (twin != null) {
      String grid = Messages.printable(model.gridId());
      throw new InputException(
          model.bundle().isPresent() && twin.bundle().isPresent()
              ? "Two bundles are for the grid %s in its version %s. Give one of them, or train with another --grid-id."
                  .formatted(grid, model.gridVersion())
              : "The grid %s is given twice in its version %s. A case's id is its file's name, so rename the file."
                  .formatted(grid, model.gridVersion()));
    }
  }

  /** Returns the settings that all grids share. A grid's hubs are in those of its dispatcher. */
  public Settings settings() {
    return settings;
  }

  public Set<LargeArray> omitted() {
    return omitted;
  }

  /**
   * Opens a bundle with the settings of the model that it is to replace, and the caller as its one
   * holder.
   */
  ServedModel open(Bundle bundle, ServedModel old) {
    return new ServedModel(bundle, old.dispatcher().settings(), omitted);
  }

  /** Returns the grids' ids, in order. */
  public List<String> gridIds() {
    return List.copyOf(byGrid.keySet());
  }

  /** Returns the model of each grid's first version, in the grids' order, without holding them. */
  public List<ServedModel> current() {
    return byGrid.values().stream().map(it -> it.get(0)).toList();
  }

  /** Does the same for all versions. */
  public List<ServedModel> all() {
    return byGrid.values().stream().flatMap(List::stream).toList();
  }

  /** Returns the versions of a grid that are served, in order. An unknown grid has none. */
  public List<String> versions(String gridId) {
    return byGrid.getOrDefault(gridId, List.of()).stream().map(ServedModel::gridVersion).toList();
  }

  /** Returns the first version of a grid, or null for an unknown grid. */
  public @Nullable Grid grid(String gridId) {
    return gridOfResult(gridId, null);
  }

  /** Returns what the first version of a grid must withstand, or null for an unknown grid. */
  public @Nullable Security security(String gridId) {
    ServedModel model = serving(gridId, null);
    return model == null ? null : model.security();
  }

  /** Returns the grid that a result's rows refer to, or null if it is not known here. */
  public @Nullable Grid gridOfResult(String gridId, @Nullable String version) {
    ServedModel model = ofResult(gridId, version);
    return model == null ? null : model.grid();
  }

  /**
   * Returns the model that answers a snapshot, which the caller must release, or null if there is
   * none.
   *
   * @param version null for the grid's first
   */
  public @Nullable ServedModel hold(String gridId, @Nullable String version) {
    return hold(() -> serving(gridId, version));
  }

  /** Does the same for a model that explains a result, whose version may have been replaced. */
  public @Nullable ServedModel holdForResult(String gridId, @Nullable String version) {
    return hold(() -> ofResult(gridId, version));
  }

  private @Nullable ServedModel hold(Supplier<@Nullable ServedModel> find) {
    while (!closed) {
      ServedModel model = find.get();
      if (model == null || model.hold()) {
        return model;
      }
    }
    throw new IllegalStateException("The models have been closed.");
  }

  private @Nullable ServedModel serving(String gridId, @Nullable String version) {
    for (ServedModel model : byGrid.getOrDefault(gridId, List.of())) {
      if (version == null || version.equals(model.gridVersion())) {
        return model;
      }
    }
    return null;
  }

  private @Nullable ServedModel ofResult(String gridId, @Nullable String version) {
    ServedModel model = serving(gridId, version);
    if (model != null) {
      return model;
    }
    ServedModel earlier = replaced.get(gridId);
    return earlier != null && earlier.gridVersion().equals(version) ? earlier : null;
  }

  /** Serves the next snapshots with another model, and takes over the caller's hold on it. */
  synchronized void replace(ServedModel old, ServedModel model) {
    ServedModel unused =
        old.gridVersion().equals(model.gridVersion()) ? old : replaced.put(old.gridId(), old);
    List<ServedModel> versions = Objects.requireNonNull(byGrid.get(old.gridId()));
    versions.set(versions.indexOf(old), model);
    if (unused != null) {
      unused.release();
    }
  }

  /** Says what every result leaves out, and what several versions of a grid answer. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    all().stream().flatMap(it -> it.caveats().stream()).distinct().forEach(notes::add);
    for (String gridId : gridIds()) {
      List<String> versions = versions(gridId);
      if (versions.size() > 1) {
        notes.add(
            "%s: The versions are %s. The first is for the snapshots that name none."
                .formatted(gridId, String.join(", ", versions)));
      }
    }
    return notes;
  }

  /** Returns the number of buses in the largest grid. */
  public int mostBuses() {
    return all().stream().mapToInt(it -> it.grid().buses().size()).max().orElse(0);
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      all().forEach(ServedModel::release);
      replaced.values().forEach(ServedModel::release);
    }
  }
}
