package org.wardcast.fitting;

import java.util.stream.IntStream;
import org.wardcast.numerics.Vectors;

/**
 * Counts of consecutive days or weeks as a {@link Wave} takes them: the mean of count i is
 * exposure[i] times the daily rate. Days are counted from 1970.
 *
 * @param first the middle day of the first period
 * @param counts NaN where unknown
 * @param doubt the squared relative error of each exposure
 */
record Periods(int first, int days, double[] counts, double[] exposure, double[] doubt) {
  private static final int YEAR = 365;
  private static final int SMOOTHING_WEEKS = 3;
  private static final double PER_HEIGHT = 0.022;
  private static final double PER_GROWTH = 0.12;
  private static final double PER_BEND = 0.25;

  int size() {
    return counts.length;
  }

  /** The middle day of a period. */
  int day(int period) {
    return first + period * days;
  }

  boolean known(int period) {
    return counts[period] >= 0 && exposure[period] > 0;
  }

  /** The last period that is known; -1 if none is. */
  int lastKnown() {
    return IntStream.range(0, size()).filter(this::known).max().orElse(-1);
  }

  /** The same counts, against a rate that is already explained. */
  Periods relativeTo(double[] rate) {
    return new Periods(
        first, days, counts, Vectors.each(size(), i -> exposure[i] * rate[i]), doubt);
  }

  /** The crude daily rate, with a little added to the count; 0 if it is unknown. */
  double rate(int period, double added) {
    return known(period) ? (counts[period] + added) / exposure[period] : 0;
  }

  /**
   * What earlier years say of each day from the first on, up to a year past the counts: the mean of
   * three things: how far their ln rate lay above that year's, if it did; their weekly growth; and
   * the weekly change in it. A year with no pattern is counted in, so that one season is only half
   * believed.
   */
  double[] yearlyPattern() {
    int length = size() * days;
    double[] sums = new double[length + 1];
    int[] seen = new int[length + 1];
    for (int t = 0; t < length; t++) {
      int i = Math.min(size() - 1, (t + days / 2) / days);
      sums[t + 1] = sums[t] + (known(i) ? Math.log(rate(i, 0.5)) : 0);
      seen[t + 1] = seen[t] + (known(i) ? 1 : 0);
    }
    Mean mean = (from, to) -> (sums[to] - sums[from]) / (seen[to] - seen[from]);
    double[] pattern = new double[length + YEAR];
    int[] years = new int[pattern.length];
    int span = 7 * SMOOTHING_WEEKS;
    int half = span / 2;
    for (int t = 0; t < length; t++) {
      pattern[t + YEAR] = pattern[t];
      years[t + YEAR] = years[t];
      if (t < span + half || t + span + half > length) {
        continue;
      }
      double now = mean.of(t - half, t + half);
      int start = Math.max(0, t - YEAR / 2);
      double height = now - mean.of(start, Math.min(length, start + YEAR));
      double growth = (mean.of(t, t + span) - mean.of(t - span, t)) / SMOOTHING_WEEKS;
      double around = mean.of(t - half - span, t - half) + mean.of(t + half, t + half + span);
      double bend = (around - 2 * now) / (SMOOTHING_WEEKS * SMOOTHING_WEEKS);
      double pull = PER_HEIGHT * Math.max(0, height) + PER_GROWTH * growth + PER_BEND * bend;
      if (Double.isFinite(pull)) {
        years[t + YEAR]++;
        pattern[t + YEAR] += (pull - pattern[t]) / (years[t + YEAR] + 1);
      }
    }
    return pattern;
  }

  private interface Mean {
    double of(int from, int toExclusive);
  }
}
