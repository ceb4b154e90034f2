package org.wardcast.power;

import java.time.LocalDate;
import org.wardcast.numerics.Counts;

/** One day of the birth model: z new cases, given a size of y earlier ones. */
record Day(LocalDate date, double z, double y) {
  /** The reproductive power that fits this day alone. */
  double power() {
    return z / (z + y);
  }

  /** ln of C(z + y - 1, z) (1 - p)^y p^z. */
  double logProbability(double p) {
    return Counts.logProbability(z, y * p / (1 - p), y);
  }

  /** The squared distance from the mean y p / (1 - p), over the variance y p / (1 - p)^2. */
  double pearson(double p) {
    double residual = z * (1 - p) - y * p;
    return residual * residual / (y * p);
  }
}
