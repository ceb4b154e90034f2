package org.wardcast.forecast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.stat.StatUtils;
import org.wardcast.Shared;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.numerics.Vectors;

/**
 * One region's final weekly counts in ../shared/seasons, with the phases and baselines that its
 * README defines. Seasons start on the first of a month.
 */
record RealSeries(NavigableMap<LocalDate, Double> counts, int month) {
  /** The regions of a set, by name. */
  static NavigableMap<String, RealSeries> read(Map<String, String> set) {
    var regions = new TreeMap<String, RealSeries>();
    int month = Integer.parseInt(set.get("season_start_month"));
    for (var row : Shared.csv("seasons/" + set.get("set") + ".csv.gz")) {
      regions
          .computeIfAbsent(row.get("region"), name -> new RealSeries(new TreeMap<>(), month))
          .counts
          .put(LocalDate.parse(row.get("week_ending")), Double.valueOf(row.get("count")));
    }
    return regions;
  }

  Observations between(LocalDate first, LocalDate last) {
    LocalDate from = counts.ceilingKey(first);
    double[] weeks =
        from.datesUntil(last.plusDays(1), java.time.Period.ofWeeks(1))
            .mapToDouble(week -> counts.getOrDefault(week, Double.NaN))
            .toArray();
    return Observations.weekly("count", from, weeks);
  }

  LocalDate start(LocalDate date) {
    return LocalDate.of(date.minusMonths(month - 1).getYear(), month, 1);
  }

  private NavigableMap<LocalDate, Double> season(LocalDate date) {
    return counts.subMap(start(date), true, start(date).plusYears(1), false);
  }

  /** The highest count in the season of a date. */
  double peak(LocalDate date) {
    return season(date).values().stream().reduce(0.0, Math::max);
  }

  LocalDate peakWeek(LocalDate date) {
    double peak = peak(date);
    return season(date).keySet().stream()
        .filter(week -> counts.get(week) == peak)
        .findFirst()
        .orElseThrow();
  }

  private boolean isSmall(LocalDate date) {
    double[] peaks =
        counts.keySet().stream().map(this::start).distinct().mapToDouble(this::peak).toArray();
    return peak(date) < Math.max(20, Quantiles.of(peaks, 0.5)[0] / 10);
  }

  boolean hasWave(LocalDate date) {
    return season(date).size() >= 24
        && !isSmall(date)
        && counts
                .subMap(peakWeek(date).minusWeeks(2), true, peakWeek(date).plusWeeks(2), true)
                .size()
            == 5;
  }

  String phase(LocalDate origin) {
    if (!hasWave(origin)) {
      return isSmall(origin) ? "quiet" : "other";
    } else if (Math.abs(origin.toEpochDay() - peakWeek(origin).toEpochDay()) <= 14) {
      return "peak";
    }
    double lowest = season(origin).values().stream().reduce(Math::min).orElseThrow();
    if (counts.get(origin) < 0.8 * lowest + 0.2 * peak(origin)) {
      return "quiet";
    }
    return origin.isBefore(peakWeek(origin)) ? "rising" : "falling";
  }

  /** The last count with its own log errors of three years, mirrored; empty if they are few. */
  double[] flat(LocalDate origin, int ahead) {
    var errors = new ArrayList<Double>();
    counts
        .subMap(origin.minusWeeks(156), false, origin, true)
        .forEach(
            (week, count) -> {
              Double before = counts.get(week.minusWeeks(ahead));
              if (before != null) {
                errors.add(Math.log1p(count) - Math.log1p(before));
                errors.add(Math.log1p(before) - Math.log1p(count));
              }
            });
    errors.sort(null);
    double last = Math.log1p(counts.get(origin));
    return Vectors.each(
        errors.size() < 40 ? List.<Double>of() : Quantiles.LEVELS,
        level ->
            Math.max(
                0, Math.expm1(last + errors.get((int) Math.rint(level * (errors.size() - 1))))));
  }

  /** A log-normal peak like those of the last three to five waves; empty if there are fewer. */
  double[] earlierPeaks(LocalDate origin) {
    double[] all =
        counts.headMap(start(origin)).keySet().stream()
            .map(this::start)
            .distinct()
            .filter(this::hasWave)
            .mapToDouble(season -> Math.log1p(peak(season)))
            .toArray();
    if (all.length < 3) {
      return new double[0];
    }
    double[] last = Arrays.copyOfRange(all, Math.max(0, all.length - 5), all.length);
    double sd =
        Math.max(0.2, Math.sqrt(StatUtils.variance(last))) * Math.sqrt(1 + 1.0 / last.length);
    var normal = new NormalDistribution(StatUtils.mean(last), sd);
    return Vectors.each(
        Quantiles.LEVELS, level -> Math.expm1(normal.inverseCumulativeProbability(level)));
  }
}
