package org.wardcast.hospital;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * Spreads each day's events over the days on which their consequence follows: out(s + d) = Σ x(s)
 * k(d | s). This is most of the work of a projection. Taking four days s in one pass, over arrays
 * with the same index, halves it, and lets the JIT vectorise.
 */
final class Convolution {
  private static final int BLOCK = 4;

  /** k(d | s) as {@code weights[s][s % BLOCK + d]}; the last block holds for all later days. */
  private final double[][] weights;

  /** From weights by lag that hold on every day. */
  Convolution(double[] steady) {
    this(0, day -> steady);
  }

  /** From the weights by lag for each starting day; from day {@code settled} on they stay. */
  Convolution(int settled, IntFunction<double[]> startingOn) {
    double[] steady = startingOn.apply(settled);
    int changingBlocks = (settled + BLOCK - 1) / BLOCK;
    weights = new double[(changingBlocks + 1) * BLOCK][steady.length + BLOCK - 1];
    for (int s = 0; s < weights.length; s++) {
      double[] own = s < settled ? startingOn.apply(s) : steady;
      System.arraycopy(own, 0, weights[s], s % BLOCK, steady.length);
    }
  }

  /** The convolution of x, which is zero before day {@code from}. */
  double[] apply(double[] x, int from) {
    double[] events = Arrays.copyOf(x, x.length + BLOCK);
    double[] out = new double[x.length];
    double[] due = new double[weights[0].length + BLOCK]; // by the days from s
    for (int s = from - from % BLOCK; s < x.length; s += BLOCK) {
      spread(events, s, due);
      System.arraycopy(due, 0, out, s, Math.min(BLOCK, x.length - s));
      System.arraycopy(due, BLOCK, due, 0, due.length - BLOCK);
    }
    return out;
  }

  private void spread(double[] events, int s, double[] due) {
    int row = Math.min(s, weights.length - BLOCK);
    double[] k0 = weights[row];
    double[] k1 = weights[row + 1];
    double[] k2 = weights[row + 2];
    double[] k3 = weights[row + 3];
    double x0 = events[s];
    double x1 = events[s + 1];
    double x2 = events[s + 2];
    double x3 = events[s + 3];
    for (int d = 0; d < k0.length; d++) {
      due[d] += x0 * k0[d] + x1 * k1[d] + x2 * k2[d] + x3 * k3[d];
    }
  }
}
