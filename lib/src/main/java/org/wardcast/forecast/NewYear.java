package org.wardcast.forecast;

import static org.wardcast.forecast.ForecastPriors.HOLIDAY_DAYS;
import static org.wardcast.forecast.ForecastPriors.HOLIDAY_SD;
import static org.wardcast.forecast.ForecastPriors.HOLIDAY_YEARS;

import java.time.LocalDate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.numerics.Vectors;

/**
 * The holiday effect: ln count gains a bell around 28 December. Its height is a weighted mean of 0,
 * of the heights in the series' own years, and of the prior. The prior counts only as far as the
 * counts rise into the holidays, since holidays add to a wave but start none, in either hemisphere.
 */
final class NewYear {
  /** Counts rise in full if their last two weeks lie this far above the six before, in logs. */
  private static final double FULL_RISE = 0.2;

  private final Periods weeks;
  private final double prior;
  private double ownHeights;
  private double ownYears;

  NewYear(Periods counts, ForecastPriors priors) {
    weeks = counts.weekly();
    prior = priors.holidayEffect();
    for (int w = 4; w < weeks.size() - 4; w++) {
      if (Math.abs(daysSince(weeks.middle(w))) <= 3) {
        learnFrom(w);
      }
    }
  }

  private void learnFrom(int week) {
    double height =
        contrast(week, w -> Math.log(weeks.rate(w))) / contrast(week, w -> bell(weeks.middle(w)));
    if (Double.isFinite(height)) {
      double weight = 1 / (1 + 1 / (weeks.rate(week) * HOLIDAY_SD * HOLIDAY_SD)); // Poisson noise
      ownHeights += weight * height;
      ownYears += weight;
    }
  }

  /** The mean of three weeks, less that of the third and fourth week on either side. */
  private static double contrast(int week, IntToDoubleFunction value) {
    double around =
        IntStream.of(-4, -3, 3, 4).mapToDouble(k -> value.applyAsDouble(week + k)).sum();
    return Vectors.sum(3, k -> value.applyAsDouble(week - 1 + k)) / 3 - around / 4;
  }

  /** The days since the nearest 28 December; negative before it. */
  private static int daysSince(LocalDate day) {
    return Dates.between(
        LocalDate.of(day.getYear() - (day.getMonthValue() < 7 ? 1 : 0), 12, 28), day);
  }

  private static double bell(LocalDate day) {
    double z = daysSince(day) / HOLIDAY_DAYS;
    return Math.abs(z) > 4 ? 0 : Math.exp(-z * z / 2);
  }

  /** What the holidays add to ln count on a day. */
  double effect(LocalDate day) {
    if (bell(day) == 0) {
      return 0;
    }
    double weight = HOLIDAY_YEARS * rise(day.minusDays(daysSince(day)));
    return bell(day) * (weight * prior + ownHeights) / (weight + ownYears + 1);
  }

  /**
   * From 0 to 1, how clearly the counts rose up to a day, or up to their end if that is earlier.
   */
  private double rise(LocalDate day) {
    int end = weeks.size() - Math.max(0, (Dates.between(day, weeks.end()) + 3) / 7);
    double[] counts = {0.5, 0.5};
    double[] exposure = new double[2];
    for (int w = Math.max(0, end - 8); w < end; w++) {
      counts[w < end - 2 ? 0 : 1] += weeks.counts()[w];
      exposure[w < end - 2 ? 0 : 1] += weeks.exposure()[w];
    }
    double rise = Math.log(counts[1] / exposure[1] / (counts[0] / exposure[0]));
    double beyondNoise = rise - Math.sqrt(1 / counts[0] + 1 / counts[1]);
    return Double.isFinite(rise) ? Math.max(0, Math.min(1, beyondNoise / FULL_RISE)) : 0;
  }

  /** The counts with the effect in their exposure, and its uncertainty in their variance. */
  Periods applyTo(Periods counts) {
    return counts.times(
        Vectors.each(counts.size(), t -> Math.exp(effect(counts.middle(t)))),
        Vectors.each(counts.size(), t -> HOLIDAY_SD * HOLIDAY_SD * bell(counts.middle(t))));
  }
}
