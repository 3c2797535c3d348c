package org.deepopf.cluster.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.Uuid;

/** The folder that holds a cluster's data, locked against a second cluster for as long as open. */
final class ClusterFolder implements AutoCloseable {
  private static final String FORMAT = "1";

  // Closing any channel to a file drops the whole process's lock, so a second is never opened.
  private static final Set<Path> OPEN_HERE = ConcurrentHashMap.newKeySet();

  private final Path root;
  private final FileChannel lock;

  private ClusterFolder(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  static ClusterFolder lock(Path folder) {
    try {
      Path root = Files.createDirectories(folder).toRealPath();
      if (root.toString().contains(",")) {
        throw new ClusterException(
            root + ": Kafka cannot use a path with a comma. Choose another.");
      }
      if (OPEN_HERE.add(root)) {
        try {
          FileChannel channel =
              FileChannel.open(
                  root.resolve("cluster.lock"),
                  StandardOpenOption.CREATE,
                  StandardOpenOption.WRITE);
          if (channel.tryLock() != null) {
            return new ClusterFolder(root, channel);
          }
          channel.close();
        } catch (IOException e) {
          OPEN_HERE.remove(root);
          throw e;
        }
        OPEN_HERE.remove(root);
      }
      throw new ClusterException(
          folder + " is in use by another local cluster. Stop that one, or choose another folder.");
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  Path kafka() {
    return root.resolve("kafka");
  }

  Path registry() {
    return root.resolve("registry");
  }

  /** Returns the id of the cluster in this folder, and marks the folder as ours if it is new. */
  String clusterId() {
    Path marker = root.resolve("cluster.properties");
    var properties = new Properties();
    try {
      if (!Files.exists(marker)) {
        if (Files.exists(kafka()) || Files.exists(registry())) {
          throw new ClusterException(
              root + " holds a kafka or registry folder that is not ours. Choose another folder.");
        }
        writeAtomically(marker, "format=" + FORMAT + "\nid=" + Uuid.randomUuid() + "\n");
      }
      try (var in = Files.newInputStream(marker)) {
        properties.load(in);
      }
    } catch (IOException e) {
      throw unusable(root, e);
    }
    String id = properties.getProperty("id");
    if (!FORMAT.equals(properties.getProperty("format")) || id == null) {
      throw unreadable(marker);
    }
    return id;
  }

  /** Replaces a file, so that a crash leaves either the old text or the new. */
  static void writeAtomically(Path file, String text) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    try (var channel =
        FileChannel.open(
            draft,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING)) {
      ByteBuffer bytes = StandardCharsets.UTF_8.encode(text);
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
      channel.force(true);
    }
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }

  static ClusterException unreadable(Path file) {
    return new ClusterException(
        file + " is damaged, or from a newer release. Upgrade DeepOPF, or choose another folder.");
  }

  static ClusterException unusable(Path folder, IOException cause) {
    return new ClusterException(
        folder + " is not a folder that can be written. Choose another.", cause);
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      OPEN_HERE.remove(root);
    }
  }
}
