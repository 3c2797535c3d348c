package org.deepopf.stream.internal.events;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.deepopf.engine.Hub;
import org.deepopf.engine.Settings;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.EmergencyRating;
import org.deepopf.grid.Security;

/** Spells settings as their options take them. */
public final class SettingWords {
  private SettingWords() {}

  /** Returns the settings that an audit names. */
  static Map<String, String> ofAudit(
      Security security, Settings settings, Set<LargeArray> omitted) {
    EmergencyRating rating = security.emergencyRating();
    Map<String, String> words = new LinkedHashMap<>();
    words.put(
        "maxGap", settings.maxGap().isPresent() ? plain(settings.maxGap().getAsDouble()) : "off");
    words.put("missingLoads", settings.missingLoads().name().toLowerCase(Locale.ROOT));
    words.put(
        "emergencyRating", rating.factor() == 1 ? rating.column().name() : plain(rating.factor()));
    words.put("overloadPenalty", plain(security.overloadPenalty()));
    words.putAll(optedInto(settings));
    words.putAll(optedInto(security));
    words.putAll(ofHubs(settings.hubs()));
    if (!omitted.isEmpty()) {
      words.put("omit", LargeArray.list(omitted));
    }
    return Collections.unmodifiableMap(words);
  }

  /**
   * Returns the settings of a market that are not at their defaults. The others are left out, so
   * that a result from before they existed names the same.
   */
  public static Map<String, String> optedInto(Settings settings) {
    Map<String, String> words = new LinkedHashMap<>();
    if (!settings.interval().equals(Settings.defaults().interval())) {
      words.put("interval", span(settings.interval()));
    }
    if (settings.softLimits()) {
      words.put("softLimits", "true");
    }
    if (settings.pricingRun()) {
      words.put("pricingRun", "true");
    }
    if (settings.losses()) {
      words.put("losses", "true");
    }
    if (settings.balancePenalty() != Settings.defaults().balancePenalty()) {
      words.put("balancePenalty", plain(settings.balancePenalty()));
    }
    settings
        .shortagePrice()
        .ifPresent(
            it ->
                words.put(
                    "shortagePrice",
                    plain(it.high()) + (it.low() == 0 ? "" : ":" + plain(it.low()))));
    return words;
  }

  /** As {@link #optedInto(Settings)}, for those that a bundle keeps. */
  public static Map<String, String> optedInto(Security security) {
    Map<String, String> words = new LinkedHashMap<>();
    if (!security.enforced().isEmpty()) {
      words.put(
          "enforce",
          security.enforced().stream().map(CaseLimit::id).collect(Collectors.joining(",")));
    }
    if (security.reservePenalty() != Security.DEFAULT_RESERVE_PENALTY) {
      words.put("reservePenalty", plain(security.reservePenalty()));
    }
    return words;
  }

  /** Names any hubs by their number and a checksum of their table, as in "3 (5d41402a)". */
  public static Map<String, String> ofHubs(List<Hub> hubs) {
    var checksum = new CRC32();
    for (Hub hub : hubs.stream().sorted(Comparator.comparing(Hub::name)).toList()) {
      var text = new StringBuilder(hub.name()).append('\n');
      hub.weights()
          .forEach(
              (bus, weight) ->
                  text.append(bus).append('=').append(Double.toHexString(weight)).append('\n'));
      checksum.update(text.toString().getBytes(StandardCharsets.UTF_8));
    }
    return hubs.isEmpty()
        ? Map.of()
        : Map.of("hubs", hubs.size() + " (%08x)".formatted(checksum.getValue()));
  }

  private static String span(Duration time) {
    if (time.getNano() != 0) {
      return plain(1e3 * time.getSeconds() + time.getNano() / 1e6) + "ms";
    }
    return time.toSecondsPart() == 0 ? time.toMinutes() + "m" : time.toSeconds() + "s";
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
