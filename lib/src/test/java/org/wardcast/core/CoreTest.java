package org.wardcast.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.Shared;
import org.wardcast.view.Figure;
import org.wardcast.view.Html;
import org.wardcast.view.Tables;

class CoreTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0-9|0-9",
        "[0,10)|0-9",
        "80+|80+",
        "[80,Inf]|80+",
        "<10|0-9",
        " 10 – 19 jaar|10-19",
        "7|7"
      })
  void ageBandsAreReadInTheUsualSpellings(String written, String meant) {
    assertThat(AgeBand.parse(written)).hasToString(meant);
  }

  @Test
  void regroupingKeepsTheTotalAndNeverSplitsABand() {
    ByAge people = ByAge.of("people", AgeGroups.of("0-14", "15-19", "20+"), 1, 2, 4);
    assertThat(people.regroup(AgeGroups.of("0-19", "20+")).values()).containsExactly(3, 4);
    assertThatThrownBy(() -> people.regroup(AgeGroups.decades(20))).hasMessageContaining("0-14");
    assertThatThrownBy(() -> AgeGroups.of("0-9", "20+")).hasMessageContaining("gap");
  }

  @Test
  void theStagesGiveRivmsGenerationInterval() {
    GenerationInterval interval = GenerationInterval.ofStages(0.875);
    var rows = Shared.csv("reference/rivm-2021-01-06/inputs/generation_interval.csv");
    assertThat(interval.maxDays()).isEqualTo(rows.size());
    for (var row : rows) { // RIVM integrated on a grid, which is off by up to 4e-5
      assertThat(interval.weight(Integer.parseInt(row.get("lag"))))
          .isCloseTo(Double.parseDouble(row.get("weight")), within(4e-5));
    }
  }

  @Test
  void aGenerationIntervalWithWeightOnDayZeroIsRefused() {
    assertThatThrownBy(() -> new GenerationInterval(new Delay(new double[] {0.2, 0.8})))
        .hasMessageContaining("day 1");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 7, 12, 400})
  void randomCountsHaveTheirMeansAndVariances(double mean) {
    Rng rng = Rng.of(1);
    check(() -> rng.poisson(mean), mean, mean);
    check(() -> rng.negativeBinomial(mean, 0.7), mean, mean + mean * mean / 0.7);
    check(() -> rng.binomial(1000, mean / 1000), mean, mean * (1 - mean / 1000));
    check(() -> 1000 - rng.binomial(1000, 1 - mean / 1000), mean, mean * (1 - mean / 1000));
  }

  @Test
  void normalDrawsHaveTheMomentsAndTailsOfTheStandardNormal() {
    Rng rng = Rng.of(2);
    check(rng::normal, 0, 1);
    check(() -> rng.normal() * rng.normal(), 0, 1); // the two of a pair are independent
    check(() -> rng.normal() > Estimate.Z95 ? 1 : 0, 0.025, 0.025 * 0.975);
  }

  private static void check(java.util.function.DoubleSupplier draw, double mean, double variance) {
    double[] x = DoubleStream.generate(draw).limit(100_000).toArray();
    assertThat(Arrays.stream(x).average().orElseThrow())
        .isCloseTo(mean, within(4 * Math.sqrt(variance / x.length)));
    assertThat(Arrays.stream(x).map(v -> (v - mean) * (v - mean)).average().orElseThrow())
        .isCloseTo(variance, withinPercentage(5));
  }

  @Test
  void workReportsTheFirstFailureAndStopsOnAnInterrupt() {
    assertThat(Work.map("squares", 50, k -> k * k).get(49)).isEqualTo(2401);
    assertThatThrownBy(
            () ->
                Work.map(
                    "failing",
                    50,
                    k -> {
                      if (k >= 7) {
                        throw InputException.of("piece %d", k);
                      }
                      return k;
                    }))
        .hasMessage("piece 7");
    Thread caller = Thread.currentThread();
    assertThatThrownBy(
            () ->
                Work.map(
                    "endless",
                    4,
                    k -> {
                      caller.interrupt();
                      while (true) {
                        Work.checkStop();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
    Thread.interrupted();
  }

  @Test
  void usersTextStaysTextInHtml() {
    String html =
        Html.table(Tables.named("<b>", "<i>").add("<script>").build())
            + Html.figure(Figure.xy("\"><u>", "x", "y"));
    assertThat(html).doesNotContain("<b>", "<i>", "<script>", "<u>").contains("&lt;script&gt;");
  }
}
