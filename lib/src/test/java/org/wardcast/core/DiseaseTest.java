package org.wardcast.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wardcast.core.Disease.Interval.GENERATION_INTERVAL;
import static org.wardcast.core.Disease.Interval.ICU_STAY;
import static org.wardcast.core.Disease.Interval.INCUBATION;
import static org.wardcast.core.Disease.Interval.ONSET_TO_ADMISSION;
import static org.wardcast.core.Disease.Interval.WARD_STAY;

import java.util.List;
import org.junit.jupiter.api.Test;

class DiseaseTest {
  private static final Disease SLOW =
      Disease.COVID.with(GENERATION_INTERVAL, 15).with(INCUBATION, 12).with(ONSET_TO_ADMISSION, 9);

  @Test
  void covidHasTheWindowsOfThePublishedAnalysis() {
    Disease covid = Disease.named("covid");
    assertThat(covid.windows().stageRate()).isEqualTo(0.875);
    assertThat(
            List.of(
                covid.windows().maxDelay(false),
                covid.windows().maxDelay(true),
                covid.windows().runInDays()))
        .containsExactly(30, 45, 28);
    assertThat(
            List.of(
                covid.windows().daysUntilSeen(),
                covid.windows().unsettledDays(),
                covid.windows().daysToSample()))
        .containsExactly(10, 14, 7);
    assertThat(
            List.of(
                covid.windows().staleDays(WARD_STAY),
                covid.windows().staleDays(ICU_STAY),
                covid.windows().earlyDays()))
        .containsExactly(60, 120, 84);
  }

  @Test
  void theDistributionsHaveTheStatedMeansAndFitInTheWindows() {
    for (Disease disease :
        List.of(Disease.COVID, Disease.INFLUENZA, Disease.RSV, Disease.OMICRON, SLOW)) {
      assertThat(disease.generationInterval().mean() / disease.mean(GENERATION_INTERVAL))
          .isCloseTo(1, within(0.015));
      assertThat(disease.incubation().mean()).isCloseTo(disease.mean(INCUBATION), within(0.02));
      Disease.Value onset = disease.value(ONSET_TO_ADMISSION);
      Delay toAdmission =
          disease.incubation().plus(Delay.negativeBinomial(onset.mean(), onset.size(), 200), 200);
      assertThat(toAdmission.cumulative(disease.windows().maxDelay(false))).isGreaterThan(0.99);
      assertThat(toAdmission.cumulative(disease.windows().runInDays())).isGreaterThan(0.98);
    }
  }

  @Test
  void theAssumptionGivesTheValuesInUseWithTheirSources() {
    String text =
        Disease.RSV
            .with(GENERATION_INTERVAL, 12)
            .assumption(GENERATION_INTERVAL, ONSET_TO_ADMISSION)
            .text();
    assertThat(text).contains("RSV", "generation interval 12 days (as given)", "(assumed)");
  }

  @Test
  void aStandardDeviationIsKeptOrRefused() {
    Disease.Value stay = Disease.COVID.with(WARD_STAY, 6, 4, "ours").value(WARD_STAY);
    assertThat(stay.mean() + stay.mean() * stay.mean() / stay.size()).isCloseTo(16, within(1e-9));
    assertThatThrownBy(() -> Disease.COVID.with(WARD_STAY, 10, 2, "ours"))
        .hasMessageContaining("standard deviation above 3");
    assertThatThrownBy(() -> Disease.COVID.with(ICU_STAY, Double.NaN))
        .hasMessageContaining("between 1 and 50 days");
  }
}
