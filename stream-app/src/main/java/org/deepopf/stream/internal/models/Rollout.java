package org.deepopf.stream.internal.models;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.stream.internal.events.LargeArray;
import org.jspecify.annotations.Nullable;

/**
 * Serves the bundles in some folders, and takes up each one's replacement. A bundle is verified,
 * run and archived under its id before it answers a snapshot.
 */
public final class Rollout implements AutoCloseable {
  private static final Duration WARM_UP = Duration.ofMillis(500);

  private final List<Watched> watched = new ArrayList<>();
  private final @Nullable Path archive;
  private final Consumer<String> log;
  private final Models models;
  private volatile Set<String> rowsMayChange = Set.of();
  private final AtomicLong refusals = new AtomicLong();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  /**
   * Opens the bundles.
   *
   * @param archive where they are kept, or null for {@code FOLDER.served} beside each
   * @param open serves them, and any cases beside them
   */
  public Rollout(
      List<Path> folders,
      @Nullable Path archive,
      Function<List<Bundle>, Models> open,
      Consumer<String> log) {
    this.archive = archive;
    this.log = log;
    for (Path folder : folders) {
      // The stamp is taken first, so that a change during the read is seen later.
      watched.add(new Watched(folder, stamp(folder), Bundle.read(folder)));
    }
    this.models = open.apply(watched.stream().map(it -> it.bundle).toList());
    try {
      watched.forEach(it -> keep(it.folder, it.bundle));
    } catch (RuntimeException e) {
      models.close();
      throw e;
    }
    models.notes().forEach(log);
  }

  public Models models() {
    return models;
  }

  /** Returns how many replacements have been refused. */
  public long refusals() {
    return refusals.get();
  }

  /** Lets the replacements of these grids give rows to other equipment. */
  public void allowRowChanges(Set<String> gridIds) {
    rowsMayChange = Set.copyOf(gridIds);
  }

  /** Looks at the folders once a second from now on. */
  @SuppressWarnings("FutureReturnValueIgnored") // check reports its own failures.
  public void watch() {
    timer.scheduleWithFixedDelay(this::check, 1, 1, TimeUnit.SECONDS);
  }

  /** Takes up or refuses whatever has changed since the last look. */
  synchronized void check() {
    for (Watched it : watched) {
      String stamp = stamp(it.folder);
      if (!stamp.equals(it.stamp)) {
        it.stamp = stamp;
        try {
          takeUp(it);
        } catch (RuntimeException e) {
          // Files that are still being copied get another look, and no alarm.
          if (stamp.equals(stamp(it.folder))) {
            refusals.incrementAndGet();
            log.accept(
                "Refused the new bundle for %s, and kept model %s. %s"
                    .formatted(it.bundle.gridId(), it.bundle.modelId(), e.getMessage()));
          }
        }
      }
    }
  }

  private void takeUp(Watched old) {
    Bundle bundle = Bundle.read(old.folder);
    if (bundle.modelId().equals(old.bundle.modelId())) {
      return;
    }
    if (!bundle.gridId().equals(old.bundle.gridId())) {
      throw new InputException(
          old.folder
              + " now holds the grid "
              + bundle.gridId()
              + ". Restart to serve another grid.");
    }
    ServedModel before =
        models.all().stream()
            .filter(it -> it.modelId().equals(old.bundle.modelId()))
            .findFirst()
            .orElseThrow();
    String otherRows = checkRows(before, bundle);
    ServedModel model = models.open(bundle, before);
    try {
      checkVersion(before, model);
      WarmUp.run(model, WARM_UP);
      keep(old.folder, bundle);
    } catch (RuntimeException e) {
      model.release();
      throw e;
    }
    models.replace(before, model);
    log.accept(
        "Model %s now serves %s, in place of %s."
            .formatted(bundle.modelId(), bundle.gridId(), old.bundle.modelId()));
    if (!model.gridVersion().equals(before.gridVersion())) {
      log.accept(
          "%s: The version is now %s, and snapshots that name %s are rejected."
              .formatted(bundle.gridId(), model.gridVersion(), before.gridVersion()));
    }
    if (!otherRows.isEmpty()) {
      log.accept(
          "Warning: rows of %s now mean other equipment: %s."
              .formatted(bundle.gridId(), otherRows));
    }
    model.caveats().forEach(log);
    old.bundle = bundle;
  }

  /** Returns the rows that mean other equipment in a bundle, and throws if none may. */
  private String checkRows(ServedModel before, Bundle bundle) {
    boolean busesByRow = models.omitted().contains(LargeArray.BUS_IDS);
    List<String> changes = RowChanges.between(before.grid(), bundle.grid(), busesByRow);
    if (!changes.isEmpty() && !rowsMayChange.contains(bundle.gridId())) {
      throw new InputException(
          "Rows would mean other equipment: %s. Put the old bundle back, and restart with both, so that each sender can name its gridVersion. For a grid with no point map, --allow-row-changes takes such a bundle up."
              .formatted(Messages.list(changes)));
    }
    return Messages.list(changes);
  }

  private void checkVersion(ServedModel before, ServedModel model) {
    String version = model.gridVersion();
    if (!version.equals(before.gridVersion())
        && models.versions(model.gridId()).contains(version)) {
      throw new InputException(
          "Its version %s is served already. To end the change-over, restart with that one alone."
              .formatted(version));
    }
  }

  private void keep(Path folder, Bundle bundle) {
    Path shelf =
        archive == null ? Path.of(folder.toAbsolutePath().normalize() + ".served") : archive;
    Path copy = shelf.resolve(bundle.modelId());
    try {
      if (!holds(copy, bundle)) {
        bundle.write(copy);
      }
    } catch (InputException | UncheckedIOException e) {
      // Another instance may have written the same copy at the same moment.
      if (!holds(copy, bundle)) {
        throw new InputException(
            "The bundle cannot be kept in "
                + shelf
                + " for replays. Give --archive a writable folder. "
                + e.getMessage(),
            e);
      }
    }
  }

  private static boolean holds(Path copy, Bundle bundle) {
    try {
      return Bundle.read(copy).modelId().equals(bundle.modelId());
    } catch (InputException e) {
      return false;
    }
  }

  /** Returns text that changes whenever a file of the folder does. Links are followed. */
  private static String stamp(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      StringBuilder stamp = new StringBuilder();
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        BasicFileAttributes it = Files.readAttributes(file, BasicFileAttributes.class);
        stamp.append(file).append(it.fileKey()).append(it.size()).append(it.lastModifiedTime());
      }
      return stamp.toString();
    } catch (IOException | UncheckedIOException e) {
      return "unreadable";
    }
  }

  @Override
  public synchronized void close() {
    timer.shutdown();
    watched.clear();
    models.close();
  }

  private static final class Watched {
    final Path folder;
    String stamp;
    Bundle bundle;

    Watched(Path folder, String stamp, Bundle bundle) {
      this.folder = folder;
      this.stamp = stamp;
      this.bundle = bundle;
    }
  }
}
