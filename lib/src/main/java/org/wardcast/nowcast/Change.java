package org.wardcast.nowcast;

import java.util.List;

/** Two consecutive reports on one day: the count went from one value to another. */
record Change(int day, int fromAge, int toAge, double before, double after) {
  static double total(List<Change> changes) {
    return changes.stream().mapToDouble(Change::size).sum();
  }

  int report() {
    return day + toAge;
  }

  double size() {
    return Math.abs(after - before);
  }

  boolean falls() {
    return after < before;
  }

  Change endingBy(int age) {
    return toAge <= age ? this : new Change(day, fromAge, age, before, after);
  }
}
