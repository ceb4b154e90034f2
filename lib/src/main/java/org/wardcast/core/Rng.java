package org.wardcast.core;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;

/** Seeded random numbers. Each piece of work takes its own stream, so threads change nothing. */
public final class Rng {
  /** Computing these anew took a third of the time of a Poisson count. */
  private static final double[] LOG_FACTORIALS =
      IntStream.range(0, 500).mapToDouble(k -> Gamma.logGamma(k + 1.0)).toArray();

  private final SplittableRandom random;
  private double spareNormal = Double.NaN;

  private Rng(long seed) {
    random = new SplittableRandom(seed);
  }

  /** The stream for a seed and a position, such as a draw's number. */
  public static Rng of(long seed, long... position) {
    long state = new SplittableRandom(seed).nextLong();
    for (long p : position) {
      state = new SplittableRandom(state + p).nextLong();
    }
    return new Rng(state);
  }

  /** Uniform on [0, 1). */
  public double uniform() {
    return random.nextDouble();
  }

  /** Uniform on [low, high). */
  public double uniform(double low, double high) {
    return low + (high - low) * uniform();
  }

  /** One of 0, ..., bound - 1. */
  public int integer(int bound) {
    return (int) (uniform() * bound);
  }

  /** A position, with chances in proportion to the weights. */
  public int choose(double... weights) {
    double left = 0;
    for (double weight : weights) {
      left += weight;
    }
    left *= uniform();
    int i = 0;
    while (i < weights.length - 1 && left >= weights[i]) {
      left -= weights[i++];
    }
    return i;
  }

  /** Standard normal, by Marsaglia's polar method: the JDK's own differs between versions. */
  public double normal() {
    if (!Double.isNaN(spareNormal)) {
      double z = spareNormal;
      spareNormal = Double.NaN;
      return z;
    }
    while (true) {
      double u = uniform(-1, 1);
      double v = uniform(-1, 1);
      double s = u * u + v * v;
      if (s > 0 && s < 1) {
        double scale = Math.sqrt(-2 * Math.log(s) / s);
        spareNormal = v * scale;
        return u * scale;
      }
    }
  }

  /** Gamma with mean shape times scale (Marsaglia and Tsang, 2000). */
  public double gamma(double shape, double scale) {
    if (shape < 1) {
      return gamma(shape + 1, scale) * Math.pow(uniform(), 1 / shape);
    }
    double d = shape - 1.0 / 3;
    while (true) {
      double z = normal();
      double root = 1 + z / Math.sqrt(9 * d);
      double v = root * root * root;
      if (v > 0 && Math.log(uniform()) < z * z / 2 + d * (1 - v + Math.log(v))) {
        return d * v * scale;
      }
    }
  }

  /**
   * A Poisson count. Hipparchus builds a distribution for each mean, too slow for a million means;
   * this is Hörmann's (1993) transformed rejection, and inversion for small means.
   */
  public double poisson(double mean) {
    if (!(mean >= 0 && mean < 1e12)) {
      return Math.rint(mean); // the noise is below the precision that matters
    }
    if (mean < 10) {
      int k = 0;
      double p = Math.exp(-mean);
      for (double left = uniform() - p; left > 0 && p > 0; left -= p) {
        p *= mean / ++k;
      }
      return k;
    }
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    while (true) {
      double u = uniform() - 0.5;
      double v = uniform();
      double s = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / s + b) * u + mean + 0.43);
      if (s >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
        return k;
      }
      if (k >= 0
          && (s >= 0.013 || v <= s)
          && Math.log(v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (s * s) + b))
              <= k * Math.log(mean) - mean - logFactorial(k)) {
        return k;
      }
    }
  }

  private static double logFactorial(double k) {
    return k < LOG_FACTORIALS.length ? LOG_FACTORIALS[(int) k] : Gamma.logGamma(k + 1);
  }

  /** How many of n succeed, each with a chance p; by the normal approximation for many. */
  public double binomial(double n, double p) {
    if (p > 0.5) {
      return n - binomial(n, 1 - p);
    }
    if (n * p > 25) {
      return Math.max(0, Math.min(n, Math.rint(n * p + Math.sqrt(n * p * (1 - p)) * normal())));
    }
    int k = 0;
    double odds = p / (1 - p);
    double chance = Math.exp(n * Math.log(1 - p));
    for (double left = uniform() - chance; left > 0 && k < n && chance > 0; left -= chance) {
      chance *= odds * (n - k) / (k + 1);
      k++;
    }
    return k;
  }

  /** A count with variance mean + mean^2 / size; an infinite size gives Poisson. */
  public double negativeBinomial(double mean, double size) {
    return poisson(Double.isInfinite(size) ? mean : gamma(size, mean / size));
  }

  @Override
  public String toString() {
    return "A seeded stream of random numbers";
  }
}
