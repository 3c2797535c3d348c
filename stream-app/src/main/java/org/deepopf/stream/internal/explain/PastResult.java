package org.deepopf.stream.internal.explain;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.InputException;
import org.deepopf.engine.MissingLoads;
import org.deepopf.engine.Settings;
import org.deepopf.grid.internal.messages.Messages;
import org.deepopf.schemas.InvalidEventException;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.RegistryException;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.Snapshots;
import org.deepopf.stream.internal.kafka.KafkaFailures;
import org.deepopf.stream.internal.kafka.KafkaSettings;
import org.deepopf.stream.internal.topology.TopicNames;

/**
 * A published result, with its snapshot.
 *
 * @param remarks on the other snapshots of its time, and on what could not be checked
 */
public record PastResult(LoadSnapshot snapshot, Answer answer, List<String> remarks) {
  /**
   * Reads the result that stands for a grid and a time.
   *
   * @throws InputException if there is none, or the topics no longer hold all of it
   */
  public static PastResult find(
      KafkaSettings kafka, TopicNames topics, String gridId, Instant time) {
    try {
      return new ResultSearch(kafka, topics, gridId, time).find();
    } catch (RegistryException | InvalidEventException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    } catch (KafkaException e) {
      throw KafkaFailures.explain(kafka, e);
    }
  }

  /** Returns those of its settings that an analysis of its snapshot depends on. */
  public Settings settings() {
    Map<String, String> words = answer.audit().getSettings();
    String missing = words.getOrDefault("missingLoads", "reject").toUpperCase(Locale.ROOT);
    Settings settings =
        Settings.defaults()
            .withMaxGap(0)
            .withMissingLoads(MissingLoads.valueOf(missing))
            .withLosses(answer.countsLosses())
            .withSoftLimits(words.containsKey("softLimits"))
            .withPricingRun(words.containsKey("pricingRun"))
            .withBalancePenalty(answer.balancePenalty());
    String shortage = words.get("shortagePrice");
    if (shortage != null) {
      int colon = shortage.indexOf(':');
      double low = colon < 0 ? 0 : Double.parseDouble(shortage.substring(colon + 1));
      settings =
          settings.withShortagePrice(new Settings.ShortagePrice(answer.shortagePrice(), low));
    }
    String interval = words.get("interval");
    return interval == null ? settings : settings.withInterval(span(interval));
  }

  /** Reads "15m", "30s" or "0.5ms". */
  private static Duration span(String words) {
    return words.endsWith("ms")
        ? Duration.ofNanos(Math.round(1e6 * Double.parseDouble(words.replace("ms", ""))))
        : Duration.parse("PT" + words);
  }

  /**
   * Returns what explains it.
   *
   * @param dispatcher opened with {@link #settings}
   * @throws InputException if that has another version of the grid
   */
  public ResultExplainer explainer(Dispatcher dispatcher) {
    String version = answer.audit().getGridVersion();
    if (version != null && !version.equals(dispatcher.gridVersion())) {
      throw new InputException(
          "The result is of version %s of the grid, and this is version %s. Give the bundle that answered it, or its case with the same options of security. inspect prints the version."
              .formatted(Messages.printable(version), dispatcher.gridVersion()));
    }
    return ResultExplainer.of(
        dispatcher,
        dispatcher.analyse(Snapshots.toEngine(snapshot), answer.result()),
        snapshot,
        answer);
  }
}
