package org.deepopf.grid.internal.contingencies;

import org.deepopf.engine.InputException;

/** Counts a file's outages without keeping any, and refuses more than the limit. */
final class OutageCounter implements ListedOutages {
  static final int MAX_OUTAGES = 1_000_000;

  private int outages;

  void count(String place) {
    if (++outages > MAX_OUTAGES) {
      throw new InputException(
          place
              + ": the file lists more than the limit of "
              + MAX_OUTAGES
              + " outages. Shorten it.");
    }
  }

  @Override
  public void add(String label, String place, Kind kind, int row) {
    count(place);
  }

  @Override
  public void spoil(String label, String place, String reason) {
    count(place);
  }

  @Override
  public void passOver(String label, String place, String reason) {
    count(place);
  }
}
