package org.deepopf.engine.internal.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.deepopf.engine.InputException;

/**
 * A bundle's files on disk. A folder cannot be renamed over another, so the old one first steps
 * aside to {@code .NAME.previous}, where readers find it until the new one is in place.
 */
final class BundleFolder {
  static final String MANIFEST = "manifest.json";
  static final String GRID = "grid.json";
  static final String ONNX = "model.onnx";
  private static final List<String> FILES = List.of(MANIFEST, GRID, ONNX);
  private static final long MAX_FILE_BYTES = 256L << 20;
  private static final int HEAD_BYTES = 512;
  private static final int READ_ATTEMPTS = 5;
  private static final Pattern VERSION = Pattern.compile("\"formatVersion\"\\s*:\\s*(\\d{1,9})");

  /** The bytes of the three files. */
  record Content(byte[] manifest, byte[] grid, byte[] onnx) {}

  private BundleFolder() {}

  static Content read(Path folder) {
    for (int attempt = 1; ; attempt++) {
      boolean last = attempt == READ_ATTEMPTS;
      try {
        Path current = current(folder);
        head(current);
        byte[] manifest = bytes(current, MANIFEST);
        var content = new Content(manifest, bytes(current, GRID), bytes(current, ONNX));
        if (last || Arrays.equals(manifest, bytes(current, MANIFEST))) {
          return content;
        }
      } catch (IOException e) {
        // The folder may have been replaced between two files.
        if (last) {
          throw unreadable(folder, e);
        }
      }
    }
  }

  private static Path current(Path folder) {
    return Files.exists(folder) || !Files.exists(sibling(folder, "previous"))
        ? folder
        : sibling(folder, "previous");
  }

  private static Path sibling(Path folder, String suffix) {
    return folder.resolveSibling("." + folder.getFileName() + "." + suffix);
  }

  /** Returns the start of the manifest, having checked that this release reads its format. */
  private static String head(Path folder) throws IOException {
    String head;
    try (InputStream in = Files.newInputStream(regularFile(folder, MANIFEST))) {
      head = new String(in.readNBytes(HEAD_BYTES), UTF_8);
    }
    Matcher version = VERSION.matcher(head);
    if (!head.contains('"' + Manifest.FORMAT + '"') || !version.find()) {
      throw damaged(folder, new IllegalArgumentException(MANIFEST + " is not a bundle's manifest"));
    }
    if (Integer.parseInt(version.group(1)) > Manifest.VERSION) {
      throw new InputException(
          "%s is a bundle of format %s, and this release reads formats up to %d. Upgrade DeepOPF."
              .formatted(folder, version.group(1), Manifest.VERSION));
    }
    return head;
  }

  private static Path regularFile(Path folder, String name) throws NoSuchFileException {
    if (!Files.isRegularFile(folder.resolve(name))) {
      throw new NoSuchFileException(name);
    }
    return folder.resolve(name);
  }

  private static byte[] bytes(Path folder, String name) throws IOException {
    Path file = regularFile(folder, name);
    if (Files.size(file) > MAX_FILE_BYTES) {
      throw damaged(folder, new IllegalArgumentException(name + " is over the limit of 256 MiB"));
    }
    return Files.readAllBytes(file);
  }

  static InputException damaged(Path folder, IllegalArgumentException fault) {
    return new InputException(
        "%s is a damaged bundle: %s. Copy it again, or train it again."
            .formatted(folder, fault.getMessage()),
        fault);
  }

  private static InputException unreadable(Path folder, IOException e) {
    if (!(e instanceof NoSuchFileException)) {
      return new InputException("Cannot read the bundle " + folder + ": " + e + ".", e);
    }
    if (Files.exists(folder.resolve(MANIFEST))) {
      return damaged(folder, new IllegalArgumentException(e.getMessage() + " is missing", e));
    }
    String fault = Files.exists(folder) ? "is not a bundle: it has no " + MANIFEST : "is not there";
    return new InputException(
        folder + " " + fault + ". Give a folder that `deepopf train` wrote.", e);
  }

  static void checkWritable(Path folder) {
    try {
      if (Files.exists(folder) && !isEmptyOrBundle(folder)) {
        throw new InputException(
            folder
                + " exists and is not a bundle that this release can replace. Give a new or empty"
                + " folder.");
      }
      Path parent = resolved(folder).getParent();
      while (parent != null && !Files.exists(parent)) {
        parent = parent.getParent();
      }
      if (parent == null || !Files.isDirectory(parent) || !Files.isWritable(parent)) {
        throw new InputException(
            "Cannot write " + folder + ": its parent is not a writable folder. Give another.");
      }
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  private static boolean isEmptyOrBundle(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return false;
    }
    try {
      return entries(folder).isEmpty() || !head(folder).isEmpty();
    } catch (InputException | NoSuchFileException e) {
      return false;
    }
  }

  private static Path resolved(Path folder) throws IOException {
    return Files.exists(folder) ? folder.toRealPath() : folder.toAbsolutePath().normalize();
  }

  static synchronized void write(Path folder, Content content) {
    checkWritable(folder);
    try {
      Path target = resolved(folder);
      Path staged = Files.createDirectories(sibling(target, "new-" + UUID.randomUUID()));
      try {
        Files.write(staged.resolve(GRID), content.grid(), CREATE_NEW, WRITE, SYNC);
        Files.write(staged.resolve(ONNX), content.onnx(), CREATE_NEW, WRITE, SYNC);
        Files.write(staged.resolve(MANIFEST), content.manifest(), CREATE_NEW, WRITE, SYNC);
        swap(staged, target);
      } finally {
        retire(staged, target);
      }
    } catch (IOException e) {
      throw unwritable(folder, e);
    }
  }

  private static void swap(Path staged, Path target) throws IOException {
    Path previous = sibling(target, "previous");
    if (Files.exists(target)) {
      retire(previous, target);
      Files.move(target, previous, ATOMIC_MOVE);
    }
    try {
      Files.move(staged, target, ATOMIC_MOVE);
    } catch (IOException e) {
      if (Files.exists(previous) && !Files.exists(target)) {
        Files.move(previous, target, ATOMIC_MOVE);
      }
      throw e;
    }
    retire(previous, target);
  }

  /** Deletes a folder's bundle, and hands whatever else is in it to its heir. */
  private static void retire(Path folder, Path heir) throws IOException {
    if (!Files.exists(folder)) {
      return;
    }
    for (Path entry : entries(folder)) {
      if (FILES.contains(entry.getFileName().toString())) {
        Files.delete(entry);
      } else {
        Files.move(entry, heir.resolve(entry.getFileName()));
      }
    }
    Files.delete(folder);
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }

  private static InputException unwritable(Path folder, IOException e) {
    return new InputException(
        "Cannot write the bundle " + folder + ": " + e + ". Check the space and permissions.", e);
  }
}
