package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.internal.Lateness;
import org.wardcast.numerics.Vectors;

/**
 * The regions or age groups of a sum. Where one is lacking, the others are a share of the whole.
 *
 * @param parts the counts of each on the same periods, NaN where it has none
 * @param step the days in a period
 */
record Parts(Map<String, double[]> parts, LocalDate start, int step, int size, Account account) {
  Observations sum(String name, boolean late) {
    if (late && parts.values().stream().anyMatch(y -> y[size - 1] > 0)) {
      parts.values().forEach(Lateness::forgetClosingZeros);
    }
    bridgeSuccessions();
    double[] sum =
        Vectors.each(
            size,
            t ->
                parts.values().stream()
                    .mapToDouble(y -> y[t])
                    .filter(Double::isFinite)
                    .reduce(Double::sum)
                    .orElse(Double.NaN));
    Observations total = Observations.of(name, start, step, sum);
    return total.withShares(shares(sum), total.completeness());
  }

  private LocalDate date(int period) {
    return start.plusDays((long) period * step);
  }

  /** Parts that stop just as others start were renamed or merged, so nothing is lacking. */
  private void bridgeSuccessions() {
    var starts = new HashSet<Integer>();
    var handovers = new HashSet<Integer>();
    for (double[] y : parts.values()) {
      int[] known = Gaps.known(y);
      starts.add(known[0]);
      handovers.add(known[known.length - 1] + 1);
    }
    handovers.retainAll(starts);
    for (double[] y : parts.values()) {
      int[] known = Gaps.known(y);
      int end = known[known.length - 1] + 1;
      Arrays.fill(y, 0, handovers.contains(known[0]) ? known[0] : 0, 0);
      Arrays.fill(y, handovers.contains(end) ? end : size, size, 0);
    }
    for (int t : handovers) {
      account.assume(
          Topic.REGIONS,
          "Groups that stop just before %s are taken to go on in those that start then.",
          date(t));
    }
  }

  /** One less the share that each lacking part has in the nearest periods with a number for it. */
  private double[] shares(double[] sum) {
    double[] shares = Vectors.each(size, t -> 1);
    var lacking = new ArrayList<String>();
    for (var part : parts.entrySet()) {
      double[] y = part.getValue();
      int[] known = Gaps.known(y);
      int window = Math.min(known.length, step == 1 ? 7 : 4);
      var absent = new ArrayList<LocalDate>();
      for (int t = 0; t < size; t++) {
        if (Double.isNaN(y[t]) && !Double.isNaN(sum[t])) {
          int at = -Arrays.binarySearch(known, t) - 1;
          int from = Math.max(0, Math.min(known.length - window, at - window / 2));
          double own = Arrays.stream(known, from, from + window).mapToDouble(u -> y[u]).sum();
          double all = Arrays.stream(known, from, from + window).mapToDouble(u -> sum[u]).sum();
          shares[t] = Math.max(0, shares[t] - own / Math.max(1, all));
          absent.add(date(t));
        }
      }
      if (!absent.isEmpty()) {
        lacking.add(Gaps.runs(absent, step) + " in " + part.getKey());
      }
    }
    if (!lacking.isEmpty()) {
      account.warn(
          Topic.REGIONS,
          "Part of the sum is late, lacking or joined later: there is no number for %s%s. The rest is taken to be its usual share of the whole.",
          String.join("; ", lacking.subList(0, Math.min(3, lacking.size()))),
          lacking.size() > 3 ? ", and " + (lacking.size() - 3) + " more groups have gaps" : "");
    }
    return shares;
  }
}
