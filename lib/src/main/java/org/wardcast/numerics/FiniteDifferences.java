package org.wardcast.numerics;

import java.util.function.ToDoubleFunction;

/** A smooth function of a few parameters of order 1, differentiated by central differences. */
public final class FiniteDifferences implements Newton.Objective {
  private static final double STEP = 1e-3;
  private final ToDoubleFunction<double[]> function;

  /** The objective with this value. */
  public FiniteDifferences(ToDoubleFunction<double[]> function) {
    this.function = function;
  }

  @Override
  public double value(double[] x) {
    return function.applyAsDouble(x);
  }

  @Override
  public Symmetric curvature(double[] x, double[] gradient) {
    Symmetric hessian = Symmetric.dense(x.length);
    double centre = value(x);
    for (int i = 0; i < x.length; i++) {
      double up = moved(x, i, i, STEP);
      double down = moved(x, i, i, -STEP);
      gradient[i] = (up - down) / (2 * STEP);
      hessian.add(i, i, (up - 2 * centre + down) / (STEP * STEP));
      for (int j = 0; j < i; j++) {
        double both = (moved(x, i, j, STEP) - 2 * centre + moved(x, i, j, -STEP)) / (STEP * STEP);
        hessian.add(i, j, (both - hessian.get(i, i) - hessian.get(j, j)) / 2);
      }
    }
    return hessian;
  }

  private double moved(double[] x, int i, int j, double step) {
    double[] y = x.clone();
    y[i] = x[i] + step;
    y[j] = x[j] + step;
    return value(y);
  }
}
