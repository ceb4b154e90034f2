package org.wardcast.forecast;

import java.time.LocalDate;
import java.util.List;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;
import org.wardcast.core.internal.Treatment;
import org.wardcast.numerics.Vectors;

/**
 * Counts of consecutive days or weeks as the filter takes them: the mean of count t is exposure[t]
 * times the weekly rate.
 *
 * @param end the last day of the last period
 * @param days in a period
 * @param counts NaN where unknown
 * @param variance of the logarithm of each exposure
 */
@SuppressWarnings("ArrayRecordComponent") // never compared, and never changed once made
record Periods(LocalDate end, int days, double[] counts, double[] exposure, double[] variance) {
  /** With so many counts a week, half of a region's share is learnt from the last week alone. */
  private static final double AMPLE = 20;

  /** One version of a region's treated counts, on the periods from one date to another. */
  static Periods of(
      Observations series,
      Treatment treatment,
      Treatment.Version treated,
      LocalDate first,
      LocalDate last) {
    int offset = -series.period(first);
    Periods all = unknown(last, series.periodDays(), offset + series.period(last) + 1);
    for (int t = 0; t < series.size(); t++) {
      all.counts[offset + t] = treated.counts()[t];
      all.exposure[offset + t] =
          all.weeks() * treated.factors()[t] * treatment.weekday(series.date(t));
      all.variance[offset + t] = treated.variance()[t];
    }
    return all;
  }

  private static Periods unknown(LocalDate end, int days, int size) {
    return new Periods(
        end, days, Vectors.each(size, t -> Double.NaN), new double[size], new double[size]);
  }

  /**
   * The sum of the regions that are known in each period. Its exposure is their latest share of the
   * whole, so that the rate does not step when a region is late or joins: a chain-linked index.
   */
  static Periods sum(List<Periods> regions) {
    Periods any = regions.get(0);
    Periods sum = unknown(any.end, any.days, any.size());
    double[] shares = new double[regions.size()];
    for (int t = 0; t < sum.size(); t++) {
      sum.add(t, regions, shares);
      for (int r = 0; r < shares.length; r++) {
        if (regions.get(r).known(t)) {
          double own =
              (regions.get(r).counts[t] + 0.5 / shares.length) / regions.get(r).exposure[t];
          double all = sum.known(t) ? sum.rate(t) : total(regions, t);
          double gain = shares[r] > 0 ? sum.weeks() * all / (all + AMPLE) : 1;
          shares[r] += gain * (own / all - shares[r]);
        }
      }
    }
    // An index has no scale of its own. The shares of all regions, late joiners too, must add to 1.
    double whole = Vectors.sum(shares);
    return sum.times(
        Vectors.each(sum.size(), t -> whole > 0 ? 1 / whole : 0), new double[sum.size()]);
  }

  private void add(int t, List<Periods> regions, double[] shares) {
    double count = 0;
    double sd = 0; // regions are incomplete for the same reasons, so their errors add up
    for (int r = 0; r < shares.length; r++) {
      Periods region = regions.get(r);
      if (region.known(t) && shares[r] > 0) {
        count += region.counts[t];
        exposure[t] += shares[r] * region.exposure[t];
        sd += shares[r] * region.exposure[t] * Math.sqrt(region.variance[t]);
      }
    }
    if (exposure[t] > 0) {
      counts[t] = count;
      variance[t] = Math.pow(sd / exposure[t], 2);
    }
  }

  private static double total(List<Periods> regions, int t) {
    return Vectors.sum(Vectors.each(regions, one -> one.known(t) ? one.rate(t) : 0));
  }

  int size() {
    return counts.length;
  }

  /** The length of a period in weeks. */
  double weeks() {
    return days / 7.0;
  }

  /** The middle day of a period, which may lie outside the series. */
  LocalDate middle(int t) {
    return end.minusDays((long) (size() - 1 - t) * days + days / 2);
  }

  /** The week that holds a period: 0 is the last one counted, 1 the next, and −1 the one before. */
  int week(int t) {
    return -Math.floorDiv((size() - 1 - t) * days, 7);
  }

  boolean known(int t) {
    return counts[t] >= 0 && exposure[t] > 0;
  }

  /** The crude weekly rate, with half a count added so that it has a logarithm; else NaN. */
  double rate(int t) {
    return known(t) ? (counts[t] + 0.5) / exposure[t] : Double.NaN;
  }

  /**
   * The posterior mean of a period's observation noise, as a factor on a rate: (a + count) / (a +
   * mean), for a gamma prior with the shape a = 1 / sd². It is 1 if the count is unknown.
   */
  double noise(int t, double rate, double sd) {
    double shape = 1 / (sd * sd);
    return known(t) ? (shape + counts[t]) / (shape + exposure[t] * rate) : 1;
  }

  /** The period that holds a day, which may lie outside the series. */
  int period(LocalDate day) {
    return size() - 1 - Math.floorDiv(Dates.between(day, end), days);
  }

  /** The totals of the weeks that end with the last period. */
  Periods weekly() {
    int last = -week(0);
    var weeks = new Periods(end, 7, new double[last + 1], new double[last + 1], variance);
    for (int t = 0; t < size(); t++) {
      weeks.counts[last + week(t)] += known(t) ? counts[t] : 0;
      weeks.exposure[last + week(t)] += known(t) ? exposure[t] : 0;
    }
    return weeks;
  }

  /** The same counts, with a factor on each exposure that is already explained. */
  Periods times(double[] factors, double[] moreVariance) {
    double[] product = Vectors.each(size(), t -> exposure[t] * factors[t]);
    return new Periods(end, days, counts, product, Vectors.plus(variance, moreVariance));
  }
}
