package org.wardcast.forecast;

import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.wardcast.core.Work;
import org.wardcast.forecast.Exercise.Result;
import org.wardcast.numerics.Score;

/** Scored forecasts. A ratio is of summed scores, ours over the baseline's or the ensemble's. */
record Results(List<Result> all) {
  static Results of(List<Exercise> exercises, ForecastPriors priors, int draws) {
    return new Results(
        Work.map("Forecasting", exercises.size(), e -> exercises.get(e).run(priors, draws)).stream()
            .flatMap(List::stream)
            .toList());
  }

  Results where(Predicate<Result> which) {
    return new Results(all.stream().filter(which).toList());
  }

  Results of(String group) {
    return where(r -> r.task().group().equals(group));
  }

  Results of(String group, String phase) {
    return of(group).where(r -> r.task().phase().equals(phase));
  }

  double onLogs() {
    return Score.mean(all, r -> r.score().logWis()) / Score.mean(all, r -> r.task().logWis());
  }

  double onCounts() {
    return Score.mean(all, r -> r.task().weight() * r.score().wis())
        / Score.mean(all, r -> r.task().weight() * r.task().wis());
  }

  double coverage() {
    return Score.mean(all, r -> r.score().covered(95));
  }

  double coverageOfWeek() {
    return Score.mean(all, r -> r.heldWeek() ? 1 : 0);
  }

  void print() {
    var groups = new TreeMap<>(all.stream().collect(groupingBy(r -> r.task().group())));
    groups.putAll(
        all.stream().collect(groupingBy(r -> r.task().group() + ", " + r.task().phase())));
    System.out.println("| forecasts | number | on logs | on counts | 95% interval holds |");
    groups.forEach(
        (name, some) -> {
          var part = new Results(some);
          System.out.printf(
              Locale.ROOT,
              "| %s | %d | %.3f | %.2f | %.1f%%%s |%n",
              name,
              some.size(),
              part.onLogs(),
              part.onCounts(),
              100 * part.coverage(),
              name.startsWith("peak")
                  ? ", of the week " + Math.round(100 * part.coverageOfWeek()) + "%"
                  : "");
        });
  }
}
