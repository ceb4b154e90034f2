package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.core.Work;
import org.wardcast.fitting.Observed;
import org.wardcast.numerics.Vectors;

/** The draws of one scenario, and the counts that chance makes of them. */
final class Outcome {
  /** From a week before the analysis date, each draw gets its noise until there are this many. */
  private static final int PATHS = 1000;

  /** The same for totals, which are cheaper. */
  private static final int TOTALS = 4000;

  /** Counts may be revised for so many days, unless they are said to be complete. */
  private static final int UNSETTLED_DAYS = 7;

  final Scenario scenario;
  private final Fit fit;
  private final PathSource.Paths paths;
  private final LocalDate start;
  private final int days;
  private final int recent;
  private final Map<Target, Quantiles> quantiles = new ConcurrentHashMap<>();

  private final Map<List<Object>, Quantiles> weeks = new ConcurrentHashMap<>();
  private final Map<Target, double[]> highest = new ConcurrentHashMap<>();

  Outcome(Fit fit, Scenario scenario, int days, PathSource.Paths paths) {
    this.fit = fit;
    this.scenario = scenario;
    this.days = days;
    this.paths = paths;
    start = fit.start();
    recent = Math.max(0, day(fit.inputs.asOf()) - 7);
  }

  int day(LocalDate date) {
    return Dates.between(start, date);
  }

  /** The expected values, {@code [draw][day]}. */
  double[][] expected(Target target) {
    if (!fit.inputs.targets().contains(target)) {
      throw fit.inputs.unprojected(
          "projection of", target, fit.inputs.targets().stream().map(Target::key).toList());
    }
    return paths.apply(target);
  }

  /** The mean over the draws. */
  DailySeries mean(Target target) {
    double[][] draws = expected(target);
    double[] mean = new double[days];
    for (double[] draw : draws) {
      Arrays.setAll(mean, t -> mean[t] + draw[t] / draws.length);
    }
    return new DailySeries(target.key(), start, mean);
  }

  Quantiles expectedQuantiles(Target target) {
    return Quantiles.ofDraws(start, byDay(expected(target)));
  }

  /** The predictive quantiles: admissions and beds with noise, infections and Rt without. */
  Quantiles quantiles(Target target) {
    return quantiles.computeIfAbsent(
        target,
        t -> {
          if (t == Target.RT || t == Target.INFECTIONS) {
            return expectedQuantiles(t);
          }
          int first = Math.min(recent, day(fit.source.firstDay()));
          double[][] past = byDay(paths(t, first, recent, fit.settings.draws));
          double[][] counts = Arrays.copyOf(past, days - first);
          System.arraycopy(byDay(recentPaths(t)), 0, counts, recent - first, days - recent);
          return Quantiles.ofCounts(start.plusDays(first), counts);
        });
  }

  /** The highest count after the analysis date, for each path. */
  double[] highest(Target target) {
    int from = day(fit.inputs.asOf()) + 1 - recent;
    return highest.computeIfAbsent(
        target,
        t ->
            Arrays.stream(recentPaths(t))
                .mapToDouble(path -> Arrays.stream(path, from, path.length).max().orElseThrow())
                .toArray());
  }

  /** The total over so many days up to a date, summed draw by draw. */
  Quantiles total(Target target, LocalDate last, int length) {
    return Quantiles.ofCounts(last, new double[][] {totalsGivenCounts(target, last, length)});
  }

  /** The total of the week up to a date, as tables, charts and words give it. */
  Quantiles week(Target target, LocalDate last) {
    return weeks.computeIfAbsent(
        List.of(target, last),
        key ->
            fit.source.showsCounts()
                ? total(target, last, 7)
                : Quantiles.ofCounts(
                    last, new double[][] {totals(target, last, Vectors.each(7, t -> 1))}));
  }

  /** For each path. Admissions that have been counted are taken as they are. */
  private double[] totalsGivenCounts(Target target, LocalDate last, int length) {
    double[] uncounted = Vectors.each(length, t -> 1);
    double counted = 0;
    Observed observed = fit.inputs.observed().get(target);
    if (observed != null && target.isAdmissions() && !fit.settings.bedsAlone) {
      Completeness completeness = fit.inputs.seen().completeness();
      Observations periods = observed.on(fit.inputs.asOf(), completeness);
      // A weekly total is published when its week is in, unless earlier reports show otherwise.
      boolean complete =
          completeness == Completeness.STATED
              || (completeness == Completeness.UNKNOWN && periods.isWeekly());
      LocalDate settled = fit.inputs.asOf().minusDays(complete ? 0 : UNSETTLED_DAYS);
      double[] counts = periods.counts();
      double[] shares = periods.shares();
      for (int i = 0; i < counts.length; i++) {
        LocalDate date = periods.date(i);
        int end = length - Dates.between(date, last);
        boolean inside = end >= periods.periodDays() && end <= length;
        if (inside && counts[i] >= 0 && !date.isAfter(settled) && scenario.leavesAlone(date)) {
          counted += counts[i];
          Arrays.fill(uncounted, end - periods.periodDays(), end, Math.max(0, 1 - shares[i]));
        }
      }
    }
    double known = counted;
    if (Vectors.sum(uncounted) == 0) {
      return new double[] {known};
    }
    return Arrays.stream(totals(target, last, uncounted)).map(rest -> known + rest).toArray();
  }

  /**
   * The total of a share of each of the days up to a date. Patients get their chance once for the
   * whole period, with the variance that its days add up to.
   */
  private double[] totals(Target target, LocalDate last, double[] shares) {
    double[][] means = expected(target);
    int end = day(last) + 1;
    double[] totals = new double[atMost(TOTALS)];
    Rng rng = Rng.of(fit.settings.seed, 8, target.ordinal(), end, shares.length);
    boolean patients = !target.isBeds() && target != Target.INFECTIONS;
    double size = size(target);
    for (int draw = 0; draw < means.length; draw++) {
      double[] mean = means[draw];
      double[] byDay = Vectors.each(shares.length, t -> shares[t] * mean[end - shares.length + t]);
      double sum = Vectors.sum(byDay);
      double squares = Vectors.dot(byDay, byDay);
      for (int k = draw; k < totals.length; k += means.length) {
        totals[k] =
            patients && squares > 0 ? rng.negativeBinomial(sum, size * sum * sum / squares) : sum;
      }
    }
    return totals;
  }

  /** The total of the seven days up to a date. */
  Estimate weekTo(Target target, LocalDate last) {
    return week(target, last).on(last);
  }

  /** Equally many for each draw. */
  private int atMost(int count) {
    return fit.settings.draws * Math.max(1, count / fit.settings.draws);
  }

  private double[][] recentPaths(Target target) {
    return paths(target, recent, days, atMost(PATHS));
  }

  private double[][] paths(Target target, int from, int toExclusive, int count) {
    double[][] expected = expected(target);
    Target source = target.admissions();
    double[][] admissions = expected(source);
    double size = size(source);
    double[][] paths = new double[count][toExclusive - from];
    for (int draw = 0; draw < expected.length; draw++) {
      Work.checkStop();
      double[] mean = expected[draw];
      for (int k = draw; k < count; k += expected.length) {
        Rng rng = Rng.of(fit.settings.seed, 6, source.ordinal(), from, k);
        if (source == target) {
          Arrays.setAll(paths[k], t -> rng.negativeBinomial(mean[from + t], size));
        } else {
          Ward.drawPath(
              paths[k], from, mean, admissions[draw], fit.beds().knownDay(target), size, rng);
        }
      }
    }
    return paths;
  }

  /** The negative binomial size of a day's admissions; other counts are Poisson. */
  private double size(Target target) {
    int series = fit.posterior.series().stream().map(Observed::target).toList().indexOf(target);
    return target.isAdmissions()
        ? fit.posterior.size(Math.max(0, series))
        : Double.POSITIVE_INFINITY;
  }

  private static double[][] byDay(double[][] byDraw) {
    double[][] byDay = new double[byDraw[0].length][byDraw.length];
    for (int k = 0; k < byDraw.length; k++) {
      for (int t = 0; t < byDay.length; t++) {
        byDay[t][k] = byDraw[k][t];
      }
    }
    return byDay;
  }
}
