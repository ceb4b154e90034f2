package org.wardcast.core.internal;

import java.util.Arrays;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The weekly rhythm in daily counts, such as fewer tests on Sundays, and the days it changed. */
final class Weekdays {
  private static final int WEEKS = 20;
  private static final double MEMORY_WEEKS = 6;

  /** A change is judged on so many days either side, and needs this log-likelihood on both. */
  private static final int REACH = 28;

  private static final double CHANGE = 8;

  private final int days;

  /** Of each count to its seven-day mean; NaN where there is none. */
  private final double[] ratio;

  private final double[] mean;

  /**
   * @param counts NaN where unknown
   * @param shares of each day's count that is known
   */
  Weekdays(double[] counts, double[] shares) {
    days = counts.length;
    ratio = new double[days];
    mean = new double[days];
    Arrays.fill(ratio, Double.NaN);
    for (int t = 3; t < days - 3; t++) {
      double sum = 0;
      int known = 0;
      for (int s = t - 3; s <= t + 3; s++) {
        if (!Double.isNaN(counts[s])) {
          sum += shares[s] >= 0.5 ? counts[s] / shares[s] : Double.NaN;
          known++;
        }
      }
      if (sum > 0 && known >= 5) {
        mean[t] = sum / known;
        ratio[t] = counts[t] / shares[t] / mean[t];
      }
    }
  }

  /** The first day of each new rhythm. */
  NavigableSet<Integer> changes() {
    double[] logRatio = new double[days];
    double[] variance = new double[days];
    double[] repeat = new double[days];
    Arrays.setAll(logRatio, t -> Math.log(ratio[t] + 0.5 / mean[t]));
    Arrays.setAll(variance, t -> 1 / (Math.sqrt(ratio[t]) * mean[t] + 0.5));
    Arrays.setAll(repeat, t -> t < 7 ? Double.NaN : (logRatio[t] - logRatio[t - 7]) / Math.sqrt(2));
    double extra = Curves.extraVariance(repeat, variance);
    Arrays.setAll(variance, t -> variance[t] + extra);
    double[] gain = new double[days];
    for (int day = 14; day < days - 10; day++) {
      double after = gain(logRatio, variance, day, day - REACH);
      gain[day] = after < CHANGE ? 0 : Math.min(after, gain(logRatio, variance, day - REACH, day));
    }
    var changes = new TreeSet<Integer>();
    for (int day = 14; day < days - 10; day++) {
      if (gain[day] > CHANGE
          && gain[day] >= highest(gain, day, day + REACH)
          && gain[day] > highest(gain, day - REACH, day)) {
        changes.add(day);
      }
    }
    return changes;
  }

  private double highest(double[] values, int from, int to) {
    return Arrays.stream(values, Math.max(0, from), Math.min(days, to)).max().orElse(0);
  }

  /**
   * How much better the days of one stretch are predicted by its other weeks than by another
   * stretch. A lone odd day gains nothing, as it does not repeat.
   */
  private double gain(double[] logRatio, double[] variance, int own, int other) {
    double sum = 0;
    for (int t = Math.max(0, own); t < Math.min(days, own + REACH); t++) {
      double near = logRatio[t] - usual(logRatio, t, own);
      double far = logRatio[t] - usual(logRatio, t, other);
      double spread = 6 * variance[t]; // Student's distribution with 4 degrees of freedom
      double better = 2.5 * Math.log((spread + far * far) / (spread + near * near));
      sum += Double.isNaN(better) ? 0 : better;
    }
    return sum;
  }

  /** The mean on a day's weekday in the stretch from another day, without the day itself. */
  private double usual(double[] values, int day, int from) {
    double sum = 0;
    int weeks = 0;
    for (int s = from + Math.floorMod(day - from, 7); s < Math.min(days, from + REACH); s += 7) {
      if (s >= 0 && s != day && !Double.isNaN(values[s])) {
        sum += values[s];
        weeks++;
      }
    }
    return sum / weeks;
  }

  /** A factor for each day, and for the week after the last. */
  double[] factors(NavigableSet<Integer> changes) {
    double[] factors = new double[days + 7];
    int from = 0;
    for (int change : changes) {
      fill(factors, from, change);
      from = change;
    }
    fill(factors, from, factors.length);
    return factors;
  }

  /**
   * The ratio on the same weekday of other weeks with the same rhythm. The day itself is left out,
   * so that its factor is as wrong as that of a day to come. The factors are shrunk to 1 as far as
   * they fail to predict.
   */
  private void fill(double[] factors, int from, int to) {
    double xx = 0;
    double xy = 0;
    double yy = 0;
    int used = 0;
    for (int t = from; t < to; t++) {
      double sum = 0;
      double total = 0;
      double halfCase = 0;
      for (int week = -WEEKS; week <= WEEKS; week++) {
        int s = t + 7 * week;
        if (week != 0 && s >= from && s < to && weight(s) > 0) {
          double w = weight(s) * Math.exp(-Math.abs(week) / MEMORY_WEEKS);
          sum += w * ratio[s];
          total += w;
          halfCase = Math.max(halfCase, 0.5 * w / mean[s]);
        }
      }
      factors[t] = total > 0 ? (sum + halfCase) / (total + halfCase) : 1;
      if (weight(t) > 0 && total > 0) {
        xx += weight(t) * (factors[t] - 1) * (factors[t] - 1);
        xy += weight(t) * (factors[t] - 1) * (ratio[t] - 1);
        yy += weight(t) * (ratio[t] - 1) * (ratio[t] - 1);
        used++;
      }
    }
    // The slope of ratio on factor, less what noise alone would give; each pair of days counts
    // twice.
    double noise = 2 * (xx * yy - xy * xy) / Math.max(1, used - 2) / (xy * xy);
    double shrinkage = xy > 0 && used >= 6 ? Math.max(0, Math.min(1, xy / xx) * (1 - noise)) : 0;
    for (int t = from; t < to; t++) {
      factors[t] = Math.pow(factors[t], shrinkage);
    }
  }

  /** It levels off, as large counts are not Poisson. */
  private double weight(int t) {
    return t >= days || Double.isNaN(ratio[t]) ? 0 : mean[t] / (1 + mean[t] / 30);
  }
}
