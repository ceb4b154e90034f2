package org.wardcast.fitting;

import java.time.LocalDate;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Target;

/**
 * Counts as known on the analysis date.
 *
 * @param reporting the delay to reporting: its cumulative is the share reported so far
 */
public record Observed(Target target, DailySeries counts, Delay reporting) {
  /** The delay of counts that are complete on the day itself. */
  public static final Delay COMPLETE = new Delay(new double[] {1});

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
