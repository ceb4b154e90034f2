package org.wardcast.nowcast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Rng;
import org.wardcast.nowcast.RevisionSteps.Block;
import org.wardcast.nowcast.RevisionSteps.Kind;
import org.wardcast.numerics.Cholesky;
import org.wardcast.numerics.Combination;
import org.wardcast.numerics.Newton;
import org.wardcast.numerics.Priors;
import org.wardcast.numerics.Symmetric;
import org.wardcast.numerics.Vectors;

/**
 * How counts rise, or how they fall, from one age to the next. Of a count at age d, a share p was
 * not there a day earlier (for falls: of a count at age d - 1, a share p is gone a day later). That
 * holds whatever the epidemic does and however recent the day, and reports further apart multiply
 * their 1 - p.
 *
 * <p>The number that moved is binomial. logit p is a piecewise linear curve in ln d, plus effects
 * of the report's week and weekday, plus noise for each day and age ({@link RevisionSteps}). Every
 * effect is normal, with a variance that is estimated with it by penalised quasi-likelihood
 * (Breslow and Clayton, 1993). The noise is not fitted cell by cell: it enters as overdispersion.
 */
final class Revisions {
  private static final int ROUNDS = 8;

  private static final double NOISE_SCALE = NowcastPriors.DEFAULT.delay().noise();

  private final Snapshots data;
  private final RevisionSteps design;
  private final int size;

  final List<Trial> trials = new ArrayList<>();

  private final double[] priorSd;
  private final double[] noiseSd;
  final Newton.Mode mode;

  Revisions(Snapshots data, List<Change> changes, Kind kind) {
    this(data, changes, kind, SpeedUp.NONE, null);
  }

  /**
   * On the clock of a speed-up.
   *
   * @param like null, or a fit to the same changes whose weights are kept, so that the two marginal
   *     likelihoods can be compared; the variances then stay at their priors
   */
  Revisions(
      Snapshots data, List<Change> changes, Kind kind, SpeedUp speedUp, @Nullable Revisions like) {
    this.data = data;
    boolean falls = kind == Kind.FALLS;
    design =
        new RevisionSteps(
            data, changes, kind, speedUp, like == null ? speedUp.errors() : List.of());
    size = design.size();
    priorSd = new double[size];
    design.blocks.forEach(b -> Arrays.fill(priorSd, b.first(), b.end(), b.scale()));
    noiseSd = Vectors.each(design.groups, g -> NOISE_SCALE);
    for (Change c : RevisionSteps.joined(changes)) {
      double cases = falls ? c.before() : c.after();
      if (cases > 0) {
        trials.add(trial(c, cases, falls ? c.after() : c.before()));
      }
    }

    double[] x = new double[size];
    if (like != null) {
      for (int i = 0; i < trials.size(); i++) {
        trials.get(i).weight = like.trials.get(i).weight;
      }
      mode = maximise(trials, x, 0.02);
      return;
    }
    for (int round = 0; round < ROUNDS; round++) {
      loss(trials, x);
      trials.forEach(this::reweigh);
      Newton.Mode fit = maximise(trials, x, 0.02);
      x = fit.x();
      if (round > 0) {
        updateVariances(x, factor(fit).inverse());
      }
    }
    trials.forEach(this::reweigh);
    mode = maximise(trials, x, 1e-4);
  }

  private Trial trial(Change c, double cases, double stayed) {
    return new Trial(
        c, design.steps(c.day(), c.fromAge(), c.toAge()), cases, Math.max(0, cases - stayed));
  }

  /** The steps that lie ahead of a day at an age, at the fitted coefficients. */
  Trial ahead(int day, int age) {
    Trial trial = trial(new Change(day, age, data.maxDelay, 0, 0), 0, 0);
    trial.predict(mode.x());
    return trial;
  }

  static Cholesky factor(Newton.Mode fit) {
    return fit.require(
        "the reporting delay", "Check the report dates, or give a shorter maximum delay.");
  }

  /** The noise widens the binomial variance, so the trial counts for less. */
  private void reweigh(Trial trial) {
    double noise =
        Vectors.sum(trial.p.length, j -> Math.pow(trial.p[j] * noiseSd[trial.steps[j].group()], 2));
    double correlation = Math.min(1, noise * trial.stay / (1 - trial.stay)); // of any two cases
    trial.weight = 1 / (1 + Math.max(0, trial.cases - 1) * correlation);
  }

  /** The derivative of -ln(stay) to the coefficients. */
  Combination slope(Trial trial) {
    if (trial.p.length == 1) {
      Combination terms = trial.steps[0].terms();
      return new Combination(
          terms.at(), Vectors.each(terms.w().length, k -> trial.p[0] * terms.w()[k]));
    }
    double[] slope = new double[size];
    for (int j = 0; j < trial.p.length; j++) {
      Combination terms = trial.steps[j].terms();
      for (int k = 0; k < terms.at().length; k++) {
        slope[terms.at()[k]] += trial.p[j] * terms.w()[k];
      }
    }
    return Combination.of(slope);
  }

  Newton.Mode maximise(List<Trial> seen, double[] start, double tolerance) {
    var priors = new Priors();
    for (int i = 0; i < size; i++) {
      priors.near(i, 0, priorSd[i]);
    }
    return priors.mode(
        x -> loss(seen, x), (x, gradient) -> information(seen, gradient), start, tolerance);
  }

  private static double loss(List<Trial> seen, double[] x) {
    seen.forEach(trial -> trial.predict(x));
    return -Vectors.sum(Vectors.each(seen, Trial::logLikelihood));
  }

  /** At the coefficients that {@link #loss} saw last. */
  private Symmetric information(List<Trial> seen, double[] gradient) {
    Symmetric h = Symmetric.dense(size);
    seen.forEach(trial -> slope(trial).addTo(trial.score(), trial.information(), gradient, h));
    return h;
  }

  /** Sets each variance from the squares of its effects and their degrees of freedom. */
  private void updateVariances(double[] x, double[][] covariance) {
    for (Block block : design.blocks.stream().filter(Block::estimated).toList()) {
      double squares = 0;
      double freedom = 0;
      for (int i = block.first(); i < block.end(); i++) {
        squares += x[i] * x[i];
        freedom += 1 - covariance[i][i] / (priorSd[i] * priorSd[i]);
      }
      double sd = updated(priorSd[block.first()], squares, freedom, block.scale());
      Arrays.fill(priorSd, block.first(), block.end(), sd);
    }
    double[] squares = new double[design.groups];
    double[] freedom = new double[design.groups];
    for (Trial trial : trials) {
      double information = trial.information();
      double score = trial.score();
      Combination slope = slope(trial);
      double ofSlope =
          Vectors.sum(
              slope.at().length, k -> slope.w()[k] * slope.value(covariance[slope.at()[k]]));
      double leverage = information * ofSlope;
      for (int j = 0; j < trial.p.length; j++) {
        int g = trial.steps[j].group();
        double variance = noiseSd[g] * noiseSd[g];
        double effect = variance * trial.p[j] * score;
        squares[g] += effect * effect;
        freedom[g] += variance * trial.p[j] * trial.p[j] * information * (1 - leverage);
      }
    }
    for (int g = 0; g < design.groups; g++) {
      noiseSd[g] = Math.min(4, updated(noiseSd[g], squares[g], freedom[g], NOISE_SCALE));
    }
  }

  /**
   * A step towards the posterior mode of ln sd, where squares / sd^2 + 1 = freedom + sd / scale.
   */
  private static double updated(double sd, double squares, double freedom, double scale) {
    return Math.sqrt((squares + sd * sd) / (Math.max(0, freedom) + sd / scale));
  }

  /** A rise as this fit would see it. */
  Trial expected(Change c) {
    Trial trial = trial(c, c.after(), c.before());
    trial.predict(mode.x());
    reweigh(trial);
    return trial;
  }

  /** The product of 1 - p over a day's ages after this one, at the fitted coefficients. */
  double stay(int day, int age) {
    return ahead(day, age).stay;
  }

  /**
   * Joint draws of {@link #stay} for these days at these ages, by day and draw.
   *
   * <p>The count grows by G = Π (1 + o_j) = 1 / stay, where o = p / (1 − p) are each step's odds. A
   * draw perturbs that twice. The noise of each step multiplies o by a lognormal factor. The error
   * δ of the coefficients, from their Laplace approximation, acts on the cumulative hazard H = −ln
   * stay, whose logarithm is taken as linear in them: H becomes H exp(∇H·δ / H). Reports far apart
   * fix only a sum of steps, which draws of each step on its own would overshoot.
   */
  double[][] draw(int[] days, int[] ages, int draws, Rng rng) {
    double[][] errors = new double[draws][];
    Arrays.setAll(errors, i -> factor(mode).draw(rng));
    // The lognormal whose coefficient of variation is the noise's standard deviation.
    double[] logSd = Arrays.stream(noiseSd).map(sd -> Math.sqrt(Math.log1p(sd * sd))).toArray();
    double[][] stay = new double[days.length][draws];
    for (int k = 0; k < days.length; k++) {
      Trial day = ahead(days[k], ages[k]);
      Combination gradient = slope(day);
      double hazard = -Math.log(day.stay);
      for (int i = 0; i < draws; i++) {
        double growth = 1;
        for (int j = 0; j < day.p.length; j++) {
          growth *= 1 + noisyOdds(day.p[j], logSd[day.steps[j].group()], rng);
        }
        double hazardRatio = Math.exp(gradient.value(errors[i]) / hazard);
        stay[k][i] = Math.pow(growth, -hazardRatio);
      }
    }
    return stay;
  }

  /**
   * The odds of p with normal noise of standard deviation s on their logarithm. To second order the
   * noise moves the mean of p by p (1 − p) (½ − p) s², which a shift of s² (p − ½) undoes.
   */
  private static double noisyOdds(double probability, double s, Rng rng) {
    double p = Math.min(probability, 1 - 1e-12);
    return p / (1 - p) * Math.exp(s * rng.normal() + s * s * (p - 0.5));
  }
}
