package org.wardcast.nowcast;

import java.util.Arrays;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.wardcast.core.Estimate;
import org.wardcast.core.Quantiles;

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
    int growing = 0;
    for (double draw : draws) {
      growing += draw > 0 ? 1 : 0;
    }
    return new RtDay(
        Arrays.stream(Quantiles.of(draws, LEVELS)).map(Math::exp).toArray(),
        (double) growing / draws.length);
  }

  Estimate estimate() {
    return new Estimate(quantiles[11], quantiles[1], quantiles[21]);
  }

  boolean finite() {
    return Double.isFinite(quantiles[0] + quantiles[quantiles.length - 1]);
  }
}
