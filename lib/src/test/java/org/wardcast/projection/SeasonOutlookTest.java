package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;
import static org.wardcast.projection.Weeks.FIRST;
import static org.wardcast.projection.Weeks.ahead;
import static org.wardcast.projection.Weeks.bell;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.core.Work;
import org.wardcast.numerics.Vectors;
import org.wardcast.report.ProjectionReport;

/** Waves end: the season's outlook, and what it means for projections and scenarios. */
class SeasonOutlookTest {
  private static final int FIFTH = 4 * 52;

  /** Five waves, which peak so many weeks into each year from July; the last has its own height. */
  private static double[] winters(int peak, double lastHeight) {
    double[] heights = {900, 1200, 800, 1100, lastHeight};
    return Weeks.counts(
        6 * 52,
        w ->
            15
                + Vectors.sum(
                    5, year -> heights[year] * bell(w, 52 * year + peak + year % 3 - 1, 4)),
        Rng.of(3));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 55}) // in February, and south of the equator in July
  void beforeThePeakItsWeekAndHeightAreForeseenAndAfterwardsTheyAreCounted(int peak) {
    double[] counts = winters(peak, 1000);
    SeasonOutlook before = Weeks.analysis(FIFTH + peak - 6, counts).project().season();
    int highest = FIFTH + 8 + Vectors.highest(60, w -> counts[FIFTH + 8 + w]);
    double total = Arrays.stream(counts, FIFTH + peak - 26, FIFTH + peak + 26).sum();
    List<?> weeks = before.quantiles().get("peak_week");
    assertThat(FIRST.plusWeeks(highest))
        .isBetween((LocalDate) weeks.get(1), (LocalDate) weeks.get(21));
    assertThat(Dates.between((LocalDate) weeks.get(1), (LocalDate) weeks.get(21)))
        .isLessThan(7 * 16);
    assertThat(before.peakAdmissions().covers(counts[highest])).isTrue();
    assertThat(before.admissions().covers(total)).isTrue();
    assertThat(before.chancePeakIsPast()).isLessThan(0.1);

    SeasonOutlook after = Weeks.analysis(FIFTH + peak + 12, counts).project().season();
    assertThat(after.peakWeek()).isEqualTo(FIRST.plusWeeks(highest));
    assertThat(after.peakAdmissions().value()).isEqualTo(counts[highest]);
    assertThat(after.admissions().value()).isCloseTo(total, withinPercentage(4));
    assertThat(after.chancePeakIsPast()).isGreaterThan(0.95);
    assertThat(after.summary()).contains("peaked in the week");
  }

  @Test
  void aRecordSeasonStaysInsideTheIntervalsAndASecondPeakIsPossible() {
    double[] record = winters(32, 2600);
    for (int known = FIFTH + 28; known <= FIFTH + 32; known += 2) {
      assertThat(ahead(Weeks.analysis(known, record).project(), 2).covers(record[known + 1]))
          .isTrue();
    }
    double[] early = winters(32, 0);
    double[] first = Weeks.counts(early.length, w -> 1 + 500 * bell(w, FIFTH + 19, 2.5), Rng.of(4));
    SeasonOutlook dip = Weeks.analysis(FIFTH + 24, Vectors.plus(early, first)).project().season();
    assertThat(dip.chancePeakIsPast()).isBetween(0.05, 0.95);
  }

  @Test
  void monthsAheadTheUpperLimitStaysNearTheRecordOrTheConclusionSaysHowFarItGoes() {
    Projection usual = Weeks.analysis(FIFTH + 25, winters(32, 1000)).withHorizon(150).project();
    assertThat(Arrays.stream(usual.weekly(HOSPITAL_ADMISSIONS).values(0.975)).max().orElseThrow())
        .isLessThan(10 * 1200);
    double[] fresh = Weeks.counts(10, w -> 10 * Math.exp(0.45 * w), Rng.of(1));
    assertThat(Weeks.analysis(10, fresh).withHorizon(150).project().summary())
        .contains("times the busiest week so far");
  }

  @Test
  void withoutAnEarlierSeasonThePopulationTellsHowLargeAWaveCanGet() {
    Map<String, double[]> counts =
        Map.of("one", Weeks.counts(10, w -> 10 * Math.exp(0.35 * w), Rng.of(1)));
    Estimate town =
        ahead(Weeks.analysis(Weeks.table(10, counts, "population=1000000")).project(), 4);
    Estimate country =
        ahead(Weeks.analysis(Weeks.table(10, counts, "population=80000000")).project(), 4);
    assertThat(town.value()).isLessThan(0.75 * country.value());
  }

  @Test
  void countsWithoutASeasonOrAnEarlierYearSaySo() {
    assertThat(Weeks.analysis(150, Weeks.counts(150, w -> 200, Rng.of(2))).project().summary())
        .contains("have no season")
        .doesNotContain("peak");
    Projection young = Weeks.analysis(28, winters(30, 0)).project();
    assertThatThrownBy(young::season).hasMessageContaining("earlier season");
  }

  @Test
  void theSeasonsFileHasEachQuantityOfEachRegionAndOfTheirTotal(@TempDir Path out)
      throws IOException {
    var table =
        Weeks.table(FIFTH + 26, Map.of("north", winters(30, 900), "south", winters(32, 1000)));
    Regions regions = Regions.project(table, Weeks::analysis);
    ProjectionReport.of(regions).write(out);
    List<String> rows = Files.readAllLines(out.resolve("season.csv"));
    String origin = regions.total().origin().toString();
    assertThat(rows)
        .hasSize(1 + 3 * 3 * 23)
        .startsWith("origin,quantity,level,value,region")
        .contains(origin + ",peak_week,0.5," + regions.get("south").season().peakWeek() + ",south")
        .contains(
            origin
                + ",season_admissions,0.5,"
                + Math.round(regions.total().season().admissions().value())
                + ",total");
  }

  @Test
  void whatAMeasureAtThePeakAvertsIsInsideItsInterval() {
    study(12, 0.7); // 0.85 less the chance in so few epidemics
  }

  /** Prints the figure of docs/admissions-alone.md. */
  @Test
  @Tag("slow")
  void whatAMeasureAtThePeakAvertsIsInsideItsIntervalInManyEpidemics() {
    study(150, 0.85);
  }

  @Test
  void aChangeInTransmissionIsWarnedOfBeyondFourWeeksAndRefusedBeyondEight() {
    Analysis analysis = Weeks.analysis(12, Weeks.counts(12, w -> 100 + 20 * w, Rng.of(1)));
    String tomorrow = FIRST.plusWeeks(11).plusDays(1).toString();
    Scenario less = Scenario.named("less").withTransmission(tomorrow, 0.8);
    assertThat(analysis.fit().project(less).notes()).noneMatch(n -> n.contains("twice too large"));
    assertThat(analysis.withHorizon(56).fit().project(less).notes())
        .anyMatch(n -> n.contains("twice too large"));
    Fit far = analysis.withHorizon(57).fit();
    assertThatThrownBy(() -> far.project(less)).hasMessageContainingAll("57 days", "at most 56");
    assertThat(far.project(Scenario.named("short").withStays(tomorrow, 0.7)).summary())
        .contains("fewer hospital beds");
  }

  private static void study(int epidemics, double least) {
    for (int weeks : new int[] {12, 64}) {
      for (int days : new int[] {28, 56}) {
        List<double[]> each = Work.map("Epidemics", epidemics, k -> averted(weeks, days, k));
        double held = Vectors.sum(Vectors.each(each, e -> e[0])) / epidemics;
        double ratio = Estimate.ofDraws(Vectors.each(each, e -> e[1])).value();
        System.out.printf(
            Locale.ROOT,
            "%d weeks known, %d days: held %.3f; median over truth %.2f%n",
            weeks,
            days,
            held,
            ratio);
        if (days == 28) { // the longer comparison carries a warning
          assertThat(held).isGreaterThanOrEqualTo(least);
        }
      }
    }
  }

  /**
   * A fifth less transmission from the peak of an SIR epidemic. Enough weeks also hold the wave of
   * a year before, which had another height and speed, and came up to four weeks earlier or later.
   */
  private static double[] averted(int weeks, int days, int epidemic) {
    Rng rng = Rng.of(6, epidemic);
    double growth = rng.uniform(0.04, 0.09);
    double height = Math.exp(rng.uniform(4, 6.5));
    int delay = 5; // from infection to admission
    double[] infections = SimulatedWave.incidence(growth, height);
    int today = Vectors.highest(infections.length, t -> infections[t]) + delay + rng.integer(8) - 7;
    double[] lessened = SimulatedWave.incidence(growth, height, today + 1, 0.8);
    double truth =
        Vectors.sum(days - delay, d -> infections[today + 1 + d] - lessened[today + 1 + d]);
    double[] earlier =
        SimulatedWave.incidence(
            Rng.of(7, epidemic).uniform(0.04, 0.09),
            height * Math.exp(0.5 * Rng.of(8, epidemic).normal()));
    int yearAgo =
        Vectors.highest(earlier.length, t -> earlier[t]) + Rng.of(9, epidemic).integer(57) - 28;
    IntToDoubleFunction daysAgo =
        ago ->
            ago < 182
                ? infections[Math.max(0, today - delay - ago)]
                : earlier[Math.max(0, Math.min(earlier.length - 1, yearAgo + 364 - ago))];
    double[] counts =
        Weeks.counts(
            weeks, w -> Vectors.sum(7, d -> daysAgo.applyAsDouble(7 * (weeks - 1 - w) + d)), rng);
    String tomorrow = FIRST.plusWeeks(weeks - 1L).plusDays(1).toString();
    Projection p =
        Weeks.analysis(weeks, counts)
            .withHorizon(days)
            .fit()
            .project(Scenario.named("less").withTransmission(tomorrow, 0.8));
    Estimate fewer = Comparison.averted(p, "less", HOSPITAL_ADMISSIONS, p.end(), d -> -d.sum());
    return new double[] {fewer.covers(truth) ? 1 : 0, fewer.value() / truth};
  }
}
