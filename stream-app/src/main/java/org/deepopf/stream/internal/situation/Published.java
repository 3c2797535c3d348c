package org.deepopf.stream.internal.situation;

import java.util.List;
import java.util.Objects;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Result;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.ForecastInterval;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.PlanDigest;
import org.deepopf.stream.internal.topology.Source;
import org.jspecify.annotations.Nullable;

/**
 * One result, as it was read back. Nothing changes it.
 *
 * @param sentMillis when its snapshot was sent
 * @param dispatch null if its topic no longer has it
 * @param snapshot likewise
 * @param overloadedNow the limits that it passes with nothing tripped, or null if that is not known
 * @param plan the trouble in its plan
 * @param kept how much of it this holds
 */
public record Published(
    Source source,
    long sentMillis,
    FeasibilityAudit audit,
    @Nullable Dispatch dispatch,
    @Nullable LoadSnapshot snapshot,
    @Nullable List<LimitFlow> overloadedNow,
    Places places,
    PlanDigest plan,
    Kept kept)
    implements Sent {
  private static final int MOST_KEPT = 20;

  /** Returns a result with all that was read of it. */
  public static Published whole(
      Source source,
      long sentMillis,
      FeasibilityAudit audit,
      @Nullable Dispatch dispatch,
      @Nullable LoadSnapshot snapshot,
      @Nullable List<LimitFlow> overloadedNow,
      Places places) {
    PlanDigest plan =
        PlanDigest.of(dispatch == null ? List.of() : new Answer(dispatch, audit).result().ahead());
    return new Published(
        source, sentMillis, audit, dispatch, snapshot, overloadedNow, places, plan, Kept.WHOLE);
  }

  /** Where its records are in the output topics. */
  public record Places(Source audit, @Nullable Source dispatch) {}

  /** How much of a result is held. */
  public enum Kept {
    WHOLE,
    /** The set-points, what is switched, the plan's digest, and the audit. */
    BRIEF,
    /** Likewise, with lists that have been cut short. */
    CUT
  }

  /** Returns 0 if it is secure, 1 for an overload after an outage, 2 for one now, and else 3. */
  int gravity() {
    return switch (audit.getStatus()) {
      case SECURE -> 0;
      case OVERLOADED -> overloadedNow == null || overloadedNow.isEmpty() ? 1 : 2;
      default -> 3;
    };
  }

  boolean isOfSameSnapshotAs(Published other) {
    return source.equals(other.source) && timeMillis() == other.timeMillis();
  }

  /** Returns whether the rows of two results mean the same. */
  boolean isOfSameVersionAs(Published other) {
    return Objects.equals(audit.getGridVersion(), other.audit.getGridVersion());
  }

  /** Returns the snapshot's own time. */
  public long timeMillis() {
    return audit.getTime().toEpochMilli();
  }

  /** Returns the time that lies some minutes after the snapshot's own. */
  public long millisAfter(double minutes) {
    return timeMillis() + Math.round(60_000 * minutes);
  }

  /** Says why it has no plan although its snapshot asks for one, or else returns an empty text. */
  public String whyUnplanned() {
    if (snapshot == null || dispatch == null || plan.intervals() > 0) {
      return "";
    }
    boolean asked = !snapshot.getAhead().isEmpty();
    if (dispatch.getHorizonCost() == null && (asked || !snapshot.getStorage().isEmpty())) {
      return "An earlier release gave this result, and ignored the snapshot's later intervals and"
          + " stores.";
    }
    return asked
        ? "The plan is not published, because of --omit ahead. So trouble that is coming goes"
            + " unreported here."
        : "";
  }

  /** Returns it in the engine's terms. Without the dispatch, that one's arrays are empty. */
  public Result values() {
    return answer().result();
  }

  /** Returns its events. Without the dispatch, a blank one stands in. */
  public Answer answer() {
    return new Answer(dispatch == null ? new Dispatch() : dispatch, audit);
  }

  /** Returns each unit's set-point, or none without the dispatch. */
  public double[] generationMw() {
    return values().generationMw();
  }

  /** Returns all that the units must supply but the losses, or null without the dispatch. */
  public @Nullable Double loadMw() {
    return dispatch == null ? null : answer().demandMw();
  }

  /** Returns whether its settings counted the branches' losses. */
  public boolean countsLosses() {
    return audit.getSettings().containsKey("losses");
  }

  /** Returns what the branches lose, or null if that was not counted or the dispatch is gone. */
  public @Nullable Double lossesMw() {
    return dispatch == null || !countsLosses() ? null : dispatch.getLossesMw();
  }

  public @Nullable Double cost() {
    return dispatch == null ? null : dispatch.getCost();
  }

  /** Returns whether it has prices, even if its dispatch leaves them out. */
  public boolean hasPrices() {
    return answer().hasPrices();
  }

  /** Returns whether its prices, if it has any, include a penalty of its own interval. */
  public boolean penalised() {
    return hasPrices()
        && PricePenalty.in(answer()).stream().anyMatch(it -> it != PricePenalty.LATER);
  }

  /** Says the most that any later interval has switched off, or else returns an empty text. */
  public String switchedOffAhead() {
    return Wording.switchedOff(plan.unmonitoredBranches(), plan.outagesOff());
  }

  /** Returns what a history keeps of it. */
  Published brief() {
    if (kept != Kept.WHOLE) {
      return this;
    }
    var shortAudit = new FeasibilityAudit();
    boolean anyCut = overloadedNow != null && overloadedNow.size() > MOST_KEPT;
    for (int field = 0; field < audit.getSchema().getFields().size(); field++) {
      Object value = audit.get(field);
      if (value instanceof List<?> list && list.size() > MOST_KEPT) {
        value = first(list);
        anyCut = true;
      }
      shortAudit.put(field, value);
    }
    return new Published(
        source,
        sentMillis,
        shortAudit,
        dispatch == null ? null : brief(dispatch),
        snapshot == null ? null : brief(snapshot),
        overloadedNow == null ? null : first(overloadedNow),
        places,
        plan,
        anyCut ? Kept.CUT : Kept.BRIEF);
  }

  private static Dispatch brief(Dispatch whole) {
    var brief = new Dispatch();
    brief.setGenerationMw(whole.getGenerationMw());
    brief.setCost(whole.getCost());
    brief.setHorizonCost(whole.getHorizonCost());
    brief.setImbalanceMw(whole.getImbalanceMw());
    brief.setLossesMw(whole.getLossesMw());
    brief.setReserveShortMw(whole.getReserveShortMw());
    return brief;
  }

  private static LoadSnapshot brief(LoadSnapshot whole) {
    var brief = new LoadSnapshot();
    brief.setBranchesOut(whole.getBranchesOut());
    brief.setBranchesIn(whole.getBranchesIn());
    brief.setGeneratorsOut(whole.getGeneratorsOut());
    brief.setGeneratorsIn(whole.getGeneratorsIn());
    brief.setContingenciesOff(first(whole.getContingenciesOff().stream().distinct().toList()));
    brief.setBranchControls(
        first(
            whole.getBranchControls().stream()
                .filter(it -> Boolean.FALSE.equals(it.getMonitored()))
                .toList()));
    // Only whether it had any is of use.
    brief.setAhead(whole.getAhead().isEmpty() ? List.of() : List.of(new ForecastInterval()));
    brief.setStorage(whole.getStorage().stream().limit(1).toList());
    return brief;
  }

  private static <T> List<T> first(List<T> items) {
    return items.size() <= MOST_KEPT ? items : List.copyOf(items.subList(0, MOST_KEPT));
  }
}
