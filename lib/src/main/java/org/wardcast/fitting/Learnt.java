package org.wardcast.fitting;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.wardcast.fitting.Wave.Habits;
import org.wardcast.fitting.Wave.Kind;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;

/**
 * A {@link Wave} with the habits that suit its counts best, starting from those of other epidemics.
 *
 * @param count how many of the parameters the counts decide
 */
record Learnt(Wave wave, List<Parameter> parameters, double count) {
  /** A parameter with its normal distribution. */
  record Parameter(String name, double value, double sd) {}

  /** How fast a region that is ahead of the others falls back, and one that is apart. */
  private static final double OWN_TURN = 0.09;

  private static final double APART_TURN = 0.02;

  /** A course of its own has to predict a region's counts so much better, in log-likelihood. */
  private static final double APART_EVIDENCE = 2;

  /** The values that a parameter can take, in standard deviations of its prior. */
  private static final double[] GRID = Vectors.each(17, k -> k / 2.0 - 4);

  /** The wave that regions share; or that of a lone series, which has a region's own steps too. */
  static Learnt shared(Periods counts, boolean lone, boolean overdispersed, int keptDays) {
    Parameter expected = NewYear.prior(counts);
    Learnt learnt = shared(counts, lone, overdispersed, expected, keptDays);
    // A swell that nobody expected has to be two standard errors from 0.
    Parameter found = learnt.parameters.get(learnt.parameters.size() - 1);
    return expected.value == 0 && found.value != 0 && Math.abs(found.value) < 2 * found.sd
        ? shared(counts, lone, overdispersed, new Parameter(found.name, 0, 0), keptDays)
        : learnt;
  }

  private static Learnt shared(
      Periods counts, boolean lone, boolean overdispersed, Parameter newYear, int keptDays) {
    List<Parameter> priors =
        List.of(
            new Parameter("log_growth_step", Math.log(lone ? 0.13 : 0.09), 0.5),
            noise("log_noise", 0.06, 1.4, overdispersed),
            new Parameter("log_turn", Math.log(0.05), 0.7),
            new Parameter("log_yearly_pattern", 0, 0.7),
            newYear);
    Function<double[], Habits> habits =
        x ->
            new Habits(
                Math.exp(x[0]), Math.exp(x[1]), Math.exp(x[2]), Math.exp(x[3]), x[4], Kind.SHARED);
    return of(counts, counts.yearlyPattern(), priors, habits, keptDays);
  }

  /** A region's own wave. One that is nearly the whole has little freedom to stray from it. */
  static Learnt own(Periods part, double freedom, boolean overdispersed, int keptDays) {
    List<Parameter> priors =
        List.of(
            new Parameter("log_own_growth_step", Math.log(0.1 * freedom), 0.2),
            noise("log_own_noise", 0.18 * freedom, 0.8, overdispersed));
    Function<double[], Habits> habits =
        x -> new Habits(Math.exp(x[0]), Math.exp(x[1]), OWN_TURN, 0, 0, Kind.OWN);
    Learnt following = of(part, new double[0], priors, habits, keptDays);
    Habits found = following.wave.habits;
    var loose = new Habits(found.step(), found.noise(), APART_TURN, 0, 0, Kind.APART);
    double gain = following.wave.loss - new Wave(part, loose, new double[0], 0).loss;
    return gain > APART_EVIDENCE
        ? new Learnt(
            new Wave(part, loose, new double[0], keptDays), following.parameters, following.count)
        : following;
  }

  private static Parameter noise(String name, double usual, double sd, boolean overdispersed) {
    return overdispersed ? new Parameter(name, Math.log(usual), sd) : new Parameter(name, -15, 0);
  }

  /** Moves each parameter in turn to where the counts are predicted best, given its prior. */
  private static Learnt of(
      Periods counts,
      double[] pattern,
      List<Parameter> priors,
      Function<double[], Habits> habits,
      int keptDays) {
    double[] z = new double[priors.size()];
    ToDoubleFunction<double[]> loss =
        at ->
            new Wave(counts, habits.apply(values(priors, at)), pattern, 0).loss
                + Vectors.dot(at, at) / 2;
    int rounds = z.length > 2 ? 2 : 1; // two parameters settle at once
    for (int k = 0; k < rounds * z.length; k++) {
      int p = k % z.length;
      z[p] = Search.onGrid(GRID, z[p], value -> loss.applyAsDouble(Search.with(z, p, value)));
    }
    double[] x = values(priors, z);
    double lowest = loss.applyAsDouble(z);
    var found = new ArrayList<Parameter>();
    double count = 0;
    for (int p = 0; p < z.length; p++) {
      double up = loss.applyAsDouble(Search.with(z, p, z[p] + 1));
      double down = loss.applyAsDouble(Search.with(z, p, z[p] - 1));
      double curvature = Math.max(1, up - 2 * lowest + down);
      found.add(new Parameter(priors.get(p).name, x[p], priors.get(p).sd / Math.sqrt(curvature)));
      count += 1 - 1 / curvature;
    }
    return new Learnt(new Wave(counts, habits.apply(x), pattern, keptDays), found, count);
  }

  private static double[] values(List<Parameter> priors, double[] z) {
    return Vectors.each(z.length, p -> priors.get(p).value + priors.get(p).sd * z[p]);
  }
}
