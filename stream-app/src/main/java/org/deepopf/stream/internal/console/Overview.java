package org.deepopf.stream.internal.console;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import org.deepopf.engine.LimitFlow;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.stream.internal.events.PlanDigest;
import org.deepopf.stream.internal.observe.Health;
import org.deepopf.stream.internal.situation.Alarm;
import org.deepopf.stream.internal.situation.GridStatus;
import org.deepopf.stream.internal.situation.Published;
import org.deepopf.stream.internal.situation.Rejection;
import org.deepopf.stream.internal.situation.Situation;
import org.deepopf.stream.internal.situation.Wording;

/** The page's data that needs no analysis: statuses, alarms, history and rejections. */
final class Overview {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** Of one kind, so that a flood of overloads hides no other alarm. */
  private static final int MOST_ALARMS = 50;

  private Overview() {}

  /**
   * Returns each grid's status, and all about the chosen grid. With no choice, that is the first.
   */
  static ObjectNode of(Situation situation, String chosen, Health health) {
    long nowMillis = System.currentTimeMillis();
    List<String> gridIds = situation.gridIds();
    String gridId = chosen.isEmpty() ? gridIds.get(0) : chosen;
    List<Rejection> rejections = situation.rejections();
    ObjectNode state =
        NODES
            .objectNode()
            .put("now", nowMillis)
            .put("grid", gridId)
            .put("simulated", situation.simulated())
            .put("rejections", rejections.size())
            .put("revision", situation.revision())
            .put(
                "blindness",
                situation.blindness(health, nowMillis).map(it -> it.text()).orElse(""));
    state.putArray("doubts");
    if (Double.isFinite(health.lagRecords())) {
      state.put("lag", health.lagRecords());
    }
    for (String id : gridIds) {
      GridStatus status = situation.status(id, health, nowMillis);
      Published present = status.present();
      state
          .withArrayProperty("grids")
          .addObject()
          .put("id", id)
          .put("word", status.word())
          .put("critical", status.critical())
          .put("switchedOff", present == null ? "" : Wording.switchedOff(present.audit()))
          .put("doubted", !status.doubts().isEmpty())
          .put("alarms", status.alarms().size() + (status.warningAhead() == null ? 0 : 1));
      if (id.equals(gridId)) {
        describe(state, status);
      }
    }
    return state;
  }

  private static void describe(ObjectNode state, GridStatus status) {
    state.putPOJO("doubts", status.doubts());
    if (status.present() != null) {
      state.set("present", audit(status.present(), status.alarms()));
    }
    Published ahead = status.warningAhead();
    if (ahead != null) {
      state
          .putObject("ahead")
          .put("time", ahead.timeMillis())
          .put("status", ahead.audit().getStatus().name())
          .put("switchedOff", Wording.switchedOff(ahead.audit()));
    }
  }

  /** Returns one result's figures and alarms. */
  static ObjectNode audit(Published result, List<Alarm> alarms) {
    FeasibilityAudit audit = result.audit();
    ObjectNode json =
        NODES
            .objectNode()
            .put("time", result.timeMillis())
            .put("snapshotId", audit.getSnapshotId())
            .put("status", audit.getStatus().name())
            .put("unmonitoredBranches", audit.getUnmonitoredBranches())
            .put("outagesOff", audit.getOutagesOff())
            .put("switchedOff", Wording.switchedOff(audit))
            .put("switchedOffAhead", result.switchedOffAhead())
            .put("revision", audit.getRevision())
            .put("loadMw", result.loadMw())
            .put("lossesMw", result.lossesMw())
            .put("cost", result.cost())
            .put("worstLoading", audit.getWorstLoading())
            .put("overloadMw", audit.getOverloadMw())
            .put("overloadCost", result.values().overloadCost())
            .put(
                "ownPenalties",
                audit.getOverloads().stream().filter(it -> it.getPenalty() != null).count())
            .put("pricingRun", audit.getPricingRun())
            .put("binding", result.hasPrices() ? Integer.valueOf(audit.getBinding().size()) : null)
            .put("checked", audit.getContingenciesChecked())
            .put("unchecked", audit.getUncheckedOutages())
            .put("uncheckedMw", audit.getUncheckedMw())
            .put("pickupExcessMw", audit.getPickupExcessMw())
            .put("unratedBranches", audit.getUnratedBranches())
            .put("islands", audit.getIslands().size())
            .put("gapBound", audit.getGapBound())
            .put("path", audit.getPath().name())
            .put("predictionFeasible", audit.getPredictionFeasible())
            .put("violations", audit.getViolations().size())
            .put("projectionDistanceMw", audit.getProjectionDistanceMw())
            .put("outOfRange", audit.getOutOfRange())
            .put("solver", audit.getSolver())
            .put("iterations", audit.getIterations())
            .put("computeMicros", audit.getComputeMicros())
            .put("modelId", audit.getModelId())
            .put("release", audit.getRelease())
            .put("cut", result.kept() == Published.Kept.CUT);
    json.putPOJO("worstBias", result.values().worstFlowBias());
    json.put("planned", result.plan().intervals());
    json.putArray("coming");
    for (PlanDigest.Trouble it : result.plan().troubles()) {
      json.withArrayProperty("coming")
          .addObject()
          .put("kind", Alarm.Kind.of(it.kind()).name())
          .put("from", result.millisAfter(it.firstMinutes()))
          .put("worstMw", it.worstMw());
    }
    json.putArray("alarms");
    for (Alarm.Kind kind : Alarm.Kind.values()) {
      addAlarms(json, kind, alarms.stream().filter(it -> it.kind() == kind).toList());
    }
    return json;
  }

  private static void addAlarms(ObjectNode json, Alarm.Kind kind, List<Alarm> alarms) {
    if (alarms.isEmpty()) {
      return;
    }
    ArrayNode shown =
        json.withArrayProperty("alarms")
            .addObject()
            .put("kind", kind.name())
            .put("title", kind.title())
            .put("level", kind.level().name().toLowerCase(Locale.ROOT))
            .put("count", alarms.size())
            .putArray("shown");
    for (Alarm it : alarms.subList(0, Math.min(MOST_ALARMS, alarms.size()))) {
      LimitFlow limit = it.limit();
      shown
          .addObject()
          .put("text", it.text().get())
          .put("since", it.sinceMillis())
          .put("orEarlier", it.orEarlier())
          .put("limit", limit == null ? null : Constraint.id(limit));
    }
  }

  static ArrayNode history(Situation situation, String gridId) {
    ArrayNode rows = NODES.arrayNode();
    long nowMillis = System.currentTimeMillis();
    for (Published it : situation.results(gridId)) {
      rows.addObject()
          .put("time", it.timeMillis())
          .put("ahead", !situation.hasCome(it.timeMillis(), nowMillis))
          .put("snapshotId", it.audit().getSnapshotId())
          .put("status", it.audit().getStatus().name())
          .put("unmonitoredBranches", it.audit().getUnmonitoredBranches())
          .put("outagesOff", it.audit().getOutagesOff())
          .put("overloadedNow", it.overloadedNow() != null && !it.overloadedNow().isEmpty())
          .put("loadMw", it.loadMw())
          .put("cost", it.cost())
          .put("uncheckedMw", it.audit().getUncheckedMw())
          .put("path", it.audit().getPath().name())
          .put("computeMicros", it.audit().getComputeMicros());
    }
    return rows;
  }

  static ArrayNode rejections(Situation situation) {
    ArrayNode rows = NODES.arrayNode();
    for (Rejection it : situation.rejections()) {
      rows.addObject()
          .put("sent", it.sentMillis())
          .put("grid", it.gridId())
          .put("snapshot", it.snapshot())
          .put("subject", it.subject())
          .put("time", it.timeMillis())
          .put("source", it.source().toString())
          .put("reason", it.reason());
    }
    return rows;
  }
}
