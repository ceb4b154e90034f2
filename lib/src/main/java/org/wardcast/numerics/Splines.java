package org.wardcast.numerics;

/** Cubic B-splines on equally spaced knots that run on beyond both ends, as for P-splines. */
public record Splines(double from, double to, int size) {
  /** Checks for a range and at least four functions. */
  public Splines {
    if (!(from < to) || size < 4) {
      throw new IllegalArgumentException(size + " cubic splines on " + from + " to " + to);
    }
  }

  /** The first of the four functions that are not zero at x. */
  public int first(double x) {
    return Math.max(0, Math.min(size - 4, (int) position(x)));
  }

  /** The values at x of the four functions from {@link #first} on. */
  public double[] values(double x) {
    double u = position(x) - first(x);
    double v = 1 - u;
    return new double[] {
      v * v * v / 6, (4 - 3 * u * u * (1 + v)) / 6, (4 - 3 * v * v * (1 + u)) / 6, u * u * u / 6
    };
  }

  /** The matrix D'D, where D takes the second differences of so many coefficients. */
  public static Symmetric penalty(int size) {
    double[] difference = {1, -2, 1};
    var penalty = new Symmetric(size, i -> i - 2);
    for (int row = 0; row + 2 < size; row++) {
      for (int i = 0; i < 3; i++) {
        for (int j = 0; j <= i; j++) {
          penalty.add(row + i, row + j, difference[i] * difference[j]);
        }
      }
    }
    return penalty;
  }

  private double position(double x) {
    return (x - from) / (to - from) * (size - 3);
  }
}
