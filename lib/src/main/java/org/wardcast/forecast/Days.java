package org.wardcast.forecast;

import java.time.LocalDate;
import java.util.List;
import org.wardcast.core.Dates;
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

  /** The paths of a region or of the sum, times a scale. */
  List<Path> paths(int region, double scale) {
    double[] calendar =
        Vectors.each(
            holidays.length,
            t ->
                holidays[t]
                    * forecast.mean(
                        region,
                        r ->
                            forecast
                                .regions
                                .get(r)
                                .treatment()
                                .reportedWeekday(first.plusDays(t))));
    double[][] logRates = forecast.logRates(region, asked);
    double[] byWeek =
        Vectors.each(
            Sampler.MATCHED_WEEKS + 1,
            week ->
                forecast.signalled
                    ? forecast.mean(region, r -> forecast.signal.get().shift(r, week))
                    : 0);
    int past = periods.size() - 1 - asked.from();
    double[] shifts =
        Vectors.each(
            logRates[0].length,
            i ->
                Math.log(scale) + Sampler.between(byWeek, Math.max(0, i - past) * periods.weeks()));
    Wave wave = region == Forecast.SUM ? forecast.sum : forecast.waves.get(region);
    Path[] paths = new Path[logRates.length];
    for (int k = 0; k < paths.length; k++) {
      double[] trend = trend(Vectors.plus(logRates[k], shifts));
      double[] expected = new double[trend.length];
      for (int t = 0; t < trend.length; t++) {
        expected[t] = trend[t] * calendar[t];
      }
      if (periods.days() > 1) {
        meetCounts(expected, wave.counts(), scale);
      }
      paths[k] = new Path(trend, expected, depletion[k] / (scale * wave.earlier().usualPeak));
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
  private void meetCounts(double[] expected, Periods counts, double scale) {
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
        double factor = counts.noise(t, total / scale, forecast.priors.observationSd());
        for (int d = day; d < day + length; d++) {
          expected[d] *= factor;
        }
      }
    }
  }
}
