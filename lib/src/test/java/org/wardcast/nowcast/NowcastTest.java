package org.wardcast.nowcast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wardcast.Shared;
import org.wardcast.core.Delay;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import tech.tablesaw.api.Table;

class NowcastTest {
  private static final Triangles.Office PROMPT = (day, due, rng) -> due;
  private static final Delay SHORT = Delay.negativeBinomial(2, 3, 7).truncated(7);

  private static LocalDate day(int number) {
    return Triangles.START.plusDays(number);
  }

  @Test
  void theFittedDelayIsTheSimulatedOneEvenWhileCasesGrowFast() {
    var triangle =
        Triangles.simulate(50, t -> 50 * Math.exp(0.08 * t), 50, SHORT, PROMPT, Rng.of(1))
            .asOf(day(49));
    Delay fitted = Nowcast.of(triangle).delay();
    for (int d = 0; d <= 7; d++) {
      assertThat(fitted.cumulative(d)).isCloseTo(SHORT.cumulative(d), within(0.02));
    }
  }

  @Test
  void weeklySnapshotsGiveTheReportingProbabilitiesFromTheSecondOn() {
    var triangle = Triangles.vintages("reference/rivm-projections-2020/replay_vintages.csv");
    var truth = Shared.csv("reference/rivm-2021-01-06/inputs/reporting_probability.csv");
    for (int report : new int[] {1, 5, 39}) {
      Delay fitted =
          Nowcast.reportingProbabilities(triangle.asOf(triangle.reportDates().get(report)));
      for (int d = 0; d < 15; d++) {
        assertThat(fitted.cumulative(d))
            .isCloseTo(Double.parseDouble(truth.get(d).get("icu")), within(d == 0 ? 0.1 : 0.04));
      }
    }
    assertThatThrownBy(
            () -> Nowcast.reportingProbabilities(triangle.asOf(triangle.reportDates().get(0))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("two reports");
    assertThatThrownBy(
            () ->
                Nowcast.reportingProbabilities(
                    Triangles.vintages("open-data/vintages/icu_admissions_nice.csv")))
        .hasMessageContaining("overlap more");
  }

  @Test
  void threeWeeksOfFewCasesWithLongDelaysStaySaneAndCovered() {
    int covered = 0;
    for (int seed = 0; seed < 15; seed++) {
      var full =
          Triangles.simulate(
              21,
              t -> 10 * Math.exp(0.03 * t),
              20,
              Delay.negativeBinomial(5, 3, 14),
              PROMPT,
              Rng.of(2, seed));
      Nowcast nowcast = Nowcast.of(full.asOf(day(20)));
      assertThat(nowcast.on(day(20)).upper()).isLessThan(150);
      assertThat(nowcast.on(day(20)).lower())
          .isGreaterThanOrEqualTo(nowcast.reported().on(day(20)));
      covered +=
          nowcast.totalOfLast(7).covers(full.latest().between(day(14), day(20)).total()) ? 1 : 0;
    }
    assertThat(covered).isGreaterThanOrEqualTo(13);
  }

  @Test
  void aWeekendWithoutReportsIsNotAWeekendWithoutCases() {
    var full =
        Triangles.simulate(
            56,
            t -> 200,
            200,
            SHORT,
            (t, due, rng) -> due % 7 >= 5 ? due + 7 - due % 7 : due,
            Rng.of(3));
    Nowcast sunday = Nowcast.of(full.asOf(day(55)));
    assertThat(sunday.reported().on(day(55))).isZero();
    assertThat(sunday.on(day(55)).value()).isBetween(170.0, 230.0);
    assertThat(sunday.notes()).anyMatch(note -> note.contains("taken as no report"));
    assertThat(Nowcast.reportingProbabilities(full.asOf(day(55))).cumulative(1)).isZero();
  }

  @Test
  void aBacklogIsNotAFallInCasesAndABatchIsNotARise() {
    Triangles.Office backlog =
        (t, due, rng) -> due > 57 && due < 62 && rng.uniform() < 0.6 ? 62 : due;
    Triangles.Office batch = (t, due, rng) -> t < 40 && rng.uniform() < 0.1 ? 59 : due;
    for (Triangles.Office office : List.of(backlog, batch)) {
      Nowcast nowcast =
          Nowcast.of(Triangles.simulate(60, t -> 300, 100, SHORT, office, Rng.of(7)).asOf(day(59)));
      assertThat(nowcast.on(day(59)).value()).isBetween(240.0, 360.0);
      assertThat(nowcast.warnings())
          .anyMatch(w -> w.contains(office.equals(batch) ? "batch" : "backlog"));
    }
  }

  @Test
  void aLastDayFarOffTheTrendIsNeitherMultipliedUpNorTakenForCertain() {
    for (double part : new double[] {0.05, 0.3}) {
      Triangles.Office slow = (t, due, rng) -> t == 39 && rng.uniform() > part ? due + 1 : due;
      var full =
          Triangles.simulate(
              40, t -> 4000, 200, Delay.negativeBinomial(4, 4, 14), slow, Rng.of(10));
      Nowcast nowcast = Nowcast.of(full.asOf(day(39)));
      assertThat(nowcast.on(day(39)).covers(full.latest().on(day(39)))).isTrue();
      assertThat(nowcast.on(day(39)).upper()).isLessThan(5500);
      assertThat(nowcast.warnings()).anyMatch(w -> w.contains("far below the trend"));
    }
  }

  @Test
  void weekdaysOnWhichNoCaseIsEverDatedGetNone() {
    var full = Triangles.simulate(58, t -> t % 7 > 4 ? 0 : 280, 100, SHORT, PROMPT, Rng.of(11));
    for (int last : new int[] {55, 56}) {
      Nowcast nowcast = Nowcast.of(full.asOf(day(last)));
      assertThat(nowcast.on(day(55)).value()).isLessThan(3);
      assertThat(
              nowcast
                  .totalOfLast(7)
                  .covers(full.latest().between(day(last - 6), day(last)).total()))
          .isTrue();
      assertThat(nowcast.rt(GenerationInterval.gamma(4, 2)).latest().orElseThrow().value())
          .isCloseTo(1, within(0.1));
      assertThat(nowcast.warnings()).noneMatch(w -> w.contains("the trend,"));
    }
  }

  @Test
  void countsThatAreUsuallyRevisedDownwardAreNowcastLower() {
    var cells = new ArrayList<ReportingTriangle.Cell>();
    for (int t = 0; t < 40; t++) {
      for (int r = t; r < 40; r++) {
        cells.add(new ReportingTriangle.Cell(day(t), day(r), r == t ? 550 : 500));
      }
    }
    Nowcast nowcast = Nowcast.of(ReportingTriangle.ofTotals("cases", cells));
    assertThat(nowcast.on(day(39)).value()).isCloseTo(500, within(5.0));
    assertThat(nowcast.notes()).anyMatch(note -> note.contains("downward 39 times, by 1,950"));
  }

  @Test
  void reportsBeyondTheMaximumDelayAreKeptAndNamed() {
    var triangle = Triangles.simulate(40, t -> 100, 50, SHORT, PROMPT, Rng.of(4)).asOf(day(39));
    Nowcast nowcast = Nowcast.of(triangle, 3);
    assertThat(nowcast.on(day(10)).upper()).isEqualTo(triangle.latest().on(day(10)));
    assertThat(nowcast.delay().maxDays()).isEqualTo(3);
    assertThat(nowcast.warnings()).anyMatch(note -> note.startsWith("Reports later than 3 days"));
    assertThatThrownBy(() -> Nowcast.of(triangle, -1)).isInstanceOf(InputException.class);
  }

  @Test
  void noCasesAtAllGiveNoCasesAndNoRt() {
    Nowcast nowcast =
        Nowcast.of(Triangles.simulate(30, t -> 0, 5, SHORT, PROMPT, Rng.of(5)).asOf(day(29)), 7);
    assertThat(nowcast.on(day(29)).upper()).isLessThanOrEqualTo(2);
    assertThat(nowcast.rt(GenerationInterval.gamma(4, 2)).quantiles()).isEmpty();
  }

  @Test
  void anOutbreakThatIsRecognisedLateIsNotMultipliedUp() {
    var triangle = Reading.of(Shared.path("cases/reporting/outbreak-recognised.csv")).triangle();
    Nowcast nowcast = Nowcast.of(triangle);
    assertThat(nowcast.totalOfLast(7).covers(316)).isTrue();
    assertThat(nowcast.totalOfLast(7).value()).isCloseTo(316, within(80.0));
    assertThat(nowcast.warnings())
        .anyMatch(w -> w.contains("sped up between 13 August 2022 and 21 August 2022"));
    for (int day = 18; day < 25; day++) {
      assertThat(Nowcast.of(triangle.asOf("2022-08-" + day)).totalOfLast(7).upper())
          .isLessThan(1000);
    }
  }

  @Test
  void theFirstReportsOfASeriesWithLongDelaysAreNoSpeedingUp() {
    Delay peaked = Delay.negativeBinomial(6, 4, 14);
    for (int seed = 0; seed < 8; seed++) {
      var full = Triangles.simulate(21, t -> 40 - t, 30, peaked, PROMPT, Rng.of(9, seed));
      assertThat(Nowcast.of(full.asOf(day(20))).warnings()).noneMatch(w -> w.contains("sped up"));
    }
  }

  @Test
  void aRevisionOfTheWholeHistoryIsNoDelay() {
    var cells = new ArrayList<ReportingTriangle.Cell>();
    for (int t = 0; t < 250; t++) {
      for (int r = Math.max(t, 190); r < 250; r++) {
        cells.add(
            new ReportingTriangle.Cell(day(t), day(r), (r == t ? 50 : 100) * (r < 240 ? 1 : 1.2)));
      }
    }
    Nowcast nowcast = Nowcast.of(ReportingTriangle.ofTotals("cases", cells));
    assertThat(nowcast.delay().maxDays()).isEqualTo(1);
    assertThat(nowcast.on(day(249)).value()).isCloseTo(120, within(4.0));
    assertThat(nowcast.warnings()).first().asString().contains("27 October 2021", "one-off");
    assertThat(nowcast.rt(GenerationInterval.gamma(4, 2)).on(day(242)).orElseThrow().value())
        .isCloseTo(1, within(0.02));
  }

  @Test
  void weeklyTotalsAreCompletedByTheWeeklyDelay() {
    double[] delay = {0.6, 0.3, 0.1};
    Rng rng = Rng.of(8);
    var cells = new ArrayList<ReportingTriangle.Cell>();
    for (int week = 0; week < 30; week++) {
      for (int d = 0; d < delay.length; d++) {
        int published = 7 * (week + d) + (week + d == 20 ? 8 : 4); // once after the weekend
        cells.add(
            new ReportingTriangle.Cell(
                day(7 * week),
                day(published),
                rng.poisson(500 * Math.exp(0.07 * week) * delay[d])));
      }
    }
    var full = ReportingTriangle.ofIncrements("flu", cells, day(7 * 31 + 4)).weekly();
    Observations truth = full.observationsOn(full.lastReport());
    Nowcast nowcast = Nowcast.of(full.asOf(day(7 * 29 + 4)));
    assertThat(nowcast.delay().cumulative(6)).isCloseTo(0.6, within(0.02));
    assertThat(nowcast.delay().cumulative(7)).isCloseTo(0.9, within(0.02));
    assertThat(nowcast.weekly().on(day(7 * 29)).covers(truth.counts()[29])).isTrue();
    assertThat(nowcast.totalOfLast(14).value())
        .isCloseTo(truth.counts()[28] + truth.counts()[29], within(300.0));
    assertThat(nowcast.rt(GenerationInterval.gamma(4, 2)).latest().orElseThrow().value())
        .isCloseTo(1.04, within(0.03));
    assertThat(nowcast.summary()).contains("4 weeks", "last week");
    assertThat(nowcast.warnings()).isEmpty();
    assertThatThrownBy(() -> nowcast.totalOfLast(10)).hasMessageContaining("whole weeks");
  }

  @Test
  void weeklyCountsThatAreCorrectedBothWaysGetIntervalsThatHold() {
    Rng rng = Rng.of(14);
    var cells = new ArrayList<ReportingTriangle.Cell>();
    double[] settled = new double[110];
    for (int week = 0; week < settled.length; week++) {
      settled[week] = rng.poisson(520);
      double first = Math.rint(settled[week] * Math.exp(0.15 * rng.normal() - 0.04));
      cells.add(new ReportingTriangle.Cell(day(7 * week), day(7 * week + 4), first));
      cells.add(new ReportingTriangle.Cell(day(7 * week), day(7 * week + 11), settled[week]));
    }
    var all = ReportingTriangle.ofChanges("flu", cells).weekly();
    int covered = 0;
    for (int week = 10; week < settled.length; week++) {
      Nowcast nowcast = Nowcast.of(all.asOf(day(7 * week + 4)));
      covered += nowcast.on(day(7 * week)).covers(settled[week]) ? 1 : 0;
      assertThat(nowcast.on(day(7 * week)).upper()).isLessThan(3 * settled[week]);
    }
    assertThat(covered).isGreaterThanOrEqualTo(90);
    ReportingTriangle some = all.asOf(day(7 * 30 + 4));
    assertThat(Nowcast.of(some).notes()).anyMatch(note -> note.contains("both up and down"));
    assertThat(Nowcast.of(some, 0).summary()).contains("nothing is added");
    assertThat(NowcastCheck.of(some, day(70), day(140)).summary()).contains("three weeks");
    assertThatThrownBy(() -> Nowcast.of(all.asOf(day(4)))).hasMessageContaining("two reports");
  }

  @Test
  void whatIsAddedBetweenTwoSeasonsOfWeeklyReportsIsNoDelay() {
    Rng rng = Rng.of(13);
    var cells = new ArrayList<ReportingTriangle.Cell>();
    for (int week = 0; week < 64; week++) {
      double first = rng.poisson(950);
      double late = rng.poisson(50);
      for (int report = week; report < 64; report++) {
        double backfill = week < 30 && report >= 60 ? 400 : 0;
        if (report < 30 || report >= 60) {
          cells.add(
              new ReportingTriangle.Cell(
                  day(7 * week),
                  day(7 * report + 4),
                  first + (report > week ? late : 0) + backfill));
        }
      }
    }
    Nowcast nowcast = Nowcast.of(ReportingTriangle.ofTotals("flu", cells).weekly());
    double reported = nowcast.observations().counts()[63];
    assertThat(nowcast.on(day(7 * 63)).value() - reported).isCloseTo(50, within(15.0));
  }

  @Test
  void theTotalsOfSevenDaysComeFromJointDraws() {
    var triangle = Triangles.simulate(50, t -> 100, 50, SHORT, PROMPT, Rng.of(6)).asOf(day(49));
    Nowcast nowcast = Nowcast.of(triangle);
    assertThat(nowcast.weekly().start()).isEqualTo(day(15));
    assertThat(nowcast.weekly().on(day(20)).upper())
        .isEqualTo(triangle.latest().between(day(14), day(20)).total());
    double sumOfLimits =
        Arrays.stream(nowcast.quantiles().between(day(43), day(49)).values(0.975)).sum();
    assertThat(nowcast.weekly().on(day(49)).upper()).isLessThan(sumOfLimits).isGreaterThan(700);
  }

  @Test
  void aTriangleKeepsTheMarksAndImportedCasesOfItsFile(@TempDir Path folder) throws IOException {
    Rng rng = Rng.of(12);
    var csv = new StringBuilder("reference_date,report_date,local,imported\n");
    for (int t = 0; t < 40; t++) {
      for (int report = t; report < Math.min(40, t + 2); report++) {
        csv.append(
            Text.format(
                "%s,%s,%.0f,%.0f%n", day(t), day(report), rng.poisson(60), rng.poisson(40)));
      }
    }
    Path file = Files.writeString(folder.resolve("cases.csv"), csv);
    var triangle = Reading.of(file, "counts=new", "unreliable=" + day(20)).triangle();
    Rt rt = Rt.of(triangle, GenerationInterval.gamma(4, 2));
    assertThat(rt.latest().orElseThrow().value()).isCloseTo(0.6, within(0.06));
    assertThat(rt.notes()).anyMatch(note -> note.contains("marked as unreliable"));
  }

  @Test
  void aSeedFixesTheDraws() {
    var triangle = Triangles.simulate(30, t -> 100, 50, SHORT, PROMPT, Rng.of(6)).asOf(day(29));
    Nowcast nowcast = Nowcast.of(triangle);
    assertThat(nowcast.withSeed(1).quantiles().at(day(29)))
        .isEqualTo(nowcast.quantiles().at(day(29)));
    assertThat(nowcast.withSeed(2).quantiles().at(day(29)))
        .isNotEqualTo(nowcast.quantiles().at(day(29)));
  }

  @Test
  void fortnightlySnapshotsThatLeaveDaysUncoveredStillGiveANowcast() {
    var nice = Triangles.vintages("open-data/vintages/icu_admissions_nice.csv");
    Table table = NowcastCheck.of(nice, "2020-10-21", "2021-03-03").table();
    assertThat(table.doubleColumn("error_nowcast").get(0))
        .isLessThan(table.doubleColumn("error_uncorrected").get(0) / 3);
    assertThat(table.doubleColumn("coverage95_pct").get(0)).isEqualTo(100);
    assertThat(Nowcast.of(nice).notes()).anyMatch(note -> note.contains("uncovered"));
  }

  @Test
  void onBelgianCasesTheNowcastBeatsDelayFactorsAndItsIntervalsHold() {
    Table table =
        NowcastCheck.of(Triangles.belgianInFull("be-cases-2022"), "2022-03-18", "2022-03-31")
            .table();
    assertThat(table.doubleColumn("error_nowcast").sum())
        .isLessThan(table.doubleColumn("error_factors").sum());
    assertThat(table.doubleColumn("error_factors").sum())
        .isLessThan(table.doubleColumn("error_uncorrected").sum());
    assertThat(table.doubleColumn("coverage95_pct").mean()).isGreaterThan(88);
  }

  @Test
  void reportsThatHardlyOverlapGetAWarning() {
    Nowcast nowcast = Nowcast.of(Triangles.vintages("open-data/vintages/icu_admissions_nice.csv"));
    assertThat(nowcast.warnings()).anyMatch(note -> note.contains("hardly overlap"));
    assertThat(
            Nowcast.of(Triangles.vintages("open-data/vintages/icu_admissions_rivm.csv")).warnings())
        .noneMatch(note -> note.contains("hardly overlap"));
  }
}
