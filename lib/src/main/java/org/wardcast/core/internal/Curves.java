package org.wardcast.core.internal;

import static org.hipparchus.util.MathArrays.linearCombination;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;

/**
 * The curves that an epidemic may have followed through some weeks of log counts z: a level and a
 * slope that both wander, slowly or fast. That makes z normal with a covariance K, and so the
 * evidence for adding any shape s to the curve follows from s'K⁻¹z and s'K⁻¹s.
 */
final class Curves {
  /** The daily steps of the slope. */
  private static final double[] SLOPE_SDS = {0.002, 0.006, 0.018};

  /** What may explain a shape. */
  enum Cause {
    HIGH,
    LOW,
    HOLIDAY,
    CATCH_UP,
    INCOMPLETE,
    TRANSMISSION
  }

  /**
   * A departure from the curve: its values from one period on, times a size that is normal.
   *
   * @param chance its prior odds
   */
  record Shape(Cause cause, int from, double[] values, double mean, double sd, double chance) {
    static Shape of(
        Cause cause,
        int from,
        int to,
        IntToDoubleFunction value,
        double mean,
        double sd,
        double odds) {
      double[] values = new double[to - from];
      Arrays.setAll(values, value);
      return new Shape(cause, from, values, mean, sd, odds);
    }

    int to() {
      return from + values.length;
    }

    private double dot(double[] other) {
      double sum = 0;
      for (int k = 0; k < values.length; k++) {
        sum += values[k] * other[from + k];
      }
      return sum;
    }
  }

  /** How well a shape fits: its log posterior odds against the curve alone, and its size. */
  record Finding(Shape shape, double logOdds, double size) {
    static Finding likeliest(List<Finding> findings) {
      return Collections.max(findings, Comparator.comparingDouble(Finding::logOdds));
    }

    int periods() {
      return shape.values.length;
    }

    Cause cause() {
      return shape.cause;
    }
  }

  private final double[] z;
  private final long known;
  private final List<Curve> curves;

  /** From log counts and their variances, which are infinite where nothing is known. */
  Curves(double[] z, double[] variance) {
    this.z = z;
    known = Arrays.stream(variance).filter(Double::isFinite).count();
    curves = Arrays.stream(SLOPE_SDS).mapToObj(sd -> new Curve(variance, sd)).toList();
  }

  /**
   * What residuals vary beyond their Poisson variance; NaN are skipped. Each squared residual
   * counts for at most three variances, which leaves a mean of 0.86 if none is an outlier.
   */
  static double extraVariance(double[] residuals, double[] poisson) {
    double extra = 0.02 * 0.02;
    for (; extra < 4; extra *= 1.2) {
      double excess = 0;
      for (int t = 0; t < residuals.length; t++) {
        double square = residuals[t] * residuals[t] / (poisson[t] + extra);
        excess += Double.isNaN(square) ? 0 : Math.min(3, square) - 0.86;
      }
      if (excess <= 0) {
        break;
      }
    }
    return extra;
  }

  Finding test(Shape shape) {
    double top = curves.stream().mapToDouble(curve -> curve.evidence).max().orElseThrow();
    double without = 0;
    double with = 0;
    double size = 0;
    for (Curve curve : curves) {
      double u = shape.dot(curve.pull);
      double q = curve.information(shape);
      double beyond = u - shape.mean * q;
      double shift = beyond / (q + 1 / (shape.sd * shape.sd));
      double misfit = curve.misfit - shape.mean * (u + beyond) - beyond * shift;
      double logVolume = curve.logVolume + Math.log1p(shape.sd * shape.sd * q);
      double weight = Math.exp(Math.min(600, evidence(misfit, logVolume) - top));
      without += Math.exp(curve.evidence - top);
      with += weight;
      size += weight * (shape.mean + shift);
    }
    return new Finding(shape, Math.log(shape.chance * with / without), size / with);
  }

  /** From now on the curves may hold this shape, at any size. */
  void allow(Shape shape) {
    curves.forEach(curve -> curve.allow(shape));
  }

  private Curves(Curves other) {
    z = other.z;
    known = other.known;
    curves = other.curves.stream().map(Curve::new).toList();
  }

  /** A copy that may hold a shape as well. */
  Curves with(Shape shape) {
    var copy = new Curves(this);
    copy.allow(shape);
    return copy;
  }

  /** From now on a period says nothing. */
  void ignore(int period) {
    allow(new Shape(Cause.HIGH, period, new double[] {1}, 0, 1, 1));
  }

  /** The normal log-density, except that a large misfit may also mean that the noise is larger. */
  private double evidence(double misfit, double logVolume) {
    double sum = Math.max(0, misfit);
    return -logVolume / 2 - 0.8 * known * Math.log1p(sum / known) - sum / 16;
  }

  /** One speed of wandering, with K⁻¹, K⁻¹z, z'K⁻¹z and ln |K|. */
  private final class Curve {
    private final double[][] precision;
    private final double[] pull = new double[z.length];
    private double misfit;
    private double logVolume;
    private double evidence;

    Curve(double[] variance, double slopeSd) {
      int n = z.length;
      double[][] k = new double[n][n];
      double walked = 0;
      for (int i = 0; i < n; i++) {
        // Chance cases cause others, so some of each count's noise stays in the level.
        walked += Double.isFinite(variance[i]) ? Math.min(0.1, variance[i]) / 16 : 0;
        for (int j = i; j < n; j++) {
          double line = 100 + 0.2 * 0.2 * i * j;
          double bends = slopeSd * slopeSd * i * i * (3 * j - i) / 6;
          k[i][j] = line + bends + walked;
          k[j][i] = k[i][j];
        }
        k[i][i] += Math.min(1e4, variance[i]);
      }
      var factor = new CholeskyDecomposition(new Array2DRowRealMatrix(k, false));
      precision = factor.getSolver().getInverse().getData();
      logVolume =
          IntStream.range(0, n).mapToDouble(i -> 2 * Math.log(factor.getLT().getEntry(i, i))).sum();
      refresh();
    }

    Curve(Curve other) {
      precision = Arrays.stream(other.precision).map(double[]::clone).toArray(double[][]::new);
      logVolume = other.logVolume;
      refresh();
    }

    private void refresh() {
      Arrays.setAll(pull, i -> linearCombination(z, precision[i]));
      misfit = linearCombination(z, pull);
      evidence = evidence(misfit, logVolume);
    }

    double information(Shape shape) {
      double sum = 0;
      for (int k = 0; k < shape.values.length; k++) {
        sum += shape.values[k] * shape.dot(precision[shape.from + k]);
      }
      return sum;
    }

    /** K gains 100 s s', and its inverse follows by Sherman and Morrison's formula. */
    void allow(Shape shape) {
      double[] column = Arrays.stream(precision).mapToDouble(shape::dot).toArray();
      double divisor = shape.dot(column) + 0.01;
      for (int i = 0; i < z.length; i++) {
        for (int j = 0; j < z.length; j++) {
          precision[i][j] -= column[i] * column[j] / divisor;
        }
      }
      logVolume += Math.log(divisor);
      refresh();
    }
  }
}
