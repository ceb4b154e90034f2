package org.wardcast.numerics;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Work;

/** Newton's method with step control, and the Laplace approximation at the minimum it finds. */
public final class Newton {
  private static final int MAX_STEPS = 200;

  /** A negative log-likelihood, with any penalty included. */
  public interface Objective {
    /** The value at x; infinite or NaN where x is impossible. */
    double value(double[] x);

    /**
     * Fills the zeroed gradient and returns the Hessian or the Fisher information. It is only
     * called for the x that {@link #value} saw last, so it may reuse that call's work.
     */
    Symmetric curvature(double[] x, double[] gradient);
  }

  /**
   * Where the search ended.
   *
   * @param factor of the curvature there; null if the search did not converge
   */
  public record Mode(double[] x, double value, int steps, @Nullable Cholesky factor) {
    /** Whether x is a minimum with positive definite curvature. */
    public boolean converged() {
      return factor != null;
    }

    /** The factor of the curvature; throws, naming the fit and a remedy, without convergence. */
    public Cholesky require(String what, String remedy) {
      if (factor == null) {
        throw InputException.of("The fit of %s did not converge. %s", what, remedy);
      }
      return factor;
    }

    /** Minus the log marginal likelihood by Laplace's method, up to the prior's constant. */
    public double laplace() {
      return factor == null ? Double.POSITIVE_INFINITY : value + factor.logDeterminant() / 2;
    }
  }

  private Newton() {}

  /** Minimises until a full step promises to gain less than the tolerance. */
  public static Mode minimise(Objective objective, double[] start, double tolerance) {
    double[] x = start.clone();
    double value = objective.value(x);
    int steps = 0;
    for (; steps < MAX_STEPS && Double.isFinite(value); steps++) {
      Work.checkStop();
      double[] gradient = new double[x.length];
      Symmetric curvature = objective.curvature(x, gradient);
      Cholesky exact = Cholesky.of(curvature).orElse(null);
      Cholesky factor = exact != null ? exact : ridged(curvature);
      if (factor == null) {
        break;
      }
      double promise = factor.variance(gradient) / 2;
      if (promise < tolerance) {
        return new Mode(x, value, steps, exact);
      }
      double[] direction = factor.solve(gradient);
      double[] trial = new double[x.length];
      double noise = 1e-13 * Math.abs(value); // rounding hides gains smaller than this
      double length = 1;
      double next;
      do {
        for (int i = 0; i < x.length; i++) {
          trial[i] = x[i] - length * direction[i];
        }
        next = objective.value(trial);
        length /= 2;
      } while (!(next <= value + noise - 0.2 * length * promise) && length > 1e-12);
      if (!(next <= value + noise)) {
        return new Mode(x, value, steps, promise < 1e-6 ? exact : null);
      }
      x = trial;
      value = next;
    }
    return new Mode(x, value, steps, null);
  }

  /** Far from the minimum the curvature may not be positive: raise its diagonal until it is. */
  private static @Nullable Cholesky ridged(Symmetric curvature) {
    for (double ridge = 1e-8; ridge < 1e9; ridge *= 10) {
      Symmetric raised = curvature.copy();
      for (int i = 0; i < raised.size(); i++) {
        raised.add(i, i, ridge * (1 + Math.abs(curvature.get(i, i))));
      }
      Optional<Cholesky> factor = Cholesky.of(raised);
      if (factor.isPresent()) {
        return factor.get();
      }
    }
    return null;
  }
}
