package org.deepopf.stream.internal.replay;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.deepopf.engine.LimitFlow;
import org.deepopf.engine.Status;
import org.deepopf.grid.Security;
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

  public double unservedMw() {
    return imbalanceMw(1, answer.dispatch().getUnservedMw());
  }

  public double surplusMw() {
    return imbalanceMw(-1, answer.dispatch().getSurplusMw());
  }

  /** An older dispatch states no sum over its islands, but its audit lists them. */
  private double imbalanceMw(int sign, double statedMw) {
    return statedMw > 0
        ? statedMw
        : answer.audit().getIslands().stream()
            .mapToDouble(it -> Math.max(0, sign * it.getImbalanceMw()))
            .sum();
  }

  public double disconnectedMw() {
    return answer.audit().getDisconnectedLoadMw();
  }

  public double overloadMw() {
    return answer.audit().getOverloadMw();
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

  /** Returns the reserve that all zones lack. */
  public double reserveShortMw() {
    return Arrays.stream(PrimitiveLists.doubles(answer.dispatch().getReserveShortMw())).sum();
  }

  public String modelId() {
    return answer.dispatch().getModelId();
  }

  public String release() {
    return Objects.requireNonNullElse(answer.audit().getRelease(), "unknown");
  }

  public int outagesChecked() {
    return answer.audit().getContingenciesChecked();
  }

  /** Returns the settings that the audit names. */
  public Map<String, String> settings() {
    return answer.audit().getSettings();
  }

  public double overloadPenalty() {
    return price("overloadPenalty", Security.DEFAULT_PENALTY);
  }

  public double reservePenalty() {
    return price("reservePenalty", Security.DEFAULT_RESERVE_PENALTY);
  }

  /** Returns the price of unserved load, or 0 if none was set. */
  public double shortagePrice() {
    return price("shortagePrice", 0);
  }

  /** A shortage price may be followed by a colon, and the price of a surplus. */
  private double price(String setting, double unnamed) {
    String words = settings().get(setting);
    return words == null ? unnamed : Double.parseDouble(words.split(":", 2)[0]);
  }

  public List<LimitFlow> binding() {
    return answer.audit().getBinding().stream().map(Answers::limit).toList();
  }

  public List<LimitFlow> overloads() {
    return answer.audit().getOverloads().stream().map(Answers::limit).toList();
  }
}
