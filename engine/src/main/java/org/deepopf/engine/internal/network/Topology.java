package org.deepopf.engine.internal.network;

import java.util.Arrays;
import org.deepopf.engine.LimitFlow;
import org.deepopf.grid.Security;

/** One topology with its contingencies and limits. It can be shared between threads. */
public final class Topology {
  /** A factor below this is rounding, on a branch that the unit cannot reach. */
  private static final double NEGLIGIBLE = 1e-12;

  private final Network network;
  private final Outages outages;
  private final Ratings ratings;
  private final BranchFactors factors;
  private final SecurityCheck check;

  /** Prepares the check. It is fastest on states that resemble the typical one. */
  public Topology(Network network, Security security, Flows typical) {
    this.network = network;
    outages = new Outages(network, security.contingencies());
    ratings = Ratings.of(network, security.emergencyRating());
    factors = new BranchFactors(network, outages);
    check = new SecurityCheck(outages, factors, ratings, typical);
  }

  public Network network() {
    return network;
  }

  public Outages outages() {
    return outages;
  }

  /** Returns the worst loading, and the worst case of each branch loaded above the threshold. */
  public Screening check(Flows flows, double threshold, Scratch scratch) {
    return check.run(flows, threshold, scratch);
  }

  /** Returns a branch's limit after an outage, infinite if it has none. */
  public double limitMw(int branch, int outage) {
    return ratings.limitMw(branch, outage);
  }

  /** Returns one side of a branch's limit after an outage. */
  public Limit limit(int branch, int outage, int sign) {
    if (outage == Outages.INTACT) {
      return new Limit(branch, outage, sign, limitMw(branch, outage), new int[0], new double[0]);
    }
    int from = outages.firstTerm[outage];
    int to = outages.firstTerm[outage + 1];
    return new Limit(
        branch,
        outage,
        sign,
        limitMw(branch, outage),
        Arrays.copyOfRange(outages.element, from, to),
        Arrays.copyOfRange(factors.of(branch).lodf(), from, to));
  }

  /** Returns a branch's flow after each outage. */
  public double[] flowsAfterOutagesMw(int branch, Flows flows) {
    double[] lodf = factors.of(branch).lodf();
    double[] afterMw = new double[outages.count()];
    for (int c = 0; c < afterMw.length; c++) {
      afterMw[c] = flows.flowsMw()[branch];
      for (int term = outages.firstTerm[c]; term < outages.firstTerm[c + 1]; term++) {
        afterMw[c] += lodf[term] * flows.carriedMw(outages.element[term]);
      }
    }
    return afterMw;
  }

  /** Returns the derivative of a limit's excess by each unit's output. */
  public double[] ptdf(Limit limit) {
    double[] ptdf = factors.of(limit.branch()).ptdf().clone();
    int branches = network.wiring().branchCount();
    for (int e = 0; e < limit.elements().length; e++) {
      int element = limit.elements()[e];
      if (element >= branches) {
        ptdf[element - branches] += limit.lodf()[e];
      } else {
        Vectors.addScaled(ptdf, limit.lodf()[e], factors.of(element).ptdf(), ptdf.length);
      }
    }
    for (int unit = 0; unit < ptdf.length; unit++) {
      ptdf[unit] = Math.abs(ptdf[unit]) < NEGLIGIBLE ? 0 : limit.sign() * ptdf[unit];
    }
    return ptdf;
  }

  /** Returns a loading in the case's own terms. */
  public LimitFlow describe(Loading loading, double shadowPrice) {
    return new LimitFlow(
        loading.branch() + 1,
        outages.contingency(loading.outage()),
        loading.flowMw(),
        loading.limitMw(),
        shadowPrice);
  }

  /** Returns about the most memory that this topology will hold. */
  public long mostBytes() {
    long arrays = 16L * network.powerFlow().entryCount() + 300L * network.wiring().branchCount();
    return arrays + 200L * outages.count() + check.bytes() + factors.mostBytes();
  }
}
