package org.wardcast.core.internal;

import java.time.LocalDate;
import java.time.Month;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.wardcast.core.Observations;

/**
 * The yearly rhythm of a series. A season is the year from the first day of its quietest month, so
 * that a wave stays whole in either hemisphere.
 *
 * @param strength from 0, if all months are alike, to 1, if one has all counts: the length of their
 *     mean direction on the circle of the year
 */
public record SeasonOfYear(Month first, double strength) {
  /** A month without counts is quiet: surveillance often pauses between seasons. */
  public static SeasonOfYear of(Observations series) {
    double[] counts = series.counts();
    double[] means = new double[12];
    int[] periods = new int[12];
    for (int t : series.known()) {
      int month = series.date(t).getMonth().ordinal();
      means[month] += (counts[t] - means[month]) / ++periods[month];
    }
    double x = 0;
    double y = 0;
    double all = 1e-9;
    for (int month = 0; month < 12; month++) {
      x += means[month] * Math.cos(month * Math.PI / 6);
      y += means[month] * Math.sin(month * Math.PI / 6);
      all += means[month];
    }
    int quietest =
        IntStream.range(0, 12)
            .boxed()
            .min(Comparator.comparing(m -> around(means, m)))
            .orElseThrow();
    return new SeasonOfYear(Month.of(quietest + 1), Math.hypot(x, y) / all);
  }

  /** The three months either side of a month's first day, the nearest counting most. */
  private static double around(double[] means, int month) {
    return IntStream.range(0, 3)
        .mapToDouble(k -> (3 - k) * (means[(month + k) % 12] + means[(month + 11 - k) % 12]))
        .sum();
  }

  /** The first day of the season that holds a date. */
  public LocalDate start(LocalDate date) {
    return LocalDate.of(date.minusMonths(first.ordinal()).getYear(), first, 1);
  }

  /** The name of that season, such as 2024/2025. */
  public String name(LocalDate date) {
    int year = start(date).getYear();
    return first == Month.JANUARY ? "" + year : year + "/" + (year + 1);
  }
}
