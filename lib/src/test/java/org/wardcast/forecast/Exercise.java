package org.wardcast.forecast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Rng;
import org.wardcast.core.internal.SeasonOfYear;
import org.wardcast.numerics.Score;
import org.wardcast.numerics.Vectors;

/** The counts of some regions as known on one date, and the forecasts to be made from them. */
record Exercise(String set, LocalDate origin, List<Observations> regions, List<Task> tasks) {
  /**
   * One forecast, with the weighted interval scores of the baseline or the ensemble.
   *
   * @param group what it is counted under, such as "seasons" or "us-flu-weekly"
   * @param ahead in weeks; 0 for the height of the season's peak
   * @param weight of its score on counts
   * @param peakWeek the true one, for a peak
   */
  record Task(
      String group,
      String phase,
      int region,
      int ahead,
      double truth,
      double logWis,
      double wis,
      double weight,
      LocalDate peakWeek) {}

  record Result(Task task, Score score, boolean heldWeek) {}

  boolean isHub() {
    return set.endsWith("-weekly");
  }

  /** The year in which its season began, north of the equator. */
  int winter() {
    return origin.minusMonths(6).getYear();
  }

  /**
   * For the search: every second date of the seasons, and the tasks of a quarter of the regions in
   * turn. The other regions still count in the sum.
   */
  Stream<Exercise> thinned() {
    long week = origin.toEpochDay() / 7;
    if (!isHub() && week / 3 % 2 == 1) {
      return Stream.empty();
    }
    var kept =
        tasks.stream()
            .filter(t -> regions.size() < 4 || (t.region + week / 6 + week) % 4 == 0)
            .toList();
    return Stream.of(new Exercise(set, origin, regions, kept));
  }

  List<Result> run(ForecastPriors priors, int draws) {
    var forecast =
        new Forecast(
            regions.stream().map(r -> new Forecast.Input(r, Double.NaN, null)).toList(),
            priors,
            true);
    double[] levels = Vectors.each(Quantiles.LEVELS, level -> level);
    long seed = origin.toEpochDay();
    var results = new ArrayList<Result>();
    for (int region : tasks.stream().mapToInt(Task::region).distinct().toArray()) {
      Series series = forecast.region(region);
      List<Path> paths = series.paths(origin.plusDays(1), origin.plusWeeks(4), draws, seed, false);
      double size = 7 * series.size();
      for (Task task : tasks.stream().filter(t -> t.region == region).toList()) {
        if (task.ahead > 0) {
          double[] counts = new double[2 * draws];
          for (int k = 0; k < counts.length; k++) { // a stream each, so that scores move smoothly
            double[] days = paths.get(k % draws).expected();
            double mean = Vectors.sum(7, d -> days[7 * task.ahead - 7 + d]);
            counts[k] =
                Rng.of(k + 7919L * origin.toEpochDay() + task.ahead).negativeBinomial(mean, size);
          }
          results.add(new Result(task, Score.of(Quantiles.of(counts, levels), task.truth), true));
        } else {
          LocalDate start = SeasonOfYear.of(regions.get(region)).start(origin);
          SeasonDraws season =
              SeasonDraws.of(series, regions.get(region), start, origin, draws, seed);
          double week = (task.peakWeek.toEpochDay() - season.firstWeek().toEpochDay()) / 7.0;
          boolean held = Score.of(Quantiles.of(season.peakWeeks(), levels), week).covered(95) == 1;
          results.add(
              new Result(task, Score.of(Quantiles.of(season.peaks(), levels), task.truth), held));
        }
      }
    }
    return results;
  }
}
