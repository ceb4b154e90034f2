package org.wardcast.nowcast;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.wardcast.core.GenerationInterval;
import org.wardcast.nowcast.internal.SplineSurface;
import org.wardcast.numerics.Vectors;

/** Rt as Sumalinab et al. (2024) and Cori et al. (2013) estimate it. */
final class Published {
  private Published() {}

  /** M1; on nowcast counts, M2. */
  static RtDay[] smoothed(SplineSurface.Fit fit, GenerationInterval interval, int from) {
    double rho = fit.smoothing().dispersion();
    double[] mu = Vectors.each(fit.surface().days, t -> fit.means(t, false)[0]);
    // EpiLPS narrows the intervals of counts with little overdispersion; the paper does not say so.
    boolean narrowed = (1 + Arrays.stream(mu).average().orElseThrow() / rho) / rho <= 1;
    return deltaMethod(fit, interval, from, t -> narrowed ? 1 / (1 + mu[t] / rho) : 1);
  }

  /** M3. The intercept and the averaged weekday effects are the same on all days, and cancel. */
  static RtDay[] joint(SplineSurface.Fit fit, GenerationInterval interval, int from) {
    return deltaMethod(fit, interval, from, t -> 1);
  }

  /** R_t = m_t / Lambda_t for the fitted daily totals m, with the variance of its logarithm. */
  private static RtDay[] deltaMethod(
      SplineSurface.Fit fit, GenerationInterval interval, int from, IntToDoubleFunction narrowing) {
    SplineSurface surface = fit.surface();
    double[][] cells = new double[surface.days][];
    Arrays.setAll(cells, t -> fit.means(t, false));
    double[] m = Vectors.each(cells.length, t -> Vectors.sum(cells[t]));
    double[] lambda = Infectors.infectiousness(m, interval);
    var result = new RtDay[m.length];
    Arrays.fill(result, RtDay.NONE);
    for (int t = Math.max(1, from); t < m.length; t++) {
      double[] gradient = new double[fit.coefficients().length];
      double[] factors = new double[surface.delays];
      for (int s = 0; s <= Math.min(t, interval.maxDays()); s++) {
        for (int d = 0; d < factors.length; d++) {
          factors[d] = cells[t - s][d] * (s == 0 ? 1 / m[t] : -interval.weight(s) / lambda[t]);
        }
        surface.addRows(t - s, factors, false, gradient);
      }
      double variance = fit.precision().variance(gradient) * narrowing.applyAsDouble(t);
      result[t] = RtDay.logNormal(m[t] / lambda[t], Math.sqrt(variance));
    }
    return result;
  }

  /** Rt is constant over the window that ends on a day, with a gamma prior of mean and sd 5. */
  static RtDay[] cori(double[] counts, GenerationInterval interval, int window, int from) {
    double[] lambda = Infectors.infectiousness(counts, interval);
    var result = new RtDay[counts.length];
    Arrays.fill(result, RtDay.NONE);
    for (int t = Math.max(window, from); t < counts.length; t++) {
      double shape = 1 + Arrays.stream(counts, t + 1 - window, t + 1).sum();
      double rate = 0.2 + Arrays.stream(lambda, t + 1 - window, t + 1).sum();
      var posterior = new GammaDistribution(shape, 1 / rate);
      result[t] = new RtDay(quantiles(posterior), 1 - posterior.cumulativeProbability(1));
    }
    return result;
  }

  /**
   * Newton's method from the mode, where it cannot overshoot; Hipparchus's search is far slower.
   */
  private static double[] quantiles(GammaDistribution gamma) {
    double[] q = new double[RtDay.LEVELS.length];
    double mode = Math.max(1e-3, gamma.getShape() - 1) * gamma.getScale();
    double below = gamma.cumulativeProbability(mode);
    int middle = (int) Arrays.stream(RtDay.LEVELS).filter(p -> p < below).count();
    for (int n = 0; n < q.length; n++) { // outwards on either side, each from its neighbour
      int k = n < middle ? middle - 1 - n : n;
      double x = n == 0 || n == middle ? mode : q[n < middle ? k + 1 : k - 1];
      double step;
      int steps = 0;
      do {
        step = (gamma.cumulativeProbability(x) - RtDay.LEVELS[k]) / gamma.density(x);
        x -= step;
      } while (Math.abs(step) > 1e-7 * x && ++steps < 100);
      q[k] = x;
    }
    return q;
  }
}
