package org.wardcast.estimation;

import java.util.ArrayList;
import java.util.List;
import org.wardcast.numerics.Symmetric;

/** Normal priors on parameters and their differences. They keep a fit to few records finite. */
final class Priors {
  private record Term(int first, int second, int third, double mean, double sd) {}

  private static final double[][] WEIGHTS = {{1}, {1, -1}, {1, -2, 1}};
  private final List<Term> terms = new ArrayList<>();

  /** x[i] is about the mean. */
  void near(int i, double mean, double sd) {
    terms.add(new Term(i, -1, -1, mean, sd));
  }

  /** x[i] is about x[j]; about 0 if j is negative. */
  void alike(int i, int j, double sd) {
    terms.add(new Term(i, j, -1, 0, sd));
  }

  /** x[i - 2], x[i - 1] and x[i] lie about on a line. */
  void straight(int i, double sd) {
    terms.add(new Term(i, i - 1, i - 2, 0, sd));
  }

  /** Minus the log density, with the constant that depends on the standard deviations. */
  double value(double[] x) {
    double sum = 0;
    for (Term term : terms) {
      double z = residual(term, x) / term.sd;
      sum += z * z / 2 + Math.log(term.sd);
    }
    return sum;
  }

  /** Adds the derivatives of {@link #value}. */
  void addTo(double[] x, double[] gradient, Symmetric hessian) {
    for (Term term : terms) {
      int[] at = {term.first, term.second, term.third};
      double precision = 1 / (term.sd * term.sd);
      addOuter(at, weights(term), precision * residual(term, x), precision, gradient, hessian);
    }
  }

  /** The chain rule for a function of sum w[k] x[at[k]]; negative positions are skipped. */
  static void addOuter(
      int[] at, double[] w, double slope, double bend, double[] gradient, Symmetric hessian) {
    for (int k = 0; k < w.length; k++) {
      if (at[k] >= 0) {
        gradient[at[k]] += slope * w[k];
        for (int l = 0; l <= k; l++) {
          if (at[l] >= 0) {
            hessian.add(at[k], at[l], bend * w[k] * w[l]);
          }
        }
      }
    }
  }

  private static double[] weights(Term term) {
    return WEIGHTS[term.second < 0 ? 0 : term.third < 0 ? 1 : 2];
  }

  private static double residual(Term term, double[] x) {
    double rest =
        term.second < 0 ? 0 : term.third < 0 ? -x[term.second] : x[term.third] - 2 * x[term.second];
    return x[term.first] + rest - term.mean;
  }
}
