package org.deepopf.series.internal.times;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names and abbreviations by which files give a time zone. */
final class ZoneNames {
  private static final int MAX_CHARS = 60;
  private static final Pattern OFFSET =
      Pattern.compile("(?:UTC|GMT)? ?([+-]\\d\\d?)(?::?(\\d\\d))?");
  private static final Map<String, ZoneId> KNOWN =
      parse(
          "UTC=Z GMT=Z Z=Z EST=-05 EDT=-04 CST=-06 CDT=-05 MST=-07 MDT=-06 PST=-08 PDT=-07 AKST=-09"
              + " AKDT=-08 HST=-10 AST=-04 ADT=-03 WET=Z WEST=+01 BST=+01 CET=+01 CEST=+02 MEZ=+01"
              + " MESZ=+02 EET=+02 EEST=+03 IST=+05:30 JST=+09 KST=+09 AWST=+08 ACST=+09:30"
              + " ACDT=+10:30 AEST=+10 AEDT=+11 NZST=+12 NZDT=+13 ET=America/New_York"
              + " EPT=America/New_York EST/EDT=America/New_York CT=America/Chicago"
              + " CPT=America/Chicago CST/CDT=America/Chicago MT=America/Denver MPT=America/Denver"
              + " MST/MDT=America/Denver PT=America/Los_Angeles PPT=America/Los_Angeles"
              + " PST/PDT=America/Los_Angeles EASTERN=America/New_York CENTRAL=America/Chicago"
              + " MOUNTAIN=America/Denver PACIFIC=America/Los_Angeles WET/WEST=Europe/Lisbon"
              + " GMT/BST=Europe/London CET/CEST=Europe/Brussels MEZ/MESZ=Europe/Berlin"
              + " EET/EEST=Europe/Athens");

  /** What else these stand for, in China, Arabia, Ireland and Israel. */
  private static final Map<String, List<ZoneOffset>> OTHER_MEANINGS =
      Map.of(
          "CST",
          List.of(ZoneOffset.ofHours(8)),
          "AST",
          List.of(ZoneOffset.ofHours(3)),
          "IST",
          List.of(ZoneOffset.ofHours(1), ZoneOffset.ofHours(2)));

  private static final Set<String> REGIONS = ZoneId.getAvailableZoneIds();

  private ZoneNames() {}

  private static Map<String, ZoneId> parse(String pairs) {
    return Stream.of(pairs.split(" ", -1))
        .map(it -> it.split("=", -1))
        .collect(Collectors.toUnmodifiableMap(it -> it[0], it -> ZoneId.of(it[1])));
  }

  /** Returns the zone that a text most often means, or null if it is none. */
  static @Nullable ZoneId usual(String text) {
    String name = text.length() > MAX_CHARS ? "" : text.strip().replace('\u2212', '-');
    String capitals = name.toUpperCase(Locale.ROOT);
    Matcher offset = OFFSET.matcher(capitals);
    if (offset.matches()) {
      int hours = Integer.parseInt(offset.group(1));
      int minutes = offset.group(2) == null ? 0 : Integer.parseInt(offset.group(2));
      return Math.abs(hours) > 14 || minutes > 59
          ? null
          : ZoneOffset.ofHoursMinutes(hours, offset.group(1).startsWith("-") ? -minutes : minutes);
    }
    return KNOWN.containsKey(capitals) || !name.contains("/") || !REGIONS.contains(name)
        ? KNOWN.get(capitals)
        : ZoneId.of(name);
  }

  /** Returns whether an abbreviation stands for several zones. */
  static boolean isAmbiguous(String name) {
    return OTHER_MEANINGS.containsKey(name.toUpperCase(Locale.ROOT));
  }

  /**
   * Returns the meaning of a name that is among the offsets of the user's zone in a year, or null.
   */
  static @Nullable ZoneId fitting(String name, ZoneId user, int year) {
    List<ZoneOffset> offsets =
        IntStream.of(1, 7)
            .mapToObj(month -> user.getRules().getOffset(LocalDateTime.of(year, month, 15, 12, 0)))
            .toList();
    return Stream.concat(
            Stream.ofNullable(usual(name)),
            OTHER_MEANINGS.getOrDefault(name.toUpperCase(Locale.ROOT), List.of()).stream())
        .filter(it -> it instanceof ZoneOffset offset && offsets.contains(offset))
        .findFirst()
        .orElse(null);
  }
}
