package org.wardcast.forecast;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wardcast.Shared;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.internal.SeasonOfYear;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Score;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Regions;

/**
 * The peak of the US influenza season of 2024/25, forecast in each round up to that peak, beside
 * FluSight's ensemble and its seasonal baseline. Prints the table of docs/backtest.md.
 */
@Tag("slow")
class PeakStudyTest {
  private static final String FOLDER = "hubs/us-flu-weekly/";
  private static final List<String> PEERS = List.of("FluSight-ensemble", "FluSight-base_seasonal");
  private static final LocalDate FIRST_WEEK = LocalDate.of(2024, 11, 23);
  private static final int WEEKS = 28;

  private record Scored(String model, double logWis, double covered, double rps) {}

  @Test
  void thePeaksHeightScoresBetterThanTheEnsembles() {
    var analyses =
        new LinkedHashMap<>(
            Regions.analyses(Reading.of(Shared.path(FOLDER + "vintages.csv.gz")), Analysis::of));
    analyses.remove("US");
    List<String> locations = List.copyOf(analyses.keySet());
    var peers =
        Shared.csv(FOLDER + "season-peers.csv.gz").stream()
            .filter(row -> PEERS.contains(row.get("model")))
            .filter(row -> locations.contains(row.get("location")))
            .filter(row -> row.get("origin").compareTo(row.get("peak_week")) <= 0)
            .filter(row -> !row.get("wis_log").isEmpty() && !row.get("rps").isEmpty())
            .collect(groupingBy(row -> row.get("origin"), groupingBy(row -> row.get("location"))));
    Map<String, String> reported =
        Shared.csv(FOLDER + "origins.csv").stream()
            .collect(toMap(row -> row.get("origin"), row -> row.get("report_date")));

    var scores = new ArrayList<Scored>();
    for (String origin : peers.keySet().stream().filter(reported::containsKey).toList()) {
      List<Observations> counts =
          analyses.values().stream().map(a -> a.asOf(reported.get(origin)).observations()).toList();
      Forecast forecast = Forecast.of(counts);
      for (var rows : peers.get(origin).values()) {
        if (rows.size() == PEERS.size()) {
          int region = locations.indexOf(rows.get(0).get("location"));
          scores.add(ours(forecast.region(region), counts.get(region), rows.get(0)));
          rows.forEach(row -> scores.add(theirs(row)));
        }
      }
    }
    var byModel = new TreeMap<>(scores.stream().collect(groupingBy(Scored::model)));
    System.out.println("forecasts; height: log WIS, 95% coverage; week: ranked probability score");
    byModel.forEach(
        (model, some) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.2f | %.0f%% | %.2f |%n",
                model,
                some.size(),
                Score.mean(some, Scored::logWis),
                100 * Score.mean(some, Scored::covered),
                Score.mean(some, Scored::rps)));
    assertThat(Score.mean(byModel.get("Wardcast"), Scored::logWis))
        .isLessThan(Score.mean(byModel.get(PEERS.get(0)), Scored::logWis));
  }

  private static Scored theirs(Map<String, String> row) {
    return new Scored(
        row.get("model"),
        Double.parseDouble(row.get("wis_log")),
        Double.parseDouble(row.get("covered95")),
        Double.parseDouble(row.get("rps")));
  }

  private static Scored ours(Series series, Observations counts, Map<String, String> truth) {
    LocalDate start = SeasonOfYear.of(counts).start(counts.end());
    SeasonDraws season = SeasonDraws.of(series, counts, start, counts.end(), 400, 1);
    double[] quantiles = Quantiles.of(season.peaks(), Vectors.each(Quantiles.LEVELS, p -> p));
    Score height = Score.of(quantiles, Double.parseDouble(truth.get("peak_count")));
    double rps = 0;
    for (int w = 0; w < WEEKS; w++) {
      LocalDate week = FIRST_WEEK.plusWeeks(w);
      double reached =
          Arrays.stream(season.peakWeeks())
              .map(peak -> season.firstWeek().plusWeeks((long) peak).isAfter(week) ? 0 : 1)
              .average()
              .orElseThrow();
      boolean past = !LocalDate.parse(truth.get("peak_week")).isAfter(week);
      rps += Math.pow(reached - (past ? 1 : 0), 2);
    }
    return new Scored("Wardcast", height.logWis(), height.covered(95), rps);
  }
}
