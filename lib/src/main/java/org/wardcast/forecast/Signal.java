package org.wardcast.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Period;
import org.wardcast.numerics.Vectors;

/**
 * What a second series adds to the forecast, learnt from the regions' own last two years.
 *
 * <p>Its <i>news</i> is how far its logarithm lies above that of the week before, and above the
 * mean of the seven weeks before, less what the counts and the model already say of those two. So
 * its unit does not matter, and a series of noise has only noise for news. The model's past errors,
 * one to four weeks ahead, are regressed on the news of their time. Today's news then moves the
 * paths, shrunk by the positive-part rule of James and Stein (1961).
 */
final class Signal {
  private static final int WEEKS = Sampler.MATCHED_WEEKS;

  /** The second baseline, as in the trials on the US hubs. */
  private static final int BASELINE_WEEKS = 7;

  /** A signal that ends more weeks than this before the counts is not used. */
  private static final int LATEST = 2;

  /** A week with so many counts has half the weight of one with very many. */
  private static final double HALF_WEIGHT = 20;

  /**
   * One region by week, in logarithms that are NaN where unknown.
   *
   * @param hindcasts what the model expected from each week, by the weeks ahead
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record History(double[] counts, double[] signal, double[][] hindcasts) {}

  /** One week of one region: what the counts and the model said then, and what the signal said. */
  private record Row(History region, int week, RealVector known, RealVector signal) {
    double weight() {
      return 1 / (1 + HALF_WEIGHT * Math.exp(-region.counts[week]));
    }

    double error(int ahead) {
      return at(region.counts, week + ahead) - region.hindcasts[week][ahead];
    }
  }

  private final List<History> regions;
  private final List<Row> rows = new ArrayList<>();
  private final int last;
  private final int late;

  /** How much of each of the signal's two changes is already known. */
  private final List<RealVector> explained;

  /** The effect of the news, by the weeks ahead less 1. */
  private final List<RealVector> effects;

  private final double trust;

  Signal(List<History> regions) {
    this.regions = regions;
    last = regions.get(0).counts.length - 1;
    int withSignal = reporting(week -> true);
    late =
        IntStream.range(0, LATEST)
            .filter(ago -> 2 * reporting(w -> w == last - ago) >= withSignal)
            .findFirst()
            .orElse(LATEST);
    for (History region : regions) {
      IntStream.rangeClosed(Math.max(0, last - ForecastPriors.WINDOW_WEEKS), last)
          .mapToObj(week -> row(region, week))
          .filter(row -> !row.known.isNaN() && !row.signal.isNaN())
          .forEach(rows::add);
    }
    explained =
        IntStream.range(0, 2)
            .mapToObj(j -> regress(3, Row::known, row -> row.signal.getEntry(j)))
            .toList();
    effects =
        IntStream.rangeClosed(1, WEEKS)
            .mapToObj(ahead -> regress(2, this::news, row -> row.error(ahead)))
            .toList();
    trust = trust();
  }

  /**
   * The logarithm of a signal's mean in each week of the counts. A twentieth of its overall mean is
   * added, as it may be 0. A weekly value goes to the week that ends nearest to its own.
   */
  static double[] logs(@Nullable Observations signal, Periods weeks) {
    double[] sums = new double[weeks.size()];
    int[] known = new int[sums.length];
    double[] values = signal == null ? new double[0] : signal.counts();
    for (int t = 0; signal != null && t < values.length; t++) {
      int week = weeks.period(signal.date(t).minusDays(signal.periodDays() / 2));
      if (week >= 0 && week < sums.length && !Double.isNaN(values[t])) {
        sums[week] += values[t];
        known[week]++;
      }
    }
    double added = 1e-12 + Arrays.stream(values).filter(Double::isFinite).average().orElse(0) / 20;
    return Vectors.each(sums.length, week -> Math.log(sums[week] / known[week] + added));
  }

  /** The number of regions with a signal in some of these weeks. */
  private int reporting(IntPredicate weeks) {
    return (int)
        regions.stream()
            .filter(
                r ->
                    IntStream.rangeClosed(0, last)
                        .filter(weeks)
                        .anyMatch(w -> !Double.isNaN(r.signal[w])))
            .count();
  }

  private Row row(History region, int week) {
    double[] y = region.counts;
    double[] known = {
      change(y, week, 1), change(y, week, BASELINE_WEEKS), region.hindcasts[week][1] - y[week]
    };
    double[] signal = {
      change(region.signal, week - late, 1), change(region.signal, week - late, BASELINE_WEEKS)
    };
    return new Row(region, week, new ArrayRealVector(known), new ArrayRealVector(signal));
  }

  private static double at(double[] values, int week) {
    return week >= 0 && week < values.length ? values[week] : Double.NaN;
  }

  /** A week's value less the mean of those known in so many weeks before it. */
  private static double change(double[] values, int week, int weeks) {
    var before = IntStream.range(week - weeks, week).mapToDouble(w -> at(values, w));
    return at(values, week) - before.filter(Double::isFinite).average().orElse(Double.NaN);
  }

  private RealVector news(Row row) {
    return row.signal.subtract(new ArrayRealVector(Vectors.each(explained, row.known::dotProduct)));
  }

  /** Weighted least squares, with a faint ridge so that there is always a solution. */
  private RealVector regress(int size, Function<Row, RealVector> x, ToDoubleFunction<Row> y) {
    RealMatrix xx = MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(0.1);
    RealVector xy = new ArrayRealVector(size);
    for (Row row : rows) {
      if (!Double.isNaN(y.applyAsDouble(row))) {
        RealVector weighted = x.apply(row).mapMultiply(row.weight());
        xx = xx.add(weighted.outerProduct(x.apply(row)));
        xy = xy.add(weighted.mapMultiply(y.applyAsDouble(row)));
      }
    }
    return new LUDecomposition(xx).getSolver().solve(xy);
  }

  /**
   * 1 − 3 / z², where z tests that the news predicts next week's error; noise gives a z² of about
   * 2. Regions err together, so each week counts as one observation.
   */
  private double trust() {
    Map<Integer, Double> byWeek =
        rows.stream()
            .filter(row -> !Double.isNaN(row.error(1)))
            .collect(
                Collectors.groupingBy(
                    Row::week,
                    Collectors.summingDouble(
                        row ->
                            row.weight() * row.error(1) * effects.get(0).dotProduct(news(row)))));
    double[] gains = Vectors.each(byWeek.values(), gain -> gain);
    double squared = gains.length * Math.pow(StatUtils.mean(gains), 2) / StatUtils.variance(gains);
    return gains.length > 3 && squared > 3 ? 1 - 3 / squared : 0;
  }

  /** What the signal adds to a region's ln rate so many weeks ahead. */
  double shift(int region, int ahead) {
    RealVector news = news(row(regions.get(region), last));
    return ahead == 0 || news.isNaN() ? 0 : trust * effects.get(ahead - 1).dotProduct(news);
  }

  /** How far it helps and whether it leads, in one sentence. */
  String words() {
    if (rows.stream().noneMatch(row -> row.week == last)) {
      return "The second signal is not used, as it has no values for the last weeks of these counts.";
    }
    double before = squares(row -> row.error(2));
    double after = squares(row -> row.error(2) - trust * effects.get(1).dotProduct(news(row)));
    double gain = 1 - Math.sqrt(after / before);
    if (!(gain >= 0.02)) {
      return "The second signal has not clearly helped to predict these counts so far, so it hardly changes the projection.";
    }
    int lead = Vectors.highest(2 * WEEKS + 1, k -> covariance(k - WEEKS)) - WEEKS;
    String weeks = Period.WEEK.span(Math.abs(lead));
    return Text.format(
        "The second signal %s the counts, and is used: in their own past it cuts the error two weeks ahead by about %s.",
        lead == 0
            ? "moves in the same week as"
            : "moves about " + weeks + (lead > 0 ? " before" : " after"),
        Text.percent(gain));
  }

  private double squares(ToDoubleFunction<Row> error) {
    return finiteSum(row -> row.weight() * Math.pow(error.applyAsDouble(row), 2));
  }

  /** Of the weekly growth of the counts, and that of the signal so many weeks earlier. */
  private double covariance(int lead) {
    return finiteSum(
        row ->
            row.weight() * row.known.getEntry(0) * change(row.region.signal, row.week - lead, 1));
  }

  private double finiteSum(ToDoubleFunction<Row> term) {
    return Arrays.stream(Vectors.each(rows, term)).filter(Double::isFinite).sum();
  }
}
