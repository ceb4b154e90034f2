package org.wardcast.numerics;

import org.hipparchus.special.Gamma;

/** Log-probabilities of counts, for the inner loops of likelihoods. */
public final class Counts {
  private Counts() {}

  /** ln y!. */
  public static double logFactorial(double y) {
    return y < 2 && y == Math.rint(y) ? 0 : Gamma.logGamma(y + 1);
  }

  /**
   * The part of ln P(y) that depends on the mean, for variance mean + mean^2 / size. An infinite
   * size gives Poisson.
   */
  public static double kernel(double y, double mean, double size) {
    double hit = y == 0 ? 0 : y * Math.log(mean);
    return hit - (Double.isInfinite(size) ? mean : (y + size) * Math.log1p(mean / size));
  }

  /** The rest of ln P(y), which a search over the mean can compute once. */
  public static double constant(double y, double size) {
    boolean none = y == 0 || Double.isInfinite(size);
    return (none ? 0 : Gamma.logGamma(y + size) - Gamma.logGamma(size) - y * Math.log(size))
        - logFactorial(y);
  }

  /** ln P(y) for a negative binomial count, or a Poisson count if the size is infinite. */
  public static double logProbability(double y, double mean, double size) {
    return kernel(y, mean, size) + constant(y, size);
  }
}
