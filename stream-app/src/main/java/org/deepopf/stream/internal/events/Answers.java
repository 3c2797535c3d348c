package org.deepopf.stream.internal.events;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.deepopf.engine.Coverage;
import org.deepopf.engine.Dispatcher;
import org.deepopf.engine.Result;
import org.deepopf.grid.Bus;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.LoadSnapshot;
import org.deepopf.schemas.PrimitiveLists;

/**
 * Turns one dispatcher's results into events. It serves any number of threads. An event's field
 * takes the value of its namesake in {@link Result} or {@link Coverage}, and only the others are
 * set here.
 */
public final class Answers {
  private final String modelId;
  private final String gridVersion;
  private final int[] busIds;
  private final int[] generatorBuses;

  private final Map<String, String> settings;

  private final Set<LargeArray> omitted;

  /** Prepares for one dispatcher's results. */
  public Answers(Dispatcher dispatcher) {
    this(dispatcher, Set.of());
  }

  /** The omitted arrays are left empty, and the prices null. The audit's settings name them. */
  public Answers(Dispatcher dispatcher, Set<LargeArray> omitted) {
    this.omitted = Set.copyOf(omitted);
    Grid grid = dispatcher.grid();
    this.modelId = dispatcher.modelId();
    this.gridVersion = dispatcher.gridVersion();
    this.busIds = grid.buses().stream().mapToInt(Bus::number).toArray();
    this.generatorBuses = grid.generators().stream().mapToInt(Generator::bus).toArray();

    this.settings = SettingWords.ofAudit(dispatcher.security(), dispatcher.settings(), omitted);
  }

  /** Returns the dispatch and the audit of a snapshot. */
  public Answer of(LoadSnapshot snapshot, Result result) {
    return new Answer(dispatch(snapshot, result), audit(snapshot, result));
  }

  private Dispatch dispatch(LoadSnapshot snapshot, Result result) {
    Dispatch dispatch = PublishedResult.DISPATCH.write(result, new Dispatch());
    PublishedResult.SWITCHED_OFF.write(result.coverage(), dispatch);
    dispatch.setGridId(snapshot.getGridId());
    dispatch.setSnapshotId(snapshot.getSnapshotId());
    dispatch.setTime(snapshot.getTime());
    dispatch.setRevision(snapshot.getRevision());
    dispatch.setIntervalMinutes(snapshot.getIntervalMinutes());
    dispatch.setModelId(modelId);
    dispatch.setGridVersion(gridVersion);
    dispatch.setBusIds(PrimitiveLists.of(busIds));
    dispatch.setGeneratorBuses(PrimitiveLists.of(generatorBuses));
    PlanTimes.stamp(dispatch, result.ahead());

    for (LargeArray array : omitted) {
      Schema.Field field = dispatch.getSchema().getField(array.field());
      dispatch.put(field.pos(), field.schema().isNullable() ? null : List.of());
    }
    return dispatch;
  }

  private FeasibilityAudit audit(LoadSnapshot snapshot, Result result) {
    FeasibilityAudit audit = PublishedResult.AUDIT.write(result, new FeasibilityAudit());
    PublishedResult.COVERAGE.write(result.coverage(), audit);
    audit.setGridId(snapshot.getGridId());
    audit.setSnapshotId(snapshot.getSnapshotId());
    audit.setTime(snapshot.getTime());
    audit.setRevision(snapshot.getRevision());
    audit.setIntervalMinutes(snapshot.getIntervalMinutes());
    audit.setStalePoints(snapshot.getStalePoints());
    audit.setMissingPoints(snapshot.getMissingPoints());
    audit.setModelId(modelId);
    audit.setGridVersion(gridVersion);
    audit.setSettings(settings);
    audit.setRelease(Dispatcher.release());
    return audit;
  }
}
