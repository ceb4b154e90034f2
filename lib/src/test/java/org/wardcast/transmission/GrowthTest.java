package org.wardcast.transmission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;

class GrowthTest {
  private static final GenerationInterval FIVE_DAYS = GenerationInterval.fromDayOne(0, 0, 0, 0, 1);

  @Test
  void doublingOnceAGenerationMeansTwoInfectionsPerCase() {
    assertThat(Growth.ofDoublingTime(5, FIVE_DAYS).reproductionNumber().value())
        .isCloseTo(2, within(1e-12));
    assertThat(Growth.ofHalvingTime(5, FIVE_DAYS).reproductionNumber().value())
        .isCloseTo(0.5, within(1e-12));
    assertThat(Growth.ofReproductionNumber(2, FIVE_DAYS).doublingOrHalving())
        .isEqualTo("Infections double every 5 days.");
  }

  @Test
  void aGammaIntervalGivesWallingaAndLipsitchsClosedForm() {
    // R = (1 + r sd^2 / mean)^(mean^2 / sd^2); whole days add 1/6 to the variance
    Growth growth = Growth.ofRate(0.1, GenerationInterval.gamma(6, 2));
    assertThat(growth.reproductionNumber().value())
        .isCloseTo(Math.pow(1 + 0.4 / 6, 9), within(0.003));
  }

  @Test
  void halvingTimesRunFromFastToSlow() {
    assertThat(Growth.ofRate(new Estimate(-0.05, -0.1, -0.01), FIVE_DAYS).doublingOrHalving())
        .isEqualTo("Infections halve every 14 days (95% interval 6.9 to 69).");
  }

  @Test
  void aRateThatMayBeZeroGetsNoIntervalOfDoublingTimes() {
    assertThat(Growth.ofRate(new Estimate(0.01, -0.02, 0.05), FIVE_DAYS).doublingOrHalving())
        .isEqualTo(
            "The direction is uncertain: at the fastest, infections double every 14 days or halve every 35 days.");
    assertThat(Growth.ofReproductionNumber(1, FIVE_DAYS).doublingOrHalving()).contains("neither");
  }

  @Test
  void fiveVerdictsCoverAllProbabilities() {
    assertThat(java.util.stream.Stream.of(1.0, 0.8, 0.5, 0.2, 0.0).map(Growth.Verdict::of))
        .containsExactly(Growth.Verdict.values());
    assertThat(Growth.verdict(1))
        .isEqualTo("The epidemic is growing: the probability that Rt exceeds 1 is above 99%.");
    assertThatThrownBy(() -> Growth.verdict(Double.NaN)).isInstanceOf(InputException.class);
  }

  @Test
  void aPercentageIsNotTakenForARate() {
    assertThatThrownBy(() -> Growth.ofRate(10, FIVE_DAYS))
        .hasMessageContaining("0.1 for about 10%");
  }
}
