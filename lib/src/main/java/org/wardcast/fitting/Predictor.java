package org.wardcast.fitting;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Target;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Renewal;

/** From parameters to the expected counts, before reporting, and their exact derivatives. */
final class Predictor {
  final Problem problem;
  final List<Term> terms;
  private final double[][] shapes;

  Predictor(Problem problem, List<Term> terms) {
    this(problem, terms, problem.days);
  }

  /** With more days than the problem has, it serves only to {@link #spell} draws. */
  Predictor(Problem problem, List<Term> terms, int days) {
    this.problem = problem;
    this.terms = List.copyOf(terms);
    shapes = terms.stream().map(term -> term.over(days)).toArray(double[][]::new);
  }

  /** The parameters as a draw, day by day. */
  Draw spell(double[] x) {
    var factors = new EnumMap<Target, double[]>(Target.class);
    for (int k = 0; k < problem.series.size(); k++) {
      factors.put(problem.series.get(k).target(), effect(x, k));
    }
    return new Draw(Math.exp(x[0]), effect(x, Term.TRANSMISSION), factors);
  }

  Point at(double[] x) {
    return new Point(x.clone());
  }

  /** exp(Σ x shape) over the terms that act on one thing. */
  private double[] effect(double[] x, int acts) {
    double[] sum = new double[shapes[0].length];
    for (int p = 0; p < x.length; p++) {
      if (terms.get(p).acts() == acts) {
        double[] shape = shapes[p];
        double value = x[p];
        for (int t = terms.get(p).from(); t < sum.length; t++) {
          sum[t] += value * shape[t];
        }
      }
    }
    double log = 0;
    double value = 1;
    for (int t = 0; t < sum.length; t++) {
      if (sum[t] != log) { // most days repeat the day before
        log = sum[t];
        value = Math.exp(log);
      }
      sum[t] = value;
    }
    return sum;
  }

  private double[] admissions(double[][] infections, int from) {
    double[][] both = problem.flow.admissions(infections, from);
    double[] flat = new double[problem.seen.counts.length];
    for (int k = 0; k < problem.series.size(); k++) {
      int route = problem.series.get(k).target() == Target.ICU_ADMISSIONS ? 1 : 0;
      System.arraycopy(both[route], 0, flat, k * problem.days, problem.days);
    }
    return flat;
  }

  /** The model at one set of parameters. */
  final class Point {
    final double[] x;

    /** The expected count of each day, and of each observation: a day's or a week's. */
    final double[] daily;

    final double[] mean;
    private final Renewal.Run run;
    private final double[] modelled;
    private double @Nullable [][] slopes;

    private Point(double[] x) {
      this.x = x;
      run = problem.engine.run(Math.exp(x[0]), effect(x, Term.TRANSMISSION));
      modelled = admissions(run.fromSusceptible(), 0);
      daily = new double[modelled.length];
      for (int k = 0; k < problem.series.size(); k++) {
        double[] factor = effect(x, k);
        for (int t = 0; t < factor.length; t++) {
          daily[k * problem.days + t] = modelled[k * problem.days + t] * factor[t];
        }
      }
      mean = problem.overPeriods(daily);
    }

    private Point(Point from, double[] x) {
      this.x = x.clone();
      run = from.run;
      daily = from.daily;
      modelled = from.modelled;
      slopes = from.slopes();
      mean = from.logChange(x);
      Arrays.setAll(mean, o -> from.mean[o] * Math.exp(mean[o]));
    }

    /** The point at other parameters, if the log counts were linear in them. */
    Point extrapolated(double[] other) {
      return Arrays.equals(x, other) ? this : new Point(this, other);
    }

    /** The change in ln mean on the way to other parameters, to first order. */
    double[] logChange(double[] other) {
      double[] change = new double[mean.length];
      for (int p = 0; p < x.length; p++) {
        double[] slope = slopes()[p];
        double step = other[p] - x[p];
        for (int o = 0; o < change.length; o++) {
          change[o] += step * slope[o];
        }
      }
      return change;
    }

    /** d ln mean / dx, by parameter and observation. */
    double[][] slopes() {
      if (slopes == null) {
        slopes = IntStream.range(0, x.length).mapToObj(this::slope).toArray(double[][]::new);
      }
      return slopes;
    }

    /** A week's slope is that of its days, each weighted by its part in the total. */
    private double[] slope(int p) {
      double[] slope = dailySlope(p);
      if (mean == daily) {
        return slope;
      }
      double[] change = problem.overPeriods(Vectors.each(slope.length, o -> slope[o] * daily[o]));
      return Vectors.each(slope.length, o -> mean[o] > 0 ? change[o] / mean[o] : 0);
    }

    private double[] dailySlope(int p) {
      Term term = terms.get(p);
      if (term.acts() >= 0) {
        double[] slope = new double[mean.length];
        System.arraycopy(shapes[p], 0, slope, term.acts() * problem.days, problem.days);
        return slope;
      }
      double seedShare = term.acts() == Term.SEEDS ? 1 : 0;
      double[] slope = admissions(run.derivative(seedShare, shapes[p], term.from()), term.from());
      for (int o = 0; o < slope.length; o++) {
        slope[o] = modelled[o] > 0 ? slope[o] / modelled[o] : 0;
      }
      return slope;
    }
  }
}
