package org.deepopf.engine.internal.solve;

import static org.deepopf.engine.internal.numerics.Tolerances.LEAST_PIVOT;

import java.util.Arrays;
import java.util.Objects;
import org.deepopf.engine.internal.numerics.Vectors;
import org.deepopf.engine.internal.problem.IntervalProblem;
import org.deepopf.engine.internal.problem.Offers;
import org.deepopf.engine.internal.problem.TopologyModel;
import org.deepopf.engine.internal.problem.Variables;
import org.deepopf.engine.internal.rows.Entries;

/**
 * The state of the dual method: which rows are active, so that their prices may move, and which
 * equations those prices keep. A linear marginal segment holds its price at its cost, and a capped
 * group holds its sum at the penalty. Each change here keeps the {@link Directions} in step.
 *
 * <p>A capped group with one priced row has no freedom, so that row is not active. Thousands of
 * overloaded branches then add nothing to the size of the matrices.
 */
final class WorkingSet {
  static final int INACTIVE = -1;

  /** A limit that comes within this share of its rating of binding is not forgotten. */
  private static final double WORTH_KEEPING = 0.1;

  final Constraints rows = new Constraints();
  final Supply supply = new Supply();
  final Directions directions = new Directions(this::timesHessian);

  /** The active rows, in the order of the entries of a direction. */
  int[] active = new int[16];

  /** By row: its place among the active ones. */
  private int[] place = {};

  private double[] normal = new double[16];

  /** Returns the tag of a group's cap, or the group of such a tag. A segment is its own tag. */
  static int capTag(int groupOrTag) {
    return -1 - groupOrTag;
  }

  int size() {
    return directions.size;
  }

  int placeOf(int row) {
    return row < place.length ? place[row] : INACTIVE;
  }

  /** Starts at the rows' prices, with the segments' best answers to them. */
  void start(IntervalProblem problem, double perturbation, boolean windowed) {
    Arrays.fill(place, INACTIVE);
    Arrays.fill(rows.capped, false);
    boolean[] movable = movableBalances(problem.offers());

    for (int r = rows.balances; r < rows.count; r++) {
      rows.capped[rows.group[r]] |= rows.price[r] == rows.penalty[rows.group[r]];
    }
    int size = 0;
    for (int r = 0; r < rows.count; r++) {
      if (r >= rows.balances && rows.capped[rows.group[r]]) {
        rows.price[r] = r == rows.dearest(rows.group[r]) ? rows.penalty[rows.group[r]] : 0;
      } else if (r < rows.balances ? movable[r] : rows.price[r] > 0) {
        list(r, size++);
      }
    }
    supply.respond(problem, rows, perturbation, windowed);
    directions.reset(size);
    addAllCurvature();
  }

  private static boolean[] movableBalances(Offers offers) {
    Variables variables = offers.variables();
    boolean[] movable = new boolean[variables.balances()];
    int left = movable.length;
    int[] variable = offers.segments().variable();
    for (int j = 0; j < variable.length && left > 0; j++) {
      for (int balance : variables.balancesOf(variable[j])) {
        left -= movable[balance] ? 0 : 1;
        movable[balance] = true;
      }
    }
    return movable;
  }

  /** Gives each segment its whole width. Those that only a window held go where they pay best. */
  void openWindows() {
    Windows windows = Objects.requireNonNull(supply.windows);
    supply.windows = null;
    supply.widthMw = supply.wholeMw;
    for (int j = 0; j < supply.count; j++) {
      supply.fillMw[j] += windows.skippedMw()[j];
      if (supply.side[j] != 0 && windows.widthMw()[j] < supply.wholeMw[j]) {
        double beforeMw = supply.fillMw[j];
        supply.margin[j] += supply.curvature[j] * beforeMw;
        supply.answer(j);
        if (supply.fillMw[j] != beforeMw) {
          follow(j, supply.fillMw[j] - beforeMw);
        }
        if (supply.side[j] == 0) {
          directions.addCurvature(normal(j), supply.curvature[j]);
        }
      }
    }
  }

  /** Takes over a state of the same topology and offers. */
  void copy(IntervalProblem problem, WorkingSet other) {
    rows.copy(problem.topologyModel(), other.rows);
    supply.copy(problem.offers(), other.supply);
    directions.copy(other.directions);
    Arrays.fill(place, INACTIVE);
    for (int c = 0; c < size(); c++) {
      list(other.active[c], c);
    }
  }

  /** Returns a copy with fresh directions, and without the limits that are far from binding. */
  WorkingSet compacted(IntervalProblem problem) {
    WorkingSet kept = new WorkingSet();
    kept.copy(problem, this);
    kept.forgetSlack(problem.topologyModel());
    kept.refactorize();
    return kept;
  }

  /** Forgets the limits that have no price and are far from binding, unless training found them. */
  void forgetSlack(TopologyModel topologyModel) {
    int trained = rows.balances + topologyModel.knownRows().size();
    Constraints before = new Constraints();
    before.copy(topologyModel, rows);
    int[] placeBefore = place.clone();
    int[] groupNow = new int[before.groups];
    rows.reset(topologyModel);
    Arrays.fill(place, INACTIVE);
    for (int r = 0; r < before.count; r++) {
      int at = r < placeBefore.length ? placeBefore[r] : INACTIVE;
      if (r >= before.balances) {
        boolean slack = before.excessMw[r] < -WORTH_KEEPING * Math.abs(before.limit(r).limitMw());
        if (slack && r >= trained && before.price[r] == 0 && at == INACTIVE) {
          continue;
        }
        rows.add(before.limit(r), before.excessMw[r]);
        groupNow[before.group[r]] = rows.group[rows.count - 1];
        rows.capped[rows.group[rows.count - 1]] = before.capped[before.group[r]];
      }
      int now = r < before.balances ? r : rows.count - 1;
      rows.price[now] = before.price[r];
      if (at != INACTIVE) {
        list(now, at);
      }
    }
    int[] tags = directions.held.tags;
    for (int i = 0; i < directions.held.count; i++) {
      tags[i] = tags[i] < 0 ? capTag(groupNow[capTag(tags[i])]) : tags[i];
    }
  }

  /** Computes the directions again, which ends their drift. Dependent equations are let go. */
  void refactorize() {
    factorize(heldTags());
  }

  /** Takes from a direction what rounding has let it change in the equations. */
  void undoDrift(double[] direction) {
    VectorList held = directions.held;
    double[] change = new double[held.count];
    for (int i = 0; i < held.count; i++) {
      change[i] = Vectors.dot(equation(held.tags[i]), direction, size());
    }
    held.combine(change, -1, direction, size());
  }

  private double[] equation(int tag) {
    return tag < 0 ? capNormal(capTag(tag)) : normal(tag);
  }

  /** Returns the tags of the equations. The caps come first, since they never depend on another. */
  private int[] heldTags() {
    int[] tags = Arrays.copyOf(directions.held.tags, directions.held.count);
    Arrays.sort(tags);
    return tags;
  }

  private void factorize(int[] tags) {
    directions.reset(size());
    for (int tag : tags) {
      if (!directions.hold(equation(tag), tag)) {
        toNearerBound(tag);
      }
    }
    addAllCurvature();
  }

  /**
   * The segments that bend a flat direction most come first. Otherwise the rounding of one small
   * pivot would be multiplied by the next.
   */
  private void addAllCurvature() {
    int[] left = Arrays.copyOf(supply.curved, supply.curvedCount);
    int count = left.length;
    for (double least = 0.1; count > 0; least *= 0.1) {
      int kept = 0;
      for (int i = 0; i < count; i++) {
        double[] entries = normal(left[i]);
        if (directions.flat.count == 0
            || least < LEAST_PIVOT
            || directions.flatPivot(entries) >= least) {
          directions.addCurvature(entries, supply.curvature[left[i]]);
        } else {
          left[kept++] = left[i];
        }
      }
      count = kept;
    }
  }

  /** Returns the squared length of the direction that would open if a row's price could move. */
  double squaredEdge(int row) {
    return directions.squaredEdge(entriesByHeld(row));
  }

  /** Lets a row's price move. If its group is capped, the sum stays as it is. */
  void activate(int row) {
    int group = rows.group[row];
    if (rows.capped[group] && rows.price[row] > 0) {
      rows.capped[group] = false;
    } else if (rows.capped[group] && placeOf(rows.dearest(group)) == INACTIVE) {
      grow(rows.dearest(group));
      cap(group);
    }
    grow(row);
  }

  private void grow(int row) {
    list(row, size());
    directions.grow(entriesByHeld(row));
  }

  private double[] entriesByHeld(int row) {
    VectorList held = directions.held;
    Entries entries = rows.limit(row).entries();
    for (int i = 0; i < held.count; i++) {
      int tag = held.tags[i];
      normal[i] = tag >= 0 ? entry(entries, tag) : capTag(tag) == rows.group[row] ? 1 : 0;
    }
    return normal;
  }

  /** Returns a row's entry for a segment, less that for the reserve that it displaces. */
  private double entry(Entries entries, int segment) {
    double own = entries.at(supply.variable[segment]);
    return supply.coupled[segment] ? own - entries.at(supply.variable[segment + 1]) : own;
  }

  /** Stops a row's price at 0. */
  void deactivate(int row) {
    rows.price[row] = 0;
    freeze(row);
  }

  /** Stops a row's price where it is. */
  void freeze(int row) {
    Arrays.fill(normal, 0, size(), 0);
    normal[place[row]] = 1;
    if (directions.hold(normal, 0)) {
      shrink(row, directions.held.count - 1);
    }
  }

  /** Stops the sum of a group's prices. */
  void cap(int group) {
    rows.capped[group] = directions.hold(capNormal(group), capTag(group));
  }

  /** Takes a capped group's row out of the active ones, if it is the only one. */
  void dropIfAlone(int group) {
    if (rows.capped[group] && Vectors.sum(capNormal(group), size()) == 1) {
      int row = rows.dearest(group);
      rows.price[row] = rows.penalty[group];
      shrink(row, directions.held.find(capTag(group)));
    }
  }

  /** Lets the prices of every group rise beyond the penalty, unless it is always soft. */
  void uncapAll() {
    for (int i = directions.held.count - 1; i >= 0; i--) {
      int tag = directions.held.tags[i];
      if (tag < 0 && !rows.alwaysSoft[capTag(tag)]) {
        directions.release(i);
      }
    }
    for (int g = 0; g < rows.groups; g++) {
      rows.capped[g] &= rows.alwaysSoft[g];
    }
  }

  /** Makes a segment marginal. */
  void enter(int segment) {
    supply.side[segment] = 0;
    supply.margin[segment] = 0;
    if (supply.isCurved(segment)) {
      supply.curved[supply.curvedCount++] = segment;
      directions.addCurvature(normal(segment), supply.curvature[segment]);
    } else if (!directions.hold(normal(segment), segment)) {
      toNearerBound(segment);
    }
  }

  /** Takes out a curved segment that has reached a bound. */
  void leave(int segment) {
    supply.removeCurved(segment);
    directions.removeCurvature(normal(segment), supply.curvature[segment]);
  }

  /** Lets go of an equation. Its segment goes to the bound that it has passed. */
  void release(int equation) {
    int tag = directions.held.tags[equation];
    if (tag < 0) {
      rows.capped[capTag(tag)] = false;
    } else {
      if (supply.isSharedReserve(tag)
          && supply.coupled[tag - 1] == supply.underMw(tag) > supply.overMw(tag)) {
        recouple(tag - 1, equation);
      }
      toNearerBound(tag);
    }
    directions.release(equation);
  }

  /**
   * Couples a segment to its marginal reserve, or parts them. If the segment holds an equation,
   * that changes by the reserve's, and so the reserve's direction changes by the segment's.
   */
  private void recouple(int segment, int reserveEquation) {
    supply.recouple(segment);
    VectorList held = directions.held;
    int own = held.find(segment);
    if (own >= 0) {
      Vectors.addScaled(
          held.vectors[reserveEquation],
          supply.coupled[segment] ? 1 : -1,
          held.vectors[own],
          size());
    }
  }

  private void toNearerBound(int segment) {
    boolean low =
        supply.isSharedReserve(segment)
            ? !supply.coupled[segment - 1]
            : 2 * supply.fillMw[segment] < supply.widthMw[segment];
    follow(segment, supply.bind(segment, low ? Supply.EMPTY : Supply.FULL));
  }

  /** Lets the rows follow a move of a marginal segment. */
  void follow(int segment, double moveMw) {
    rows.follow(supply.variable[segment], moveMw);
    if (supply.coupled[segment]) {
      rows.followBesideFactors(supply.variable[segment + 1], -moveMw);
    }
  }

  /** Writes the entries at the active rows of a vector that is given by row. */
  double[] gather(double[] byRow, double[] byActive) {
    for (int c = 0; c < size(); c++) {
      byActive[c] = byRow[active[c]];
    }
    return byActive;
  }

  private double[] normal(int segment) {
    gather(rows.column(supply.variable[segment]), normal);
    if (supply.coupled[segment]) {
      double[] displaced = rows.column(supply.variable[segment + 1]);
      for (int c = 0; c < size(); c++) {
        normal[c] -= displaced[active[c]];
      }
    }
    return normal;
  }

  private double[] capNormal(int group) {
    for (int c = 0; c < size(); c++) {
      normal[c] = rows.group[active[c]] == group ? 1 : 0;
    }
    return normal;
  }

  private double timesHessian(double[] v, double[] product) {
    int size = size();
    Arrays.fill(product, 0, size, 0);
    double largestRate = 0;
    for (int i = 0; i < supply.curvedCount; i++) {
      int j = supply.curved[i];
      double[] column = normal(j);
      double rate = Vectors.dot(column, v, size);
      Vectors.addScaled(product, rate / supply.curvature[j], column, size);
      largestRate = Math.abs(rate) > largestRate ? Math.abs(rate) : largestRate;
    }
    return largestRate;
  }

  private void shrink(int row, int equation) {
    int at = place[row];
    directions.shrink(at, equation);
    list(active[size()], at);
    place[row] = INACTIVE;
  }

  private void list(int row, int at) {
    if (at >= active.length) {
      active = Arrays.copyOf(active, 2 * at);
      normal = new double[2 * at];
    }
    if (row >= place.length) {
      int known = place.length;
      place = Arrays.copyOf(place, 2 * row + 16);
      Arrays.fill(place, known, place.length, INACTIVE);
    }
    active[at] = row;
    place[row] = at;
  }
}
