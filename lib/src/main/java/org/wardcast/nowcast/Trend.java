package org.wardcast.nowcast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wardcast.core.Rng;
import org.wardcast.core.Work;
import org.wardcast.numerics.Counts;
import org.wardcast.numerics.LevelAndSlope.Motion;
import org.wardcast.numerics.Search;

/**
 * A hidden trend x behind daily counts, which are negative binomial with mean exposure exp(x). The
 * trend has a level and a slope, and in the last four weeks may have taken one sudden step or turn.
 * How fast it moves, the dispersion and the day of that change are not estimated but summed over,
 * each combination weighted by its prior and by how well it predicted every next day.
 */
final class Trend {
  // The priors. Standard deviations are per day, on the log scale.
  private static final double[] LEVEL_SDS = {0.003, 0.03, 0.1};
  private static final double[] LEVEL_PRIOR = {0.8, 0.15, 0.05};
  private static final double[] SLOPE_SDS = {0.001, 0.003, 0.007, 0.015, 0.028};
  private static final double[] SLOPE_PRIOR = {0.05, 0.1, 0.2, 0.35, 0.3};

  /** Pairs of persistence and frequency: no waves, or waves of about 105, 63 and 42 days. */
  private static final double[][] WAVES = {{0.9, 0}, {0.9, 0.06}, {0.95, 0.1}, {0.95, 0.15}};

  private static final double[][] DRIFTS = {{0.93, 0}, {0.99, 0}};
  private static final double START_SLOPE = 0.03;
  private static final int RECENT = 28;
  private static final double STEP_CHANCE = 0.005;
  private static final double STEP_SD = 0.4;
  private static final double TURN_CHANCE = 0.005;
  private static final double TURN_SD = 0.04;
  private static final double LEAP_CHANCE = 0.002;
  private static final double LEAP_SD = 0.8;

  private static final int DISPERSIONS = 24;
  private static final int DRAWS_PER_CASE = 10;

  /** One combination; the sudden change adds its variances on its day. */
  private record Case(
      Motion motion, int dispersion, int day, double step, double turn, double logWeight) {
    Case changingOn(int other, double stepSd, double turnSd, double chance) {
      double weight = logWeight + Math.log(chance);
      return new Case(motion, dispersion, other, stepSd * stepSd, turnSd * turnSd, weight);
    }
  }

  /**
   * Draws from the posterior.
   *
   * @param values of the trend, by day and draw
   * @param sizes the dispersion of each draw
   */
  record Paths(double[][] values, double[] sizes) {}

  private final double[] counts;
  private final double[] logExposure;
  private final double[] doubt;

  private final double start;
  private final int recent;
  private final double[][] sizes = new double[DISPERSIONS][0];
  private final double[][] constants = new double[DISPERSIONS][];

  private final List<Case> cases = new ArrayList<>();
  private double bestBeforeRecent = Double.NEGATIVE_INFINITY;

  /**
   * @param exposure 0 on a day that says nothing
   * @param doubt the squared relative error of each exposure
   * @param start the best guess of x on the first day
   * @param waves whether x tends to swing back to 0, as ln Rt does
   */
  Trend(double[] counts, double[] exposure, double[] doubt, double start, boolean waves) {
    this.counts = counts;
    this.doubt = doubt;
    this.start = start;
    logExposure = Arrays.stream(exposure).map(Math::log).toArray();
    recent = Math.max(1, counts.length - RECENT);
    double[][] kinds = waves ? WAVES : DRIFTS;
    int dispersion = 10;
    for (int i = 0; i < LEVEL_SDS.length; i++) {
      for (int j = SLOPE_SDS.length - 1; j >= 0; j--) {
        for (double[] kind : kinds) {
          var motion = new Motion(LEVEL_SDS[i], SLOPE_SDS[j], kind[0], kind[1] * kind[1]);
          double logPrior = Math.log(LEVEL_PRIOR[i] * SLOPE_PRIOR[j]);
          Work.checkStop();
          dispersion = Search.walk(dispersion, DISPERSIONS, 2.5, k -> -add(motion, k, logPrior));
        }
      }
    }
  }

  /** From 0.25 to 30,000, in steps that widen as the counts come close to Poisson. */
  private static double size(int dispersion) {
    return 0.25 * Math.pow(1.5, dispersion) * Math.pow(1.5, Math.max(0, dispersion - 17));
  }

  /** Adds the cases of one motion and dispersion, and returns the log weight of the best. */
  private double add(Motion motion, int dispersion, double logPrior) {
    prepare(dispersion);
    int days = counts.length;
    // An exponential prior with mean 0.5 on the coefficient of variation, 1 / sqrt(size).
    double spread = 1 / Math.sqrt(size(dispersion));
    double prior = logPrior + Math.log(spread * (dispersion > 17 ? 2 : 1)) - 2 * spread;
    double base = prior + constants[dispersion][days];
    double top = Double.NEGATIVE_INFINITY;
    boolean plausible = true;
    var calm = new Case(motion, dispersion, days, 0, 0, base);
    TrendState state = first(motion, dispersion);
    for (int t = 1; t < days; t++) {
      if (t == recent) {
        double soFar = prior + constants[dispersion][t] + state.logLikelihood;
        bestBeforeRecent = Math.max(bestBeforeRecent, soFar);
        plausible = soFar > bestBeforeRecent - 10;
      }
      if (t >= recent && plausible) {
        top = Math.max(top, branch(state, calm.changingOn(t, STEP_SD, 0, STEP_CHANCE)));
        if ((days - t) % 4 == 2) { // the day of a turn is never sharp
          top = Math.max(top, branch(state, calm.changingOn(t, 0, TURN_SD, 4 * TURN_CHANCE)));
        }
      }
      advance(state, calm, t);
      observe(state, t, dispersion);
    }
    return Math.max(top, branch(state, calm));
  }

  private double branch(TrendState before, Case c) {
    TrendState state = before.copy();
    for (int t = c.day(); t < counts.length; t++) {
      advance(state, c, t);
      observe(state, t, c.dispersion());
    }
    double weight = c.logWeight() + state.logLikelihood;
    cases.add(new Case(c.motion(), c.dispersion(), c.day(), c.step(), c.turn(), weight));
    return weight;
  }

  private void prepare(int dispersion) {
    if (sizes[dispersion].length == 0) {
      double spread = 1 / size(dispersion);
      sizes[dispersion] = Arrays.stream(doubt).map(v -> 1 / (spread + v + spread * v)).toArray();
      double[] sum = new double[counts.length + 1];
      for (int t = 0; t < counts.length; t++) {
        sum[t + 1] = sum[t] + (seen(t) ? Counts.constant(counts[t], sizes[dispersion][t]) : 0);
      }
      constants[dispersion] = sum;
    }
  }

  private boolean seen(int t) {
    return logExposure[t] > Double.NEGATIVE_INFINITY;
  }

  private TrendState first(Motion m, int dispersion) {
    var state = new TrendState();
    state.level = start;
    state.levelVariance = 0.5;
    state.slopeVariance =
        m.slopeSd() * m.slopeSd() / (1 - m.persistence() * m.persistence())
            + START_SLOPE * START_SLOPE;
    observe(state, 0, dispersion);
    return state;
  }

  /** Moves on to day t. Three surprises in a row to one side are a leap, allowed on any day. */
  private void advance(TrendState state, Case c, int t) {
    state.advance(c.motion(), t == c.day() ? c.step() : 0, t == c.day() ? c.turn() : 0);
    int side = surprise(state, t, c.dispersion());
    if (side != 0
        && t + 2 < counts.length
        && surprise(state, t + 1, c.dispersion()) == side
        && surprise(state, t + 2, c.dispersion()) == side) {
      state.levelVariance += LEAP_SD * LEAP_SD;
      state.logLikelihood += Math.log(LEAP_CHANCE);
    }
  }

  private int surprise(TrendState state, int t, int dispersion) {
    return seen(t) ? state.surprise(counts[t], logExposure[t], sizes[dispersion][t]) : 0;
  }

  private void observe(TrendState state, int t, int dispersion) {
    if (seen(t)) {
      state.observe(counts[t], logExposure[t], sizes[dispersion][t]);
    }
  }

  /** Draws whole paths from a day to the last: filtered forwards, sampled backwards. */
  Paths draw(int from, int draws, Rng rng) {
    double[] weights = Search.weights(cases.stream().mapToDouble(Case::logWeight).toArray());
    double total = Arrays.stream(weights).sum();
    int days = counts.length;
    var paths = new Paths(new double[days - from][draws], new double[draws]);
    TrendState[] predicted = new TrendState[days];
    TrendState[] filtered = new TrendState[days];
    int index = 0;
    int filled = -1;
    double reached = weights[0];
    for (int i = 0; i < draws; i++) {
      // Cases are taken at even steps through their weights, which adds less noise than chance.
      double target = (i - i % DRAWS_PER_CASE + DRAWS_PER_CASE / 2.0) / draws * total;
      while (reached < target && index < weights.length - 1) {
        reached += weights[++index];
      }
      Case c = cases.get(index);
      if (filled != index) {
        boolean samePast =
            filled >= 0
                && cases.get(filled).motion().equals(c.motion())
                && cases.get(filled).dispersion() == c.dispersion();
        filtered[0] = first(c.motion(), c.dispersion());
        for (int t = samePast ? recent : 1; t < days; t++) {
          predicted[t] = filtered[t - 1].copy();
          advance(predicted[t], c, t);
          filtered[t] = predicted[t].copy();
          observe(filtered[t], t, c.dispersion());
        }
        filled = index;
      }
      paths.sizes()[i] = size(c.dispersion());
      double[] state = filtered[days - 1].draw(rng::normal);
      for (int t = days - 1; t >= from; t--) {
        if (t < days - 1) {
          filtered[t].drawBefore(predicted[t + 1], c.motion(), state, rng::normal);
        }
        paths.values()[t - from][i] = state[0];
      }
    }
    return paths;
  }
}
