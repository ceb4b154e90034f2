package org.wardcast.fitting;

import java.util.Arrays;
import java.util.List;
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
  /** The weeks over which a region's share in the pooled counts is remembered. */
  private static final double SHARE_WEEKS = 8;

  /** Beyond so many a week, more admissions make a region tell little more about the others. */
  private static final double AMPLE = 50;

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

  /** The same counts, against a rate that is already explained. */
  Periods relativeTo(double[] rate) {
    return new Periods(
        first, days, counts, Vectors.each(size(), i -> exposure[i] * rate[i]), doubt);
  }

  /**
   * One series for what regions have in common: a weighted sum of those that are known, whose
   * exposure is their recent share. So a region may be late or join, and no large one dominates.
   */
  static Periods pooled(List<Periods> regions) {
    Periods grid = regions.get(0);
    int n = grid.size();
    var pool = new Periods(grid.first, grid.days, new double[n], new double[n], new double[n]);
    double weeks = grid.days / 7.0;
    double[] own = new double[regions.size()]; // a region's share is own / all
    double[] all = new double[regions.size()];
    double rate = Double.NaN;
    for (int period = 0; period < n; period++) {
      int i = period;
      int[] known = IntStream.range(0, own.length).filter(r -> regions.get(r).known(i)).toArray();
      double[] rates = Vectors.each(own.length, r -> regions.get(r).rate(i, 0.5 / own.length));
      if (Double.isNaN(rate) && known.length > 0) {
        rate = Arrays.stream(known).mapToDouble(r -> rates[r]).sum();
        System.arraycopy(rates, 0, own, 0, own.length);
        Arrays.fill(all, rate);
      }
      double count = 0;
      double exposure = 0;
      double variance = 0;
      double doubt = 0;
      for (int r : known) {
        Periods region = regions.get(r);
        if (own[r] > 0) {
          double part = region.exposure[i] * own[r] / all[r];
          double weight = 1 / (1 + part * rate / weeks / AMPLE);
          count += weight * region.counts[i];
          exposure += weight * part;
          variance += weight * weight * part;
          doubt += weight * weight * part * part * region.doubt[i];
        }
      }
      if (exposure > 0) { // scaled so that the sum varies as a Poisson count does
        pool.counts[i] = count * exposure / variance;
        pool.exposure[i] = exposure * exposure / variance;
        pool.doubt[i] = doubt / (exposure * exposure);
        rate = pool.rate(i, 0.5);
      }
      for (int r : known) {
        double kept = own[r] > 0 ? 1 - weeks / SHARE_WEEKS : 0;
        own[r] = kept * own[r] + rates[r];
        all[r] = kept * all[r] + rate;
      }
    }
    return pool;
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
