package org.wardcast.forecast;

import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wardcast.core.Work;
import org.wardcast.forecast.Exercise.Result;
import org.wardcast.numerics.Score;

@Tag("slow")
class PriorsStudyTest {
  static List<Result> run(List<Exercise> exercises, ForecastPriors priors, int draws) {
    return Work.map("Forecasting", exercises.size(), e -> exercises.get(e).run(priors, draws))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  static void print(List<Result> results) {
    var groups =
        new TreeMap<String, List<Result>>(
            results.stream().collect(groupingBy(r -> r.task().group())));
    groups.putAll(
        results.stream().collect(groupingBy(r -> r.task().group() + ", " + r.task().phase())));
    groups.forEach(
        (name, some) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.3f | %.2f | %.1f%% |%s%n",
                name,
                some.size(),
                logRatio(some),
                ratio(some),
                100 * coverage(some),
                name.startsWith("peak")
                    ? " week "
                        + Math.round(100 * Score.mean(some, r -> r.heldWeek() ? 1 : 0))
                        + "% |"
                    : ""));
  }

  static double logRatio(List<Result> some) {
    return Score.mean(some, r -> r.score().logWis()) / Score.mean(some, r -> r.task().logWis());
  }

  static double ratio(List<Result> some) {
    return Score.mean(some, r -> r.task().weight() * r.score().wis())
        / Score.mean(some, r -> r.task().weight() * r.task().wis());
  }

  static double coverage(List<Result> some) {
    return Score.mean(some, r -> r.score().covered(95));
  }

  @Test
  void scores() {
    long t = System.nanoTime();
    var all = Exercises.all();
    System.out.println((System.nanoTime() - t) / 1e9);
    print(run(all, ForecastPriors.ESTIMATED, 100));
    System.out.println((System.nanoTime() - t) / 1e9);
  }
}
