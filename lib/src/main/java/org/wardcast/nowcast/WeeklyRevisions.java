package org.wardcast.nowcast;

import static org.wardcast.core.Note.Topic.REPORTING;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.hipparchus.util.MathArrays;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Quantiles;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.internal.Period;
import org.wardcast.core.internal.Treatment;
import org.wardcast.numerics.Vectors;

/**
 * How the last weekly totals will be revised, up or down, judged by the earlier reports. Both the
 * nowcast and the projection of weekly counts take their completeness from here.
 *
 * <p><b>State.</b> For each lag k, the weeks between a week and the last one in its report, the
 * usual log share μ_k of the final count that is in.
 *
 * <p><b>Observation.</b> Each earlier report gives one revision for each lag: x = ln((count then +
 * ½) / (final count + ½)) = μ_k + s_k e, with e from Student's distribution with 2 degrees of
 * freedom. The latest count within the maximum delay stands in for the final one.
 *
 * <p><b>Estimate.</b> μ_k is the weighted mean of the revisions and the prior mean, winsorised
 * about their median. s_k follows from their weighted, winsorised squares about μ_k and the prior
 * standard deviation. A final count is drawn as (count + ½) exp(s_k e − μ_k) − ½, with the same e
 * for all weeks, since one report revises them together. The priors are in {@link WeeklyPriors}.
 *
 * @hidden
 */
public final class WeeklyRevisions implements ReportingModel {
  /** What a result says of counts that were corrected here. */
  public static final Note ASSUMPTION =
      REPORTING.assumption(
          "The last weeks are corrected by their usual revision in the earlier reports.");

  private static final WeeklyPriors PRIORS = WeeklyPriors.DEFAULT;
  private static final int DRAWS = 1000;

  /**
   * The priors of the weekly revisions. {@code NowcastAccuracyTest} checks them on the vintages of
   * the two US forecast hubs and of German SARI admissions.
   *
   * @param lags the last weeks that may still change; a judgement
   * @param maxDelay the weeks after which a count is final; a judgement, which keeps out what is
   *     added between two seasons
   * @param mean of μ_0, and a third as much for each further lag; a judgement
   * @param meanSd of μ_k about that. The prior mean never counts for more than two reports. Chosen
   *     on those vintages
   * @param sd of a revision at lag 0, and 1 / (1 + k) of it at lag k; it counts as one report.
   *     Chosen on the US vintages
   * @param scale s_k over the standard deviation; chosen on the US vintages, for 95% coverage
   * @param halfLife of a report's weight, in weeks; chosen on those vintages, where 3 to 10 differ
   *     little
   * @param halfWeightCount the final count at which a revision has half its weight; a judgement
   * @param reach the furthest that a revision counts from the centre; a judgement
   */
  private record WeeklyPriors(
      int lags,
      int maxDelay,
      double mean,
      double meanSd,
      double sd,
      double scale,
      double halfLife,
      double halfWeightCount,
      double reach) {
    static final WeeklyPriors DEFAULT = new WeeklyPriors(6, 13, -0.03, 0.05, 0.15, 0.7, 5, 20, 0.4);
  }

  private record Revision(double logShare, double weight) {}

  private final Observations weeks;
  private final ReportingTriangle triangle;
  private final NavigableSet<LocalDate> reports;
  private final int maxDelay;

  /** The whole weeks from the end of the last week to its report. */
  private final int youngest;

  // By lag.
  private final double[] logShare;
  private final double[] scale;

  private boolean anyRevision;
  private boolean anyFall;

  private WeeklyRevisions(
      Observations weeks, ReportingTriangle triangle, LocalDate drawnUp, int maxDelay) {
    this.weeks = weeks;
    this.triangle = triangle;
    this.maxDelay = maxDelay;
    reports = new TreeSet<>(triangle.reportDates()).headSet(drawnUp, true);
    youngest = Period.WEEK.within(Dates.between(weeks.end(), drawnUp));
    int lags = Math.min(Math.min(PRIORS.lags, weeks.size()), Math.max(0, maxDelay - youngest));
    logShare = new double[lags];
    scale = new double[lags];
    for (int lag = 0; lag < lags; lag++) {
      estimate(lag, revisions(lag));
    }
  }

  /** The weeks of the report of a date, with the share of each that it is likely to hold. */
  public static Observations withShares(
      Observations weeks, ReportingTriangle triangle, LocalDate drawnUp) {
    return new WeeklyRevisions(weeks, triangle, drawnUp, PRIORS.maxDelay).withShares();
  }

  /** For the last report, with a maximum delay in days; negative for the usual one. */
  static WeeklyRevisions of(ReportingTriangle triangle, int maxDays) {
    LocalDate last = triangle.lastReport();
    int maxDelay = maxDays < 0 ? PRIORS.maxDelay : Period.WEEK.within(maxDays + 6);
    var fit = new WeeklyRevisions(triangle.unbrokenOn(last), triangle, last, maxDelay);
    if (fit.scale.length > 0 && !fit.anyRevision) {
      throw InputException.of(
          "No recent week of %s is in two reports, up to %s, so the reporting delay cannot be told. Give at least two reports that overlap.",
          triangle.name(), last);
    }
    return fit;
  }

  /** What became of the week at this lag in each earlier report. */
  private List<Revision> revisions(int lag) {
    var revisions = new ArrayList<Revision>();
    for (LocalDate report : reports) {
      int ago = (int) Math.round(Dates.between(report, reports.last()) / 7.0);
      LocalDate week = weeks.end().minusWeeks((long) lag + ago);
      LocalDate settled = reports.lower(week.plusWeeks(maxDelay + 1L));
      if (ago < 1 || settled == null || !settled.isAfter(report)) {
        continue;
      }
      double then = triangle.known(week, report).orElse(Double.NaN);
      double later = triangle.known(week, settled).orElse(Double.NaN);
      anyRevision |= then >= 0 && later >= 0;
      anyFall |= later < then;
      if (then >= 0 && later > 0) {
        // Last week's report has been revised only once, so it counts by half.
        double weight = Math.pow(0.5, ago / PRIORS.halfLife) * Math.min(1, ago / 2.0);
        weight *= later / (later + PRIORS.halfWeightCount);
        revisions.add(new Revision(Math.log((then + 0.5) / (later + 0.5)), weight));
      }
    }
    return revisions;
  }

  private void estimate(int lag, List<Revision> seen) {
    double prior = PRIORS.mean / Math.pow(3, lag);
    double[] x = Vectors.each(seen, Revision::logShare);
    double[] weights = Vectors.each(seen, Revision::weight);
    double total = Vectors.sum(weights);
    double median = Quantiles.of(MathArrays.concatenate(x, new double[] {prior, prior}), 0.5)[0];
    double sum = Vectors.sum(x.length, i -> weights[i] * winsorised(x[i] - median));
    double centre = median + (total > 0 ? sum / total : 0);
    // The prior mean counts for less where revisions are regular, or far from it.
    double priorVariance = Math.pow(PRIORS.meanSd, 2) + Math.pow(centre - prior, 2);
    double priorWeight = Math.min(2, variance(lag, seen, centre) / priorVariance);
    logShare[lag] =
        median + (sum + priorWeight * winsorised(prior - median)) / (total + priorWeight);
    scale[lag] = PRIORS.scale * Math.sqrt(variance(lag, seen, logShare[lag]));
  }

  private static double variance(int lag, List<Revision> seen, double centre) {
    double squares = Math.pow(PRIORS.sd / (1 + lag), 2);
    double total = 1;
    for (Revision revision : seen) {
      squares += revision.weight * Math.pow(winsorised(revision.logShare - centre), 2);
      total += revision.weight;
    }
    return squares / total;
  }

  private static double winsorised(double departure) {
    return Math.max(-PRIORS.reach, Math.min(PRIORS.reach, departure));
  }

  private Observations withShares() {
    double[] shares = weeks.shares();
    for (int lag = 0; lag < logShare.length; lag++) {
      shares[shares.length - 1 - lag] = Math.exp(logShare[lag]);
    }
    return weeks.withShares(shares, Completeness.ESTIMATED);
  }

  @Override
  public Observations latest() {
    return weeks;
  }

  /** The draws are evenly spaced quantiles, so they need no random numbers. */
  @Override
  public Completion complete(Rng rng) {
    double[] counts = weeks.counts();
    double[] variance = new double[counts.length];
    double[][] draws = new double[counts.length][0];
    for (int lag = 0; lag < scale.length; lag++) {
      int week = counts.length - 1 - lag;
      variance[week] = Math.pow(scale[lag] / PRIORS.scale, 2);
      draws[week] = finalCounts(counts[week], lag);
    }
    Observations series = withShares();
    return new Completion(series, Treatment.of(series, variance), draws);
  }

  /** If no count was ever revised downward, none will be. */
  private double[] finalCounts(double count, int lag) {
    double[] draws = new double[DRAWS];
    for (int i = 0; i < DRAWS; i++) {
      double p = (i + 0.5) / DRAWS;
      double student = (2 * p - 1) / Math.sqrt(2 * p * (1 - p));
      double drawn = (count + 0.5) * Math.exp(scale[lag] * student - logShare[lag]) - 0.5;
      draws[i] = Math.max(anyFall ? 0 : count, Math.rint(drawn));
    }
    return draws;
  }

  /** A distribution cannot fall or pass 1, so a share is at most that of the next week. */
  @Override
  public Delay typical() {
    int last = logShare.length == 0 ? 0 : youngest + logShare.length;
    double[] shares = new double[last + 1];
    for (int age = youngest; age < last; age++) {
      shares[age] = Math.exp(logShare[age - youngest]);
    }
    shares[last] = 1;
    double[] rising = Vectors.neverFalling(shares);
    return Delay.rounded(days -> rising[Period.WEEK.within((int) days)], 7 * last);
  }

  @Override
  public Delay inLastReport() {
    return typical();
  }

  @Override
  public boolean cutShort() {
    return maxDelay < youngest + PRIORS.lags;
  }

  @Override
  public List<Note> remarks() {
    if (logShare.length == 0) {
      return List.of(REPORTING.assumption("No week's count is taken to change any more."));
    }
    return List.of(
        ASSUMPTION,
        REPORTING.assumption(
            "A week's count is taken to be complete after %s. The intervals allow for revisions like the earlier ones%s.",
            Period.WEEK.span((long) youngest + logShare.length),
            anyFall ? ", which went both up and down" : ""));
  }
}
