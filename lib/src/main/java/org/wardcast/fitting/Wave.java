package org.wardcast.fitting;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.wardcast.core.Estimate;
import org.wardcast.numerics.Counts;
import org.wardcast.numerics.LevelAndSlope;
import org.wardcast.numerics.LevelAndSlope.Motion;

/**
 * The logarithm ℓ of a daily rate and its growth g, followed day by day with a Kalman filter. In a
 * week ℓ moves by g, and g by
 *
 * <pre>
 * − damping g − turn ln((1 + rate / usual) / 2) + yearly pattern(t) + chance
 * </pre>
 *
 * where usual is the mean rate so far, and chance has the variance step² + (0.39 g)².
 */
final class Wave {
  /** What a wave stands for, with the habits that are not learnt. */
  enum Kind {
    /** The admissions of a lone series, or what regions share. */
    SHARED(0.11, 0.8),
    /** A region's part in the shared rate. It has no calendar and no floor. */
    OWN(0.5, 0.3),
    /** The same for a region that keeps to a course of its own. */
    APART(0.11, 0.3),
    /** Admissions to one who expects their growth to last. */
    STEADY(0, 0.8);

    final double damping;

    /** The share of a surprise that is put down to a real change, not to noise. */
    final double shaken;

    Kind(double damping, double shaken) {
      this.damping = damping;
      this.shaken = shaken;
    }

    boolean isPart() {
      return this == OWN || this == APART;
    }
  }

  /**
   * How a series behaves, by the week.
   *
   * @param noise the relative scatter of one count, on top of Poisson's
   * @param newYear what the turn of the year adds to ln count at its height
   */
  record Habits(double step, double noise, double turn, double yearly, double newYear, Kind kind) {}

  /** Fast growth or decline is less steady, up to a weekly growth beyond which paths explode. */
  private static final double STEP_PER_GROWTH = 0.39;

  private static final double FAST = 0.5;

  /** Below the usual rate, the turn has its full force on a weekly decline this fast. */
  private static final double FULL_DECLINE = 0.1;

  /** Surprises are Student-t with so many degrees of freedom. */
  private static final double FREEDOM = 5;

  /** No surprise multiplies the variance of the belief by more than this. */
  private static final double MOST_SHAKEN = 4;

  /** The habits are learnt mostly from so many last weeks. */
  private static final double HABIT_WEEKS = 100;

  /** Each path has its own spread and its own turn: the standard deviations of their logarithms. */
  private static final double SPREAD_SD = 0.4;

  private static final double TURN_SD = 0.8;

  /** A rising wave need not turn soon: the 15% of paths with the weakest turn go on unchanged. */
  private static final double GOES_ON = -1.04;

  private static final int GOES_ON_DAYS = 28;

  /** Zeros cannot show less than one admission in 50 days, and e^23 is more than everybody. */
  private static final double LOWEST = Math.log(0.02);

  private static final double HIGHEST = 23;

  final Periods periods;
  final Habits habits;

  /** Each period's rate, given the counts up to it and with its own noise. */
  final double[] rates;

  /** How badly the counts were predicted, the recent ones above all. */
  double loss;

  /** Of each count, given those before it. */
  double logLikelihood;

  /** The standard deviations by which the last count was above what was expected of it. */
  double lastSurprise;

  private final double[] pattern;
  private final LevelAndSlope belief = new LevelAndSlope();
  private final List<LevelAndSlope> predicted = new ArrayList<>();
  private final List<LevelAndSlope> filtered = new ArrayList<>();
  private double usual;

  /**
   * Filters the counts.
   *
   * @param pattern as {@link Periods#yearlyPattern}; empty for a wave without a calendar
   * @param keptDays the last days over which paths can be drawn; 0 if only the loss is wanted
   */
  Wave(Periods periods, Habits habits, double[] pattern, int keptDays) {
    this.periods = periods;
    this.habits = habits;
    this.pattern = pattern;
    rates = new double[periods.size()];
    int seen = 0;
    for (int i = 0; i < periods.size(); i++) {
      if (seen > 0) {
        advanceTo(i, keptDays);
      } else if (periods.known(i)) {
        belief.level = Math.log(periods.rate(i, 0.5) / newYearFactor(periods.day(i)));
        belief.levelVariance = 1;
        belief.slopeVariance = Math.pow(habits.step / 7, 2);
      } else {
        continue;
      }
      lastSurprise = 0;
      double noise = periods.known(i) ? observe(i, keptDays > 0) : 1;
      double rate = Math.exp(belief.level);
      rates[i] = rate * newYearFactor(periods.day(i)) * noise;
      usual += (rate - usual) / ++seen;
    }
  }

  private void advanceTo(int period, int keptDays) {
    Motion motion = motion(1);
    double turn = turn(belief.level, belief.slope);
    for (int day = periods.day(period - 1) + 1; day <= periods.day(period); day++) {
      boolean kept = lastDay() - day < keptDays;
      if (kept) {
        filtered.add(copy());
      }
      belief.advance(motion, 0, 0);
      belief.slope += (turn + yearly(day)) / 49; // from weeks to days, twice
      if (kept) {
        predicted.add(copy());
      }
    }
  }

  /** The middle day of the last period. */
  int lastDay() {
    return periods.day(periods.size() - 1);
  }

  /** The last growth by the day that some counts show, to one who expects no turn and no season. */
  static Estimate visibleGrowth(Periods counts, double step, double noise) {
    LevelAndSlope last =
        new Wave(counts, new Habits(step, noise, 0, 0, 0, Kind.STEADY), new double[0], 0).belief;
    return Estimate.normal(last.slope, Math.sqrt(last.slopeVariance));
  }

  private LevelAndSlope copy() {
    var copy = new LevelAndSlope();
    copy.set(belief);
    return copy;
  }

  /** A day's damping and chance, at the growth that is believed now. */
  private Motion motion(double spread) {
    double unsteady = STEP_PER_GROWTH * Math.min(FAST, 7 * Math.abs(belief.slope));
    double variance = (habits.step * habits.step + unsteady * unsteady) / 7;
    return new Motion(0, spread * Math.sqrt(variance) / 7, 1 - habits.kind.damping / 7, 0);
  }

  /**
   * Waves turn: growth falls while the rate is above its usual level. Below it a decline levels
   * off, but no new wave starts by itself. Only a region that lags the others does catch up.
   */
  private double turn(double level, double slope) {
    double turn = -habits.turn * Math.log((1 + Math.exp(level) / usual) / 2);
    double declining = Math.max(0, Math.min(1, -7 * slope / FULL_DECLINE));
    return turn < 0 || habits.kind.isPart() ? turn : turn * declining;
  }

  /** What the turn does to the weekly growth in a week, as of the last count. */
  double lastTurn() {
    return turn(belief.level, belief.slope);
  }

  /** What earlier years do to the weekly growth in a week, as of a day. */
  double yearly(int day) {
    int t = day - periods.first();
    int beyond = Math.max(0, Math.floorDiv(t - pattern.length, 365) + 1);
    return pattern.length == 0 ? 0 : habits.yearly * pattern[t - 365 * beyond];
  }

  double newYearFactor(int day) {
    return habits.newYear == 0 ? 1 : Math.exp(habits.newYear * NewYear.bell(day));
  }

  /** Takes in a count, and gives the factor of noise that it seems to hold. */
  private double observe(int i, boolean withLikelihood) {
    double count = periods.counts()[i];
    int day = periods.day(i);
    double mean = periods.exposure()[i] * newYearFactor(day) * Math.exp(belief.level);
    double noise = habits.noise * habits.noise + periods.doubt()[i];
    noise += habits.kind == Kind.SHARED ? NewYear.SD * NewYear.SD * NewYear.bell(day) : 0;
    if (withLikelihood) {
      logLikelihood += Counts.logProbability(count, mean, 1 / (belief.levelVariance + noise));
    }

    // With the logarithmic mean of count and expectation, error = (count − mean) / between.
    double error = Math.log((count + 0.5) / (mean + 0.5));
    double between = Math.abs(error) < 1e-6 ? mean + 0.5 : (count - mean) / error;
    double variance = belief.levelVariance + noise + 1 / between;
    lastSurprise = error / Math.sqrt(variance);
    double squared = lastSurprise * lastSurprise;
    double weeksAgo = (lastDay() - day) / 7.0;
    double misfit = (FREEDOM + 1) * Math.log(1 + squared / FREEDOM) + Math.log(variance * between);
    loss += Math.exp(-weeksAgo / HABIT_WEEKS) * misfit / 2;

    // A surprise widens the belief, as far as it is a real change, and else the count's noise.
    double excess = Math.max(0, (squared - 1) / (FREEDOM + 1));
    double shaken = Math.min(MOST_SHAKEN - 1, habits.kind.shaken * excess);
    belief.widen(1 + shaken);
    if (!predicted.isEmpty()) {
      predicted.get(predicted.size() - 1).widen(1 + shaken);
    }
    noise += (excess - shaken) * variance;

    double information = Math.max(between - 0.5, 1e-9);
    double before = belief.level;
    belief.update((count - mean) / information, noise + 1 / information);
    // A zero rules out high rates, which a normal belief around a tiny one would not notice.
    belief.widen(Math.min(1, 1 / belief.levelVariance));
    if (belief.level < LOWEST && !habits.kind.isPart()) {
      belief.level = LOWEST;
      belief.slope = Math.max(0, belief.slope);
    }
    double size = 1 / (habits.noise * habits.noise);
    return (size + count) / (size + mean * Math.exp(belief.level - before));
  }

  /**
   * A path of ℓ from one day to another, both included: sampled backwards through the filter, and
   * forwards through the model. Normal numbers that are all 0 give the likeliest path.
   *
   * @param rising the growth by the day with which the wave may go on; 0 if it is not rising
   */
  double[] path(int from, int to, double rising, DoubleSupplier future, DoubleSupplier past) {
    double spread = Math.exp(SPREAD_SD * future.getAsDouble());
    double[] state = belief.draw(() -> spread * future.getAsDouble());
    double turning = future.getAsDouble();
    double strength = Math.exp(TURN_SD * Math.min(1, turning)); // or some paths would collapse
    boolean goesOn = rising > 0 && turning < GOES_ON;
    double[] path = new double[Math.max(to, lastDay()) - from + 1];
    double level = state[0];
    double slope = state[1] + (goesOn ? rising - belief.slope : 0);
    Motion motion = motion(spread);
    double turn = 0;
    for (int day = lastDay(); day <= to; day++) {
      int ahead = day - lastDay();
      path[day - from] = Math.min(HIGHEST, level);
      if (ahead % 7 == 0) {
        turn = strength * turn(path[day - from], slope);
      }
      level += slope;
      if (!goesOn || ahead >= GOES_ON_DAYS) {
        slope = motion.persistence() * slope + (turn + yearly(day + 1)) / 49;
      }
      slope += motion.slopeSd() * future.getAsDouble();
    }
    for (int day = lastDay() - 1, k = filtered.size() - 1; day >= from; day--, k--) {
      if (k >= 0) {
        filtered.get(k).drawBefore(predicted.get(k), motion, state, past);
      } else { // before the first count
        state[1] *= motion.persistence();
        state[0] -= state[1];
      }
      path[day - from] = state[0];
    }
    return path;
  }
}
