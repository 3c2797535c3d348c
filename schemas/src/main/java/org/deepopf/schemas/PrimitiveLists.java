package org.deepopf.schemas;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/**
 * Moves arrays into and out of events without boxing or copying. Decoded events hold such lists,
 * and the encoder reads them in bulk. Avro's builders copy lists, so use setters or constructors.
 */
public final class PrimitiveLists {
  private PrimitiveLists() {}

  /** Returns a list of fixed size that is backed by the array. */
  public static List<Double> of(double[] values) {
    return new Doubles(values);
  }

  /** Returns a list of fixed size that is backed by the array. */
  public static List<Integer> of(int[] values) {
    return new Ints(values);
  }

  /** Returns the array that backs a list of this class, or a copy of any other list. */
  public static double[] doubles(List<Double> list) {
    return list instanceof Doubles backed
        ? backed.values
        : list.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Returns the array that backs a list of this class, or a copy of any other list. */
  public static int[] ints(List<Integer> list) {
    return list instanceof Ints backed
        ? backed.values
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
    public Double set(int index, Double value) {
      double previous = values[index];
      values[index] = value;
      return previous;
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
    public Integer set(int index, Integer value) {
      int previous = values[index];
      values[index] = value;
      return previous;
    }

    @Override
    public int size() {
      return values.length;
    }
  }
}
