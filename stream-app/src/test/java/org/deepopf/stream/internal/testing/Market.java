package org.deepopf.stream.internal.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.deepopf.engine.Bundle;
import org.deepopf.engine.internal.bundle.StoredBundle;
import org.deepopf.engine.internal.model.Model;
import org.deepopf.grid.Branch;
import org.deepopf.grid.CaseLimit;
import org.deepopf.grid.Cost;
import org.deepopf.grid.FlowInterface;
import org.deepopf.grid.Generator;
import org.deepopf.grid.Grid;
import org.deepopf.grid.ReserveZone;
import org.deepopf.grid.Security;

/**
 * The demo's grid and network, with what a market needs: ramps, a reserve zone of all units, an
 * interface over branch 1, an angle limit, and one more unit and branch, both out of service.
 */
public final class Market {
  public static final int INTERFACE = 7;
  public static final int ANGLE_BRANCH = 4;
  public static final double RAMP_MW_PER_MIN = 1;
  public static final int SPARE_UNIT = Fixtures.BUNDLE.grid().generators().size() + 1;
  public static final int SPARE_BRANCH = Fixtures.BUNDLE.grid().branches().size() + 1;
  public static final Bundle BUNDLE = bundle(90);

  private Market() {}

  /** Returns the bundle with a limit on the angle across one branch. */
  public static Bundle bundle(double angleDeg) {
    Model demo = StoredBundle.modelOf(Fixtures.BUNDLE);
    List<Generator> units = new ArrayList<>(demo.grid().generators());
    units.add(
        Generator.of(units.get(0).bus(), 20, 40, new Cost.Polynomial(0, 90, 0))
            .withInService(false));
    units.replaceAll(
        it -> it.withRampMwPerMin(OptionalDouble.of(RAMP_MW_PER_MIN)).withReserve(2, 30));
    List<Branch> branches = new ArrayList<>(demo.grid().branches());
    branches.set(
        ANGLE_BRANCH - 1, branches.get(ANGLE_BRANCH - 1).withAngleLimitsDeg(-angleDeg, angleDeg));
    branches.add(branches.get(1).withInService(false));
    Grid grid =
        Grid.of(demo.grid().baseMva(), demo.grid().buses(), units, branches)
            .withReserveZones(
                List.of(
                    new ReserveZone(50, IntStream.rangeClosed(1, units.size()).boxed().toList())))
            .withInterfaces(List.of(new FlowInterface(INTERFACE, List.of(1), -1e4, 1e4)));
    Security security =
        Security.singleOutages(grid)
            .withEmergencyRating(demo.security().emergencyRating())
            .withEnforced(Set.of(CaseLimit.RESERVES, CaseLimit.INTERFACES, CaseLimit.ANGLES))
            .withReservePenalty(400);
    var model =
        new Model(
            grid,
            security,
            demo.onnx(),
            demo.inputBuses(),
            demo.outputGenerators(),
            demo.range(),
            List.of());
    return StoredBundle.of("demo", model, Map.of(), Map.of());
  }
}
