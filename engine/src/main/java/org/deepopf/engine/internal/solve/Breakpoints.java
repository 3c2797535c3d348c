package org.deepopf.engine.internal.solve;

/** Events along a line, as a binary heap with the earliest first. */
final class Breakpoints {
  private double[] steps = {};
  private int[] events = {};
  private int count;

  void clear(int most) {
    count = 0;
    if (events.length < most) {
      steps = new double[most];
      events = new int[most];
    }
  }

  int count() {
    return count;
  }

  double step(int index) {
    return steps[index];
  }

  int event(int index) {
    return events[index];
  }

  /** Adds an event, before {@link #order} is called. */
  void append(double step, int event) {
    steps[count] = step;
    events[count++] = event;
  }

  void order() {
    for (int at = count / 2 - 1; at >= 0; at--) {
      sink(at, steps[at], events[at]);
    }
  }

  /** Adds an event, after {@link #order} was called. */
  void insert(double step, int event) {
    int at = count++;
    while (at > 0 && steps[(at - 1) / 2] > step) {
      steps[at] = steps[(at - 1) / 2];
      events[at] = events[(at - 1) / 2];
      at = (at - 1) / 2;
    }
    steps[at] = step;
    events[at] = event;
  }

  int removeFirst() {
    int first = events[0];
    count--;
    sink(0, steps[count], events[count]);
    return first;
  }

  private void sink(int from, double step, int event) {
    int at = from;
    for (int child = 2 * at + 1; child < count; child = 2 * at + 1) {
      child += child + 1 < count && steps[child + 1] < steps[child] ? 1 : 0;
      if (steps[child] >= step) {
        break;
      }
      steps[at] = steps[child];
      events[at] = events[child];
      at = child;
    }
    steps[at] = step;
    events[at] = event;
  }
}
