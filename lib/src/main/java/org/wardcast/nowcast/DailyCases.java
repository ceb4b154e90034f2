package org.wardcast.nowcast;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wardcast.numerics.Vectors;

/**
 * A count for every day, from counts on some days only. A day without one lies on the exponential
 * curve between the nearest known days, or on the one that continues the last two weeks.
 */
final class DailyCases {
  /** Further from any known day, a day is given no cases. */
  private static final int REACH = 10;

  private DailyCases() {}

  /** The mean level of some days, at their mean position. */
  private record Anchor(double day, double logLevel) {}

  /**
   * @param known NaN on the days to fill
   * @param weekdays the factors of the weekly rhythm, which the filled days follow too
   */
  static double[] filled(double[] known, double[] weekdays) {
    double[] cases = known.clone();
    int[] seen = IntStream.range(0, known.length).filter(t -> !Double.isNaN(known[t])).toArray();
    for (int t = 0; t < known.length; t++) {
      int next = -1 - Arrays.binarySearch(seen, t);
      if (next < 0) {
        continue;
      }
      int before = next > 0 ? seen[next - 1] : Integer.MIN_VALUE / 2;
      int after = next < seen.length ? seen[next] : Integer.MAX_VALUE / 2;
      int distance = Math.min(t - before, after - t);
      cases[t] = 0;
      if (distance <= REACH) {
        boolean between = after - before <= 2 * REACH;
        int edge = t - before <= after - t ? before : after;
        int away = edge == before ? -1 : 1;
        Anchor near = anchor(known, weekdays, edge, away * (between ? 3 : 7));
        Anchor far =
            between
                ? anchor(known, weekdays, before + after - edge, -away * 3)
                : anchor(known, weekdays, edge + 7 * away, away * 7);
        double growth = (far.logLevel - near.logLevel) / (far.day - near.day);
        double logLevel = near.logLevel + (Double.isNaN(growth) ? 0 : growth * (t - near.day));
        cases[t] = Math.exp(logLevel) * weekdays[t];
      }
    }
    return cases;
  }

  /** Of so many days from one on; backwards if the number is negative. */
  private static Anchor anchor(double[] known, double[] weekdays, int from, int days) {
    int[] used =
        IntStream.range(0, Math.abs(days))
            .map(k -> from + k * Integer.signum(days))
            .filter(t -> t >= 0 && t < known.length && !Double.isNaN(known[t]))
            .toArray();
    double exposure = Vectors.sum(used.length, k -> weekdays[used[k]]);
    return new Anchor(
        Vectors.sum(used.length, k -> used[k] * weekdays[used[k]]) / exposure,
        Math.log((Vectors.sum(used.length, k -> known[used[k]]) + 0.05) / exposure));
  }
}
