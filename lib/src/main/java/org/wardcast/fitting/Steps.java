package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.numerics.Cholesky;
import org.wardcast.numerics.Newton;
import org.wardcast.numerics.Vectors;

/**
 * A fit with stepwise transmissibility.
 *
 * @param groups for each period, the β that it has, counted from 0; a group may recur
 */
record Steps(List<Integer> groups, Likelihood likelihood, Newton.Mode mode) {
  static Predictor predictor(Problem problem, List<Integer> groups) {
    int[] starts = problem.periodStarts();
    int[] groupOnDay = new int[problem.days];
    for (int period = 0; period < starts.length; period++) {
      Arrays.fill(groupOnDay, starts[period], problem.days, groups.get(period));
    }
    var terms = new ArrayList<>(List.of(Term.INITIAL));
    for (int k = 0; k <= Collections.max(groups); k++) {
      int group = k;
      int from = starts[groups.indexOf(k)];
      IntToDoubleFunction shape = t -> groupOnDay[Math.min(t, problem.days - 1)] == group ? 1 : 0;
      terms.add(Term.ofBeta("log_beta_" + (k + 1), from, Term.FREE, shape));
    }
    return new Predictor(problem, terms);
  }

  /** Fits without starting values. */
  static Steps fit(Problem problem, List<Integer> groups, double[] sizes, double tolerance) {
    Predictor predictor = predictor(problem, groups);
    double[] guess = new double[predictor.terms.size()];
    for (int p = 1; p < guess.length; p++) {
      IntToDoubleFunction shape = predictor.terms.get(p).shape();
      guess[p] = problem.neutral(t -> t >= 0 && shape.applyAsDouble(t) > 0);
    }

    Predictor.Point start = RoughFit.start(predictor, term -> RoughFit.FAINT, guess);
    var likelihood = new Likelihood(predictor, sizes);
    return new Steps(groups, likelihood, likelihood.minimise(start, tolerance));
  }

  static Steps fit(
      Problem problem, List<Integer> groups, double[] sizes, double[] start, double tolerance) {
    var likelihood = new Likelihood(predictor(problem, groups), sizes);
    return new Steps(groups, likelihood, Newton.minimise(likelihood, start, tolerance));
  }

  Problem problem() {
    return likelihood.predictor.problem;
  }

  /** Infinite unless the fit converged with every β known to within a factor of about 7. */
  double aic() {
    Cholesky factor = mode.factor();
    if (factor == null) {
      return Double.POSITIVE_INFINITY;
    }
    double[][] covariance = factor.inverse();
    boolean known = IntStream.range(1, covariance.length).allMatch(p -> covariance[p][p] < 1);
    return known ? 2 * mode.value() + 2 * mode.x().length : Double.POSITIVE_INFINITY;
  }

  /** The parameters with a β for each period. */
  double[] byPeriod() {
    return Vectors.each(groups.size() + 1, p -> mode.x()[p == 0 ? 0 : 1 + groups.get(p - 1)]);
  }

  /** The dates on which β changes. */
  List<LocalDate> changePoints() {
    int[] starts = problem().periodStarts();
    return IntStream.range(1, starts.length)
        .filter(period -> !groups.get(period).equals(groups.get(period - 1)))
        .mapToObj(period -> problem().date(starts[period]))
        .toList();
  }
}
