package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.Arrays;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Target;
import org.wardcast.hospital.Occupancy;
import org.wardcast.numerics.Vectors;

/**
 * Counts as known on the analysis date.
 *
 * @param counts by day: a week's total is spread evenly, and an unknown count repeats the last
 *     known; beds lie on straight lines between their counts
 * @param reporting the delay to reporting: its cumulative is the share reported so far
 * @param periods the days or weeks as they were counted
 */
public record Observed(Target target, DailySeries counts, Delay reporting, Observations periods) {
  /** The delay of counts that are complete on the day itself. */
  public static final Delay COMPLETE = new Delay(new double[] {1});

  /** With counts of days or weeks. */
  public Observed(Target target, Observations periods, Delay reporting) {
    this(target, byDay(target, periods), reporting, periods);
  }

  private static DailySeries byDay(Target target, Observations periods) {
    if (target.isBeds()) {
      return new DailySeries(periods.name(), periods.date(0), Occupancy.daily(periods));
    }
    int days = periods.periodDays();
    double[] y = periods.counts();
    double known = Arrays.stream(y).filter(Double::isFinite).findFirst().orElse(0);
    for (int i = 0; i < y.length; i++) {
      known = Double.isNaN(y[i]) ? known : y[i];
      y[i] = known;
    }
    LocalDate start = periods.date(0).minusDays(days - 1L);
    return new DailySeries(
        periods.name(), start, Vectors.each(y.length * days, t -> y[t / days] / days));
  }

  /** The periods, each with the share of it that is reported on a date. */
  public Observations on(LocalDate asOf, Completeness completeness) {
    int days = periods.periodDays();
    int gap = Dates.between(periods.end(), asOf);
    double[] shares = periods.shares();
    for (int i = 0; i < shares.length; i++) {
      int later = gap + (shares.length - 1 - i) * days;
      shares[i] *= Vectors.sum(days, d -> reported(later + d)) / days;
    }
    return periods.withShares(shares, completeness).withName(target.label());
  }

  /** The share of a day's events that is reported so many days later. */
  public double reported(int daysLater) {
    return daysLater > reporting.maxDays() ? 1 : Math.min(1, reporting.cumulative(daysLater));
  }

  /** The last day of which at least this share is reported on a date; it may precede the counts. */
  public LocalDate lastDayWith(double share, LocalDate asOf) {
    LocalDate day = counts.end();
    while (reported(Dates.between(day, asOf)) < share) {
      day = day.minusDays(1);
    }
    return day;
  }
}
