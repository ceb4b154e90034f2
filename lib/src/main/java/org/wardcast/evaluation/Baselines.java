package org.wardcast.evaluation;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.numerics.Vectors;

/** Projections that expect no change: what a model has to beat. */
final class Baselines {
  private final double[] counts;
  private final int periodsInWeek;

  /**
   * The first period that the baselines do not know: the origin's day, or the first week to come.
   */
  private final int now;

  private Baselines(Observations truth, int now) {
    counts = truth.counts();
    periodsInWeek = 7 / truth.periodDays();
    this.now = now;
  }

  /**
   * The baselines by name for so many periods from a date on; none if the counts before it are too
   * few, or those of the last week unknown.
   */
  static Map<String, Quantiles> of(Observations truth, LocalDate first, int periods) {
    int skipped = truth.periodDays() == 1 ? 1 : 0; // the origin's own day is hardly reported yet
    var past = new Baselines(truth, truth.period(first) - skipped);
    int now = past.now;
    var rows = new LinkedHashMap<String, double[][]>();
    if (now >= past.periodsInWeek + 3 && now <= truth.size() && past.weekBefore(now) >= 0) {
      rows.put("flat", poisson(past.weekBefore(now), periods));
      if (truth.periodDays() == 1 && past.weekBefore(now - 2) >= 0) {
        rows.put("flat_lag3", poisson(past.weekBefore(now - 2), periods));
      }
      rows.put(
          "flat_empirical",
          IntStream.range(skipped, skipped + periods)
              .mapToObj(past::empirical)
              .toArray(double[][]::new));
    }
    var baselines = new LinkedHashMap<String, Quantiles>();
    rows.forEach((name, q) -> baselines.put(name, new Quantiles(first, truth.periodDays(), q)));
    return baselines;
  }

  /** The mean count of a period in the week before this one; NaN if it is unknown. */
  private double weekBefore(int period) {
    return Vectors.sum(periodsInWeek, t -> counts[period - periodsInWeek + t]) / periodsInWeek;
  }

  private static double[][] poisson(double mean, int periods) {
    double[] q =
        Quantiles.LEVELS.stream()
            .mapToDouble(
                p -> mean > 0 ? new PoissonDistribution(mean).inverseCumulativeProbability(p) : 0)
            .toArray();
    return Collections.nCopies(periods, q).toArray(double[][]::new);
  }

  /**
   * Last week's mean, with the errors that this has made so far, mirrored, on the square-root
   * scale.
   */
  private double[] empirical(int periodsAhead) {
    int ahead = Math.min(periodsAhead, now - periodsInWeek - 1); // a young series lends its longest
    double[] errors =
        IntStream.range(periodsInWeek, now - ahead)
            .mapToDouble(s -> Math.sqrt(counts[s + ahead]) - Math.sqrt(weekBefore(s)))
            .filter(Double::isFinite)
            .flatMap(error -> DoubleStream.of(error, -error))
            .toArray();
    double[] levels = Vectors.each(Quantiles.LEVELS, p -> p);
    double root = Math.sqrt(weekBefore(now));
    return Arrays.stream(Quantiles.of(errors.length == 0 ? new double[1] : errors, levels))
        .map(error -> Math.pow(Math.max(0, root + error), 2))
        .toArray();
  }
}
