package org.wardcast.data.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.wardcast.numerics.Vectors;

/**
 * The daily changes of a series about their trend, which tell rolling sums from daily counts. A day
 * enters a rolling sum and leaves it a week later, so changes seven days apart have a correlation
 * of −1/2, and those of successive days none. With daily counts it is the other way round.
 *
 * @param scatter their variance over the count: 2 for Poisson counts, 2/7 for their rolling sums
 *     and 2/49 for their rolling means
 * @param calm whether they are noise, more than rounding gives and less than daily counts have
 */
record DailyChanges(int size, double scatter, double nextDay, double nextWeek, boolean calm) {
  private static final int FEWEST = 20;
  private static final int FEWEST_FOR_A_VERDICT = 26;
  private static final int SMALLEST_COUNT = 3;

  /**
   * The scatters that lie between those of counts and sums, and between those of sums and means.
   */
  private static final double COUNTS_OR_SUMS = 0.7;

  private static final double SUMS_OR_MEANS = 0.11;

  /** Sums of large, noisy counts scatter more, but change by less than this share a day. */
  private static final double RELATIVE_CHANGE = 0.08;

  static DailyChanges of(double[] y) {
    double[] e = aboutTrend(y);
    double[] sizes = Arrays.stream(e).filter(Double::isFinite).map(Math::abs).sorted().toArray();
    if (sizes.length < FEWEST) {
      return new DailyChanges(sizes.length, Double.NaN, 0, 0, false);
    }
    double limit = sizes[(int) (0.95 * sizes.length)]; // so that one backlog does not decide
    Arrays.setAll(e, t -> Double.isNaN(e[t]) ? 0 : Math.max(-limit, Math.min(limit, e[t])));
    double scatter = Arrays.stream(sizes).map(size -> size * size).average().orElseThrow();
    double level =
        Arrays.stream(y).filter(count -> count >= SMALLEST_COUNT).average().orElseThrow();
    double nextDay = correlation(e, 1);
    boolean onlyRounding =
        Arrays.stream(y).noneMatch(count -> count % 1 > 0) && scatter * level <= 0.4;
    boolean smoothCurve = nextDay >= 0.3 || scatter <= 0.01;
    boolean small = scatter < COUNTS_OR_SUMS || Math.sqrt(scatter / level) < RELATIVE_CHANGE;
    return new DailyChanges(
        sizes.length, scatter, nextDay, correlation(e, 7), small && !onlyRounding && !smoothCurve);
  }

  /** Each day's change in the logarithm, less the mean of nine, in Poisson standard deviations. */
  private static double[] aboutTrend(double[] y) {
    int n = y.length - 1;
    double[] changes =
        Vectors.each(
            n,
            t ->
                Math.min(y[t], y[t + 1]) >= SMALLEST_COUNT
                    ? Math.log(y[t + 1] / y[t])
                    : Double.NaN);
    IntToDoubleFunction trend =
        t -> Arrays.stream(changes, Math.max(0, t - 4), Math.min(n, t + 5)).average().orElseThrow();
    return Vectors.each(n, t -> (changes[t] - trend.applyAsDouble(t)) * Math.sqrt(y[t]));
  }

  private static double correlation(double[] e, int lag) {
    return Vectors.sum(e.length - lag, t -> e[t] * e[t + lag]) / Vectors.dot(e, e);
  }

  boolean areRolling() {
    // Where the scatter leaves doubt, the −1/2 must stand out from chance and from the next day's.
    double limit =
        scatter < COUNTS_OR_SUMS ? -0.15 : Math.min(nextDay, -Math.max(0.22, 2 / Math.sqrt(size)));
    return calm && size >= FEWEST_FOR_A_VERDICT && nextWeek < limit;
  }

  /** Growth gives a sum's changes the weekday pattern of its days, which hides the −1/2. */
  boolean mayBeRolling() {
    return calm && nextDay > Math.min(nextWeek - 0.1, -0.15);
  }

  boolean areOfMeans() {
    return scatter < SUMS_OR_MEANS;
  }
}
