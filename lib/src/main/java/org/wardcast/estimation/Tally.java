package org.wardcast.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.wardcast.core.InputException;

/**
 * Patients and how many of them had an outcome, by {@code [group][day of admission]}.
 *
 * @param seen by day: the chance that a known patient's outcome shows, relative to the final one
 */
record Tally(double[][] patients, double[][] hits, double[] seen) {
  static Tally of(List<Patient> patients, Predicate<Patient> outcome, int groups, double[] seen) {
    var tally = new Tally(new double[groups][seen.length], new double[groups][seen.length], seen);
    for (Patient p : patients) {
      if (p.group() >= 0) {
        tally.patients[p.group()][p.admitted()]++;
        tally.hits[p.group()][p.admitted()] += outcome.test(p) ? 1 : 0;
      }
    }
    return tally;
  }

  double[] byGroup() {
    return Arrays.stream(patients).mapToDouble(Maths::sum).toArray();
  }

  /** The logit of the share with the outcome. */
  double crude() {
    return Maths.logit(
        (Arrays.stream(hits).mapToDouble(Maths::sum).sum() + 0.5) / (Maths.sum(byGroup()) + 1));
  }

  /** The probability of the outcome as a smooth function of age and time. */
  Smooth smooth(String name) {
    var cells = new ArrayList<Smooth.Cell>();
    for (int a = 0; a < patients.length; a++) {
      for (int t = 0; t < seen.length; t++) {
        double n = patients[a][t];
        double y = hits[a][t];
        double shows = seen[t];
        if (n > 0) {
          cells.add(
              new Smooth.Cell(
                  a,
                  t,
                  x ->
                      -Maths.binomial(
                          y,
                          n,
                          shows > 1
                              ? belowOne(shows * Maths.logistic(x[0]))
                              : shows * Maths.logistic(x[0]))));
        }
      }
    }
    if (cells.isEmpty()) {
      throw InputException.of(
          "No patient of known age tells of the %s yet. Choose a later analysis date.", name);
    }
    return new Smooth("the " + name, cells, patients.length, seen.length, crude(), false);
  }

  /**
   * ICU patients come on record sooner, which can lift their share past 1: bend it away smoothly.
   */
  private static double belowOne(double share) {
    return share < 0.99 ? share : 1 - 1e-4 / (share - 0.98);
  }
}
