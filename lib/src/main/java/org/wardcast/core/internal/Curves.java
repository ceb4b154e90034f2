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
import org.wardcast.core.internal.OddPriors.Prior;

/**
 * The prior of the log counts z in a window, as a Gaussian process. The level is an integrated
 * random walk (Wahba, 1978) with a vague line, so that for days i ≤ j the covariance is K_ij = 100
 * + v² i j + σ² i² (3 j − i) / 6, plus the noise's variance if i = j. Here v is the standard
 * deviation of the first slope, and the process noise σ is a hyperparameter that is summed over.
 *
 * <p>Adding a shape s with a normal size of mean m and standard deviation d changes the mean to m s
 * and the covariance to K + d² s s'. So its Bayes factor follows from s'K⁻¹z and s'K⁻¹s.
 */
final class Curves {
  private static final OddPriors PRIORS = OddPriors.DEFAULT;

  /** What may explain a shape. */
  enum Cause {
    HIGH,
    LOW,
    HOLIDAY,
    CATCH_UP,
    INCOMPLETE,
    TRANSMISSION
  }

  /** A departure from the curve: its values from one day on, times a size that is normal. */
  record Shape(Cause cause, int from, double[] values, Prior prior) {
    static Shape of(Cause cause, int from, int to, IntToDoubleFunction value, Prior prior) {
      double[] values = new double[to - from];
      Arrays.setAll(values, value);
      return new Shape(cause, from, values, prior);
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
    curves = PRIORS.slopeSds().stream().map(sd -> new Curve(variance, sd)).toList();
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
    Prior prior = shape.prior;
    double top = curves.stream().mapToDouble(curve -> curve.evidence).max().orElseThrow();
    double without = 0;
    double with = 0;
    double size = 0;
    for (Curve curve : curves) {
      double u = shape.dot(curve.pull);
      double q = curve.information(shape);
      double beyond = u - prior.mean() * q;
      double shift = beyond / (q + 1 / (prior.sd() * prior.sd()));
      double misfit = curve.misfit - prior.mean() * (u + beyond) - beyond * shift;
      double logVolume = curve.logVolume + Math.log1p(prior.sd() * prior.sd() * q);
      double weight = Math.exp(Math.min(600, evidence(misfit, logVolume) - top));
      without += Math.exp(curve.evidence - top);
      with += weight;
      size += weight * (prior.mean() + shift);
    }
    return new Finding(shape, Math.log(prior.odds() * with / without), size / with);
  }

  /** From now on the curves may hold this shape, at any size. */
  void allow(Shape shape) {
    curves.forEach(curve -> curve.allow(shape));
  }

  /** From now on a period says nothing. */
  void ignore(int period) {
    allow(new Shape(Cause.HIGH, period, new double[] {1}, PRIORS.run()));
  }

  /**
   * The log marginal likelihood, made robust: a large misfit z'K⁻¹z may also mean that the noise is
   * larger. For a small misfit it is close to the normal −(ln |K| + misfit) / 2; a large one counts
   * by its logarithm, as under Student's distribution, and by an eighth of the normal rate. The two
   * weights are judgements.
   */
  private double evidence(double misfit, double logVolume) {
    double sum = Math.max(0, misfit);
    return -logVolume / 2 - 0.8 * known * Math.log1p(sum / known) - sum / 16;
  }

  /** One value of the process noise, with K⁻¹, K⁻¹z, z'K⁻¹z and ln |K|. */
  private final class Curve {
    private final double[][] precision;
    private final double[] pull = new double[z.length];
    private double misfit;
    private double logVolume;
    private double evidence;

    Curve(double[] variance, double slopeSd) {
      int n = z.length;
      double[][] k = new double[n][n];
      for (int i = 0; i < n; i++) {
        for (int j = i; j < n; j++) {
          double line = 100 + Math.pow(PRIORS.startSlopeSd(), 2) * i * j;
          double bends = slopeSd * slopeSd * i * i * (3 * j - i) / 6;
          k[i][j] = line + bends;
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
