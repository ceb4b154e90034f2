package org.wardcast.forecast;

import static java.util.stream.Collectors.toMap;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import org.wardcast.HubPhase;
import org.wardcast.Shared;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.core.internal.SeasonOfYear;
import org.wardcast.data.Reading;
import org.wardcast.forecast.Exercise.Task;
import org.wardcast.numerics.Score;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Regions;
import org.wardcast.projection.SimulatedWave;

/** What the priors are estimated from: real seasons, the hubs' vintages and simulated waves. */
final class Exercises {
  private static final LocalDate PANDEMIC = LocalDate.of(2020, 2, 15);
  private static final LocalDate AFTER_PANDEMIC = LocalDate.of(2022, 7, 1);

  private Exercises() {}

  static List<Exercise> all() {
    var all = new ArrayList<Exercise>();
    Shared.csv("seasons/sets.csv").forEach(set -> all.addAll(seasons(set)));
    all.addAll(hub("us-flu-weekly", "FluSight-ensemble"));
    all.addAll(hub("us-covid-weekly", "CovidHub-ensemble"));
    for (int k = 0; k < 400; k++) {
      all.add(simulated(SimulatedWave.Phase.values()[k % 4], Rng.of(5, k)));
    }
    return all;
  }

  /**
   * The sample of seasons/replay.py: up to 13 regions together, every third week. On each date one
   * region also stands alone, with all its past and with 8 to 40 weeks, as in most users' files.
   */
  private static List<Exercise> seasons(Map<String, String> set) {
    List<RealSeries> all = List.copyOf(RealSeries.read(set).values());
    var regions = new ArrayList<RealSeries>();
    for (int r = 0; r < all.size(); r += 1 + (all.size() - 1) / 13) {
      regions.add(all.get(r));
    }
    var weeks = new TreeSet<LocalDate>();
    regions.forEach(region -> weeks.addAll(region.counts().keySet()));
    List<LocalDate> origins =
        weeks.stream()
            .limit(weeks.size() - 4)
            .filter(week -> !week.isBefore(weeks.first().plusWeeks(52)))
            .filter(week -> week.isBefore(PANDEMIC) || !week.isBefore(AFTER_PANDEMIC))
            .filter(week -> (week.toEpochDay() + 719_163) / 7 % 3 == 0) // days from the year 1
            .toList();
    var exercises = new ArrayList<Exercise>();
    Rng rng = Rng.of(4);
    String name = set.get("set");
    for (LocalDate origin : origins.subList(Math.max(0, origins.size() - 70), origins.size())) {
      var known = regions.stream().filter(region -> region.counts().containsKey(origin)).toList();
      var tasks = new ArrayList<Task>();
      for (int r = 0; r < known.size(); r++) {
        tasks.addAll(weeks("seasons", known.get(r), r, origin));
        tasks.addAll(peak(known.get(r), r, origin));
      }
      var counts = known.stream().map(region -> region.between(LocalDate.MIN, origin)).toList();
      exercises.add(new Exercise(name, origin, counts, tasks));
      int r = rng.integer(known.size());
      RealSeries one = known.get(r);
      Observations recent = one.between(origin.minusWeeks(7 + rng.integer(33)), origin);
      exercises.add(
          new Exercise(name, origin, List.of(counts.get(r)), weeks("alone", one, 0, origin)));
      if (recent.known().length >= 4) {
        exercises.add(new Exercise(name, origin, List.of(recent), weeks("short", one, 0, origin)));
      }
    }
    return exercises;
  }

  private static List<Task> weeks(String group, RealSeries series, int region, LocalDate origin) {
    var tasks = new ArrayList<Task>();
    double weight = series.hasWave(origin) ? 1 / series.peak(origin) : 0;
    String phase = series.phase(origin);
    for (int ahead = 1; ahead <= 4; ahead++) {
      Double truth = series.counts().get(origin.plusWeeks(ahead));
      double[] quantiles = series.flat(origin, ahead);
      if (truth != null && quantiles.length > 0) {
        Score flat = Score.of(quantiles, truth);
        tasks.add(
            new Task(
                group, phase, region, ahead, truth, flat.logWis(), flat.wis(), weight, origin));
      }
    }
    return tasks;
  }

  private static List<Task> peak(RealSeries series, int region, LocalDate origin) {
    if (!series.hasWave(origin)
        || !origin.isBefore(series.peakWeek(origin))
        || series.earlierPeaks(origin).length == 0) {
      return List.of();
    }
    LocalDate week = series.peakWeek(origin);
    Score earlier = Score.of(series.earlierPeaks(origin), series.peak(origin));
    if (!SeasonOfYear.of(series.between(LocalDate.MIN, origin))
        .start(origin)
        .plusYears(1)
        .isAfter(week)) {
      return List.of(); // by the series' own quietest month, that season has not begun
    }
    String lead =
        origin.plusWeeks(8).isBefore(week) ? "over 8 weeks before" : "up to 8 weeks before";
    return List.of(
        new Task(
            "peak",
            lead,
            region,
            0,
            earlier.observed(),
            earlier.logWis(),
            earlier.wis(),
            1 / earlier.observed(),
            week));
  }

  /** Each round's vintage with its revisions, beside the scores of the hub's ensemble. */
  static List<Exercise> hub(String set, String ensemble) {
    String folder = "hubs/" + set + "/";
    var analyses =
        new LinkedHashMap<>(
            Regions.analyses(Reading.of(Shared.path(folder + "vintages.csv.gz")), Analysis::of));
    analyses.remove("US");
    Map<String, Double> truth =
        Shared.csv(folder + "truth.csv").stream()
            .filter(row -> !row.get("count").isEmpty())
            .collect(
                toMap(
                    row -> row.get("location") + row.get("date"),
                    row -> Double.valueOf(row.get("count"))));
    Map<String, Map<String, String>> peers =
        Shared.csv(folder + "peers.csv.gz").stream()
            .filter(row -> row.get("model").equals(ensemble))
            .collect(
                toMap(
                    row -> row.get("location") + row.get("origin") + row.get("target_end_date"),
                    row -> row));
    var exercises = new ArrayList<Exercise>();
    for (var round : Shared.csv(folder + "origins.csv")) {
      LocalDate last = LocalDate.parse(round.get("last_week"));
      var counts = new ArrayList<Observations>();
      var tasks = new ArrayList<Task>();
      analyses.forEach(
          (location, analysis) -> {
            IntToDoubleFunction count =
                ahead -> truth.getOrDefault(location + last.plusWeeks(ahead), Double.NaN);
            for (int ahead = 1; ahead <= 4; ahead++) {
              var peer = peers.get(location + round.get("origin") + last.plusWeeks(ahead));
              if (peer != null && count.applyAsDouble(ahead) >= 0) {
                double logWis = Double.parseDouble(peer.get("wis_log"));
                double wis = Double.parseDouble(peer.get("wis"));
                tasks.add(
                    new Task(
                        set,
                        HubPhase.of(count),
                        counts.size(),
                        ahead,
                        count.applyAsDouble(ahead),
                        logWis,
                        wis,
                        1,
                        last));
              }
            }
            counts.add(analysis.asOf(round.get("report_date")).observations());
          });
      exercises.add(new Exercise(set, last, counts, tasks));
    }
    return exercises;
  }

  /** It has no baseline, so its scores are over 1. */
  private static Exercise simulated(SimulatedWave.Phase phase, Rng rng) {
    var wave = SimulatedWave.of(phase, rng);
    Observations weeks = wave.known(7);
    var tasks = new ArrayList<Task>();
    for (int ahead = 1; ahead <= SimulatedWave.WEEKS_AHEAD; ahead++) {
      tasks.add(
          new Task(
              "simulated",
              phase.name(),
              0,
              ahead,
              wave.week(ahead),
              1,
              wave.week(ahead),
              1 / wave.week(ahead),
              weeks.end()));
    }
    return new Exercise("simulated", weeks.end(), List.of(weeks), tasks);
  }
}
