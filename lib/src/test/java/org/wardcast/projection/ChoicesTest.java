package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wardcast.core.Disease.Interval.GENERATION_INTERVAL;
import static org.wardcast.core.Disease.Interval.ICU_STAY;
import static org.wardcast.core.Disease.Interval.ONSET_TO_ADMISSION;
import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;
import static org.wardcast.core.Target.ICU_OCCUPANCY;
import static org.wardcast.core.Target.INFECTIONS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.hospital.Progression;
import org.wardcast.hospital.VaryingDelay;
import org.wardcast.samples.SampleFiles;
import org.wardcast.transmission.Multiplier;
import org.wardcast.transmission.Waning;

/** Each choice of an analysis has its effect, and the notes say what was in use. */
class ChoicesTest {
  @TempDir Path folder;

  private static Analysis series() {
    return Analysis.read(SampleFiles.path("admissions.csv")).withDraws(20);
  }

  private Analysis withDiseaseKey(String value) throws IOException {
    return Samples.edited(
        folder,
        text ->
            text.replaceAll("(?m)^  (generation_interval|delays):.*", "") + "disease: " + value);
  }

  @Test
  void aChoiceWithoutEffectIsNamed() {
    assertThat(series().fit().warnings()).noneMatch(w -> w.contains("effect"));
    Fit fit = series().withReweighting(true).withObservedBeds(true).fit();
    assertThat(fit.warnings())
        .anyMatch(w -> w.contains("Reweighting has no effect"))
        .anyMatch(w -> w.contains("but there are none"));
    Scenario waning =
        Scenario.named("waning").withWaning("2020-12-01", Waning.halfLives(90, 90, 90));
    assertThat(fit.project(waning).warnings()).anyMatch(w -> w.contains("makes no difference"));
    assertThatThrownBy(() -> fit.project(Scenario.named("a").from("2021-01-08", "lockdown")))
        .hasMessageContaining("Counts alone");
  }

  @Test
  void aChanceOfDeathMayBeGivenAlone() throws IOException {
    Analysis analysis =
        Samples.edited(
            folder,
            text ->
                text.replace("probabilities: probabilities.csv", "probabilities: {p_death: 0.1}"));
    assertThat(analysis.inputs().targets()).contains(Target.DEATHS);
    assertThat(analysis.notes()).anyMatch(n -> n.contains("The chances of the ICU are"));
  }

  @Test
  void aDiseaseGivesTheDelaysThatTheFileLeavesOut() throws IOException {
    Files.writeString(folder.resolve("own.yaml"), "like: influenza\nicu_stay: 9\n");
    for (String key : List.of("own.yaml", "{like: influenza, icu_stay: 9}")) {
      Analysis analysis = withDiseaseKey(key);
      assertThat(analysis.model().generationInterval())
          .isEqualTo(Disease.INFLUENZA.generationInterval());
      assertThat(analysis.progression().incubation().mean()).isCloseTo(1.5, within(0.02));
      assertThat(analysis.progression().icuStay())
          .isEqualTo(VaryingDelay.of(Disease.INFLUENZA.with(ICU_STAY, 9), ICU_STAY));
      assertThat(analysis.notes()).anyMatch(n -> n.matches(".*influenza.*ICU stay 9 days.*"));
    }
    assertThatThrownBy(() -> withDiseaseKey("measels")).hasMessageContainingAll("line", "rsv");
  }

  @Test
  void whatTheFileStatesGoesBeforeItsDisease() throws IOException {
    Analysis analysis = Samples.edited(folder, text -> text + "disease: rsv");
    assertThat(analysis.model().generationInterval().mean()).isCloseTo(4, within(0.02));
    assertThat(analysis.progression().icuStay())
        .isEqualTo(Samples.analysis().progression().icuStay());
    assertThat(analysis.progression().incubation()).isEqualTo(Disease.RSV.incubation());
    assertThat(analysis.notes()).anyMatch(n -> n.contains("RSV") && !n.contains("stay"));
  }

  @Test
  void aDiseaseAskedForLaterReplacesJustTheValuesThatItChanges() {
    Analysis sample = Samples.analysis();
    Analysis slower = sample.withDisease(sample.disease().with(GENERATION_INTERVAL, 6));
    assertThat(slower.model().generationInterval()).isEqualTo(GenerationInterval.ofStages(3.5 / 6));
    assertThat(slower.progression()).isEqualTo(sample.progression());
    Analysis flu = sample.withModel(sample.model()).withDisease(Disease.INFLUENZA);
    Progression p = flu.progression();
    assertThat(flu.disease()).isEqualTo(Disease.INFLUENZA);
    assertThat(p.onsetToAdmission())
        .containsOnly(VaryingDelay.of(Disease.INFLUENZA, ONSET_TO_ADMISSION));
    assertThat(p.severe()).isEqualTo(sample.progression().severe());
  }

  @Test
  void assumptionsAreWrittenFromTheValuesInUse() {
    Analysis series = series();
    Analysis slow =
        series.withModel(series.model().withGenerationInterval(GenerationInterval.gamma(12, 3)));
    assertThat(slow.project().assumptions())
        .anyMatch(note -> note.contains("generation interval 12 days"))
        .noneMatch(note -> note.contains(" 4 days"));
  }

  @Test
  void itsOwnModelChangesNothingInASingleSeriesOnAnyDate() {
    Analysis series = series();
    LocalDate earlier = series.date().minusDays(40);
    assertThat(series.withModel(series.model()).asOf(earlier).project().table().printAll())
        .isEqualTo(series.asOf(earlier).project().table().printAll());
  }

  @ParameterizedTest
  @CsvSource({
    "'days: 10\n  until: 2021-02-20', 2021-02-20",
    "'until: 2021-02-20\n  days: 10', 2021-02-20",
    "'until: 2021-01-10\n  days: 10', 2021-01-16",
    "'until: 2021-01-10', 2021-01-10"
  })
  void theHorizonIsTheLaterOfDaysAndUntilInEitherOrder(String keys, LocalDate end)
      throws IOException {
    Analysis analysis = Samples.edited(folder, text -> text.replace("days: 21", keys));
    assertThat(analysis.settings.end(analysis.date(), 1)).isEqualTo(end);
  }

  @Test
  void aCapacityIsRefusedAtOnceUnlessItsBedsAreProjected() {
    Analysis series = series();
    for (Target target : Target.values()) {
      if (target.isBeds() && series.inputs().targets().contains(target)) {
        assertThat(series.withCapacity(target, 500).project().summary()).contains("passes 500");
      } else {
        assertThatThrownBy(() -> series.withCapacity(target, 500))
            .isInstanceOf(InputException.class)
            .hasMessageContaining("hospital_occupancy");
      }
    }
    assertThat(series.inputs().targets()).doesNotContain(ICU_OCCUPANCY);
  }

  @Test
  void anUncertainMultiplierThatIsHeldConstantDiffersOnlyAfterThatDay() {
    var uncertain =
        new Multiplier() {
          @Override
          public DailySeries between(LocalDate first, LocalDate last) {
            return DailySeries.of("season", first, last, date -> 1);
          }

          @Override
          public DailySeries draw(LocalDate first, LocalDate last, Rng rng) {
            double slope = 0.01 * rng.normal();
            return DailySeries.of(
                "season", first, last, d -> Math.exp(slope * (d.toEpochDay() - 18_600)));
          }
        };
    Analysis sample = Samples.analysis().withDraws(10);
    Projection p =
        sample
            .withModel(sample.model().withMultiplier("season", uncertain))
            .fit()
            .project(
                Scenario.named("late").withConstant("season", "2022-01-01"),
                Scenario.named("soon").withConstant("season", "2021-01-10"));
    var none = new Estimate(0, 0, 0);
    LocalDate day = LocalDate.of(2021, 1, 10);
    assertThat(Comparison.averted(p, "late", INFECTIONS, p.end, DoubleStream::sum)).isEqualTo(none);
    assertThat(Comparison.averted(p, "soon", INFECTIONS, day, DoubleStream::sum)).isEqualTo(none);
    assertThat(Comparison.averted(p, "soon", INFECTIONS, p.end, DoubleStream::sum).upper())
        .isPositive();
  }

  @Test
  void anAicIsNotOfferedForComparingFitsToOtherSeries() {
    assertThat(series().fit().summary())
        .contains(HOSPITAL_ADMISSIONS.label(), "only with fits to the same series");
  }

  @Test
  void cleanFilesGetAssumptionsAndNoWarning() {
    Analysis sample = Samples.analysis().withDraws(10);
    for (Analysis clean :
        List.of(sample, sample.withMethod(Method.CHANGEPOINTS), series().asOf("2020-12-20"))) {
      Projection p = clean.project();
      assertThat(p.warnings()).isEmpty();
      assertThat(p.assumptions()).isNotEmpty();
    }
  }

  @Test
  void theWarningOfATransposedMatrixReachesTheProjection() throws IOException {
    Path transposed =
        Files.writeString(
            folder.resolve("transposed.csv"),
            Files.readString(SampleFiles.path("contacts-by-setting.csv"))
                .replace("age_group,contact_age_group", "contact_age_group,age_group"));
    Analysis analysis =
        Samples.edited(
            folder,
            text ->
                text.replace("contacts-by-setting.csv", "./" + transposed.getFileName())
                    .replace("2020-02-13: pre_control", "2020-02-13: september"));
    Projection p = analysis.withDraws(4).project();
    assertThat(List.of(analysis, p.fit(), p))
        .allMatch(result -> result.warnings().stream().anyMatch(w -> w.contains("transpos")));
  }

  @Test
  void theWarningOfAMissingWeekReachesTheProjection() throws IOException {
    var weeks = new StringBuilder("week,variant,cases\n");
    for (int k : new int[] {0, 1, 2, 4, 5, 6}) {
      LocalDate week = LocalDate.of(2020, 11, 2).plusWeeks(k);
      weeks.append(week + ",old,500\n" + week + ",new," + (2 << k) + "\n");
    }
    Files.writeString(folder.resolve("gap.csv"), weeks);
    Projection p =
        Samples.edited(folder, text -> text + "variants: ./gap.csv").withDraws(4).project();
    assertThat(p.warnings()).anyMatch(warning -> warning.matches("gap.csv.*2020-11-23.*"));
  }
}
