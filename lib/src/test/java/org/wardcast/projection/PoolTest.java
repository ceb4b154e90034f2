package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.numerics.Vectors;
import org.wardcast.samples.SampleCountry;
import org.wardcast.samples.SampleFiles;
import org.wardcast.transmission.Compartment;
import org.wardcast.transmission.FinalSize;

/** Severity and immunity that the user has not given are uncertain, in the fit and in the draws. */
class PoolTest {
  private static final int WEEKS = 45;

  private static final String CAMPAIGN =
      "{vaccine: flu, dose: 1, from: 2024-09-01, doses_per_day: 100000, uptake: 0.2, from_age: 0, against_infection: 0.4, against_admission: 0.5, delay_days: 14}";

  @TempDir Path folder;

  /** Weekly admissions from {@link SampleCountry}'s own simulator, after any quiet weeks. */
  private record Wave(double[] expected, double[] counts) {
    static Wave of(double r, double severity, double immune, double drift, int quiet, Rng rng) {
      double[] walk = Vectors.each(WEEKS, week -> drift * rng.normal());
      Arrays.parallelPrefix(walk, Double::sum);
      double[] daily = SampleCountry.admissions(immune, t -> r * Math.exp(walk[t / 7]), 7 * WEEKS);
      double[] wave = Vectors.each(WEEKS, w -> severity * Vectors.sum(7, d -> daily[7 * w + d]));
      double background = quiet == 0 ? 0 : 0.02 * Arrays.stream(wave).max().orElseThrow();
      double[] expected =
          Vectors.each(quiet + WEEKS - 2, w -> background + (w < quiet ? 0 : wave[w - quiet + 2]));
      return new Wave(
          expected, Vectors.each(expected.length, w -> rng.negativeBinomial(expected[w], 200)));
    }

    /** Half have weekly changes in transmission, and a third have an off-season first. */
    static Wave random(int number) {
      Rng rng = Rng.of(23, number);
      double r = rng.uniform(1.2, 1.45);
      double severity = Math.pow(3, rng.uniform(-1, 1));
      double immune = rng.uniform(0, 0.5);
      return of(r, severity, immune, number % 2 * 0.02, number % 3 == 0 ? 16 : 0, rng);
    }

    int peak() {
      return Vectors.highest(expected.length, week -> expected[week]);
    }
  }

  private static LocalDate end(int week) {
    return SampleCountry.START.plusWeeks(week);
  }

  private Analysis analysis(Wave wave, int lastWeek, String more) throws IOException {
    var rows = new StringBuilder("week_ending,hospital_admissions\n");
    for (int week = 0; week <= lastWeek; week++) {
      rows.append(end(week)).append(',').append((long) wave.counts[week]).append('\n');
    }
    Files.writeString(folder.resolve("counts.csv"), rows);
    String text =
        """
        version: 1
        disease: influenza
        country: %s
        age_groups: [0-4, 5-19, 20-64, 65+]
        observed: counts.csv
        reporting: complete
        """
            .formatted(SampleFiles.path("country").toAbsolutePath());
    return Analysis.read(Files.writeString(folder.resolve("a.yaml"), text + more));
  }

  private static Estimate fourthWeek(Projection projection) {
    LocalDate last = projection.origin().plusWeeks(4);
    return projection
        .total(projection.scenarios().get(0), Target.HOSPITAL_ADMISSIONS, last.minusDays(6), last)
        .on(last);
  }

  private static Wave wave(double severity, double immune, int quiet) {
    return Wave.of(1.3, severity, immune, 0, quiet, Rng.of(1));
  }

  private static String scenario(String change) {
    return "scenarios:\n  as it was: {}\n  other: " + change + "\n";
  }

  private static Estimate more(Projection projection) {
    return Comparison.averted(
        projection, "other", Target.HOSPITAL_ADMISSIONS, projection.end, DoubleStream::sum);
  }

  @Test
  void aWaveThatIsThreeTimesAsSevereAsAssumedIsNotTakenToHaveTurned() throws IOException {
    Wave wave = wave(3, 0, 0);
    int week = wave.peak() - 2;
    Projection open = analysis(wave, week, "").project();
    assertThat(fourthWeek(open).covers(wave.expected[week + 4])).isTrue();
    assertThat(open.summary()).contains("Before the peak", "growing");
    Projection exact =
        analysis(wave, week, "hospital: {severity_between: [1, 1]}\ntransmission: {immune: 0}")
            .project();
    assertThat(fourthWeek(exact).upper()).isLessThan(wave.expected[week + 4]);
    assertThat(exact.summary()).doesNotContain("The pool");
  }

  @Test
  void afterThePeakThePoolIsLearntAndTheFinalSizeStaysUncertain() throws IOException {
    Wave wave = wave(1, 0.45, 0);
    int week = wave.peak() + 2;
    Fit fit = analysis(wave, week, "").fit();
    Projection projection = fit.project();
    assertThat(fourthWeek(projection).value())
        .isCloseTo(wave.expected[week + 4], withinPercentage(25));
    assertThat(projection.summary()).contains("has passed a peak");
    assertThat(fit.load().total(Target.HOSPITAL_ADMISSIONS).total())
        .isCloseTo(Vectors.sum(week + 1, w -> wave.counts[w]), withinPercentage(5));
    Estimate share = FinalSize.of(fit.model()).share();
    assertThat(share.upper() / share.lower()).isGreaterThan(1.5);
    Estimate infected =
        projection
            .total("baseline", Target.INFECTIONS, projection.firstDay(), projection.end)
            .on(projection.end);
    assertThat(infected.upper() / infected.lower()).isGreaterThan(1.5);
  }

  @Test
  void withTheSeverityKnownTheCountsTellHowManyWereImmune() throws IOException {
    Wave wave = wave(1, 0.45, 0);
    Fit fit =
        analysis(
                wave,
                wave.peak() + 4,
                "hospital: {severity_between: [1, 1]}\ntransmission: {immune_between: [0, 0.7]}")
            .fit();
    assertThat(immune(fit)).isCloseTo(0.45, within(0.1));
  }

  private static double immune(Fit fit) {
    return 1
        - fit.epidemic().people(Compartment.SUSCEPTIBLE).total().get(0)
            / fit.model().population().total();
  }

  @Test
  void aSurveyBeforeTheWaveGivesTheImmunityAndALaterOneIsRefused() throws IOException {
    String survey =
        "date,age_group,share_infected,lower,upper\n%s,0-19,0.45,0.4,0.5\n%1$s,20+,0.45,0.4,0.5\n";
    Wave wave = wave(1, 0.45, 0);
    String key = "transmission: {serology: survey.csv}";
    Files.writeString(folder.resolve("survey.csv"), survey.formatted("2024-10-01"));
    assertThat(immune(analysis(wave, 6, key).fit())).isCloseTo(0.45, within(0.02));
    Files.writeString(folder.resolve("survey.csv"), survey.formatted("2024-12-01"));
    assertThatThrownBy(() -> analysis(wave, 6, key)).hasMessageContaining("must not be later");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "transmission: {immune_between: [10, 40]} | two shares",
        "transmission: {immune_between: [0.4, 0.1]} | lower one first",
        "transmission: {immune: 0.2, immune_between: [0.1, 0.4]} | only one of",
        "hospital: {severity_between: 2} | two factors"
      })
  void aWrongRangeIsRefused(String keys, String message) {
    assertThatThrownBy(() -> analysis(wave(1, 0, 0), 6, keys)).hasMessageContaining(message);
  }

  @Test
  void anOffSeasonBeforeTheWaveHardlyChangesTheProjection() throws IOException {
    Wave alone = wave(1, 0, 0);
    Wave after = wave(1, 0, 16);
    int week = alone.peak() - 3;
    Projection projection = analysis(after, week + 16, "").project();
    assertThat(fourthWeek(projection).covers(after.expected[week + 20])).isTrue();
    assertThat(fourthWeek(projection).value())
        .isCloseTo(fourthWeek(analysis(alone, week, "").project()).value(), withinPercentage(30));
    assertThat(projection.assumptions()).anyMatch(text -> text.contains("an off-season"));
  }

  @Test
  void closingSchoolsAddsNoAdmissionsInAnyDraw() throws IOException {
    Wave wave = wave(1, 0.3, 0);
    String close = scenario("{plus: {%s: {school: 100}}}".formatted(end(wave.peak()).plusDays(1)));
    Projection projection = analysis(wave, wave.peak(), close).project();
    double[][] open = projection.baseline().expected(Target.HOSPITAL_ADMISSIONS);
    double[][] closed = projection.outcome("other").expected(Target.HOSPITAL_ADMISSIONS);
    for (int k = 0; k < open.length; k++) {
      assertThat(Vectors.sum(closed[k])).isLessThan(Vectors.sum(open[k]));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{transmission: {2024-09-01: 0.95}}",
        "{new_variant: {2024-09-01: 1.1}}",
        "{campaign: " + CAMPAIGN + "}"
      })
  void aChangeBeforeTheFirstDayIsRefusedUntilTheTimelineStartsEarlier(String change)
      throws IOException {
    Wave wave = wave(1, 0, 0);
    Fit late = analysis(wave, 6, scenario(change)).fit();
    assertThatThrownBy(late::project).hasMessageContainingAll("first simulated day", "timeline");
    Analysis early = analysis(wave, 6, scenario(change) + "timeline: {2024-08-31: pre_control}");
    assertThat(Math.abs(more(early.withDraws(4).project()).value())).isGreaterThan(100);
  }

  @Test
  void withoutATimelineTheModelStartsBeforeTheCampaign() throws IOException {
    String keys = scenario("{vaccination: none}") + "vaccination: {campaign: " + CAMPAIGN + "}";
    Analysis analysis = analysis(wave(1, 0, 0), 6, keys);
    assertThat(analysis.model().timeline().start()).isEqualTo("2024-08-31");
    assertThat(more(analysis.withDraws(4).project()).lower()).isPositive();
  }

  /** Prints the figures of docs/countries.md. */
  @ParameterizedTest
  @ValueSource(ints = {-2, 0, 2})
  @Tag("slow")
  void theFourthWeekIsCoveredBeforeAtAndAfterThePeak(int weeksAfterPeak) throws IOException {
    int epidemics = 100;
    int covered = 0;
    double[] errors = new double[epidemics];
    double[] ratios = new double[epidemics];
    for (int k = 0; k < epidemics; k++) {
      Wave wave = Wave.random(k);
      int week = wave.peak() + weeksAfterPeak;
      Estimate projected = fourthWeek(analysis(wave, week, "").project());
      covered += projected.covers(wave.counts[week + 4]) ? 1 : 0;
      ratios[k] = projected.value() / wave.expected[week + 4];
      errors[k] = Math.abs(ratios[k] - 1);
    }
    double error = Estimate.ofDraws(errors).value();
    System.out.printf(
        "%d weeks after the peak: %d of %d covered; median error %.2f; %d within 25%%; median over truth %s%n",
        weeksAfterPeak,
        covered,
        epidemics,
        error,
        Arrays.stream(errors).filter(e -> e <= 0.25).count(),
        Estimate.ofDraws(ratios));
    assertThat(covered).isGreaterThanOrEqualTo(88);
    if (weeksAfterPeak > 0) {
      assertThat(error).isLessThan(0.25);
    }
  }
}
