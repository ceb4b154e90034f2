package org.wardcast.nowcast;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.wardcast.core.Rng;
import org.wardcast.numerics.Combination;
import org.wardcast.numerics.Newton;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;

/**
 * How far {@link Revisions} would have been off on the same triangle, beyond its own variance. It
 * is fitted again to the reports up to each of twelve earlier dates, and held against what came
 * since. Intervals from past errors follow the baseline of Wolffram et al. (2023).
 *
 * <p>The cases still to come on a day are negative binomial, with mean m exp(σ z) and variance φ
 * times that mean. Here m is what the fit expects, and z is standard normal and the same for all
 * days. σ² = τ² + (a w)², where:
 *
 * <ul>
 *   <li>τ maximises the normal likelihood of the past relative errors, given the variance that the
 *       fit gave each. There is one τ for the days of the last week, and one for older days;
 *   <li>w is the mean wait in weeks of the cases to come, up to 8, and a is the prior allowance for
 *       changes that no past shows: one value if z is above 0, and a smaller one if not.
 * </ul>
 *
 * <p>The overdispersion φ is the sum of the squared past errors of single days over the sum of
 * their variances, each sum starting from its prior; it is at least 1.
 */
final class PastErrors {
  private static final int DATES = 12;
  private static final int DAYS_APART = 5;
  private static final int FEWEST_REPORTS = 10;

  private static final NowcastPriors.OfErrors PRIORS = NowcastPriors.DEFAULT.errors();
  private static final double MOST_WEEKS = 8;

  /** What came less what was predicted, over their mean, and the variance that the fit gave it. */
  private record Miss(double error, double variance) {
    double deviance(double extraSd) {
      double total = variance + extraSd * extraSd;
      return Math.log(total) + error * error / total;
    }
  }

  private final Revisions fit;

  /** The extra standard deviations, for the days of the last week and for older ones. */
  private final double young;

  private final double old;

  // The two sums of the overdispersion.
  private double squaredErrors = PRIORS.overdispersion() * PRIORS.weight();
  private double variances = PRIORS.weight();

  /** With a standard deviation that is added to τ in square. */
  PastErrors(Revisions fit, Snapshots data, double unseen) {
    this.fit = fit;
    var ofYoung = new ArrayList<Miss>();
    var ofOld = new ArrayList<Miss>();
    double[] x = fit.mode.x();
    for (int k = 1; k <= DATES; k++) {
      int then = data.now - k * DAYS_APART;
      var seen = fit.trials.stream().filter(t -> t.change.report() <= then).toList();
      if (seen.stream().map(t -> t.change.report()).distinct().count() < FEWEST_REPORTS) {
        break;
      }
      Newton.Mode past = fit.maximise(seen, x, 1);
      if (past.converged()) {
        x = past.x();
        int weekBefore = then - 7;
        ofYoung.add(miss(past, then, weekBefore + 1, then));
        ofOld.add(miss(past, then, 0, weekBefore));
      }
    }
    young = Math.hypot(unseen, likeliestSd(ofYoung));
    old = Math.hypot(unseen, likeliestSd(ofOld));
  }

  /** Of all that moved after a report on some days. Half a case keeps the ratio finite. */
  private Miss miss(Newton.Mode past, int report, int firstDay, int lastDay) {
    double came = 0.5;
    double predicted = 0.5;
    double variance = 0.5;
    double[] gradient = new double[past.x().length];
    var byDay = new HashMap<Integer, Double>();
    for (Trial trial : fit.trials) {
      int day = trial.change.day();
      if (day >= firstDay && day <= lastDay && day + trial.change.fromAge() >= report) {
        double stay = trial.predict(past.x());
        came += trial.moved;
        predicted += trial.expected();
        variance += trial.variance();
        byDay.merge(day, trial.moved - trial.expected(), Double::sum);
        Combination slope = fit.slope(trial);
        for (int k = 0; k < slope.at().length; k++) {
          gradient[slope.at()[k]] += trial.cases * stay * slope.w()[k];
        }
      }
    }
    squaredErrors += Vectors.sum(Vectors.each(byDay.values(), error -> error * error));
    variances += variance - 0.5;
    variance += Revisions.factor(past).variance(gradient);
    return new Miss(
        2 * (came - predicted) / (came + predicted), variance / (predicted * predicted));
  }

  private static double likeliestSd(List<Miss> misses) {
    List<Double> grid = IntStream.rangeClosed(0, 50).mapToObj(k -> k / 50.0).toList();
    return Search.best(grid, sd -> Vectors.sum(Vectors.each(misses, miss -> miss.deviance(sd))));
  }

  /**
   * @param factors on the mean number that is still to move, by draw
   * @param overdispersion the variance of that number over its mean
   */
  record Widening(double[] factors, double overdispersion) {
    /** The cases that are added. */
    double added(double mean, int draw, Rng rng) {
      return count(mean * factors[draw], rng);
    }

    /** The cases that are withdrawn. The factor acts on the hazard, so that some always stay. */
    double withdrawn(double cases, double kept, int draw, Rng rng) {
      return count(cases * (1 - Math.pow(kept, factors[draw])), rng);
    }

    private double count(double mean, Rng rng) {
      return mean > 0 ? rng.negativeBinomial(mean, mean / (overdispersion - 1)) : 0;
    }
  }

  /** For each day. All days err the same way in a draw. */
  List<Widening> draw(int[] days, int[] ages, int draws, Rng rng) {
    double[] z = Vectors.each(draws, i -> rng.normal());
    double overdispersion = Math.max(1, squaredErrors / variances);
    var byDay = new ArrayList<Widening>();
    for (int k = 0; k < days.length; k++) {
      double wait = fit.ahead(days[k], ages[k]).meanWait();
      double weeksAhead = Math.min(MOST_WEEKS, wait / 7);
      double past = ages[k] < 7 ? young : old;
      double up = Math.hypot(past, PRIORS.up() * weeksAhead);
      double down = Math.hypot(past, PRIORS.down() * weeksAhead);
      double[] factors = Vectors.each(draws, i -> Math.exp(z[i] * (z[i] > 0 ? up : down)));
      byDay.add(new Widening(factors, overdispersion));
    }
    return byDay;
  }
}
