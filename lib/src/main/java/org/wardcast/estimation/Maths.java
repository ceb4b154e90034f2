package org.wardcast.estimation;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;

/** Small formulas that several estimators share. */
final class Maths {
  /** Below so many records an estimate is pooled, or comes with a warning. */
  static final int FEW = 30;

  private Maths() {}

  static double logistic(double x) {
    return 1 / (1 + Math.exp(-x));
  }

  static double logit(double p) {
    return Math.log(p / (1 - p));
  }

  static double binomial(double hits, double trials, double p) {
    return (hits == 0 ? 0 : hits * Math.log(p))
        + (hits == trials ? 0 : (trials - hits) * Math.log1p(-p));
  }

  /** A beta draw, as the share of one gamma in the sum of two. */
  static double beta(double a, double b, Rng rng) {
    if (a == 0 || b == 0) {
      return a == 0 ? 0 : 1;
    }
    double x = rng.gamma(a, 1);
    return x / (x + rng.gamma(b, 1));
  }

  /** Wilson's interval for a share among n. */
  static Estimate wilson(double p, double n) {
    double z2 = Estimate.Z95 * Estimate.Z95 / n;
    double half = Math.sqrt(z2 * p * (1 - p) + z2 * z2 / 4);
    return new Estimate(
        p,
        p == 0 ? 0 : (p + z2 / 2 - half) / (1 + z2),
        p == 1 ? 1 : (p + z2 / 2 + half) / (1 + z2));
  }

  /** The 97.5% point of Student's distribution. */
  static double student(double degrees) {
    return new org.hipparchus.distribution.continuous.TDistribution(degrees)
        .inverseCumulativeProbability(0.975);
  }

  /** A draw from Student's distribution. */
  static double student(double degrees, Rng rng) {
    return rng.normal() / Math.sqrt(rng.gamma(degrees / 2, 2 / degrees));
  }

  /** Draws for an interval; the seed is fixed, so that the same records give the same interval. */
  static <T> List<T> draws(int count, Function<Rng, T> draw) {
    Rng rng = Rng.of(95);
    return IntStream.range(0, count).mapToObj(i -> draw.apply(rng)).toList();
  }

  /** A value with the middle 95% of its draws. */
  static <T> Estimate interval(double value, List<T> draws, ToDoubleFunction<T> of) {
    return Estimate.around(value, draws.stream().mapToDouble(of).toArray());
  }

  /** A share as a percentage with its interval, for a sentence. */
  static String percent(Estimate share) {
    return Text.format(
        "%s%% (95%% interval %s%% to %s%%)",
        Text.number(100 * share.value(), 2),
        Text.number(100 * share.lower(), 2),
        Text.number(100 * share.upper(), 2));
  }

  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** The sum of products, over the length of the first. */
  static double dot(double[] a, double[] b) {
    return sum(each(a.length, i -> a[i] * b[i]));
  }

  static double[] plus(double[] a, double[] b) {
    return each(a.length, i -> a[i] + b[i]);
  }

  static double[] each(int count, IntToDoubleFunction value) {
    double[] values = new double[count];
    Arrays.setAll(values, value);
    return values;
  }

  /** A function of the day since 1970, from one date to another, both included. */
  static DailySeries daily(
      String name, LocalDate first, LocalDate last, IntToDoubleFunction value) {
    return DailySeries.of(name, first, last, date -> value.applyAsDouble(day(date)));
  }

  /** Adds estimates as a line in its 95% band. */
  static Figure band(Figure figure, String label, double[] x, List<Estimate> y) {
    return figure
        .band(
            label, x, each(x.length, k -> y.get(k).lower()), each(x.length, k -> y.get(k).upper()))
        .line(label, x, each(x.length, k -> y.get(k).value()));
  }

  /** Dates are held as days since 1970. */
  static int day(LocalDate date) {
    return Math.toIntExact(date.toEpochDay());
  }
}
