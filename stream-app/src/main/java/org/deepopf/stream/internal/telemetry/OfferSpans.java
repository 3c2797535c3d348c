package org.deepopf.stream.internal.telemetry;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.schemas.TimedOffer;

/**
 * A file's offers in memory, by time. Where two of a unit overlap, the later one holds, as it would
 * on the stream.
 */
public final class OfferSpans {
  /** For each unit, what holds from each time on. */
  private final Map<Integer, NavigableMap<Instant, Optional<GeneratorOffer>>> byUnit =
      new TreeMap<>();

  public OfferSpans(List<TimedOffer> offers) {
    for (TimedOffer offer : offers) {
      var steps =
          byUnit.computeIfAbsent(
              offer.getGenerator(), unused -> new TreeMap<>(Map.of(Instant.MIN, Optional.empty())));
      Optional<GeneratorOffer> after = steps.floorEntry(offer.getValidUntil()).getValue();
      steps.subMap(offer.getValidFrom(), offer.getValidUntil()).clear();
      steps.put(
          offer.getValidFrom(),
          Optional.of(offer)
              .filter(it -> !it.getPrice().isEmpty())
              .map(
                  it ->
                      new GeneratorOffer(
                          it.getGenerator(),
                          PrimitiveLists.doubles(it.getUpToMw()),
                          PrimitiveLists.doubles(it.getPrice()))));
      steps.put(offer.getValidUntil(), after);
    }
  }

  /** Returns the offers that hold at a time. */
  public List<GeneratorOffer> at(Instant time) {
    return byUnit.values().stream().flatMap(it -> it.floorEntry(time).getValue().stream()).toList();
  }
}
