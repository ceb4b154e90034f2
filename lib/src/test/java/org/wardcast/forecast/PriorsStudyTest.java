package org.wardcast.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wardcast.core.Work;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;

/**
 * Estimates {@link ForecastPriors} twice: from the winters that begin in even years, and from the
 * others. Each estimate is scored on the winters that it has not seen, and the library takes their
 * geometric mean. It prints both, for docs/admissions-alone.md, in about 20 minutes of one core.
 */
@Tag("slow")
class PriorsStudyTest {
  /** Round values, in the order of the record. They were chosen with all years in view. */
  private static final double[] START = {
    0.1, 0.2, 0.6, 0.8, 7, 0.4, 0.7, 0.2, 0.5, 0.03, 0.12, 0.15, 0.7, 0.3, 0.5, 0.5, 0.08, 0.12,
    0.03
  };

  /** What the logarithm of each group's score weighs in the loss. */
  private static final Map<String, Double> WEIGHTS =
      Map.of(
          "seasons",
          0.4,
          "alone",
          0.1,
          "short",
          0.1,
          "simulated",
          0.04,
          "peak",
          0.12,
          "us-flu-weekly",
          0.25,
          "us-covid-weekly",
          0.5);

  @Test
  void priorsFromOtherYearsBeatTheBaselinesAndHold() {
    List<Exercise> all = Exercises.all();
    List<double[]> estimates =
        Work.map(
            "Estimating",
            2,
            half -> estimate(winters(all, half).stream().flatMap(Exercise::thinned).toList()));
    var unseen = new ArrayList<Exercise.Result>();
    for (int half = 0; half < 2; half++) {
      System.out.println(priors(estimates.get(half)));
      unseen.addAll(scored(winters(all, 1 - half), priors(estimates.get(half))));
    }
    var results = new Results(unseen);
    results.print();
    double[] mean =
        Vectors.each(START.length, p -> Math.sqrt(estimates.get(0)[p] * estimates.get(1)[p]));
    System.out.println(
        Arrays.stream(mean).mapToObj(x -> String.format(Locale.ROOT, "%.3g", x)).toList());

    assertThat(results.of("seasons").onLogs()).isLessThanOrEqualTo(0.73);
    assertThat(results.of("seasons").coverage()).isBetween(0.92, 0.97);
    // At most 0.02 above the scores of release 1.1.0, which was tuned on these very winters.
    assertThat(results.of("us-flu-weekly").onLogs()).isLessThanOrEqualTo(0.777 + 0.02);
    assertThat(results.of("us-covid-weekly").onLogs()).isLessThanOrEqualTo(0.941 + 0.02);
    assertThat(results.of("peak").coverage()).isGreaterThanOrEqualTo(0.85);
    assertThat(results.of("peak").coverageOfWeek()).isGreaterThanOrEqualTo(0.85);
  }

  /** The noise of few draws worsens a score, which matters where it is close to an ensemble's. */
  static List<Exercise.Result> scored(List<Exercise> exercises, ForecastPriors priors) {
    return Work.map(
            "Scoring",
            exercises.size(),
            e -> exercises.get(e).run(priors, exercises.get(e).isHub() ? 2000 : 400))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<Exercise> winters(List<Exercise> all, int half) {
    return all.stream().filter(exercise -> exercise.winter() % 2 == half).toList();
  }

  /** Moves each value in turn, by coarse steps and then by fine ones. */
  private static double[] estimate(List<Exercise> exercises) {
    var known = new HashMap<String, Double>();
    double[] values = START;
    for (double factor : new double[] {1.3, 1.14}) {
      values =
          Search.byFactor(
              values,
              values.length,
              factor,
              x -> known.computeIfAbsent(priors(x).toString(), key -> loss(exercises, x)));
      System.out.println(known.size() + " tried: " + priors(values));
    }
    return values;
  }

  private static double loss(List<Exercise> exercises, double[] values) {
    ForecastPriors priors = priors(values);
    if (priors.memory() > 1 || priors.changeShare() > 1) {
      return Double.POSITIVE_INFINITY;
    }
    Results results = Results.of(exercises, priors, 64);
    // A value leaves its start only for a gain beyond the noise of so few draws.
    double loss =
        0.005 * Vectors.sum(START.length, p -> Math.pow(Math.log(values[p] / START[p]), 2));
    for (var group : WEIGHTS.entrySet()) {
      Results part = results.of(group.getKey());
      if (!part.all().isEmpty()) {
        loss +=
            group.getValue() * (0.75 * Math.log(part.onLogs()) + 0.25 * Math.log(part.onCounts()));
      }
    }
    // Scores alone would give up the waves that rise or turn, which are what planners ask about.
    for (Results phase :
        List.of(
            results.of("seasons", "rising"),
            results.of("seasons", "peak"),
            results.of("simulated", "GOING_ON"),
            results.of("simulated", "RISING"))) {
      loss += 3 * Math.pow(Math.max(0, 0.89 - phase.coverage()), 2);
    }
    return loss;
  }

  private static ForecastPriors priors(double[] values) {
    try {
      return (ForecastPriors)
          ForecastPriors.class.getConstructors()[0].newInstance(
              Arrays.stream(values).boxed().toArray());
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }
}
