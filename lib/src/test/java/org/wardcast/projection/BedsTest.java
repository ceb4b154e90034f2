package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wardcast.core.Target.DEATHS;
import static org.wardcast.core.Target.DISCHARGES;
import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;
import static org.wardcast.core.Target.HOSPITAL_OCCUPANCY;
import static org.wardcast.core.Target.ICU_ADMISSIONS;
import static org.wardcast.core.Target.ICU_OCCUPANCY;
import static org.wardcast.core.Target.WARD_OCCUPANCY;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.hospital.HospitalLoad;
import tech.tablesaw.api.Table;

/** The truth is a ward of patients who are followed one by one, from long before the first row. */
class BedsTest {
  private static final LocalDate TODAY = LocalDate.parse("2025-03-01");
  private static final int NOW = 400;

  @TempDir Path folder;
  private final double[] admitted = new double[NOW + 29];
  private final double[] occupied = new double[NOW + 29];

  /** Admissions are a function of the days from today. */
  private void simulate(IntToDoubleFunction perDay, double stay) {
    Rng rng = Rng.of(13);
    for (int t = 0; t < admitted.length; t++) {
      admitted[t] = rng.poisson(perDay.applyAsDouble(t - NOW));
      for (int patient = 0; patient < admitted[t]; patient++) {
        int last = t + (int) rng.negativeBinomial(stay - 1, 1.4);
        for (int day = t; day <= last && day < occupied.length; day++) {
          occupied[day]++;
        }
      }
    }
  }

  private Analysis analysis(int days, int step, Target... columns) throws IOException {
    var text = new StringBuilder("date");
    for (Target column : columns) {
      text.append(',').append(column.key());
    }
    for (int t = NOW - (days - 1) / step * step; t <= NOW; t += step) {
      text.append('\n').append(TODAY.plusDays(t - NOW));
      for (Target column : columns) {
        double count = column.isBeds() ? occupied[t] : 0;
        for (int back = 0; back < step && !column.isBeds(); back++) {
          count += admitted[t - back];
        }
        text.append(',').append((int) count);
      }
    }
    Path file = Files.writeString(folder.resolve("counts.csv"), text);
    return Analysis.of(Reading.of(file)).withCompleteCounts().withDraws(60);
  }

  private static double median(Projection projection, Target target, int ahead) {
    return projection.quantiles(target).on(projection.origin().plusDays(ahead)).value();
  }

  @Test
  void steadyBedsAreAdmissionsTimesTheStayGivenAlsoInAShortFile() throws IOException {
    simulate(t -> 400, 2);
    Analysis steady = analysis(28, 1, HOSPITAL_ADMISSIONS);
    for (double stay : new double[] {0.5, 1, 2, 50}) {
      assertThat(
              median(
                  steady.withMeanStay(HOSPITAL_OCCUPANCY, stay).project(), HOSPITAL_OCCUPANCY, 0))
          .isCloseTo(400 * stay, withinPercentage(5));
    }
    assertThatThrownBy(() -> steady.withMeanStay(ICU_OCCUPANCY, 5))
        .hasMessageContaining("hospital_occupancy");
  }

  @Test
  void aWardThatWasFullBeforeTheFirstRowIsNotPutDownToLongStays() throws IOException {
    simulate(t -> t < -24 ? 600 : 200, 16);
    Projection projection = analysis(24, 1, ICU_ADMISSIONS, ICU_OCCUPANCY).project();
    assertThat(median(projection, ICU_OCCUPANCY, 14))
        .isCloseTo(occupied[NOW + 14], withinPercentage(10));
  }

  @Test
  void aStayThatIsGivenCountsBesideObservedBedsAndAConflictIsNamed() throws IOException {
    simulate(t -> 200, 10);
    Analysis both = analysis(70, 1, HOSPITAL_ADMISSIONS, HOSPITAL_OCCUPANCY);
    Projection halved = both.withMeanStay(HOSPITAL_OCCUPANCY, 5).project();
    assertThat(median(halved, HOSPITAL_OCCUPANCY, 0)).isEqualTo(occupied[NOW]);
    assertThat(median(halved, HOSPITAL_OCCUPANCY, 21) / median(halved, HOSPITAL_ADMISSIONS, 21))
        .isCloseTo(5, withinPercentage(8));
    assertThat(halved.warnings())
        .anyMatch(w -> w.matches(".*about (9\\.[789]|10) days. The 5 days.*"));
    assertThat(both.withMeanStay(HOSPITAL_OCCUPANCY, 10).project().warnings())
        .noneMatch(w -> w.contains("stays"));
  }

  @Test
  void bedsAloneAreProjectedByTheDayOrTheWeekAlthoughTheStayIsMisjudged() throws IOException {
    simulate(t -> t < -120 ? 2000 : 2000 * Math.exp(-0.015 * (t + 120)), 6);
    for (int step : new int[] {1, 7}) {
      Projection projection = analysis(70, step, HOSPITAL_OCCUPANCY).project();
      assertThat(median(projection, HOSPITAL_OCCUPANCY, 0)).isEqualTo(occupied[NOW]);
      assertThat(median(projection, HOSPITAL_OCCUPANCY, 14))
          .isCloseTo(occupied[NOW + 14], withinPercentage(12));
      assertThat(projection.summary()).startsWith("The projected hospital occupancy goes from");
    }
    assertThatThrownBy(() -> analysis(10, 1, ICU_OCCUPANCY).project())
        .hasMessageContaining("too few counts of beds");
  }

  @Test
  void aColumnOfBedsIsNotTakenForAdmissionsAndTooFastAFallIsNamed() throws IOException {
    var text = new StringBuilder("date,Occupied beds\n");
    for (int t = 0; t < 40; t++) {
      text.append(
          TODAY.plusDays(t) + "," + Math.round(2000 * Math.pow(0.75, Math.max(0, t - 30))) + "\n");
    }
    Path file = Files.writeString(folder.resolve("beds.csv"), text);
    Projection projection = Analysis.of(Reading.of(file)).withDraws(20).project();
    assertThat(median(projection, HOSPITAL_OCCUPANCY, 0)).isEqualTo(150);
    assertThat(projection.warnings()).anyMatch(warning -> warning.contains("fell faster"));
  }

  @Test
  void staysByAgeAndDeathsMayBeWrittenInTheAnalysisFile() throws IOException {
    String hospital =
        """
        hospital:
          severe: 0.02
          probabilities: {p_icu: 0, p_ward_after_icu: 0, p_death: 0.1}
          delays: {ward_stay: {mean: [1, 1, 1, 1, 1, 1, 1, 1, 9], size: 2}}
        """;
    Analysis analysis =
        Samples.edited(
            folder, text -> text.replaceFirst("(?m)^hospital:.*\\n( +.*\\n)+", hospital));
    HospitalLoad load =
        HospitalLoad.of(analysis.model().withR0(6).simulate(400), analysis.progression());
    ToDoubleFunction<String> stay =
        ages ->
            load.byAge(HOSPITAL_OCCUPANCY).get(ages).total()
                / load.byAge(HOSPITAL_ADMISSIONS).get(ages).total();
    assertThat(stay.applyAsDouble("70-79")).isCloseTo(2, withinPercentage(2));
    assertThat(stay.applyAsDouble("80+")).isCloseTo(10, withinPercentage(2));
    assertThat(load.total(DISCHARGES).total() / load.total(DEATHS).total())
        .isCloseTo(9, withinPercentage(1e-6));
  }

  @Test
  void weeklyBedsBesideWeeklyAdmissionsAreNoTotals() throws IOException {
    simulate(t -> 100, 4);
    Projection projection = analysis(140, 7, HOSPITAL_ADMISSIONS, HOSPITAL_OCCUPANCY).project();
    assertThat(median(projection, HOSPITAL_OCCUPANCY, 0)).isEqualTo(occupied[NOW]);
    assertThat(median(projection, HOSPITAL_OCCUPANCY, 14)).isCloseTo(400, withinPercentage(12));
    assertThat(projection.warnings()).noneMatch(warning -> warning.contains("Do not rely"));
  }

  @Test
  void shorterStaysLowerTheBedsFromTheirDateOnAndLeaveTheAdmissions() throws IOException {
    simulate(t -> 200, 5);
    Scenario shorter = Scenario.named("shorter").withStays(TODAY.plusDays(3).toString(), 0.7);
    Projection projection =
        analysis(70, 1, HOSPITAL_ADMISSIONS, HOSPITAL_OCCUPANCY).fit().project(shorter);
    DailySeries usual = projection.mean("baseline", HOSPITAL_OCCUPANCY);
    DailySeries fewer = projection.mean("shorter", HOSPITAL_OCCUPANCY);
    assertThat(fewer.on(TODAY.plusDays(2)))
        .isCloseTo(usual.on(TODAY.plusDays(2)), withinPercentage(0.1));
    // Beds settle at the factor while admissions are level: in the median, but not in the mean.
    double settled = projection.quantiles("shorter", HOSPITAL_OCCUPANCY).on(fewer.end()).value();
    assertThat(settled / projection.quantiles(HOSPITAL_OCCUPANCY).on(usual.end()).value())
        .isCloseTo(0.7, withinPercentage(2));
    assertThat(projection.summary()).contains("fewer hospital beds in use");
  }

  @Test
  void shorterIcuStaysFreeAsManyHospitalBeds() {
    Scenario shorter = Scenario.named("shorter").withStays("2021-01-07", ICU_OCCUPANCY, 0.5);
    Projection projection = Samples.analysis().withDraws(20).fit().project(shorter);
    String base = projection.scenarios().get(0);
    ToDoubleFunction<Target> freed =
        beds ->
            projection.mean(base, beds).on("2021-01-27")
                - projection.mean("shorter", beds).on("2021-01-27");
    assertThat(freed.applyAsDouble(ICU_OCCUPANCY)).isGreaterThan(200);
    assertThat(freed.applyAsDouble(HOSPITAL_OCCUPANCY))
        .isCloseTo(freed.applyAsDouble(ICU_OCCUPANCY), withinPercentage(1));
  }

  @Test
  void shorterWardStaysEmptyTheWardAndLeaveTheIcu() {
    Scenario shorter = Scenario.named("shorter").withStays("2021-01-07", WARD_OCCUPANCY, 0.7);
    Scenario all = Scenario.named("all").withStays("2021-01-07", 0.7);
    Projection projection = Samples.analysis().withDraws(10).fit().project(shorter, all);
    ToDoubleFunction<Target> left =
        beds ->
            projection.mean("shorter", beds).on(projection.end())
                / projection.mean("baseline", beds).on(projection.end());
    assertThat(left.applyAsDouble(WARD_OCCUPANCY)).isLessThan(0.75);
    assertThat(projection.mean("shorter", WARD_OCCUPANCY).total())
        .isCloseTo(projection.mean("all", WARD_OCCUPANCY).total(), withinPercentage(0.01));
    assertThat(left.applyAsDouble(ICU_OCCUPANCY)).isEqualTo(1);
    assertThat(projection.chart().altText()).contains("occupancy");
    assertThat(
            projection
                .averted()
                .where(
                    projection
                        .averted()
                        .stringColumn("what")
                        .startsWith("ward occupancy, bed-days"))
                .stringColumn("fewer_in"))
        .containsOnly("shorter", "all");
  }

  @Test
  void aTotalTakesTheDaysCountedAsTheyAreUnlessTheScenarioChangesThem() throws IOException {
    simulate(t -> 5, 4);
    Scenario halved =
        Scenario.named("halved").withTransmission(TODAY.minusDays(50).toString(), 0.5);
    for (int step : new int[] {1, 7}) {
      Projection projection = analysis(70, step, HOSPITAL_ADMISSIONS).fit().project(halved);
      LocalDate first = TODAY.minusDays(27);
      double counted = Arrays.stream(admitted, NOW - 27, NOW + 1).sum();
      assertThat(projection.total(HOSPITAL_ADMISSIONS, first.toString(), TODAY.toString()))
          .isEqualTo(new Estimate(counted, counted, counted));
      Estimate more =
          projection.total(HOSPITAL_ADMISSIONS, first.toString(), TODAY.plusDays(7).toString());
      assertThat(more.value() - counted).isCloseTo(35, withinPercentage(35));
      assertThat(projection.total("halved", HOSPITAL_ADMISSIONS, first, TODAY).on(TODAY).upper())
          .isLessThan(counted / 2);
    }
  }

  @Test
  void anAnalysisShowsWhatWasCounted() throws IOException {
    simulate(t -> 50, 4);
    Table weeks = analysis(70, 7, HOSPITAL_ADMISSIONS).table();
    assertThat(weeks.rowCount()).isEqualTo(10);
    assertThat(weeks.doubleColumn("hospital_admissions").get(9))
        .isEqualTo(Arrays.stream(admitted, NOW - 6, NOW + 1).sum());
    Analysis beds = analysis(70, 1, ICU_OCCUPANCY);
    assertThat(beds.table().columnNames()).containsExactly("date", "icu_occupancy");
    assertThat(beds.summary() + beds.chart().altText()).doesNotContain("admissions");
  }

  @Test
  void bedsThatAreTooOldToStartFromAreNamed() throws IOException {
    Path old = folder.resolve("old.csv");
    Files.writeString(old, "date,icu_occupancy\n2020-11-01,500\n2020-11-02,510\n");
    Analysis analysis =
        Samples.edited(
            folder,
            text -> text.replace("observed: observed.csv", "observed: [./old.csv, observed.csv]"));
    assertThat(analysis.withDraws(4).project().warnings())
        .anyMatch(w -> w.contains("ICU occupancy does not start from the beds observed"));
  }

  @Test
  void everyPatientIsInTheWardOrTheIcuAndLeavesAliveOrDead() {
    Projection projection = Samples.analysis().withDraws(20).project();
    String base = projection.scenarios().get(0);
    DailySeries beds = projection.mean(base, HOSPITAL_OCCUPANCY);
    LocalDate first = projection.origin();
    LocalDate last = first.plusDays(20);
    assertThat(
            projection.mean(base, WARD_OCCUPANCY).on(last)
                + projection.mean(base, ICU_OCCUPANCY).on(last))
        .isCloseTo(beds.on(last), withinPercentage(0.1));
    double came =
        projection
            .mean(base, HOSPITAL_ADMISSIONS)
            .between(first.plusDays(1), last.plusDays(1))
            .total();
    double died = projection.mean(base, DEATHS).between(first, last).total();
    double left = died + projection.mean(base, DISCHARGES).between(first, last).total();
    assertThat(left)
        .isCloseTo(beds.on(first) + came - beds.on(last.plusDays(1)), withinPercentage(2));
    assertThat(died / left).isBetween(0.1, 0.2);
  }
}
