package org.deepopf.stream.internal.events;

import java.util.List;
import org.deepopf.schemas.Dispatch;
import org.deepopf.schemas.FeasibilityAudit;
import org.deepopf.schemas.PrimitiveLists;

/**
 * What the metrics and the console keep of an answer, which leaves out its large arrays.
 *
 * @param loadMw all that the units must supply
 * @param reserveShortMw by zone
 */
public record AnswerDigest(
    FeasibilityAudit audit, double loadMw, double cost, List<Double> reserveShortMw) {
  public static AnswerDigest of(Answer answer) {
    Dispatch dispatch = answer.dispatch();
    double loadMw = dispatch.getImbalanceMw();
    for (double mw : PrimitiveLists.doubles(dispatch.getGenerationMw())) {
      loadMw += mw;
    }
    return new AnswerDigest(
        answer.audit(), loadMw, dispatch.getCost(), dispatch.getReserveShortMw());
  }
}
