package org.wardcast.core.internal;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.internal.Curves.Cause;

/**
 * The lone weekly totals that are off by a large factor. Real waves turn within a week or two, so
 * nothing finer can be told from weekly totals: a fall at the end is taken as it stands.
 *
 * <p>With z the log count, a week is an outlier if z lies on the same side of both references by
 * more than {@link OddPriors#oddWeek}, and by more than {@link OddPriors#jump} standard deviations
 * of the noise. The references are its two neighbours. For the last week they are the week before
 * and the line through the two weeks before; it may then be real, at even odds.
 */
final class OddWeeks {
  private static final OddPriors PRIORS = OddPriors.DEFAULT;

  /** The noise is estimated from so many weeks on either side. */
  private static final int REACH = 26;

  /** The weeks that are artefacts. */
  final NavigableMap<Integer, Cause> found = new TreeMap<>();

  final OddEnd end;

  /** The log counts of the known weeks, and their Poisson variances. */
  private final double[] z;

  private final double[] poisson;

  /**
   * @param counts NaN where unknown
   * @param real the weeks that are right, however odd
   */
  OddWeeks(Observations series, double[] counts, Set<Integer> real) {
    end = new OddEnd(series);
    double[] shares = series.shares();
    int[] known = IntStream.range(0, counts.length).filter(t -> counts[t] >= 0).toArray();
    z = Arrays.stream(known).mapToDouble(t -> Math.log((counts[t] + 0.5) / shares[t])).toArray();
    poisson = Arrays.stream(known).mapToDouble(t -> 1 / (counts[t] + 0.5)).toArray();
    int last = known.length - 1;
    while (last > 0 && counts[known[last]] == 0 && counts[known[last - 1]] == 0) {
      last--; // closing zeros are judged together
    }
    for (int k = 1; k < last; k++) {
      boolean adjacent = known[k + 1] - known[k - 1] == 2;
      if (adjacent && !real.contains(known[k]) && isOutlier(k, z[k + 1])) {
        found.put(known[k], z[k] > z[k - 1] ? Cause.HIGH : Cause.LOW);
        z[k] = (z[k - 1] + z[k + 1]) / 2;
      }
    }
    if (last < 4 || known[last] - known[last - 1] > 1 || real.contains(known[known.length - 1])) {
      return;
    }
    boolean high = z[last] > z[last - 1];
    if ((high || series.completeness() != Completeness.STATED)
        && isOutlier(last, 2 * z[last - 1] - z[last - 2])) {
      Arrays.stream(known)
          .skip(last)
          .forEach(t -> end.periods.put(t, high ? Cause.HIGH : Cause.LOW));
      end.probability = 0.5;
      end.striking = true;
    }
  }

  /** Against the week before and another reference. */
  private boolean isOutlier(int k, double other) {
    double side = Math.signum(z[k] - z[k - 1]);
    double departure = Math.min(side * (z[k] - z[k - 1]), side * (z[k] - other));
    if (departure < PRIORS.oddWeek()) {
      return false;
    }
    int from = Math.max(1, k - REACH);
    int to = Math.min(z.length - 1, k + REACH);
    double[] bends =
        IntStream.range(from, to)
            .mapToDouble(t -> (z[t - 1] - 2 * z[t] + z[t + 1]) / Math.sqrt(6))
            .toArray();
    Arrays.fill(bends, Math.max(0, k - 1 - from), Math.min(to, k + 2) - from, Double.NaN);
    double extra = Curves.extraVariance(bends, Arrays.copyOfRange(poisson, from, to));
    // The Poisson variance of the week lies between that of its count and that of its reference.
    double own = (poisson[k - 1] + poisson[k]) / 2;
    return departure > PRIORS.jump() * Math.sqrt(poisson[k - 1] + own + 2 * extra);
  }
}
