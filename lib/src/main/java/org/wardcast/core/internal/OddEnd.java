package org.wardcast.core.internal;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.internal.Curves.Cause;
import org.wardcast.core.internal.Curves.Finding;

/**
 * The last periods, where an artefact has not ended yet and so may be a change point. The
 * hypotheses that reach the last day are averaged by their posterior odds.
 */
final class OddEnd {
  private static final OddPriors PRIORS = OddPriors.DEFAULT;

  /** The periods that may be an artefact. */
  final NavigableMap<Integer, Cause> periods = new TreeMap<>();

  /** How far each period departs if they are, on the log scale. */
  final double[] departure;

  /** The probability that they are. */
  double probability;

  /** Whether they are plainly off the curve. */
  boolean striking;

  private final Observations series;

  OddEnd(Observations series) {
    this.series = series;
    departure = new double[series.size()];
  }

  /**
   * Sums the odds of the artefacts that reach the last day, against those of real changes.
   *
   * @param from the period from which the shapes, and {@code seen}, count theirs
   */
  void weigh(List<Finding> findings, int from, IntPredicate seen) {
    List<Finding> artefacts =
        findings.stream().filter(f -> f.cause() != Cause.TRANSMISSION).toList();
    double top = Math.max(0, Finding.likeliest(findings).logOdds());
    double odds = artefacts.stream().mapToDouble(f -> Math.exp(f.logOdds() - top)).sum();
    double all = findings.stream().mapToDouble(f -> Math.exp(f.logOdds() - top)).sum();
    probability = odds / (all + Math.exp(-top));
    striking = Math.log(odds) + top > Math.log(PRIORS.striking());
    if (probability < PRIORS.negligible()
        || !(striking || series.completeness() == Completeness.UNKNOWN)) {
      return;
    }
    var byCause = new EnumMap<Cause, Double>(Cause.class);
    for (Finding f : artefacts) {
      double weight = Math.exp(f.logOdds() - top) / odds;
      byCause.merge(f.cause(), weight, Double::sum);
      for (int k = 0; k < f.periods(); k++) {
        departure[from + f.shape().from() + k] +=
            weight * Math.abs(f.size() * f.shape().values()[k]);
      }
    }
    Cause cause = Collections.max(byCause.entrySet(), Map.Entry.comparingByValue()).getKey();
    for (int t = from; t < departure.length; t++) {
      if (departure[t] > (cause == Cause.INCOMPLETE ? 0.02 : 0.1) && seen.test(t - from)) {
        periods.put(t, cause);
      }
    }
  }

  /** Whether no real change is left to allow for. A holiday is reason enough. */
  boolean surelyAnArtefact() {
    boolean holiday = periods.containsValue(Cause.HOLIDAY) || periods.containsValue(Cause.CATCH_UP);
    return probability > PRIORS.certain() || (striking && holiday);
  }
}
