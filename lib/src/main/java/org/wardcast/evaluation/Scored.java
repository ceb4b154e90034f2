package org.wardcast.evaluation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.numerics.Score;

/** One model's quantiles for one task, with the count that came. */
record Scored(String model, Task task, Score score) {
  /**
   * The count of the day, or the week, that ends on a date, as foreseen from an origin.
   *
   * @param region empty for a single series
   */
  record Task(String region, LocalDate origin, LocalDate date, int periodDays) {
    /** The final count; NaN if the truth lacks part of the period. */
    double observed(Observations truth) {
      int last = truth.period(date);
      int first = last + 1 - periodDays / truth.periodDays();
      return first < 0 || last >= truth.size() || !truth.date(last).equals(date)
          ? Double.NaN
          : Arrays.stream(truth.counts(), first, last + 1).sum();
    }
  }

  /** Those of the dates that the truth has. */
  static List<Scored> of(
      String model, String region, LocalDate origin, Quantiles quantiles, Observations truth) {
    var scored = new ArrayList<Scored>();
    for (LocalDate date : quantiles.dates()) {
      var task = new Task(region, origin, date, quantiles.stepDays());
      double observed = task.observed(truth);
      if (!Double.isNaN(observed)) {
        scored.add(new Scored(model, task, Score.of(quantiles.at(date), observed)));
      }
    }
    return scored;
  }

  static double mean(List<Scored> some, ToDoubleFunction<Score> measure) {
    return Score.mean(some, s -> measure.applyAsDouble(s.score));
  }

  static long origins(List<Scored> some) {
    return some.stream().map(s -> s.task.origin).distinct().count();
  }

  Scored withOrigin(LocalDate origin) {
    return new Scored(model, new Task(task.region, origin, task.date, task.periodDays), score);
  }

  int horizon() {
    return Dates.between(task.origin, task.date);
  }

  int week() {
    return Math.floorDiv(horizon() + 6, 7);
  }
}
