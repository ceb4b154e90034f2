package org.wardcast.core.internal;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.internal.Curves.Cause;
import org.wardcast.core.internal.Curves.Finding;

/** The last periods, where an artefact has not ended yet and so may be a real change. */
final class OddEnd {
  /** Below this probability of an artefact, the last counts are taken as real. */
  private static final double NEGLIGIBLE = 0.1;

  /** From these odds of an artefact against the curve alone, the counts are plainly off it. */
  private static final double STRIKING = 3;

  /** The most periods of an incomplete end that is brief. */
  private static final int BRIEF = 5;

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
  void weigh(List<Finding> reachingEnd, Curves curves, int from, IntPredicate seen) {
    List<Finding> findings = withTurns(reachingEnd, curves);
    List<Finding> artefacts =
        findings.stream().filter(f -> f.cause() != Cause.TRANSMISSION).toList();
    Finding likeliest = Finding.likeliest(findings);
    double top = Math.max(0, likeliest.logOdds());
    double odds = artefacts.stream().mapToDouble(f -> Math.exp(f.logOdds() - top)).sum();
    double all = findings.stream().mapToDouble(f -> Math.exp(f.logOdds() - top)).sum();
    probability = odds / (all + Math.exp(-top));
    striking = Math.log(odds) + top > Math.log(STRIKING);
    // Artefacts have more shapes than are tried. So a change is not surely real if it is only a
    // few days old, or if an artefact explains nearly all of it.
    boolean young = likeliest.periods() <= 4;
    if (striking && (young || Math.log(odds) > -0.15 * top)) {
      probability = Math.max(probability, NEGLIGIBLE);
    }
    if (probability < NEGLIGIBLE || !(striking || series.completeness() == Completeness.UNKNOWN)) {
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
    Cause cause = cause(byCause);
    for (int t = from; t < departure.length; t++) {
      if (departure[t] > (cause == Cause.INCOMPLETE ? 0.02 : 0.1) && seen.test(t - from)) {
        periods.put(t, cause);
      }
    }
  }

  /** Reports that are held up on the last days are seldom all in for the days before. */
  private static Cause cause(Map<Cause, Double> weights) {
    Cause likeliest = Collections.max(weights.entrySet(), Map.Entry.comparingByValue()).getKey();
    boolean incomplete = weights.getOrDefault(Cause.INCOMPLETE, 0.0) > 0.2;
    return likeliest == Cause.LOW && incomplete ? Cause.INCOMPLETE : likeliest;
  }

  /**
   * A few incomplete days after a real turn look like many incomplete days. So the brief ends gain
   * the odds of the real changes that may come with the likeliest of them.
   */
  private static List<Finding> withTurns(List<Finding> findings, Curves curves) {
    Predicate<Finding> brief = f -> f.cause() == Cause.INCOMPLETE && f.periods() <= BRIEF;
    if (findings.stream().noneMatch(brief.and(f -> f.logOdds() > 0))) {
      return findings;
    }
    Curves beside =
        curves.with(Finding.likeliest(findings.stream().filter(brief).toList()).shape());
    double turns =
        findings.stream()
            .filter(f -> f.cause() == Cause.TRANSMISSION && f.periods() > BRIEF)
            .mapToDouble(f -> Math.exp(beside.test(f.shape()).logOdds()))
            .sum();
    double gain = Math.log1p(turns);
    return findings.stream()
        .map(f -> brief.test(f) ? new Finding(f.shape(), f.logOdds() + gain, f.size()) : f)
        .toList();
  }

  /** Whether no real change is left to allow for. A holiday is reason enough. */
  boolean surelyAnArtefact() {
    boolean holiday = periods.containsValue(Cause.HOLIDAY) || periods.containsValue(Cause.CATCH_UP);
    return probability > 0.98 || (striking && holiday);
  }

  /** Its probability; but neither reading of a plain departure is so light that intervals miss it. */
  double weight() {
    return striking ? Math.max(0.2, Math.min(0.9, probability)) : probability;
  }
}
