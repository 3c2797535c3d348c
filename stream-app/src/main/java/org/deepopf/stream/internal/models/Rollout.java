package org.deepopf.stream.internal.models;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.InputException;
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
    models.current().forEach(it -> it.caveats().forEach(log));
  }

  public Models models() {
    return models;
  }

  /** Returns how many replacements have been refused. */
  public long refusals() {
    return refusals.get();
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
    ServedModel model = models.open(bundle);
    try {
      WarmUp.run(model, WARM_UP);
      keep(old.folder, bundle);
    } catch (RuntimeException e) {
      model.release();
      throw e;
    }
    models.replace(model);
    log.accept(
        "Model %s now serves %s, in place of %s."
            .formatted(bundle.modelId(), bundle.gridId(), old.bundle.modelId()));
    model.caveats().forEach(log);
    old.bundle = bundle;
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
