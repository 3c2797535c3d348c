package org.deepopf.cluster.internal;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that the registry keeps, as it stands in its JSON file.
 *
 * @param schemas each schema's text; its id is its position from 1, so no id is ever used again
 * @param versions every subject's versions, oldest first
 * @param levels compatibility by subject, with the global level under the empty name
 */
record RegistryData(
    int format, List<String> schemas, List<Version> versions, Map<String, Compatibility> levels) {
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(
              DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
              DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  /** A schema under a subject. A deleted one is hidden, and its id still resolves. */
  record Version(String subject, int version, int id, boolean deleted) {}

  static RegistryData read(Path file) {
    if (!Files.exists(file)) {
      return new RegistryData(FORMAT, List.of(), List.of(), new TreeMap<>());
    }
    try {
      RegistryData data = JSON.readValue(file.toFile(), RegistryData.class);
      if (data == null || data.format() != FORMAT) {
        throw ClusterFolder.unreadable(file);
      }
      return data;
    } catch (IOException e) {
      throw ClusterFolder.unreadable(file);
    }
  }

  RegistryData mutableCopy() {
    return new RegistryData(
        format, new ArrayList<>(schemas), new ArrayList<>(versions), new TreeMap<>(levels));
  }

  void write(Path file) throws IOException {
    ClusterFolder.writeAtomically(
        file, JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this));
  }
}
