package org.wardcast.numerics;

import java.util.Arrays;

/**
 * The leading eigenvalue of a matrix without negative elements. Power iteration from yesterday's
 * vector takes a few steps, where a full decomposition for every day of every draw takes seconds.
 */
public final class Perron {
  private Perron() {}

  /** The leading eigenvalue. */
  public static double value(double[][] matrix) {
    double[] vector = new double[matrix.length];
    Arrays.fill(vector, 1.0 / vector.length);
    return value(matrix, vector, 1e-13);
  }

  /**
   * The leading eigenvalue. The vector holds a positive first guess that adds up to 1, and receives
   * the right eigenvector.
   */
  public static double value(double[][] matrix, double[] vector, double tolerance) {
    double[] next = new double[vector.length];
    for (int step = 0; ; step++) {
      double value = 0;
      for (int i = 0; i < next.length; i++) {
        double sum = 0;
        for (int j = 0; j < next.length; j++) {
          sum += matrix[i][j] * vector[j];
        }
        next[i] = sum;
        value += sum;
      }
      if (!(value > 0)) {
        return 0;
      }
      double change = 0;
      double keep = step < 50 ? 0 : 0.5; // averaging ends the cycle of a periodic matrix
      for (int i = 0; i < next.length; i++) {
        double move = next[i] / value - vector[i];
        change += Math.abs(move);
        vector[i] += (1 - keep) * move;
      }
      if (change < tolerance || step == 100_000) {
        return value;
      }
    }
  }
}
