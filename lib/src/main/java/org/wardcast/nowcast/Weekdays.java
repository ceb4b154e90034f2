package org.wardcast.nowcast;

import java.util.Arrays;

/** The weekly rhythm in daily counts, such as fewer tests on Sundays. */
final class Weekdays {
  private static final int WEEKS = 20;
  private static final double MEMORY_WEEKS = 6;

  private Weekdays() {}

  /**
   * A factor for each day: the ratio of counts to their seven-day mean on the same weekday of other
   * weeks. The day itself is left out, so that its factor is as wrong as that of a day to come. The
   * factors are shrunk to 1 as far as they fail to predict.
   *
   * @param shares of each day's count that is known
   */
  static double[] factors(double[] counts, double[] shares) {
    int n = counts.length;
    double[] ratio = new double[n];
    double[] weight = new double[n];
    double[] mean = new double[n];
    for (int t = 3; t < n - 3; t++) {
      for (int s = t - 3; s <= t + 3; s++) {
        mean[t] += shares[s] >= 0.5 ? counts[s] / shares[s] / 7 : Double.NaN;
      }
      if (mean[t] > 0) {
        ratio[t] = counts[t] / shares[t] / mean[t];
        weight[t] = mean[t] / (1 + mean[t] / 30); // large counts are not Poisson
      }
    }
    double[] factors = new double[n];
    double xx = 0;
    double xy = 0;
    double yy = 0;
    int used = 0;
    for (int t = 0; t < n; t++) {
      double sum = 0;
      double total = 0;
      double halfCase = 0;
      for (int week = -WEEKS; week <= WEEKS; week++) {
        int s = t + 7 * week;
        if (week != 0 && s >= 0 && s < n && weight[s] > 0) {
          double w = weight[s] * Math.exp(-Math.abs(week) / MEMORY_WEEKS);
          sum += w * ratio[s];
          total += w;
          halfCase = Math.max(halfCase, 0.5 * w / mean[s]);
        }
      }
      factors[t] = total > 0 ? (sum + halfCase) / (total + halfCase) : 1;
      if (weight[t] > 0 && total > 0) {
        xx += weight[t] * (factors[t] - 1) * (factors[t] - 1);
        xy += weight[t] * (factors[t] - 1) * (ratio[t] - 1);
        yy += weight[t] * (ratio[t] - 1) * (ratio[t] - 1);
        used++;
      }
    }
    // The slope of ratio on factor, less what chance would give; each pair of days counts twice.
    double chance = 2 * (xx * yy - xy * xy) / Math.max(1, used - 2) / (xy * xy);
    double trust = xy > 0 && used >= 6 ? Math.max(0, Math.min(1, xy / xx) * (1 - chance)) : 0;
    Arrays.setAll(factors, t -> Math.pow(factors[t], trust));
    return factors;
  }
}
