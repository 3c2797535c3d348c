package org.deepopf.schemas;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/**
 * Read-only lists over primitive arrays, so that events carry arrays without boxing them. Pass them
 * to a record's constructor or setters.
 */
public final class PrimitiveLists {
  private PrimitiveLists() {}

  /** Wraps an array, without copying it. */
  public static List<Double> of(double[] values) {
    return new Doubles(values);
  }

  /** Wraps an array, without copying it. */
  public static List<Integer> of(int[] values) {
    return new Ints(values);
  }

  /** Returns a list's values: for a list from {@code of}, its own array and not a copy. */
  public static double[] doubles(List<Double> list) {
    return list instanceof Doubles view
        ? view.values
        : list.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Returns a list's values: for a list from {@code of}, its own array and not a copy. */
  public static int[] ints(List<Integer> list) {
    return list instanceof Ints view
        ? view.values
        : list.stream().mapToInt(Integer::intValue).toArray();
  }

  static final class Doubles extends AbstractList<Double> implements RandomAccess {
    final double[] values;

    Doubles(double[] values) {
      this.values = values;
    }

    @Override
    public Double get(int index) {
      return values[index];
    }

    @Override
    public int size() {
      return values.length;
    }
  }

  static final class Ints extends AbstractList<Integer> implements RandomAccess {
    final int[] values;

    Ints(int[] values) {
      this.values = values;
    }

    @Override
    public Integer get(int index) {
      return values[index];
    }

    @Override
    public int size() {
      return values.length;
    }
  }
}
