package org.wardcast.evaluation;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Quantiles;

/** Projections that expect no change: what a model has to beat. */
final class Baselines {
  private Baselines() {}

  /** The baselines by name, made from the counts before the origin; none without ten such days. */
  static Map<String, Quantiles> of(DailySeries counts, LocalDate origin, int horizon) {
    int today = Dates.between(counts.start(), origin);
    var baselines = new LinkedHashMap<String, Quantiles>();
    if (today >= 10 && today <= counts.days()) {
      baselines.put("flat", poisson(weekBefore(counts, today), origin, horizon));
      baselines.put("flat_lag3", poisson(weekBefore(counts, today - 2), origin, horizon));
      baselines.put("flat_empirical", empirical(counts, today, horizon));
    }
    return baselines;
  }

  private static double weekBefore(DailySeries counts, int day) {
    return IntStream.range(day - 7, day).mapToDouble(counts::get).sum() / 7;
  }

  private static Quantiles poisson(double mean, LocalDate origin, int horizon) {
    double[] q =
        Quantiles.LEVELS.stream()
            .mapToDouble(
                p -> mean > 0 ? new PoissonDistribution(mean).inverseCumulativeProbability(p) : 0)
            .toArray();
    return new Quantiles(
        origin.plusDays(1), Collections.nCopies(horizon, q).toArray(double[][]::new));
  }

  /**
   * Last week's mean, with the errors that this has made so far, mirrored, on the square-root
   * scale.
   */
  private static Quantiles empirical(DailySeries counts, int today, int horizon) {
    double[] levels = Quantiles.LEVELS.stream().mapToDouble(p -> p).toArray();
    double[] root =
        IntStream.rangeClosed(0, today)
            .mapToDouble(s -> s < 7 ? 0 : Math.sqrt(weekBefore(counts, s)))
            .toArray();
    double[][] q = new double[horizon][];
    for (int h = 1; h <= horizon; h++) {
      int ahead = Math.min(h, today - 8); // a young series lends its longest horizon
      double[] errors =
          IntStream.range(7, today - ahead)
              .mapToDouble(s -> Math.sqrt(counts.get(s + ahead)) - root[s])
              .flatMap(error -> DoubleStream.of(error, -error))
              .toArray();
      q[h - 1] =
          Arrays.stream(Quantiles.of(errors, levels))
              .map(e -> Math.pow(Math.max(0, root[today] + e), 2))
              .toArray();
    }
    return new Quantiles(counts.start().plusDays(today + 1L), q);
  }
}
