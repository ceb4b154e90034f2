package org.wardcast.numerics;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/** Sums, products and extremes of plain arrays, and the logistic function. */
public final class Vectors {
  private Vectors() {}

  /** The values for 0 to count − 1. */
  public static double[] each(int count, IntToDoubleFunction value) {
    double[] values = new double[count];
    Arrays.setAll(values, value);
    return values;
  }

  /** The value of each item. */
  public static <T> double[] each(Collection<T> items, ToDoubleFunction<T> value) {
    return items.stream().mapToDouble(value).toArray();
  }

  /** The sum of the terms for 0 to count − 1. */
  public static double sum(int count, IntToDoubleFunction term) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += term.applyAsDouble(i);
    }
    return sum;
  }

  /** The sum. */
  public static double sum(double[] values) {
    return sum(values.length, i -> values[i]);
  }

  /** For each position, the sum of so many values up to it, as far as there are any. */
  public static double[] trailingSums(double[] values, int count) {
    return each(values.length, t -> sum(Math.min(count, t + 1), back -> values[t - back]));
  }

  /** With each NaN on the straight line between its known neighbours, or else as the nearest. */
  public static double[] interpolated(double[] values) {
    double[] all = values.clone();
    int before = -1;
    for (int t = 0; t < all.length; t++) {
      if (!Double.isNaN(values[t])) {
        for (int k = before + 1; k < t; k++) {
          double share = (k - before) / (double) (t - before);
          all[k] = before < 0 ? all[t] : all[before] + share * (all[t] - all[before]);
        }
        before = t;
      } else if (before >= 0) {
        all[t] = all[before];
      }
    }
    return all;
  }

  /** The sum of products, over the length of the first. */
  public static double dot(double[] a, double[] b) {
    return sum(a.length, i -> a[i] * b[i]);
  }

  /**
   * The sum of a[k] b[k + offset] from k = {@code from} on, for the hot loops: four sums side by
   * side, since each addition must wait for the one before it.
   */
  public static double dot(double[] a, double[] b, int from, int offset) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int k = from;
    for (int j = from + offset; k < a.length - 3; k += 4, j += 4) {
      s0 += a[k] * b[j];
      s1 += a[k + 1] * b[j + 1];
      s2 += a[k + 2] * b[j + 2];
      s3 += a[k + 3] * b[j + 3];
    }
    for (; k < a.length; k++) {
      s0 += a[k] * b[k + offset];
    }
    return s0 + s1 + s2 + s3;
  }

  /** The sum, element by element. */
  public static double[] plus(double[] a, double[] b) {
    return each(a.length, i -> a[i] + b[i]);
  }

  /** The values, scaled to add up to 1. */
  public static double[] normalised(double[] values) {
    double total = sum(values);
    return each(values.length, i -> values[i] / total);
  }

  /** The first of 0 to count − 1 with the highest value. */
  public static int highest(int count, IntToDoubleFunction value) {
    return Search.walk(0, count, Double.POSITIVE_INFINITY, i -> -value.applyAsDouble(i));
  }

  /** 1 / (1 + exp(−x)). */
  public static double logistic(double x) {
    return 1 / (1 + Math.exp(-x));
  }

  /** Lowers each value to the least of those after it, so that they never fall. NaN stays NaN. */
  public static double[] neverFalling(double[] values) {
    double[] result = new double[values.length];
    double least = Double.POSITIVE_INFINITY;
    for (int i = values.length - 1; i >= 0; i--) {
      result[i] = Math.min(least, values[i]);
      least = Double.isNaN(result[i]) ? least : result[i];
    }
    return result;
  }
}
