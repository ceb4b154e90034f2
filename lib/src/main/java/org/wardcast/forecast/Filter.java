package org.wardcast.forecast;

import static org.wardcast.forecast.ForecastPriors.DEGREES_OF_FREEDOM;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.wardcast.forecast.Component.Hyperparameters;
import org.wardcast.numerics.Counts;
import org.wardcast.numerics.LevelAndSlope;
import org.wardcast.numerics.LevelAndSlope.Motion;

/**
 * A Kalman filter for one {@link Component}, at one point of its grid. The observation equation is
 *
 * <pre>
 * count(t) ~ Poisson(exposure(t) exp(ℓ(t) + observation noise))
 * </pre>
 *
 * It is linearised between the count and its prediction, as in a dynamic generalised linear model
 * (West, Harrison and Migon, 1985). Errors have Student's tails: one that is outlying inflates the
 * variances before the update. Persistence and drift are taken at the predicted level.
 */
final class Filter {
  /** No outlying error multiplies the variance of the state by more than this. */
  private static final double MOST_INFLATED = 4;

  /**
   * What is known of the state in one period.
   *
   * @param motion from the period before
   * @param predicted given the counts before it
   * @param filtered given its own count too
   */
  record Step(Motion motion, LevelAndSlope predicted, LevelAndSlope filtered) {}

  final Hyperparameters h;
  final Periods counts;

  /** The state in the last period, given all counts. */
  final LevelAndSlope state = new LevelAndSlope();

  /** Of all counts, each given those before it, apart from a constant. */
  double logLikelihood;

  /** The standard deviations by which the last count lay above its prediction. */
  double lastError;

  private final Component component;
  private final double[] whole;
  private final double slopeSd;
  private final List<Step> steps = new ArrayList<>();

  /**
   * Filters the counts of the last two years, or from an earlier period on.
   *
   * @param whole by period, the rate of which the component is a share; 1 for a wave
   * @param keep whether to keep every step, which all but the last state and the likelihood need
   */
  Filter(
      Component component,
      Hyperparameters h,
      Periods counts,
      double[] whole,
      int from,
      boolean keep) {
    this.component = component;
    this.h = h;
    this.counts = counts;
    this.whole = whole;
    slopeSd = h.processSd() * Math.pow(counts.weeks(), 1.5);
    int window = ForecastPriors.WINDOW_WEEKS * 7 / counts.days();
    int first = Math.max(0, Math.min(from, counts.size() - window));
    while (first < counts.size() - 1 && !counts.known(first)) {
      first++;
    }
    state.level = counts.known(first) ? Math.log(counts.rate(first)) : component.lowestLevel();
    state.levelVariance = 1;
    // Growth starts with about the spread that it keeps in the long run.
    state.slopeVariance = Math.pow(2 * h.processSd() * counts.weeks(), 2);
    for (int t = first; t < counts.size(); t++) {
      Motion motion = t == first ? new Motion(0, slopeSd, 1, 0) : predict(t);
      LevelAndSlope predicted = keep ? copy(state) : state;
      double inflation = counts.known(t) ? observe(t) : 1;
      if (keep) {
        predicted.widen(inflation);
        steps.add(new Step(motion, predicted, copy(state)));
      }
    }
  }

  /** The same filter with its steps kept, back to one period at least. */
  Filter withSteps(int from) {
    return new Filter(component, h, counts, whole, from, true);
  }

  private static LevelAndSlope copy(LevelAndSlope state) {
    var copy = new LevelAndSlope();
    copy.set(state);
    return copy;
  }

  private Motion predict(int t) {
    double value = Math.exp(state.level + state.slope);
    var motion = new Motion(0, slopeSd, component.persistence(h, value), 0);
    state.advance(motion, 0, 0);
    state.slope += component.drift(h, t, value, whole[t]);
    lastError = 0;
    return motion;
  }

  /** Takes in a count, and returns the factor by which it inflated the variance of the state. */
  private double observe(int t) {
    double count = counts.counts()[t];
    double mean = counts.exposure()[t] * Math.exp(state.level);
    double noise = h.observationSd() * h.observationSd() + counts.variance()[t];
    // The logarithmic mean of count and prediction turns their difference into the error in logs,
    // and its inverse is the Poisson variance of that error. Half a count keeps both finite.
    double error = Math.log((count + 0.5) / (mean + 0.5));
    double between = Math.abs(error) < 1e-6 ? mean + 0.5 : (count - mean) / error;
    double variance = state.levelVariance + noise + 1 / between;
    lastError = error / Math.sqrt(variance);
    double tail = Math.log(1 + lastError * lastError / DEGREES_OF_FREEDOM);
    logLikelihood -= ((DEGREES_OF_FREEDOM + 1) * tail + Math.log(variance * between)) / 2;

    // Under Student's distribution, such an error implies a variance of 1 + excess times the usual.
    double excess = Math.max(0, (lastError * lastError - 1) / (DEGREES_OF_FREEDOM + 1));
    double change = Math.min(MOST_INFLATED - 1, component.changeShare() * excess);
    state.widen(1 + change);
    double information = Math.max(between - 0.5, 1e-9);
    state.update(
        (count - mean) / information, noise + (excess - change) * variance + 1 / information);

    // A zero rules out high rates, which a normal distribution around a tiny one would not notice.
    state.widen(Math.min(1, 1 / state.levelVariance));
    if (state.level < component.lowestLevel()) {
      state.level = component.lowestLevel();
      state.slope = Math.max(0, state.slope);
    }
    return 1 + change;
  }

  /** The step of a period; before the first count, that of the first count. */
  Step step(int t) {
    return steps.get(Math.max(0, steps.size() - counts.size() + t));
  }

  /** The log probability of the counts, each as negative binomial around its prediction. */
  double logProbability() {
    double sum = 0;
    for (int t = counts.size() - steps.size(); t < counts.size(); t++) {
      LevelAndSlope predicted = step(t).predicted();
      double variance = predicted.levelVariance + h.observationSd() * h.observationSd();
      double mean = counts.exposure()[t] * Math.exp(predicted.level);
      sum += counts.known(t) ? Counts.logProbability(counts.counts()[t], mean, 1 / variance) : 0;
    }
    return sum;
  }

  /**
   * Moves a draw of {level, growth} on to period t, by the state equation.
   *
   * @param all the rate of which the component is a share in that period
   * @param normal the process noise, in standard deviations
   */
  void forward(double[] draw, int t, double all, double normal) {
    // Paths may sink somewhat below what counts can show, and e^23 is more than everybody.
    draw[0] = Math.max(component.lowestLevel() - 2, Math.min(23, draw[0] + draw[1]));
    double value = Math.exp(draw[0]);
    double drift = component.drift(h, t, value, all);
    draw[1] = component.persistence(h, value) * draw[1] + drift + slopeSd * normal;
  }

  /**
   * Moves a draw back to period t, given the counts (Frühwirth-Schnatter, 1994). Before the first
   * count its growth fades, as it would in the future.
   */
  void backward(double[] draw, int t, DoubleSupplier normal) {
    Step next = step(t + 1);
    if (t >= counts.size() - steps.size()) {
      step(t).filtered().drawBefore(next.predicted(), next.motion(), draw, normal);
    } else {
      draw[1] *= component.persistence(h, 0);
      draw[0] -= draw[1];
    }
  }
}
