package org.wardcast.nowcast;

import java.util.Arrays;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.wardcast.core.Estimate;
import org.wardcast.core.Quantiles;
import org.wardcast.numerics.Vectors;

/**
 * The posterior of Rt on one day.
 *
 * @param quantiles at {@link Quantiles#LEVELS}
 * @param growing the probability that Rt exceeds 1
 */
record RtDay(double[] quantiles, double growing) {
  static final double[] LEVELS = Quantiles.LEVELS.stream().mapToDouble(p -> p).toArray();

  /** For a day of which a method says nothing. */
  static final RtDay NONE =
      new RtDay(Arrays.stream(LEVELS).map(p -> Double.NaN).toArray(), Double.NaN);

  private static final NormalDistribution NORMAL = new NormalDistribution();
  private static final double[] Z =
      Arrays.stream(LEVELS).map(NORMAL::inverseCumulativeProbability).toArray();

  static RtDay logNormal(double median, double sd) {
    return median > 0 && sd > 0
        ? new RtDay(
            Arrays.stream(Z).map(z -> median * Math.exp(z * sd)).toArray(),
            NORMAL.cumulativeProbability(Math.log(median) / sd))
        : NONE;
  }

  static RtDay ofLogDraws(double[] draws) {
    if (draws.length == 0) {
      return NONE;
    }
    double growing = Vectors.sum(draws.length, i -> draws[i] > 0 ? 1 : 0) / draws.length;
    return new RtDay(Arrays.stream(Quantiles.of(draws, LEVELS)).map(Math::exp).toArray(), growing);
  }

  /** With an independent normal error on ln Rt: each quantile moves out as the variances add. */
  RtDay widened(double sd) {
    if (!(sd > 0 && finite())) {
      return this;
    }
    double[] wider = new double[Z.length];
    double middle = Math.log(estimate().value());
    for (int k = 0; k < Z.length; k++) {
      double apart = Math.hypot(Math.log(quantiles[k]) - middle, Z[k] * sd);
      wider[k] = Math.exp(middle + Math.copySign(apart, Z[k]));
    }
    // The same holds for the quantile that comes to lie at 1, where Z was zOfOne before.
    double zOfOne =
        NORMAL.inverseCumulativeProbability(Math.max(1e-9, Math.min(1 - 1e-9, growing)));
    double spread = Math.hypot(middle / zOfOne, sd);
    return new RtDay(wider, zOfOne == 0 ? 0.5 : NORMAL.cumulativeProbability(middle / spread));
  }

  Estimate estimate() {
    return new Estimate(quantiles[11], quantiles[1], quantiles[21]);
  }

  /** 1 if the epidemic is at least probably growing, -1 if shrinking, and else 0. */
  int direction() {
    return growing > 0.7 ? 1 : growing < 0.3 ? -1 : 0;
  }

  /** Whether the interval is narrow enough to mean something. */
  boolean sharp() {
    Estimate r = estimate();
    return finite() && r.upper() - r.lower() < 10 && r.lower() > 1e-6;
  }

  private boolean finite() {
    return Double.isFinite(quantiles[0] + quantiles[quantiles.length - 1]);
  }
}
