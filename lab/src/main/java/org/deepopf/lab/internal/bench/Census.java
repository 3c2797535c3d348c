package org.deepopf.lab.internal.bench;

import java.util.Locale;

/**
 * How hard a benchmark's snapshots were.
 *
 * @param unconstrained how many had no limit that binds or is broken
 * @param insecure how many were not SECURE
 * @param checkedOutages the most in any snapshot, as are uncheckedOutages, unmonitoredBranches and
 *     outagesOff
 * @param solvedByHighs how many our own solver left to HiGHS
 */
public record Census(
    int unconstrained,
    int insecure,
    int checkedOutages,
    int uncheckedOutages,
    double meanIterations,
    int solvedByHighs,
    int unmonitoredBranches,
    int outagesOff) {

  String text() {
    return String.format(
        Locale.ROOT,
        "No limit binds in %,d snapshots, and %,d are not secure. Up to %,d outages were checked,"
            + " and %,d were not.%s%nOur solver took %.1f steps on average, and left %,d snapshots"
            + " to HiGHS.",
        unconstrained,
        insecure,
        checkedOutages,
        uncheckedOutages,
        unmonitoredBranches + outagesOff == 0
            ? ""
            : String.format(
                Locale.ROOT,
                "%nUp to %,d branches were unmonitored, and %,d outages switched off.",
                unmonitoredBranches,
                outagesOff),
        meanIterations,
        solvedByHighs);
  }
}
