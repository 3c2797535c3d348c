package org.deepopf.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deepopf.engine.internal.dispatch.Engine;
import org.deepopf.engine.internal.dispatch.Engines;
import org.deepopf.engine.testing.BruteForce;
import org.deepopf.engine.testing.RandomControls;
import org.deepopf.engine.testing.Reached;
import org.deepopf.engine.testing.SetPointTrial;
import org.deepopf.grid.Branch;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.Security;
import org.deepopf.grid.testing.Slow;
import org.junit.jupiter.api.Test;

/** Each control does on random markets what an edit of the case, or of its security, would do. */
@Slow
class EquivalentControlsTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Reached reached = new Reached();

  private void forEach(Consumer<SetPointTrial> test) {
    RandomControls.forEach(
        Settings.defaults(),
        trial -> test.accept(trial.with(trial.snapshot().withBranchFlows(List.of()))));
    reached.assertAll();
  }

  private static Result on(Grid grid, Security security, SetPointTrial trial, Snapshot snapshot) {
    try (var dispatcher = Dispatcher.forGrid(grid, security, trial.dispatcher().settings())) {
      return dispatcher.dispatch(snapshot);
    }
  }

  /**
   * Compares a trial with an edited case, whose snapshot lacks the controls that the edit replaces.
   */
  private Result assertSame(SetPointTrial trial, Grid grid, Security security, Snapshot without) {
    Result result = trial.dispatch();
    Result edited = on(grid, security, trial, without);
    assertThat(result.status()).isEqualTo(edited.status());
    assertThat(result.contingenciesChecked()).isEqualTo(edited.contingenciesChecked());
    // No rule says which of two islands that a DC line joins goes short.
    if (result.status() != Status.UNBALANCED || grid.dcLines().isEmpty()) {
      double cost = trial.objective(edited);
      assertThat(trial.objective(result)).isCloseTo(cost, within(1e-3 + 1e-6 * Math.abs(cost)));
      assertThat(result.generationMw()).containsExactly(edited.generationMw(), within(1e-3));
      assertThat(result.reserveMw()).containsExactly(edited.reserveMw(), within(1e-3));
      assertThat(result.overloadMw()).isCloseTo(edited.overloadMw(), within(1e-3));
      if (!grid.equals(trial.grid()) || !security.equals(trial.dispatcher().security())) {
        reached.note(
            "a control that matters",
            Math.abs(trial.objective(trial.with(without).dispatch()) - cost) > 1);
      }
    }
    return edited;
  }

  @Test
  void aContingencyThatIsOffIsOneThatIsSkipped() {
    forEach(
        trial -> {
          Snapshot given = trial.snapshot();
          Security skipping =
              trial
                  .dispatcher()
                  .security()
                  .without(it -> given.contingenciesOff().contains(it.label()));
          Result edited =
              assertSame(trial, trial.grid(), skipping, given.withContingenciesOff(List.of()));
          if (edited.status() != Status.UNBALANCED) {
            assertThat(trial.dispatch().coverage())
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-3, Double.class)
                // A skipped outage of a unit counts as unchecked even while the unit does not run.
                .ignoringFields("outagesOff", "uncheckedOutages", "uncheckedWorst")
                .isEqualTo(edited.coverage());
          }
        });
  }

  @Test
  void aShareScalesBothRatings() {
    forEach(
        trial -> {
          SetPointTrial tight =
              trial.with(
                  trial
                      .snapshot()
                      .withBranchControls(
                          IntStream.rangeClosed(1, trial.grid().branches().size())
                              .mapToObj(
                                  row ->
                                      BranchControl.of(row)
                                          .withLimitShare(trial.random().nextDouble(0.4, 1.2)))
                              .toList()));
          BruteForce slow = tight.slow().plain();
          List<BranchRating> scaled =
              IntStream.range(0, trial.grid().branches().size())
                  .mapToObj(
                      l ->
                          new BranchRating(
                              l + 1,
                              Math.min(1e6, slow.limitMw(l, Contingency.INTACT)),
                              Math.min(1e6, slow.limitMw(l, Contingency.ofBranch(1)))))
                  .toList();
          Snapshot free = trial.snapshot().withBranchControls(List.of());
          Result edited =
              assertSame(
                  tight,
                  trial.grid(),
                  trial.dispatcher().security(),
                  free.withBranchRatings(scaled));
          reached.note(
              "a share that matters", edited.status() != trial.with(free).dispatch().status());
        });
  }

  @Test
  void anUnmonitoredBranchIsOneWithNoRatingAndNoLimitOnItsAngle() {
    forEach(
        trial -> {
          Snapshot given = trial.snapshot();
          List<Integer> freed =
              given.branchControls().stream()
                  .filter(it -> !it.isMonitored())
                  .map(BranchControl::branch)
                  .toList();
          List<Branch> branches = new ArrayList<>(trial.grid().branches());
          for (int row : freed) {
            Branch it = branches.get(row - 1);
            branches.set(
                row - 1,
                Branch.of(it.fromBus(), it.toBus(), it.reactancePu(), NONE)
                    .withShiftDeg(it.shiftDeg())
                    .withInService(it.inService()));
          }
          assertSame(
              trial,
              SetPointTrial.rebuilt(trial.grid(), trial.grid().generators(), branches),
              trial.dispatcher().security(),
              given
                  .withBranchControls(
                      given.branchControls().stream().filter(BranchControl::isMonitored).toList())
                  .withBranchRatings(
                      given.branchRatings().stream()
                          .filter(it -> !freed.contains(it.branch()))
                          .toList()));
        });
  }

  @Test
  void aConstraintWithFactorsOfOneIsAnInterface() {
    forEach(
        trial -> {
          int[] rows =
              trial.random().ints(3, 1, trial.grid().branches().size() + 1).distinct().toArray();
          List<Integer> signed =
              IntStream.of(rows)
                  .mapToObj(row -> trial.random().nextBoolean() ? row : -row)
                  .toList();
          double maxMw =
              BruteForce.flowMw(new FlowInterface(1, signed, 0, 0), trial.dispatch().flowsMw()) - 5;
          NamedConstraint sum =
              new NamedConstraint("sum", maxMw)
                  .withBranches(rows, signed.stream().mapToDouble(Integer::signum).toArray());
          Snapshot given = trial.snapshot();
          assertSame(
              trial.with(given.withConstraints(plus(given.constraints(), sum))),
              trial
                  .grid()
                  .withInterfaces(
                      plus(trial.grid().interfaces(), new FlowInterface(99, signed, -NONE, maxMw))),
              trial.dispatcher().security(),
              given);
        });
  }

  private static <T> List<T> plus(List<T> entries, T more) {
    return Stream.concat(entries.stream(), Stream.of(more)).toList();
  }

  @Test
  void anOfferOfReserveTakesThePlaceOfThatInTheCase() {
    forEach(
        trial -> {
          List<Generator> units = new ArrayList<>(trial.grid().generators());
          for (ReserveOffer it : trial.snapshot().reserveOffers()) {
            units.set(
                it.generator() - 1,
                units.get(it.generator() - 1).withReserve(it.price(), it.maxMw()));
          }
          assertSame(
              trial,
              SetPointTrial.rebuilt(trial.grid(), units, trial.grid().branches()),
              trial.dispatcher().security(),
              trial.snapshot().withReserveOffers(List.of()));
        });
  }

  @Test
  void noControlMakesATopologyOrOutlivesItsSnapshot() {
    forEach(
        trial -> {
          Snapshot given = trial.snapshot();
          Snapshot free =
              given
                  .withBranchControls(List.of())
                  .withContingenciesOff(List.of())
                  .withConstraints(List.of())
                  .withReserveOffers(List.of());
          Security security = trial.dispatcher().security();
          for (Snapshot next :
              List.of(given, trial.with(free).controlled().snapshot(), free, given)) {
            assertThat(trial.with(next).dispatch())
                .usingRecursiveComparison()
                .ignoringFields("computeMicros")
                .isEqualTo(on(trial.grid(), security, trial, next));
          }
          try (Engine engine = Engines.withoutModel(trial.grid(), security, Settings.defaults())) {
            assertThat(engine.problem(given).network()).isSameAs(engine.problem(free).network());
          }
          reached.note(
              "a constraint that binds",
              trial.dispatch().binding().stream().anyMatch(it -> it.constraint() != null));
        });
  }
}
