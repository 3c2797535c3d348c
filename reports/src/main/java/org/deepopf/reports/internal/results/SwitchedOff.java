package org.deepopf.reports.internal.results;

import java.util.StringJoiner;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.PlannedInterval;
import org.deepopf.engine.Result;

/** What a snapshot has taken out of the check, and its status therefore says nothing of. */
public record SwitchedOff(int branches, int outages) {
  public static final SwitchedOff NOTHING = new SwitchedOff(0, 0);

  public static SwitchedOff of(Coverage coverage) {
    return new SwitchedOff(coverage.unmonitoredBranches(), coverage.outagesOff());
  }

  public static SwitchedOff of(PlannedInterval interval) {
    return new SwitchedOff(interval.unmonitoredBranches(), interval.outagesOff());
  }

  /** Returns the most of each kind in any of a result's later intervals. */
  public static SwitchedOff ahead(Result result) {
    return result.ahead().stream().map(SwitchedOff::of).reduce(NOTHING, SwitchedOff::most);
  }

  public SwitchedOff most(SwitchedOff other) {
    return new SwitchedOff(Math.max(branches, other.branches), Math.max(outages, other.outages));
  }

  public boolean any() {
    return branches > 0 || outages > 0;
  }

  /** Returns "2 branches not monitored and 1 outage switched off", or as much of it as is so. */
  public String words() {
    var words = new StringJoiner(" and ");
    if (branches > 0) {
      words.add(branches + (branches == 1 ? " branch" : " branches") + " not monitored");
    }
    if (outages > 0) {
      words.add(outages + (outages == 1 ? " outage" : " outages") + " switched off");
    }
    return words.toString();
  }

  /** Returns a status with those words beside it. */
  public String beside(String status) {
    return any() ? status + ", with " + words() : status;
  }
}
