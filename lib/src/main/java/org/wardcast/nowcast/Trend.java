package org.wardcast.nowcast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wardcast.core.Rng;
import org.wardcast.core.Work;
import org.wardcast.nowcast.NowcastPriors.Cycle;
import org.wardcast.nowcast.NowcastPriors.Sd;
import org.wardcast.numerics.Counts;
import org.wardcast.numerics.LevelAndSlope.Motion;
import org.wardcast.numerics.Search;

/**
 * A local linear trend behind daily counts (Harvey, 1989), as a dynamic generalised linear model
 * (West, Harrison and Migon, 1985).
 *
 * <p><b>State.</b> A level x and a damped slope, each with process noise. If x is ln Rt, the slope
 * may also pull it back to 0. In the last four weeks there may be one change point: a step in the
 * level or a turn in the slope. On any day the level may leap, which is tried only where three
 * counts in a row lie far to one side of the prediction.
 *
 * <p><b>Observation.</b> The count is negative binomial with mean exposure × exp(x). The variance
 * of the exposure adds to its overdispersion.
 *
 * <p><b>Inference.</b> The hyperparameters (both process noises, the cycle, the overdispersion and
 * the change point) are summed over on a grid, with the priors of {@link NowcastPriors.OfTrend}.
 * Each combination has its own filter, with Laplace's approximation at each count, which gives its
 * marginal likelihood. Paths are filtered forwards and sampled backwards (Carter and Kohn, 1994;
 * Frühwirth-Schnatter, 1994).
 */
final class Trend {
  private static final NowcastPriors.OfTrend PRIORS = NowcastPriors.DEFAULT.trend();

  /** The last days, on which there may be a change point. */
  private static final int RECENT = 28;

  private static final int DISPERSIONS = 24;
  private static final int DRAWS_PER_CASE = 10;

  /** One combination; the change point adds its variances on its day. */
  private record Case(
      Motion motion, int dispersion, int day, double step, double turn, double logWeight) {
    Case changingOn(int other, double stepSd, double turnSd, double probability) {
      double weight = logWeight + Math.log(probability);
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
  private final double[] exposureVariance;

  private final double start;
  private final int recent;
  private final double[][] sizes = new double[DISPERSIONS][0];
  private final double[][] constants = new double[DISPERSIONS][];

  private final List<Case> cases = new ArrayList<>();
  private double bestBeforeRecent = Double.NEGATIVE_INFINITY;

  /**
   * @param exposure 0 on a day that says nothing
   * @param exposureVariance the squared relative error of each exposure
   * @param start the best guess of x on the first day
   * @param waves whether x tends to swing back to 0, as ln Rt does
   */
  Trend(
      double[] counts, double[] exposure, double[] exposureVariance, double start, boolean waves) {
    this.counts = counts;
    this.exposureVariance = exposureVariance;
    this.start = start;
    logExposure = Arrays.stream(exposure).map(Math::log).toArray();
    recent = Math.max(1, counts.length - RECENT);
    int dispersion = 10;
    for (Sd level : PRIORS.level()) {
      for (Sd slope : PRIORS.slope()) {
        for (Cycle cycle : waves ? PRIORS.ofRt() : PRIORS.ofCounts()) {
          double pull = cycle.frequency() * cycle.frequency();
          var motion = new Motion(level.sd(), slope.sd(), cycle.persistence(), pull);
          double logPrior = Math.log(level.probability() * slope.probability());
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
    // The prior density of the coefficient of variation, times the width of its grid cell.
    double spread = 1 / Math.sqrt(size(dispersion));
    double prior =
        logPrior + Math.log(spread * (dispersion > 17 ? 2 : 1)) - spread / PRIORS.variation();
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
        top =
            Math.max(
                top,
                branch(
                    state, calm.changingOn(t, PRIORS.step().sd(), 0, PRIORS.step().probability())));
        if ((days - t) % 4 == 2) { // the day of a turn is never sharp
          top =
              Math.max(
                  top,
                  branch(
                      state,
                      calm.changingOn(t, 0, PRIORS.turn().sd(), 4 * PRIORS.turn().probability())));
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
      sizes[dispersion] =
          Arrays.stream(exposureVariance).map(v -> 1 / (spread + v + spread * v)).toArray();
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
            + Math.pow(PRIORS.startSlopeSd(), 2);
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
      state.levelVariance += Math.pow(PRIORS.leap().sd(), 2);
      state.logLikelihood += Math.log(PRIORS.leap().probability());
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
      // Cases are taken at even steps through their weights, which adds less noise than sampling.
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
