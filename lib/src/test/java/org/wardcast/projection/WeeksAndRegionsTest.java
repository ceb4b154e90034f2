package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;
import static org.wardcast.core.Target.HOSPITAL_OCCUPANCY;
import static org.wardcast.core.Target.RT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.Tables;

/** Admissions alone: weekly totals, regions together, earlier years and revisions. */
class WeeksAndRegionsTest {
  private static final LocalDate FIRST = LocalDate.of(2017, 3, 4);

  /** Poisson totals around each region's mean; a week whose mean is NaN has no row. */
  private static Reading weeks(int count, Map<String, IntToDoubleFunction> means) {
    var rows = Tables.named("weeks", "week_ending", "region", "admissions");
    Rng rng = Rng.of(3);
    new TreeMap<>(means)
        .forEach(
            (region, mean) -> {
              for (int w = 0; w < count; w++) {
                if (!Double.isNaN(mean.applyAsDouble(w))) {
                  rows.add(FIRST.plusWeeks(w), region, rng.poisson(mean.applyAsDouble(w)));
                }
              }
            });
    return Reading.of(rows.build());
  }

  private static Analysis weeks(int count, IntToDoubleFunction mean) {
    return Analysis.of(weeks(count, Map.of("one", mean)));
  }

  private static Estimate week(Projection p, int ahead) {
    return p.weekly(HOSPITAL_ADMISSIONS).on(p.origin().plusWeeks(ahead));
  }

  private static double width(Estimate e) {
    return e.upper() - e.lower();
  }

  @Test
  void steadyWeeksAgreeWithTheirBedsAndRtAndAreSpokenOfAsWeeks() {
    Projection p = weeks(20, w -> 700).withMeanStay(HOSPITAL_OCCUPANCY, 5).project();
    assertThat(p.origin()).isEqualTo(FIRST.plusWeeks(19));
    assertThat(p.weekly(HOSPITAL_ADMISSIONS).end()).isEqualTo(p.origin().plusWeeks(4));
    assertThat(week(p, 2).value()).isCloseTo(700, withinPercentage(10));
    assertThat(p.quantiles(HOSPITAL_OCCUPANCY).on(p.origin()).value())
        .isCloseTo(500, withinPercentage(8));
    assertThat(p.quantiles(RT).on(p.origin()).value()).isCloseTo(1, within(0.04));
    assertThat(p.summary()).contains("in the week up to").doesNotContain("a day", "continues");
    assertThat(p.chart().altText()).contains("per week");
  }

  @Test
  void theDaysAndTheWeeksOfOneEpidemicGiveOneProjection() {
    // In one epidemic the two differ by some 5% by chance, as days show how the last week went.
    double[] apart = Vectors.each(6, k -> weeksOverDays(Rng.of(k + 1)) - 1);
    assertThat(Vectors.sum(apart) / 6).isCloseTo(0, within(0.05));
    assertThat(Math.sqrt(Vectors.dot(apart, apart) / 6)).isLessThan(0.08);
  }

  private static double weeksOverDays(Rng rng) {
    double[] days = Vectors.each(98, t -> rng.poisson(3000 * Math.exp(-0.03 * t)));
    Projection daily =
        Analysis.of(new DailySeries("admissions", FIRST.minusDays(6), days)).project();
    var rows = Tables.named("weeks", "week_ending", "admissions");
    for (int w = 0; w < 14; w++) {
      int first = 7 * w;
      rows.add(FIRST.plusWeeks(w), Vectors.sum(7, d -> days[first + d]));
    }
    Projection weekly = Analysis.of(Reading.of(rows.build())).project();
    double truth = Disease.COVID.generationInterval().reproductionNumber(-0.03);
    assertThat(weekly.quantiles(RT).on(weekly.origin().minusWeeks(5)).value())
        .isCloseTo(truth, within(0.02));
    return week(weekly, 1).value() / week(daily, 1).value();
  }

  @Test
  void aTotalIsSummedWithinDrawsSoChanceCancels() {
    Rng rng = Rng.of(6);
    Projection p =
        Analysis.of(new DailySeries("admissions", FIRST, Vectors.each(120, t -> rng.poisson(10))))
            .project();
    Estimate total = p.total(HOSPITAL_ADMISSIONS, "2017-07-02", "2017-07-11");
    double widths =
        Vectors.sum(
            10, d -> width(p.quantiles(HOSPITAL_ADMISSIONS).on(p.origin().plusDays(d + 1L))));
    assertThat(total.value()).isCloseTo(100, withinPercentage(20));
    assertThat(width(total)).isBetween(2 * 1.96 * 9, 0.75 * widths);
    assertThatThrownBy(() -> p.total(HOSPITAL_ADMISSIONS, "2017-07-02", "2018-01-01"))
        .hasMessageContaining("runs from");
  }

  @Test
  void theFastAdmissionsAreThoseOfTheEngineThatScenariosUse() {
    Fit fit = weeks(20, w -> 300 * Math.exp(0.05 * w)).fit();
    String tomorrow = fit.project().origin().plusDays(1).toString();
    Projection both = fit.project(Scenario.named("less").withTransmission(tomorrow, 0.5));
    assertThat(week(both, 4).value())
        .isCloseTo(week(fit.project(), 4).value(), withinPercentage(1));
    double less = both.weekly("less", HOSPITAL_ADMISSIONS).on(both.origin().plusWeeks(4)).value();
    assertThat(less).isLessThan(0.4 * week(both, 4).value());
  }

  @Test
  void aSmallRegionBorrowsItsGrowthAndALateOneIsNoFall() {
    IntToDoubleFunction wave = w -> Math.exp(0.25 * Math.max(0, w - 14));
    Reading table =
        weeks(
            20,
            Map.of(
                "large",
                w -> 900 * wave.applyAsDouble(w),
                "middle",
                w -> 300 * wave.applyAsDouble(w),
                "late",
                w -> w < 18 ? 2000 * wave.applyAsDouble(w) : Double.NaN,
                "small",
                w -> 1.5 * wave.applyAsDouble(w)));
    Regions regions = Regions.project(table, Analysis::of);
    LocalDate seen = FIRST.plusWeeks(16);
    double truth = Disease.COVID.generationInterval().reproductionNumber(0.25 / 7);
    Estimate together = regions.get("small").quantiles(RT).on(seen);
    Estimate alone = Analysis.of(table.where("region", "small")).project().quantiles(RT).on(seen);
    assertThat(Math.abs(together.value() - truth)).isLessThan(Math.abs(alone.value() - truth));
    assertThat(together.covers(truth)).isTrue();
    assertThat(regions.get("late").origin()).isEqualTo(FIRST.plusWeeks(19));
    assertThat(week(regions.get("late"), 0).value())
        .isCloseTo(2000 * wave.applyAsDouble(19), withinPercentage(12));
    assertThat(week(regions.total(), 0).value())
        .isCloseTo(3200 * wave.applyAsDouble(19), withinPercentage(12));
  }

  @Test
  void regionsThatHaveLongGoneOppositeWaysAreNotPulledTogether() {
    IntToDoubleFunction rising = w -> 60 * Math.exp(0.15 * w);
    IntToDoubleFunction falling = w -> 3000 * Math.exp(-0.15 * w);
    Regions regions =
        Regions.project(
            weeks(20, Map.of("rising", rising, "level", w -> 500, "falling", falling)),
            Analysis::of);
    assertThat(week(regions.get("rising"), 3).covers(rising.applyAsDouble(22))).isTrue();
    assertThat(week(regions.get("rising"), 3).value()).isGreaterThan(rising.applyAsDouble(19));
    assertThat(week(regions.get("falling"), 3).value()).isLessThan(falling.applyAsDouble(19));
  }

  @Test
  void levelRegionsStayLevelWhenOneThatGrowsIsLate() {
    IntToDoubleFunction late = w -> w < 19 ? 60 * Math.exp(0.2 * w) : Double.NaN;
    Regions regions =
        Regions.project(weeks(20, Map.of("late", late, "level", w -> 2000)), Analysis::of);
    assertThat(week(regions.get("late"), 1).value()).isGreaterThan(late.applyAsDouble(18));
    assertThat(week(regions.get("level"), 2).value()).isCloseTo(2000, withinPercentage(10));
  }

  @Test
  void aRegionWhoseCountsStoppedLongBeforeTheAnalysisDateIsNotProjectedThoughTheyResume() {
    Reading table =
        weeks(30, Map.of("steady", w -> 100, "paused", w -> w > 9 && w < 25 ? Double.NaN : 100));
    Regions regions = Regions.project(table, rows -> Analysis.of(rows).asOf(FIRST.plusWeeks(20)));
    assertThat(regions.names()).containsExactly("steady");
    assertThat(regions.warnings()).anyMatch(text -> text.contains("No projection for paused"));
  }

  @Test
  void theTotalOfRegionsInStepIsAboutTheirSumAndKeepsWhatTheyShare() {
    var means = new TreeMap<String, IntToDoubleFunction>();
    for (int r = 0; r < 9; r++) {
      means.put("r" + r, w -> 200 * Math.exp(Math.sin(w / 4.0)));
    }
    Regions regions = Regions.project(weeks(30, means), Analysis::of);
    double[] parts = Vectors.each(regions.names(), name -> week(regions.get(name), 4).value());
    assertThat(week(regions.total(), 4).value()).isCloseTo(Vectors.sum(parts), withinPercentage(3));
    // Nine independent regions would give three times the width of one; identical ones nine times.
    assertThat(width(week(regions.total(), 4)) / width(week(regions.get("r0"), 4)))
        .isBetween(5.0, 9.5);
  }

  @Test
  void earlierYearsAnnounceAWave() {
    int now = 6 * 52 + 21;

    Projection regular = weeks(now, w -> seasons(w, year -> 30)).project();
    double truth = seasons(now + 3, year -> 30);
    assertThat(week(regular, 4).covers(truth)).isTrue();
    assertThat(week(regular, 4).value()).isGreaterThan(1.2 * week(regular, 0).value());
    Projection offSeason = weeks(now - 16, w -> seasons(w, year -> 30)).project();
    assertThat(week(offSeason, 4).value()).isCloseTo(100, withinPercentage(20));
  }

  private static double seasons(int week, IntToDoubleFunction peak) {
    double height =
        Vectors.sum(
            7,
            year -> Math.exp(-Math.pow((week - 52.18 * year - peak.applyAsDouble(year)) / 6, 2)));
    return 100 * Math.exp(2.5 * height);
  }

  @Test
  void aLastWeekThatIsAlwaysRevisedUpIsNoFall() {
    var rows = Tables.named("vintages", "week_ending", "report_date", "admissions");
    Rng rng = Rng.of(9);
    double[] counts = Vectors.each(25, w -> rng.poisson(1000));
    for (int report = 3; report < counts.length; report++) {
      for (int w = 0; w <= report; w++) {
        double share = w == report ? 0.6 : w == report - 1 ? 0.9 : 1;
        rows.add(
            FIRST.plusWeeks(w), FIRST.plusWeeks(report).plusDays(4), Math.rint(share * counts[w]));
      }
    }
    Analysis analysis = Analysis.of(Reading.of(rows.build()));
    assertThat(week(analysis.project(), 1).value()).isCloseTo(1000, withinPercentage(12));
    assertThat(week(analysis.withCompleteCounts().project(), 1).value()).isLessThan(850);
  }

  @Test
  void flatCountsStayFlatOverTheTurnOfTheYear() {
    Projection december = weeks(41, w -> 70).project();
    assertThat(december.origin()).isEqualTo("2017-12-09");
    for (int ahead = 1; ahead <= 4; ahead++) {
      assertThat(week(december, ahead).value())
          .isCloseTo(week(december, 0).value(), withinPercentage(12));
    }
    assertThat(december.summary()).doesNotContain("28 December");
    for (int years = 1; years <= 4; years++) {
      assertThat(weeks(52 * years + 41, w -> 70).project().summary()).doesNotContain("28 December");
    }
  }

  @Test
  void aSwellAtTheTurnOfTheYearIsSaidAndIsLearntFromEarlierOnes() {
    assertThat(weeks(41, w -> 300 * Math.exp(0.2 * Math.max(0, w - 34))).project().summary())
        .containsPattern("Around 28 December .* above their trend");
    IntToDoubleFunction dips =
        w -> 2000 * (1 - 0.4 * Math.exp(-Math.pow((w % 52.18 - 42.7) / 2, 2)));
    Projection ninth = weeks(8 * 52 + 42, dips).project();
    assertThat(ninth.summary()).containsPattern("Around 28 December .* below their trend");
    assertThat(week(ninth, 3).value())
        .isCloseTo(dips.applyAsDouble(8 * 52 + 44), withinPercentage(15));
  }

  @Test
  void aLevelAfterALargeWaveDoesNotCreepUp() {
    Projection p = weeks(32, w -> 700 + 15_000 * Math.exp(-Math.pow((w - 10) / 4.0, 2))).project();
    assertThat(week(p, 4).value()).isCloseTo(700, withinPercentage(15));
  }

  @Test
  void aFallFromAHighPlateauIsSaidToBeExpectedAndWhy() {
    assertThat(
            weeks(30, w -> w < 18 ? 100 : Math.min(3000, 100 * Math.exp(0.5 * (w - 18))))
                .project()
                .summary())
        .contains(
            "no clear rise or fall",
            "expects a fall",
            "above their usual level",
            "If this level continues");
  }

  @Test
  void aLastCountFarOffTheTrendIsNamed() {
    assertThat(weeks(20, w -> w < 19 ? 100 : 170).project().summary())
        .contains("The last count lies well above");
  }

  @Test
  void ageGroupsAreCalledSoAndThoseThatPassTheirCapacityAreNamed() {
    var rows = Tables.named("ages", "week_ending", "age_group", "admissions");
    Rng rng = Rng.of(2);
    for (int w = 0; w < 12; w++) {
      rows.add(FIRST.plusWeeks(w), "0-64", rng.poisson(70))
          .add(FIRST.plusWeeks(w), "65+", rng.poisson(700));
    }
    Regions ages =
        Regions.project(
            Reading.of(rows.build()),
            part -> Analysis.of(part).withCapacity(HOSPITAL_OCCUPANCY, 400));
    assertThat(ages.summary())
        .contains("2 age groups", "to be passed in 65+.")
        .doesNotContain("region");
  }

  @Test
  void ageGroupsHaveThePeopleOfTheBandsWithinThem(@TempDir Path folder) throws IOException {
    var rows = Tables.named("weeks", "week_ending", "age_group", "admissions");
    for (int w = 0; w < 10; w++) {
      rows.add(FIRST.plusWeeks(w), "0-19", 20 + w % 3).add(FIRST.plusWeeks(w), "20+", 50 + w % 4);
    }
    String people = "age_group,population\n0-9,100000\n10-19,200000\n20+,900000\n";
    Path file = Files.writeString(folder.resolve("people.csv"), people);
    Regions ages = Regions.project(Reading.of(rows.build(), "population=" + file), Analysis::of);
    assertThat(ages.populations()).isEqualTo(Map.of("0-19", 300_000.0, "20+", 900_000.0));
  }

  @Test
  void regionsOfOtherWeeksAreNotFittedTogether() {
    var days =
        Analysis.of(new DailySeries("admissions", FIRST, Vectors.each(134, t -> 20 + t % 9)));
    assertThatThrownBy(() -> Regions.project(Map.of("a", weeks(20, w -> 100), "b", days)))
        .hasMessageContaining("same days or weeks");
  }

  @Test
  void aTurnThatTheDataDoNotShowIsSaidSoWithTheFigureWithoutIt() {
    IntToDoubleFunction mean = w -> 500 * Math.exp(0.3 * Math.max(0, w - 12));
    String words = weeks(20, mean).project().summary();
    assertThat(words).contains("do not show it yet");
    String figure =
        words.replaceAll("(?s).*If this growth continues, there will be about (\\S+) .*", "$1");
    assertThat(Double.parseDouble(figure.replace(",", "")))
        .isCloseTo(mean.applyAsDouble(23), withinPercentage(15));
  }
}
