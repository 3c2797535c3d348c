package org.deepopf.stream.internal.replay;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Status;
import org.deepopf.schemas.PrimitiveLists;
import org.deepopf.stream.internal.events.Answer;
import org.deepopf.stream.internal.events.Answers;

/** A result that was read back from its two events, in the engine's terms. */
public final class PublishedResult {
  private final Answer answer;

  PublishedResult(Answer answer) {
    this.answer = answer;
  }

  public String gridId() {
    return answer.dispatch().getGridId();
  }

  public String snapshotId() {
    return answer.dispatch().getSnapshotId();
  }

  public Instant time() {
    return answer.dispatch().getTime();
  }

  public Status status() {
    return Status.valueOf(answer.dispatch().getStatus().name());
  }

  public double cost() {
    return answer.dispatch().getCost();
  }

  /** Returns what the units had to supply: loads, shunts and the losses of DC lines. */
  public double demandMw() {
    return Arrays.stream(generationMw()).sum() + answer.dispatch().getImbalanceMw();
  }

  /** Returns the islands' shortages and surpluses, added up without their signs. */
  public double imbalanceMw() {
    return answer.dispatch().getUnservedMw() + answer.dispatch().getSurplusMw();
  }

  public double[] generationMw() {
    return PrimitiveLists.doubles(answer.dispatch().getGenerationMw());
  }

  /** Returns each bus's price. It is empty unless {@link #withdrawalsMw()} goes with it. */
  public double[] lmp() {
    List<Double> lmp = answer.dispatch().getLmp();
    return lmp == null || lmp.size() != answer.dispatch().getWithdrawalsMw().size()
        ? new double[0]
        : PrimitiveLists.doubles(lmp);
  }

  public double[] withdrawalsMw() {
    return PrimitiveLists.doubles(answer.dispatch().getWithdrawalsMw());
  }

  public boolean lacksReserve() {
    return answer.dispatch().getReserveShortMw().stream().anyMatch(it -> it > 0);
  }

  public List<LimitFlow> binding() {
    return answer.audit().getBinding().stream().map(Answers::limit).toList();
  }

  public List<LimitFlow> overloads() {
    return answer.audit().getOverloads().stream().map(Answers::limit).toList();
  }
}
