package org.deepopf.engine.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The basis after random changes, against the equations and the Hessian written out in full. */
class DirectionsTest {
  private static final int MOST = 12;
  private static final double CURVATURE = 0.05;

  private final Directions directions = new Directions(this::timesHessian);
  private final Map<Integer, double[]> equations = new HashMap<>();
  private final List<double[]> curved = new ArrayList<>();
  private int nextTag;

  private double timesHessian(double[] v, double[] product) {
    Arrays.fill(product, 0, directions.size, 0);
    double largest = 0;
    for (double[] normal : curved) {
      double rate = dot(normal, v);
      for (int c = 0; c < directions.size; c++) {
        product[c] += rate * normal[c] / CURVATURE;
      }
      largest = Math.max(largest, Math.abs(rate));
    }
    return largest;
  }

  private double dot(double[] a, double[] b) {
    return IntStream.range(0, directions.size).mapToDouble(c -> a[c] * b[c]).sum();
  }

  @Test
  void everyChangeKeepsTheInvariants() {
    Set<String> seen = new HashSet<>();
    for (long seed = 0; seed < 40; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      directions.reset(2);
      equations.clear();
      curved.clear();
      for (int step = 0; step < 60; step++) {
        seen.add(change(random));
        assertInvariants();
      }
    }
    assertThat(seen).contains("grow", "shrink", "hold", "release", "add", "remove");
  }

  private String change(SplittableRandom random) {
    double[] normal = random.doubles(MOST, -1, 1).toArray();
    VectorList held = directions.held;
    int kind = random.nextInt(7);
    if (kind <= 1 && directions.size < MOST) {
      double[] entries = new double[held.count];
      Arrays.setAll(entries, i -> equations.get(held.tags[i])[directions.size]);
      directions.grow(entries);
      return "grow";
    } else if (kind == 2 && held.count < directions.size) {
      assertThat(directions.hold(normal, nextTag)).isTrue();
      equations.put(nextTag++, normal);
      return "hold";
    } else if (kind == 3 && held.count > 0) {
      int equation = random.nextInt(held.count);
      equations.remove(held.tags[equation]);
      directions.release(equation);
      return "release";
    } else if (kind == 4) {
      curved.add(normal);
      directions.addCurvature(normal, CURVATURE);
      return "add";
    } else if (kind == 5 && !curved.isEmpty()) {
      directions.removeCurvature(curved.remove(random.nextInt(curved.size())), CURVATURE);
      return "remove";
    } else if (kind == 6 && directions.size > held.count + 1) {
      shrink(random.nextInt(directions.size), random);
      return "shrink";
    }
    return "none";
  }

  private void shrink(int price, SplittableRandom random) {
    double[] unit = new double[MOST];
    unit[price] = 1;
    assertThat(directions.hold(unit, -1)).isTrue();
    directions.shrink(price, directions.held.count - 1);
    for (double[] normal : Stream.concat(curved.stream(), equations.values().stream()).toList()) {
      normal[price] = normal[directions.size];
      normal[directions.size] = random.nextDouble(-1, 1);
    }
  }

  private void assertInvariants() {
    VectorList held = directions.held;
    VectorList conjugate = directions.conjugate;
    assertThat(held.count).isEqualTo(equations.size());
    assertThat(held.count + conjugate.count + directions.flat.count).isEqualTo(directions.size);
    assertThat(conjugate.count).isEqualTo(Math.min(curved.size(), directions.size - held.count));
    for (VectorList list : List.of(held, conjugate, directions.flat)) {
      for (int i = 0; i < list.count; i++) {
        for (var equation : equations.entrySet()) {
          boolean own = list == held && list.tags[i] == equation.getKey();
          assertThat(dot(list.vectors[i], equation.getValue()))
              .isCloseTo(own ? 1 : 0, within(1e-8));
        }
      }
    }
    double[] product = new double[MOST];
    for (int i = 0; i < conjugate.count; i++) {
      timesHessian(conjugate.vectors[i], product);
      for (int k = 0; k < conjugate.count; k++) {
        assertThat(dot(conjugate.vectors[k], product)).isCloseTo(i == k ? 1 : 0, within(1e-6));
      }
    }
    for (int i = 0; i < directions.flat.count; i++) {
      assertThat(timesHessian(directions.flat.vectors[i], product)).isLessThan(1e-8);
    }
  }

  @Test
  void anEquationThatTheOthersImplyIsRefused() {
    directions.reset(3);
    assertThat(directions.hold(new double[] {1, 2, 0}, 0)).isTrue();
    assertThat(directions.hold(new double[] {0, 1, 1}, 1)).isTrue();
    assertThat(directions.hold(new double[] {1, 3, 1}, 2)).isFalse();
    assertThat(directions.held.count).isEqualTo(2);
  }

  /** H is 20 · (2 1; 1 1), whose inverse is (1 −1; −1 2) / 20. */
  @Test
  void newtonsStepSolvesTheHessiansSystem() {
    directions.reset(2);
    for (double[] normal : new double[][] {{1, 1}, {1, 0}}) {
      curved.add(normal);
      directions.addCurvature(normal, CURVATURE);
    }
    double[] step = new double[2];
    directions.newton(new double[] {60, 20}, step);
    assertThat(step).containsExactly(new double[] {2, -1}, within(1e-12));
  }
}
