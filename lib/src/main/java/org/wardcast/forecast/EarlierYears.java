package org.wardcast.forecast;

import static org.wardcast.forecast.ForecastPriors.SMOOTHING_WEEKS;
import static org.wardcast.forecast.ForecastPriors.WINDOW_WEEKS;

import java.util.Arrays;
import org.wardcast.numerics.Vectors;

/**
 * What a series' earlier years say: how high its waves usually peak, and its usual rate and growth
 * at each time of year. Weeks count from the last one known, which is 0.
 */
final class EarlierYears {
  private static final double YEAR = 52.18;
  private static final int HALF_YEAR = 26;

  /** A season of which fewer weeks are known says nothing of its peak. */
  private static final int FEWEST_WEEKS = 8;

  /**
   * The weighted mean of the earlier years at one time of year.
   *
   * @param rate weekly, shrunk to the mean of the last two years
   * @param growth weekly, shrunk to 0
   * @param weight from 0 without earlier years towards 1 with many
   */
  record Usual(double rate, double growth, double logRate, double weight) {}

  /** The weighted mean of the highest weekly rates of the earlier seasons, and of a guess. */
  final double usualPeak;

  /** The weight of the guess in that mean: 1 if no season is known. */
  final double guessed;

  private final ForecastPriors priors;
  private final double[] rates;
  private final Usual[] byWeek = new Usual[WINDOW_WEEKS + 53];

  /**
   * @param peakOfPopulation the disease's usual highest week in so many people, which stands in for
   *     an earlier season if there is none; NaN if unknown
   */
  EarlierYears(Periods counts, double peakOfPopulation, ForecastPriors priors) {
    this.priors = priors;
    Periods weeks = counts.weekly();
    rates = Vectors.each(weeks.size(), weeks::rate);
    double sum = 0;
    double weights = 0;
    double weight = 1;
    for (int end = rates.length - HALF_YEAR; end > FEWEST_WEEKS; end -= 2 * HALF_YEAR) {
      double peak = highest(end - 2 * HALF_YEAR, end);
      sum += weight * peak;
      weights += peak > 0 ? weight : 0;
      weight *= priors.memory();
    }
    if (weights == 0 && peakOfPopulation > 0) {
      sum = peakOfPopulation;
      weights = 1;
    }
    double guess = priors.headroom() * highest(rates.length - HALF_YEAR, rates.length);
    guessed = priors.headroomWeight() / (priors.headroomWeight() + weights);
    usualPeak = 0.5 + guessed * (guess + sum / priors.headroomWeight());
    average();
  }

  private double highest(int from, int toExclusive) {
    return Arrays.stream(rates, Math.max(0, from), toExclusive)
        .filter(Double::isFinite)
        .reduce(0, Math::max);
  }

  private void average() {
    int last = rates.length - 1;
    double[] logs = Vectors.each(rates.length, w -> Math.log(rates[w]));
    double[] rate = smoothed(rates);
    double[] logRate = smoothed(logs);
    double[] growth = smoothed(Vectors.each(last, w -> logs[w + 1] - logs[w]));
    double mean =
        Arrays.stream(rates, Math.max(0, last - WINDOW_WEEKS), last + 1)
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    for (int i = 0; i < byWeek.length; i++) {
      double[] sums = new double[3];
      double weights = 0;
      double weight = 1;
      for (double ago = YEAR; ago <= last + i - WINDOW_WEEKS; ago += YEAR) {
        int then = (int) Math.round(last + i - WINDOW_WEEKS - ago);
        if (then < last && !Double.isNaN(growth[then])) {
          sums[0] += weight * rate[then];
          sums[1] += weight * growth[then];
          sums[2] += weight * logRate[then];
          weights += weight;
        }
        weight *= priors.memory();
      }
      double all = weights + priors.shrinkage();
      byWeek[i] =
          new Usual(
              (sums[0] + priors.shrinkage() * mean) / all,
              sums[1] / all,
              weights > 0 ? sums[2] / weights : 0,
              weights / all);
    }
  }

  /** A moving average with triangular weights; NaN where too few of the values are known. */
  private static double[] smoothed(double[] values) {
    double[] means = new double[values.length];
    for (int w = 0; w < values.length; w++) {
      double sum = 0;
      int weights = 0;
      int last = Math.min(values.length - 1, w + SMOOTHING_WEEKS);
      for (int near = Math.max(0, w - SMOOTHING_WEEKS); near <= last; near++) {
        if (!Double.isNaN(values[near])) {
          int weight = SMOOTHING_WEEKS + 1 - Math.abs(near - w);
          sum += weight * values[near];
          weights += weight;
        }
      }
      means[w] = weights > SMOOTHING_WEEKS ? sum / weights : Double.NaN;
    }
    return means;
  }

  /** Whether a week lies in the filter's window or after it, so that {@link #on} can tell of it. */
  static boolean covers(int week) {
    return week >= -WINDOW_WEEKS;
  }

  /** What is usual in a week. Beyond a year ahead, the coming year repeats. */
  Usual on(int week) {
    return byWeek[WINDOW_WEEKS + (week > 52 ? (week - 1) % 52 + 1 : week)];
  }
}
