package org.deepopf.engine.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.BranchControl;
import org.deepopf.engine.BranchFlow;
import org.deepopf.engine.BranchRating;
import org.deepopf.engine.Contingency;
import org.deepopf.engine.GeneratorLimit;
import org.deepopf.engine.GeneratorOffer;
import org.deepopf.engine.GeneratorOutput;
import org.deepopf.engine.GeneratorTarget;
import org.deepopf.engine.NamedConstraint;
import org.deepopf.engine.ReserveOffer;
import org.deepopf.engine.ReserveRequirement;
import org.deepopf.engine.Snapshot;
import org.deepopf.engine.Storage;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Grid;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.Security;

/** A case with the rows of all its tables in another order. */
public final class Shuffled {
  private final Random random;

  // The old position of each new one.
  private final List<Integer> units;
  private final List<Integer> branches;
  private final List<Integer> zones;
  private final List<Integer> lines;

  private final Grid grid;

  public Shuffled(Grid old, long seed) {
    random = new Random(seed);
    units = order(old.generators());
    branches = order(old.branches());
    zones = order(old.reserveZones());
    lines = order(old.dcLineRows());
    grid =
        Grid.of(
                old.baseMva(),
                pick(old.buses(), order(old.buses())),
                pick(old.generators(), units),
                pick(old.branches(), branches))
            .withDcLines(pick(old.dcLineRows(), lines))
            .withReserveZones(
                each(
                    pick(old.reserveZones(), zones),
                    it -> new ReserveZone(it.requiredMw(), each(it.generators(), this::unit))))
            .withInterfaces(
                each(
                    old.interfaces(),
                    it ->
                        new FlowInterface(
                            it.id(),
                            each(it.branches(), row -> Integer.signum(row) * branch(Math.abs(row))),
                            it.minMw(),
                            it.maxMw())));
  }

  private List<Integer> order(List<?> rows) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, rows.size()).boxed().toList());
    Collections.shuffle(order, random);
    return order;
  }

  private static <T> List<T> pick(List<T> rows, List<Integer> order) {
    return order.stream().map(rows::get).toList();
  }

  /** Changes each entry of a list, and shuffles them too. */
  private <T> List<T> eachShuffled(List<T> entries, UnaryOperator<T> change) {
    return each(pick(entries, order(entries)), change);
  }

  private static <T> List<T> each(List<T> entries, UnaryOperator<T> change) {
    return entries.stream().map(change).toList();
  }

  private int unit(int oldRow) {
    return units.indexOf(oldRow - 1) + 1;
  }

  private int branch(int oldRow) {
    return branches.indexOf(oldRow - 1) + 1;
  }

  public Grid grid() {
    return grid;
  }

  public Security security(Security old) {
    UnaryOperator<Contingency> moved =
        it ->
            new Contingency(
                it.label(),
                each(it.branches(), this::branch),
                each(it.generators(), this::unit),
                it.buses());
    return Security.of(
            eachShuffled(
                Stream.concat(old.contingencies().stream(), old.skipped().stream()).toList(),
                moved))
        .without(each(old.skipped(), moved)::contains)
        .withStandby(eachShuffled(old.standby(), moved))
        .withSplitsChecked(old.checksSplits())
        .withEmergencyRating(old.emergencyRating())
        .withOverloadPenalty(old.overloadPenalty())
        .withReservePenalty(old.reservePenalty())
        .withEnforced(old.enforced());
  }

  public Snapshot snapshot(Snapshot old) {
    List<Snapshot> intervals = SlowHorizon.intervalsOf(old);
    return interval(old)
        .withBranchFlows(
            each(old.branchFlows(), it -> new BranchFlow(branch(it.branch()), it.mw(), it.mvar())))
        .withStorage(
            eachShuffled(
                old.storage(),
                it ->
                    new Storage(
                        unit(it.generator()),
                        it.energyMwh(),
                        it.minMwh(),
                        it.maxMwh(),
                        it.chargeEfficiency(),
                        it.dischargeEfficiency(),
                        it.endValue())))
        .withAhead(
            intervals.stream().skip(1).map(this::interval).map(SlowHorizon::inFull).toList());
  }

  private Snapshot interval(Snapshot old) {
    return old.withBranchesOut(each(old.branchesOut(), this::branch))
        .withBranchesIn(each(old.branchesIn(), this::branch))
        .withGeneratorsOut(each(old.generatorsOut(), this::unit))
        .withGeneratorsIn(each(old.generatorsIn(), this::unit))
        .withGeneratorLimits(
            each(
                old.generatorLimits(),
                it -> new GeneratorLimit(unit(it.generator()), it.minMw(), it.maxMw())))
        .withGeneratorOffers(
            each(
                old.generatorOffers(),
                it -> new GeneratorOffer(unit(it.generator()), it.upToMw(), it.price())))
        .withGeneratorOutputs(
            each(
                old.generatorOutputs(),
                it ->
                    new GeneratorOutput(
                        unit(it.generator()),
                        it.mw(),
                        it.rampUpMwPerMin(),
                        it.rampDownMwPerMin(),
                        it.reserveMw())))
        .withGeneratorTargets(
            each(old.generatorTargets(), it -> new GeneratorTarget(unit(it.generator()), it.mw())))
        .withBranchRatings(
            each(
                old.branchRatings(),
                it -> new BranchRating(branch(it.branch()), it.normalMw(), it.emergencyMw())))
        .withReserveRequirements(
            each(
                old.reserveRequirements(),
                it -> new ReserveRequirement(zones.indexOf(it.zone() - 1) + 1, it.mw())))
        .withBranchControls(
            eachShuffled(
                old.branchControls(),
                it ->
                    new BranchControl(
                        branch(it.branch()), it.monitored(), it.limitShare(), it.penalty())))
        .withReserveOffers(
            each(
                old.reserveOffers(),
                it -> new ReserveOffer(unit(it.generator()), it.maxMw(), it.price())))
        .withConstraints(eachShuffled(old.constraints(), this::constraint));
  }

  private NamedConstraint constraint(NamedConstraint old) {
    return old.withBranches(
            IntStream.of(old.branches()).map(this::branch).toArray(), old.branchFactors())
        .withGenerators(
            IntStream.of(old.generators()).map(this::unit).toArray(), old.generatorFactors());
  }

  /** Puts values by unit into the new order. */
  public double[] byUnit(double[] old) {
    return units.stream().mapToDouble(g -> old[g]).toArray();
  }

  /** Puts values by DC line into the new order. */
  public double[] byDcLine(double[] old) {
    return lines.stream().mapToDouble(k -> old[k]).toArray();
  }
}
