package org.wardcast.hospital;

import java.util.function.IntFunction;
import org.wardcast.core.Delay;

/**
 * Spreads each day's events over the days on which their consequence follows: out(t) = Σ_d x(t - d)
 * k(d | t - d). The weights lie by lag and day of arrival, so that the JIT vectorises the sum.
 */
final class Convolution {
  private final double[][] weights;

  /** From the delay that starts on each day. */
  Convolution(int days, int maxDelay, IntFunction<Delay> startingOn) {
    weights = new double[Math.min(maxDelay + 1, days)][days];
    for (int s = 0; s < days; s++) {
      Delay delay = startingOn.apply(s);
      for (int d = 0; d < weights.length && s + d < days; d++) {
        weights[d][s + d] = delay.probability(d);
      }
    }
  }

  /** The convolution of x, which is zero before day {@code from}. */
  double[] apply(double[] x, int from) {
    int days = x.length;
    double[] out = new double[days];
    double[] shifted = new double[days];
    for (int d = 0; d < weights.length && from + d < days; d++) {
      System.arraycopy(x, from, shifted, from + d, days - from - d);
      addProduct(out, weights[d], shifted, from + d);
    }
    return out;
  }

  /** out += a b, element by element. */
  static void addProduct(double[] out, double[] a, double[] b, int from) {
    for (int t = from; t < out.length; t++) {
      out[t] += a[t] * b[t];
    }
  }
}
