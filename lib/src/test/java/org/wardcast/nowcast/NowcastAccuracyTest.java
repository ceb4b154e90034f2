package org.wardcast.nowcast;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wardcast.Shared;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Delay;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Score;
import tech.tablesaw.api.Table;

/** The figures of docs/nowcast.md on the default nowcast. */
@Tag("slow")
class NowcastAccuracyTest {
  private static final int REPLICATES = 100;

  @Test
  void onRealReportsTheLastDayBeatsDelayFactorsAndTheIntervalsHold() {
    var checks = new LinkedHashMap<String, NowcastCheck>();
    checks.put(
        "Belgian cases",
        NowcastCheck.of(Triangles.belgianInFull("be-cases-2022"), "2022-01-21", "2022-03-31"));
    checks.put(
        "Belgian deaths",
        NowcastCheck.of(Triangles.belgianInFull("be-deaths-2021"), "2021-01-21", "2021-03-31"));
    checks.put(
        "Dutch ICU, RIVM",
        NowcastCheck.of(
            Triangles.vintages("open-data/vintages/icu_admissions_rivm.csv"),
            "2021-03-23",
            "2021-06-30"));
    checks.put(
        "Dutch ICU, NICE",
        NowcastCheck.of(
            Triangles.vintages("open-data/vintages/icu_admissions_nice.csv"),
            "2020-10-21",
            "2021-03-03"));
    checks.forEach((name, check) -> System.out.println(name + "\n" + check.table().printAll()));
    checks.forEach(
        (name, check) -> {
          Table table = check.table();
          assertThat(table.doubleColumn("error_nowcast").get(0))
              .as(name)
              .isLessThan(table.doubleColumn("error_factors").get(0));
          assertThat(table.doubleColumn("coverage95_pct").mean()).as(name).isGreaterThan(90);
        });
  }

  @Test
  void onWeeklyReportsTheNowcastGainsWhereRevisionsAreRegular() {
    var german = Reading.of(Shared.path("world-data/respinow_triangle.csv")).triangle();
    assertThat(lastWeeks("German SARI", List.of(german), 11)).isLessThan(0.5);
    assertThat(lastWeeks("US COVID-19", states("us-covid-weekly"), 3)).isLessThan(1);
    lastWeeks("US influenza", states("us-flu-weekly"), 3); // its median gains nothing
  }

  private static List<ReportingTriangle> states(String set) {
    Reading all = Reading.of(Shared.path("hubs/" + set + "/vintages.csv.gz"));
    return Stream.of("06", "12", "13", "17", "26", "36", "37", "39", "42", "48", "53")
        .map(state -> all.where("region", state).triangle())
        .toList();
  }

  /**
   * The relative error over that of the uncorrected count, on every second report but the last few.
   */
  private static double lastWeeks(String name, List<ReportingTriangle> triangles, int unsettled) {
    var scores = new ArrayList<Score>();
    double uncorrected = 0;
    for (ReportingTriangle all : triangles) {
      Observations latest = all.observationsOn(all.lastReport());
      List<LocalDate> reports = all.reportDates();
      for (int i = 3; i < reports.size() - unsettled; i += 2) {
        Observations then = all.observationsOn(reports.get(i));
        double truth = latest.counts()[latest.period(then.end())];
        if (truth >= 20) {
          scores.add(
              Score.of(Nowcast.of(all.asOf(reports.get(i))).quantiles().at(then.end()), truth));
          uncorrected += Math.abs(then.counts()[then.size() - 1] / truth - 1);
        }
      }
    }
    uncorrected /= scores.size();
    double error = Score.mean(scores, score -> score.error() / score.observed());
    System.out.println(
        Text.format(
            "%s: %d weeks, uncorrected %s, nowcast %s, held %s",
            name,
            scores.size(),
            Text.percent(uncorrected),
            Text.number(100 * error, 3) + "%",
            Text.percent(Score.mean(scores, score -> score.covered(95)))));
    assertThat(Score.mean(scores, score -> score.covered(95))).as(name).isGreaterThan(0.9);
    return error / uncorrected;
  }

  @Test
  void onAwkwardSimulatedReportsTheIntervalsHold() {
    Delay quick = Delay.negativeBinomial(1.5, 2, 10);
    Delay slow = Delay.negativeBinomial(6, 4, 14);
    double[] week = {1.4, 1.1, 1.1, 1.1, 1.1, 0.7, 0.5};
    Triangles.Office prompt = (day, due, rng) -> due;
    double[] coverage = {
      covered(
          "three weeks, 300 cases, long delays", 21, t -> 20 * Math.exp(-0.04 * t), slow, prompt),
      covered("one case a day", 70, t -> 1, quick, prompt),
      covered(
          "weekly rhythm, no weekend reports",
          59,
          t -> 60 * Math.exp(0.03 * t) * week[t % 7],
          quick,
          (day, due, rng) -> due % 7 >= 5 ? due + 7 - due % 7 : due),
      covered(
          "reports on Mondays and Thursdays",
          65,
          t -> 80,
          slow,
          (day, due, rng) -> due + (due % 7 > 3 ? 7 - due % 7 : (3 - due % 7) % 3)),
      covered(
          "a backlog cleared a week ago",
          60,
          t -> 150,
          quick,
          (day, due, rng) -> due > 47 && due < 52 && rng.uniform() < 0.6 ? 52 : due),
      covered(
          "delays that lengthen",
          80,
          t -> 300 * Math.exp(Math.sin(t / 15.0)),
          quick,
          (day, due, rng) -> rng.uniform() < day / 160.0 ? due + 2 : due)
    };
    assertThat(Arrays.stream(coverage).min().orElseThrow()).isGreaterThan(0.88);
  }

  private static double covered(
      String name,
      int days,
      java.util.function.IntToDoubleFunction mean,
      Delay delay,
      Triangles.Office office) {
    LocalDate end = Triangles.START.plusDays(days - 1L);
    List<double[]> hits =
        Work.map(
            name,
            REPLICATES,
            i -> {
              ReportingTriangle full =
                  Triangles.simulate(days, mean, 30, delay, office, Rng.of(2024, i));
              DailySeries truth = full.latest();
              Nowcast nowcast = Nowcast.of(full.asOf(end));
              return new double[] {
                end.minusDays(2)
                        .datesUntil(end.plusDays(1))
                        .filter(d -> nowcast.on(d).covers(truth.on(d)))
                        .count()
                    / 3.0,
                nowcast.totalOfLast(7).covers(truth.between(end.minusDays(6), end).total()) ? 1 : 0
              };
            });
    double daily = hits.stream().mapToDouble(h -> h[0]).average().orElseThrow();
    System.out.println(
        Text.format(
            "%s: last three days %s, last week's total %s",
            name,
            Text.percent(daily),
            Text.percent(hits.stream().mapToDouble(h -> h[1]).average().orElseThrow())));
    return daily;
  }
}
