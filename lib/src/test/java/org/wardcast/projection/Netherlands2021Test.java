package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.wardcast.core.Target.ICU_ADMISSIONS;

import java.time.LocalDate;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.wardcast.Shared;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Target;
import org.wardcast.samples.SampleFiles;

class Netherlands2021Test {
  private static Analysis analysis;

  @BeforeAll
  static void read() {
    analysis =
        Analysis.read(
                SampleFiles.path("replications/netherlands-2021.yaml"), Shared.path("open-data"))
            .withDraws(60);
  }

  @Test
  void inMarchAdmissionsRiseAsTheyDidAndTheCounterfactualsPartOnTheirDates() {
    Projection p = analysis.asOf("2021-03-18").project();
    LocalDate later = LocalDate.of(2021, 4, 8);
    double came =
        analysis.observed(ICU_ADMISSIONS).between(later.minusDays(3), later.plusDays(3)).total()
            / 7;
    assertThat(p.quantiles(ICU_ADMISSIONS).on(later).covers(came)).isTrue();
    assertThat(p.mean("as followed", ICU_ADMISSIONS).on(later))
        .isGreaterThan(p.mean("as followed", ICU_ADMISSIONS).on(p.origin()));
    for (var counterfactual :
        Map.of(
                "no change from 19 January",
                LocalDate.of(2021, 1, 19),
                "no change from 7 February",
                LocalDate.of(2021, 2, 7))
            .entrySet()) {
      DailySeries changed = p.mean(counterfactual.getKey(), Target.INFECTIONS);
      DailySeries followed = p.mean("as followed", Target.INFECTIONS);
      LocalDate date = counterfactual.getValue();
      assertThat(changed.until(date.minusDays(1))).isEqualTo(followed.until(date.minusDays(1)));
      assertThat(changed.on(date.plusDays(7))).isNotEqualTo(followed.on(date.plusDays(7)));
    }
  }

  @Test
  void byJuneVaccinationHasAvertedIcuAdmissions() {
    Projection p = analysis.asOf("2021-06-30").project();
    assertThat(
            Comparison.averted(p, "no vaccination", ICU_ADMISSIONS, p.origin(), DoubleStream::sum)
                .lower())
        .isGreaterThan(500);
    assertThat(
            Comparison.averted(
                    p,
                    "no vaccination",
                    ICU_ADMISSIONS,
                    LocalDate.of(2021, 1, 10),
                    DoubleStream::sum)
                .upper())
        .isLessThan(1e-6);
  }
}
