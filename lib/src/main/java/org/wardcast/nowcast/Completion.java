package org.wardcast.nowcast;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Rng;
import org.wardcast.core.Work;
import org.wardcast.core.internal.Treatment;
import org.wardcast.numerics.Vectors;

/**
 * Counts with what is still to come, as joint draws.
 *
 * @param series the counts so far, with the mean share of each final count that they are
 * @param treatment of the counts so far, which finds their weekly rhythm and odd days
 * @param draws of the final counts, by day and draw; none for a day that is complete
 */
record Completion(Observations series, Treatment treatment, double[][] draws) {
  private static final int DRAWS = 4000;
  private static final int SHARE_DRAWS = 1000;

  /** Counts without report dates, to which nothing is added. */
  static Completion asStated(Observations series) {
    return new Completion(series, Treatment.of(series), new double[series.size()][0]);
  }

  static Completion of(Reporting reporting, Rng rng) {
    Snapshots data = reporting.data;
    int n = data.latest.size();
    double[] known = Arrays.copyOfRange(data.count, data.offset, data.offset + n);
    int[] open =
        IntStream.range(0, n).filter(t -> data.age[data.offset + t] < data.maxDelay).toArray();

    List<Reporting.Shares> drawn =
        reporting.draw(Arrays.stream(open).map(t -> t + data.offset).toArray(), SHARE_DRAWS, rng);
    double[] shares = Vectors.each(n, t -> 1);
    double[][] errors = new double[n][0];
    for (int k = 0; k < open.length; k++) {
      double[] net = drawn.get(k).net();
      double mean = Arrays.stream(net).average().orElseThrow();
      shares[open[k]] = mean;
      errors[open[k]] = Arrays.stream(net).map(share -> mean > 0 ? share / mean - 1 : 0).toArray();
    }
    double[] variance = shareVariance(errors, Math.min(data.maxDelay, 28));
    Observations series = data.latest.withCounts(known).withShares(shares, Completeness.ESTIMATED);
    var result = new Completion(series, Treatment.of(series, variance), new double[n][0]);
    if (open.length > 0) {
      for (Treatment.Version version : result.treatment.versions()) {
        var missing = new MissingCases(result, version, open, version.draws(DRAWS), rng);
        for (int k = 0; k < open.length; k++) {
          Work.checkStop();
          double[] more = missing.finalCounts(open[k], drawn.get(k));
          result.draws[open[k]] = MathArrays.concatenate(result.draws[open[k]], more);
        }
      }
    }
    return result;
  }

  /**
   * The trend takes errors as independent. Days that share an error would then seem to confirm each
   * other, so each day's variance includes what it has in common with its neighbours.
   */
  private static double[] shareVariance(double[][] errors, int reach) {
    double[] variance = Arrays.stream(errors).mapToDouble(e -> meanProduct(e, e)).toArray();
    double[] joint = variance.clone();
    for (int t = 0; t < errors.length; t++) {
      for (int s = Math.max(0, t - reach); s < t; s++) {
        if (variance[t] > 0 && variance[s] > 0) {
          double shared = Math.max(0, meanProduct(errors[t], errors[s]));
          joint[t] += shared * Math.min(1, Math.sqrt(variance[t] / variance[s]));
          joint[s] += shared * Math.min(1, Math.sqrt(variance[s] / variance[t]));
        }
      }
    }
    return joint;
  }

  private static double meanProduct(double[] a, double[] b) {
    return Vectors.sum(a.length, i -> a[i] * b[i] / a.length);
  }
}
