package org.wardcast.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.wardcast.core.Rng;
import org.wardcast.core.Work;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Symmetric;
import org.wardcast.numerics.Vectors;

/** Draws parameters from a posterior, and lets a random walk go on into the future. */
final class Sampler {
  private static final int PROPOSALS_PER_DRAW = 10;

  private Sampler() {}

  /** As {@link Fitted#draws}. */
  static List<Draw> draws(Posterior posterior, int count, int days, long seed, boolean reweighted) {
    double[] weights =
        Search.weights(Vectors.each(posterior.components, Posterior.Component::logWeight));
    int[] source = Search.systematic(weights, count);
    var draws = new ArrayList<Draw>();
    for (int c : Arrays.stream(source).distinct().toArray()) {
      int share = (int) Arrays.stream(source).filter(s -> s == c).count();
      draws.addAll(draws(posterior.components.get(c), draws.size(), share, days, seed, reweighted));
    }
    return draws;
  }

  private static List<Draw> draws(
      Posterior.Component fit, int first, int count, int days, long seed, boolean reweighted) {
    Predictor.Point centre = fit.point();
    List<Term> terms = fit.terms(days);
    var ahead = new Predictor(fit.likelihood().predictor.problem, terms, days);
    Walk walk = fit.walk();
    if (walk == null) {
      List<double[]> x =
          IntStream.range(0, reweighted ? count * PROPOSALS_PER_DRAW : count)
              .mapToObj(k -> Vectors.plus(centre.x, deviation(fit, seed, k)))
              .toList();
      int[] kept =
          reweighted
              ? Search.systematic(importance(fit, x), count)
              : IntStream.range(0, count).toArray();
      return Arrays.stream(kept).mapToObj(x::get).map(ahead::spell).toList();
    }
    double[] weights = fit.likelihood().weights(centre);
    centre.slopes(); // once, before the threads need them
    return Work.map(
        "Drawing parameters",
        count,
        index -> {
          int k = first + index;
          double[] past = straightened(fit, centre, weights, deviation(fit, seed, k));
          double[] x = Arrays.copyOf(past, terms.size());
          Rng future = Rng.of(seed, 2, k / 2);
          for (int p = centre.x.length; p < x.length; p++) {
            x[p] = mirror(k) * walk.sd(terms.get(p)) * future.normal();
          }
          return walk.withJumps(ahead.spell(x), x);
        });
  }

  /** Draws come in mirrored pairs, which steadies the median. */
  static int mirror(int draw) {
    return draw % 2 == 0 ? 1 : -1;
  }

  private static double[] deviation(Posterior.Component fit, long seed, int draw) {
    double[] deviation = fit.factor().draw(Rng.of(seed, 1, draw / 2));
    return Vectors.each(deviation.length, p -> deviation[p] * mirror(draw));
  }

  /**
   * The normal approximation assumes that the log counts are linear in the parameters. Over a year
   * of weekly steps the small curvature adds up and would carry a draw away from the data; scoring
   * steps take it out, for as long as they help.
   */
  private static double[] straightened(
      Posterior.Component fit, Predictor.Point centre, double[] weights, double[] deviation) {
    double[] linear = centre.logChange(plus(centre.x, deviation, 1));
    double share = plausibleShare(linear, weights);
    Arrays.setAll(linear, o -> share * linear[o]);
    double[] x = plus(centre.x, deviation, share);
    double[] best = x;
    double smallest = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 6; round++) {
      double[] mean = fit.likelihood().predictor.at(x).mean;
      double[] error = new double[mean.length];
      for (int o = 0; o < error.length; o++) {
        error[o] =
            weights[o] > 0 ? weights[o] * (Math.log(mean[o] / centre.mean[o]) - linear[o]) : 0;
      }
      double[][] slopes = centre.slopes();
      double[] pull = Vectors.each(slopes.length, p -> Vectors.dot(slopes[p], error, 0, 0));
      double size = fit.factor().variance(pull); // in squared standard errors
      if (!(size < smallest)) {
        return best;
      }
      best = x;
      smallest = size;
      x = plus(x, fit.factor().solve(pull), -1);
      if (size < 4) {
        return x;
      }
    }
    return best;
  }

  /**
   * Where counts are near 0 the likelihood is lopsided: it allows far lower means, but not the far
   * higher ones that a normal draw gives as often. Such a draw is pulled back until what the
   * quadratic misses, Σ w (exp(d) - 1 - d - d² / 2), is small.
   */
  private static double plausibleShare(double[] logChange, double[] weights) {
    for (double share = 1; ; share *= 0.9) {
      double missed = 0;
      for (int o = 0; o < weights.length; o++) {
        double d = share * logChange[o];
        missed += weights[o] > 0 && d > 1 ? weights[o] * (Math.exp(d) - 1 - d - d * d / 2) : 0;
      }
      if (!(missed > 2)) {
        return share;
      }
    }
  }

  /** The likelihood of each proposal over its density under the normal approximation. */
  private static double[] importance(Posterior.Component fit, List<double[]> proposals) {
    Likelihood likelihood = fit.likelihood();
    Symmetric information = likelihood.hessian(fit.mode().x());
    IntFunction<Double> weight =
        k -> {
          double[] d = plus(proposals.get(k), fit.mode().x(), -1);
          double quadratic =
              Vectors.sum(
                  d.length,
                  p -> Vectors.sum(d.length, q -> d[p] * information.get(p, q) * d[q] / 2));
          double value = likelihood.value(likelihood.predictor.at(proposals.get(k)));
          return Double.isFinite(value) ? Math.exp(fit.mode().value() + quadratic - value) : 0;
        };
    return Vectors.each(Work.map("Weighting draws", proposals.size(), weight), w -> w);
  }

  private static double[] plus(double[] a, double[] b, double times) {
    return Vectors.each(a.length, i -> a[i] + times * b[i]);
  }
}
