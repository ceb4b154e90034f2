package org.wardcast.forecast;

import static org.wardcast.forecast.ForecastPriors.RECOVERY;

import org.wardcast.core.GenerationInterval;

/**
 * One draw of a series, by day.
 *
 * @param trend the smooth daily rate
 * @param expected the daily counts that it leads one to expect, with the effects of weekdays and
 *     holidays, and with the noise of the weeks that were counted
 * @param depletion k over the usual peak: the share of transmission that one count uses up
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Path(double[] trend, double[] expected, double depletion) {
  /** Rt on a day of the trend y, by the renewal equation: y(t) / Σ w(s) y(t − s). */
  public double rt(double[] weights, int day) {
    return trend[day] / infectiousness(trend, weights, day);
  }

  /** Before its first day, y is taken to have been as on that day. */
  private static double infectiousness(double[] y, double[] weights, int day) {
    double sum = 0;
    for (int s = 1; s < weights.length; s++) {
      sum += weights[s] * y[Math.max(0, day - s)];
    }
    return sum;
  }

  /**
   * This path with its Rt multiplied by a factor on each day. As in a {@link Wave}, fewer
   * infections use up less of the pool, which leaves Rt higher later on:
   *
   * <pre>
   * Rt'(t) = Rt(t) factor(t) exp(u(t))      u(t + 1) = exp(−δ / 7) u(t) − c (y'(t) − y(t))
   * </pre>
   *
   * A count takes γ · depletion off the weekly growth, and c is that times the generation in weeks.
   * Only the trend changes: the expected counts follow it after a delay, which the caller knows.
   */
  public Path under(double[] factors, GenerationInterval interval, ForecastPriors priors) {
    double[] weights = interval.delay().probabilities();
    double c = RECOVERY * depletion * interval.mean() / 7;
    double kept = Math.exp(-priors.damping() / 7);
    double[] changed = trend.clone();
    double u = 0;
    for (int t = 1; t < changed.length; t++) {
      changed[t] = rt(weights, t) * factors[t] * Math.exp(u) * infectiousness(changed, weights, t);
      u = Math.min(1, kept * u - c * (changed[t] - trend[t]));
    }
    return new Path(changed, expected, depletion);
  }
}
