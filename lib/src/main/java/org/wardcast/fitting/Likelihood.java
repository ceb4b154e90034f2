package org.wardcast.fitting;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.wardcast.numerics.Counts;
import org.wardcast.numerics.Newton;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Symmetric;
import org.wardcast.numerics.Vectors;

/**
 * Minus the log posterior: Poisson or negative binomial counts with mean (reporting probability ×
 * expected admissions), and an independent normal prior around 0 for each parameter.
 */
class Likelihood implements Newton.Objective {
  private static final double[] SIZES = {
    0.5, 1, 2, 4, 7, 12, 20, 35, 60, 100, 200, 500, 2000, 10_000
  };

  final Predictor predictor;

  /** For a day of each series, so a week's total has seven times it; infinite for Poisson. */
  final double[] sizes;

  /** For each parameter; infinite for no prior. */
  final double[] priorSd;

  final double[] counts;
  final double[] reported;

  /** The size for each observation: doubt about its completeness adds to its variance. */
  private final double[] size;

  private final double constant;
  private Predictor.@Nullable Point last;

  Likelihood(Predictor predictor, double[] sizes, double[] priorSd) {
    this.predictor = predictor;
    this.sizes = sizes;
    this.priorSd = priorSd;
    Problem problem = predictor.problem;
    reported = problem.seen.reported;
    counts = problem.seen.counts;
    size = new double[counts.length];
    double sum = 0;
    for (int o = 0; o < counts.length; o++) {
      double doubt = reported[o] > 0 ? problem.seen.doubt * Math.log(reported[o]) : 0;
      double own = sizes[o / problem.days] * problem.periodDays(o / problem.days);
      size[o] = doubt == 0 ? own : 1 / (1 / own + doubt * doubt);
      sum += reported[o] > 0 ? Counts.constant(counts[o], size[o]) : 0;
    }
    constant = sum;
  }

  /** With the priors of the predictor's own terms. */
  Likelihood(Predictor predictor, double[] sizes) {
    this(predictor, sizes, Vectors.each(predictor.terms, Term::sd));
  }

  /** The negative binomial size of each series that has the highest marginal likelihood. */
  final double[] bestSizes(Predictor.Point near) {
    double[] best = sizes.clone();
    for (int k = 0; k < best.length; k++) {
      int series = k;
      DoubleUnaryOperator loss =
          value -> {
            double z = Math.log(value / 50) / 2; // a faint prior, for series with few counts
            var other = new Likelihood(predictor, Search.with(best, series, value), priorSd);
            return other.evidence(near) + z * z / 2;
          };
      best[k] = Search.onGrid(SIZES, best[k], loss);
    }
    return best;
  }

  /** The sizes of counts that are not overdispersed. */
  static double[] poisson(Problem problem) {
    return Vectors.each(problem.series, series -> Double.POSITIVE_INFINITY);
  }

  /** An observation's share in the value, without the constant. */
  double loss(int o, double mu) {
    return -Counts.kernel(counts[o], mu, size[o]);
  }

  /** −Σ ln P(count | share reported × expected admissions, size), over what is observed. */
  final double negativeLogLikelihood(Predictor.Point point) {
    double sum = -constant;
    for (int o = 0; o < counts.length; o++) {
      sum += reported[o] > 0 ? loss(o, reported[o] * point.mean[o]) : 0;
    }
    return sum;
  }

  /** The same, plus Σ (x / sd)² / 2 for the priors. */
  final double value(Predictor.Point point) {
    return negativeLogLikelihood(point)
        + Vectors.sum(priorSd.length, p -> Math.pow(point.x[p] / priorSd[p], 2) / 2);
  }

  @Override
  public final double value(double[] x) {
    return value(point(x));
  }

  /** The mode, from a point of the same predictor, whose simulation and slopes are used again. */
  final Newton.Mode minimise(Predictor.Point start, double tolerance) {
    last = start;
    return Newton.minimise(this, start.x, tolerance);
  }

  final Predictor.Point point(double[] x) {
    Predictor.Point point = last;
    if (point == null || !Arrays.equals(point.x, x)) {
      point = predictor.at(x);
      last = point;
    }
    return point;
  }

  // What follows are the derivatives, and the approximations that use them.

  /** d loss / d ln mu. */
  double score(int o, double mu) {
    return -Counts.score(counts[o], mu, size[o]);
  }

  /** The expected second derivative of the loss in ln mu. */
  double weight(int o, double mu) {
    return Counts.information(mu, size[o]);
  }

  @Override
  public final Symmetric curvature(double[] x, double[] gradient) {
    return information(point(x), gradient);
  }

  /** Fills the gradient and returns the Fisher information Σ w s s', with s the slopes. */
  final Symmetric information(Predictor.Point point, double[] gradient) {
    double[] scores = new double[counts.length];
    double[] weights = weights(point);
    Arrays.setAll(scores, o -> reported[o] > 0 ? score(o, reported[o] * point.mean[o]) : 0);
    double[][] slopes = point.slopes();
    var information = Symmetric.dense(slopes.length);
    double[] weighted = new double[counts.length];
    for (int p = 0; p < slopes.length; p++) {
      int from = predictor.terms.get(p).from();
      for (int o = from; o < weighted.length; o++) {
        weighted[o] = weights[o] * slopes[p][o];
      }
      for (int q = 0; q <= p; q++) {
        int both = Math.max(from, predictor.terms.get(q).from());
        information.add(p, q, Vectors.dot(weighted, slopes[q], both, 0));
      }
      double precision = 1 / (priorSd[p] * priorSd[p]);
      gradient[p] = Vectors.dot(scores, slopes[p], from, 0) + precision * point.x[p];
      information.add(p, p, precision);
    }
    return information;
  }

  final double[] weights(Predictor.Point point) {
    return Vectors.each(
        counts.length, o -> reported[o] > 0 ? weight(o, reported[o] * point.mean[o]) : 0);
  }

  /** The observed information: central differences of the exact gradient. */
  final Symmetric hessian(double[] x) {
    var hessian = Symmetric.dense(x.length);
    double step = 2e-6;
    for (int p = 0; p < x.length; p++) {
      for (int sign : new int[] {-1, 1}) {

        double[] gradient = new double[x.length];
        information(predictor.at(Search.with(x, p, x[p] + sign * step)), gradient);
        for (int q = 0; q <= p; q++) {
          hessian.add(p, q, sign * gradient[q] / (2 * step));
        }
      }
    }
    return hessian;
  }

  /** The mode if the log counts were linear in the parameters from a point on: no simulation. */
  final Newton.Mode near(Predictor.Point point) {
    var linearised =
        new Newton.Objective() {
          private Predictor.Point last = point;

          @Override
          public double value(double[] x) {
            last = point.extrapolated(x);
            return Likelihood.this.value(last);
          }

          @Override
          public Symmetric curvature(double[] x, double[] gradient) {
            return information(last, gradient);
          }
        };
    return Newton.minimise(linearised, point.x, 0.03);
  }

  /** Minus the log marginal likelihood, by Laplace's method. */
  final double evidence(Newton.Mode mode) {
    return mode.laplace() + Arrays.stream(priorSd).filter(Double::isFinite).map(Math::log).sum();
  }

  /** The same from any point near the mode. */
  final double evidence(Predictor.Point point) {
    return evidence(near(point));
  }
}
