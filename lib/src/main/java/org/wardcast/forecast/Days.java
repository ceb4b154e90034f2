package org.wardcast.forecast;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.wardcast.core.Dates;
import org.wardcast.core.internal.Treatment;
import org.wardcast.forecast.Sampler.Request;
import org.wardcast.numerics.Vectors;

/** Spells out draws of the periods' rates day by day, over one stretch of days. */
final class Days {
  private final Forecast forecast;
  private final Periods periods;
  private final LocalDate first;
  private final Request asked;
  private final double[] depletion;
  private final double[] holidays;

  Days(Forecast forecast, LocalDate first, LocalDate last, int count, long seed, boolean matched) {
    this.forecast = forecast;
    this.first = first;
    periods = forecast.sum.counts();
    int from = Math.min(periods.period(first), periods.size()) - 1;
    LocalDate until = Dates.max(last, periods.end().plusWeeks(matched ? Sampler.MATCHED_WEEKS : 0));
    asked = new Request(from, periods.period(until) + 1, count, seed, matched);
    depletion = forecast.depletion(asked);
    int days = Dates.between(first, last) + 1;
    holidays = Vectors.each(days, t -> Math.exp(forecast.newYear.effect(first.plusDays(t))));
  }

  /** Paths of zeros, to which those of the regions are added, times a scale. */
  List<Path> empty(double scale) {
    double peak = scale * forecast.sum.earlier().usualPeak;
    return Arrays.stream(depletion)
        .mapToObj(k -> new Path(new double[holidays.length], new double[holidays.length], k / peak))
        .toList();
  }

  List<Path> paths(int region) {
    Treatment treatment = forecast.regions.get(region).treatment();
    double[] calendar =
        Vectors.each(
            holidays.length, t -> holidays[t] * treatment.reportedWeekday(first.plusDays(t)));
    double[][] logRates = forecast.logRates(region, asked);
    double[] byWeek =
        forecast.signalled
            ? forecast.signal.get().shifts(region)
            : new double[Sampler.MATCHED_WEEKS + 1];
    int past = periods.size() - 1 - asked.from();
    double[] shifts =
        Vectors.each(
            logRates[0].length,
            i -> Sampler.between(byWeek, Math.max(0, i - past) * periods.weeks()));
    Wave wave = forecast.waves.get(region);
    Path[] paths = new Path[logRates.length];
    for (int k = 0; k < paths.length; k++) {
      double[] trend = trend(Vectors.plus(logRates[k], shifts));
      double[] expected = new double[trend.length];
      for (int t = 0; t < trend.length; t++) {
        expected[t] = trend[t] * calendar[t];
      }
      if (periods.days() > 1) {
        meetCounts(expected, wave.counts());
      }
      paths[k] = new Path(trend, expected, depletion[k] / wave.earlier().usualPeak);
    }
    return List.of(paths);
  }

  /** The daily rate, which grows exponentially from the middle of one period to the next. */
  private double[] trend(double[] logRates) {
    int length = periods.days();
    double[] trend = new double[holidays.length];
    int day = Dates.between(first, periods.middle(asked.from()));
    for (int i = 0; day < trend.length; i++) {
      double rate = Math.exp(logRates[i]) / 7;
      double growth =
          Math.exp((logRates[Math.min(i + 1, logRates.length - 1)] - logRates[i]) / length);
      for (int end = Math.min(trend.length, day + length); day < end; day++) {
        trend[Math.max(0, day)] = rate;
        rate *= growth;
      }
    }
    return trend;
  }

  /**
   * Gives the days of a counted week the noise that its total shows, so that they add up to it.
   * Only small counts, which are mostly Poisson noise, stay nearer the trend.
   */
  private void meetCounts(double[] expected, Periods counts) {
    int length = periods.days();
    int day = Math.floorMod(Dates.between(first, periods.end()) + 1, length);
    for (int t = periods.period(first.plusDays(day));
        day + length <= expected.length;
        t++, day += length) {
      if (t >= 0 && t < counts.size()) {
        double total = 0;
        for (int d = day; d < day + length; d++) {
          total += expected[d];
        }
        double factor = counts.noise(t, total, forecast.priors.observationSd());
        for (int d = day; d < day + length; d++) {
          expected[d] *= factor;
        }
      }
    }
  }
}
