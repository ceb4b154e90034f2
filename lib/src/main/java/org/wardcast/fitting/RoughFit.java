package org.wardcast.fitting;

import java.util.function.ToDoubleFunction;
import org.wardcast.numerics.Newton;
import org.wardcast.numerics.Vectors;

/**
 * Finds starting values. The likelihood is too steep to search from afar, since admissions are
 * exponential in the parameters; but their logarithm is nearly linear. So this is least squares on
 * the logarithms of weekly averages.
 */
final class RoughFit extends Likelihood {
  /** The sd of a faint prior, which keeps a β that the data hardly see from running off. */
  static final double FAINT = 30;

  private final double[] target;
  private final double[] weights;

  private RoughFit(Predictor predictor, double[] priorSd) {
    super(predictor, poisson(predictor.problem), priorSd);
    int days = predictor.problem.days;
    int runIn = predictor.problem.model.disease().windows().runInDays();
    target = new double[counts.length];
    weights = new double[counts.length];
    for (int o = 0; o < counts.length; o++) {
      double sum = 0;
      double exposure = 0;
      int day = o % days;
      for (int near = o - Math.min(3, day); near <= o + Math.min(3, days - 1 - day); near++) {
        sum += counts[near];
        exposure += reported[near];
      }
      if (reported[o] > 0 && (sum > 0 || day >= runIn)) {
        target[o] = Math.log((sum + 0.5) / exposure * reported[o]);
        weights[o] = Math.min(10, (sum + 0.5) / 7);
      }
    }
  }

  /** Starting values, from the priors and a first guess of all but the initial infections. */
  static Predictor.Point start(Predictor predictor, ToDoubleFunction<Term> prior, double[] guess) {
    double[] priorSd = Vectors.each(predictor.terms, prior);
    double[] x = guess.clone();
    x[0] = Math.log(Math.min(1, predictor.problem.model.population().total() * 1e-7));
    var rough = new RoughFit(predictor, priorSd);
    return rough.point(Newton.minimise(rough, x, 1e-2).x());
  }

  @Override
  double loss(int o, double mu) {
    return weights[o] == 0 ? 0 : score(o, mu) * (Math.log(mu) - target[o]) / 2;
  }

  @Override
  double score(int o, double mu) {
    return weights[o] == 0 ? 0 : weights[o] * (Math.log(mu) - target[o]);
  }

  @Override
  double weight(int o, double mu) {
    return weights[o];
  }
}
