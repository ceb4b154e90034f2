package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;
import static org.wardcast.core.Target.HOSPITAL_OCCUPANCY;
import static org.wardcast.core.Target.RT;

import java.time.LocalDate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.view.Tables;

class SingleSeriesTest {
  private static final LocalDate START = LocalDate.of(2023, 1, 2); // a Monday

  private static DailySeries counts(int days, IntToDoubleFunction mean) {
    return counts(7, days, mean);
  }

  private static DailySeries counts(int seed, int days, IntToDoubleFunction mean) {
    Rng rng = Rng.of(seed);
    return new DailySeries(
        "admissions",
        START,
        IntStream.range(0, days).mapToDouble(t -> rng.poisson(mean.applyAsDouble(t))).toArray());
  }

  private static Estimate ahead(Projection p, Target target, int days) {
    return p.quantiles(target).on(p.origin().plusDays(days));
  }

  @ParameterizedTest
  @CsvSource({"42, 300", "1500, 300", "42, 5", "21, 40", "90, 200000"})
  void aSteadySeriesStaysSteadyAndFillsItsBeds(int days, double level) {
    Projection p = Analysis.of(counts(days, t -> level)).project();
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 14).value()).isCloseTo(level, withinPercentage(25));
    assertThat(ahead(p, RT, 0).covers(1)).isTrue();
    assertThat(ahead(p, HOSPITAL_OCCUPANCY, 0).covers(level * (7.89 + 1))).isTrue();
    double lately =
        counts(days, t -> level).between(p.origin().minusDays(13), p.origin()).total() / 14;
    assertThat(ahead(p, HOSPITAL_OCCUPANCY, 0).value())
        .isCloseTo(lately * (7.89 + 1), withinPercentage(20));
  }

  @Test
  void steadyGrowthGoesOnAndHasItsReproductionNumber() {
    Projection p = Analysis.of(counts(60, t -> 20 * Math.exp(0.04 * t))).project();
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 21).covers(20 * Math.exp(0.04 * 80))).isTrue();
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 7).value())
        .isCloseTo(20 * Math.exp(0.04 * 66), withinPercentage(15));
    assertThat(ahead(p, RT, -21).value())
        .isCloseTo(GenerationInterval.ofStages(0.875).reproductionNumber(0.04), within(0.06));
  }

  @Test
  void incompleteLastDaysAreNotTakenForAFall() {
    double[] reported = {0.2, 0.65, 0.85, 0.95};
    double mean = 0; // of several series, since each follows its own chance trend
    for (int seed = 0; seed < 10; seed++) {
      DailySeries counts = counts(seed, 100, t -> 200 * (t < 96 ? 1 : reported[99 - t]));
      Estimate later = ahead(Analysis.of(counts).project(), HOSPITAL_ADMISSIONS, 14);
      assertThat(later.covers(200)).isTrue();
      mean += later.value() / 10;
    }
    assertThat(mean).isCloseTo(200, withinPercentage(10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0})
  void aWeekendDipIsProjectedAsAWeekendDip(double weekend) {
    Projection p = Analysis.of(counts(98, t -> t % 7 >= 5 ? 100 * weekend : 100)).project();
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 10).value()).isCloseTo(100, within(15.0));
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 14).value()).isCloseTo(100 * weekend, within(10.0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02, 0.2})
  void nearlyNoAdmissionsGiveNearlyNoneWithAWarning(double level) {
    Projection p = Analysis.of(counts(120, t -> level)).project();
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 21).value()).isZero();
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 21).upper()).isLessThanOrEqualTo(4);
    assertThat(p.notes()).anyMatch(note -> note.contains("fewer than 20"));
  }

  @ParameterizedTest
  @CsvSource({"99, 99, 900, backlog", "90, 90, 900, backlog", "92, 99, 0, not yet reported"})
  void aBacklogOrAStopInReportingIsNamedAndNotProjected(
      int from, int to, double count, String warning) {
    Projection p = Analysis.of(counts(100, t -> t >= from && t <= to ? count : 50)).project();
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 7).value()).isCloseTo(50, withinPercentage(20));
    assertThat(p.notes()).anyMatch(note -> note.contains(warning));
  }

  @Test
  void aWaveThatEndedMonthsAgoDoesNotFlareUp() {
    Projection p =
        Analysis.of(counts(200, t -> 300 * Math.exp(-Math.pow((t - 50) / 14.0, 2)))).project();
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 21).upper()).isLessThanOrEqualTo(4);
  }

  @Test
  void importedCasesCountAmongThoseWhoInfect() {
    var rows = Tables.named("imports", "date", "local", "imported");
    Rng rng = Rng.of(4);
    for (int t = 0; t < 70; t++) {
      rows.add(START.plusDays(t), rng.poisson(60), rng.poisson(40));
    }
    Projection p = Analysis.of(Reading.of(rows.build())).project();
    assertThat(ahead(p, RT, -14).value()).isCloseTo(0.6, within(0.04));
    assertThat(ahead(p, RT, 7).value()).isCloseTo(0.6, within(0.06));
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 14).value()).isCloseTo(60, withinPercentage(20));
  }

  @Test
  void casesByOnsetGetAWarningAndAdmissionsAreNotTakenForBeds() {
    var rows = Tables.named("cases", "patient_id", "onset_date", "report_date");
    Rng rng = Rng.of(4);
    for (int id = 0; id < 600; id++) {
      LocalDate onset = START.plusDays(rng.integer(50));
      rows.add(id, onset, onset.plusDays(rng.integer(3)));
    }
    assertThat(Analysis.of(Reading.of(rows.build())).notes())
        .anyMatch(note -> note.contains("the beds mean nothing"));
    assertThatThrownBy(() -> Analysis.of(Reading.of(counts(42, t -> 30)), Target.ICU_OCCUPANCY))
        .hasMessageContainingAll("admissions", "icu_admissions");
  }

  @Test
  void monthsOfZerosAfterBusyDaysAreRefusedUnlessTheyAreFinal() {
    Analysis stopped = Analysis.of(counts(150, t -> t < 60 ? 500 : 0));
    assertThatThrownBy(stopped::project).hasMessageContainingAll("as_of=2023-03-02", "real=");
    assertThat(ahead(stopped.withCompleteCounts().project(), HOSPITAL_ADMISSIONS, 7).value())
        .isZero();
  }

  @Test
  void anUpperLimitFarBeyondAllThatWasSeenGetsAWarning() {
    Analysis fast = Analysis.of(counts(42, t -> Math.exp(0.2 * t)));
    assertThat(fast.project().notes()).anyMatch(note -> note.contains("over 20 times"));
  }

  @Test
  void tooShortASeriesIsRefused() {
    assertThatThrownBy(() -> Analysis.of(counts(10, t -> 9)).project())
        .hasMessageContainingAll("only 10 days", "21");
  }

  @Test
  void aRegionThatHasJustJoinedIsNamedAndBorrowsFromTheOthers() {
    var rows = Tables.named("regions", "date", "region", "admissions");
    DailySeries north = counts(50, t -> 30);
    for (int t = 0; t < 50; t++) {
      rows.add(START.plusDays(t), "north", north.get(t))
          .add(START.plusDays(t), "south", 300.0 - 4 * t);
    }
    Regions regions =
        Regions.project(Reading.of(rows.add(START.plusDays(49), "new", 1.0).build()), Analysis::of);
    assertThat(ahead(regions.get("north"), HOSPITAL_ADMISSIONS, 7).covers(30)).isTrue();
    assertThat(regions.names()).containsExactly("new", "north", "south");
    assertThat(regions.notes()).anyMatch(note -> note.startsWith("In new. It joined on"));
    assertThat(regions.notes()).anyMatch(note -> note.startsWith("In south. The counts vary less"));
  }

  @Test
  void aWaveFarAboveTheUsualLevelIsExpectedToTurn() {
    Projection high =
        Analysis.of(counts(180, t -> t < 130 ? 20 : Math.min(400, 20 * Math.exp(0.1 * (t - 130)))))
            .project();
    Estimate later = ahead(high, HOSPITAL_ADMISSIONS, 21);
    assertThat(later.value()).isLessThan(360);
    assertThat(later.covers(400)).isTrue();
  }

  @Test
  void weekendsWithoutReportsAreNoStopInReportingAndTheConclusionGivesTheWeeksMean() {
    Projection p = Analysis.of(counts(98, t -> t % 7 == 0 ? 300 : t % 7 < 5 ? 100 : 0)).project();
    assertThat(p.notes()).noneMatch(note -> note.contains("not yet reported"));
    assertThat(Double.parseDouble(p.summary().replaceAll("(?s).*from about (\\S+) a day.*", "$1")))
        .isCloseTo(100, within(10.0));
  }

  @ParameterizedTest
  @CsvSource({
    "cases, HOSPITAL_ADMISSIONS, true",
    "ingresos_UCI, ICU_ADMISSIONS, false",
    "newAdmissions, HOSPITAL_ADMISSIONS, false",
    "new_icu_patients, ICU_ADMISSIONS, false"
  })
  void aHeadingThatDoesNotSayAdmissionsGetsAWarning(String heading, Target target, boolean warns) {
    Analysis analysis = Analysis.of(counts(42, t -> 30).withName(heading));
    assertThat(analysis.target()).isEqualTo(target);
    assertThat(
            analysis.project().notes().stream()
                .anyMatch(note -> note.contains('"' + heading + '"')))
        .isEqualTo(warns);
  }

  @Test
  void bedsOrRatesGivenAsAdmissionsGetAWarningAndRtIsRefused() {
    LocalDate end = START.plusDays(59);
    var beds =
        DailySeries.of("admissions", START, end, date -> 500 + Math.abs(date.getDayOfYear() - 30));
    var rates = DailySeries.of("admissions", START, end, date -> 1.1 + date.getDayOfYear() % 3);
    assertThat(Analysis.of(beds).notes()).anyMatch(note -> note.contains("vary less"));
    assertThat(Analysis.of(rates).notes()).anyMatch(note -> note.contains("not whole"));
    assertThatThrownBy(() -> Analysis.of(rates.withName("rt")))
        .hasMessageContaining("no hospital admissions");
  }

  @Test
  void countsThatAreSaidToBeCompleteAreTakenAsTheyAre() {
    Analysis dip = Analysis.of(counts(100, t -> t < 97 ? 200 : 200 - 40 * (t - 96)));
    Projection complete = dip.withCompleteCounts().project();
    assertThat(complete.notes()).noneMatch(note -> note.contains("how complete"));
    assertThat(ahead(complete, HOSPITAL_ADMISSIONS, 7).value())
        .isLessThan(0.8 * ahead(dip.project(), HOSPITAL_ADMISSIONS, 7).value());
  }

  @Test
  void aScenarioThatCannotShowGetsAWarning() {
    Projection p =
        Analysis.of(counts(42, t -> 30))
            .fit()
            .project(
                Scenario.named("forgotten"),
                Scenario.named("late").withTransmission("2024-02-13", 0.7),
                Scenario.named("fine").withTransmission("2023-02-13", 0.7));
    assertThat(p.notes())
        .anyMatch(note -> note.contains("\"forgotten\" changes nothing"))
        .anyMatch(note -> note.contains("\"late\" starts on 13 February 2024"))
        .noneMatch(note -> note.contains("\"fine\""));
  }

  @Test
  void fastGrowthIsNotTakenForARunningTotal() {
    Projection p = Analysis.of(counts(42, t -> 100 * Math.exp(0.12 * t))).project();
    assertThat(ahead(p, HOSPITAL_ADMISSIONS, 1).value())
        .isCloseTo(100 * Math.exp(0.12 * 42), withinPercentage(10));
  }
}
