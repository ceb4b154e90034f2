package org.wardcast.transmission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wardcast.transmission.Models.AGES;
import static org.wardcast.transmission.Models.START;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.InputException;
import tech.tablesaw.api.Table;

class EnginesTest {
  private static double growthRate(Epidemic epidemic) {
    DailySeries y = epidemic.infections().total();
    return Math.log(y.get(59) / y.get(49)) / 10;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.8, 1.3, 2, 3})
  void bothEnginesGrowAtTheRateOfTheory(double r0) {
    TransmissionModel model =
        Models.threeAges().withR0(r0).withInitialInfections(r0 > 1 ? 1e-9 : 100);
    double solved = growthRate(model.solve(60));
    double daily = growthRate(model.simulate(60));
    double x =
        1 / (1 + solved / 0.875); // Lotka's equation for the average of Gamma(3) and Gamma(4)
    assertThat(2 / (Math.pow(x, 3) + Math.pow(x, 4))).isCloseTo(r0, withinPercentage(0.5));
    assertThat(daily).isCloseTo(model.generationInterval().growthRate(r0), within(2e-4));
    assertThat(daily).isCloseTo(solved, withinPercentage(2));
    System.out.printf(
        Locale.ROOT, "R0 %.1f: growth %.5f (equations), %.5f (daily)%n", r0, solved, daily);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.3, 2, 3})
  void bothEnginesEndAtTheSameSize(double r0) {
    TransmissionModel model = Models.threeAges().withR0(r0);
    assertThat(model.simulate(700).attackRates().values())
        .containsExactly(model.solve(700).attackRates().values(), within(2e-5));
  }

  @Test
  void noTransmissionMeansNoInfections() {
    TransmissionModel model = Models.threeAges().withR0(0);
    assertThat(model.simulate(30).infections().total().total()).isZero();
    assertThat(model.solve(30).infections().total().total()).isZero();
  }

  @Test
  void rtStartsAtR0FollowsContactsAndPassesOneWithinAGenerationOfThePeak() {
    TransmissionModel model = Models.threeAges().withR0(2.4);
    Epidemic halved =
        model.withTimeline(model.timeline().from("2021-01-11", Models.contacts(0.5))).simulate(20);
    assertThat(halved.rt().get(0)).isCloseTo(2.4, within(1e-3));
    assertThat(halved.rt().get(10)).isCloseTo(1.2, within(1e-3));
    Epidemic wave = model.withR0(1.3).simulate(400);
    DailySeries y = wave.infections().total();
    int peak =
        IntStream.range(0, 400).boxed().max(Comparator.comparingDouble(y::get)).orElseThrow();
    assertThat(wave.rt().get(peak)).isGreaterThan(1);
    assertThat(wave.rt().get(peak + 4)).isLessThan(1);
  }

  @Test
  void whoCannotInfectLeavesTheOthersToThemselves() {
    TransmissionModel model =
        Models.threeAges().withInfectivity(ByAge.of("infectivity", AGES, 0, 1, 0));
    Table k = model.nextGenerationMatrix();
    assertThat(k.doubleColumn("by 0-19").sum()).isZero();
    assertThat(k.doubleColumn("by 20-59").getDouble(1)).isCloseTo(2, within(1e-9));
  }

  @Test
  void aMultiplierActsLikeTransmissibility() {
    TransmissionModel model = Models.threeAges();
    double beta = model.transmissibility(START);
    Multiplier later =
        (first, last) ->
            new DailySeries(
                "m",
                first,
                first
                    .datesUntil(last.plusDays(1))
                    .mapToDouble(d -> d.isAfter(START) ? 0.7 : 1)
                    .toArray());
    assertThat(model.withMultiplier("season", later).simulate(50).infections().total().values())
        .containsExactly(
            model
                .withTransmissibility(new DailySeries("b", START, new double[] {beta, 0.7 * beta}))
                .simulate(50)
                .infections()
                .total()
                .values(),
            within(1e-6));
  }

  @Test
  void derivativesAreThoseOfFiniteDifferences() {
    var dose = new Effectiveness(0.6, 0.9, 7);
    TransmissionModel model =
        Models.threeAges()
            .withWaning(Waning.halfLives(60, 90, 200))
            .withRelativeInfectiousness(0.6)
            .withVaccination(
                Vaccination.none(Models.POPULATION)
                    .withCampaign("a", 1, dose, "2021-01-20", 5e4, 0.8, 20));
    var engine = new Renewal(model, 200);
    double[] shape =
        IntStream.range(0, 200).mapToDouble(t -> t < 30 ? 0 : Math.sin(t / 20.0)).toArray();
    double h = 1e-6;
    Function<Double, double[]> y =
        x ->
            engine.run(
                    5 * Math.exp(0.5 * x),
                    Arrays.stream(shape)
                        .map(s -> model.transmissibility(START) * Math.exp(x * s))
                        .toArray())
                .fromSusceptible()[2];
    double[] exact = engine.run(5, model.beta(200)).derivative(0.5, shape, 0)[2];
    double[] up = y.apply(h);
    double[] down = y.apply(-h);
    for (int t = 0; t < 200; t++) {
      assertThat(exact[t])
          .isCloseTo((up[t] - down[t]) / (2 * h), within(1e-6 * (1 + up[t] + Math.abs(exact[t]))));
    }
  }

  @Test
  void otherAgeBandsAreRefusedWithBothSets() {
    assertThatThrownBy(
            () ->
                Models.threeAges()
                    .withSusceptibility(
                        ByAge.of("s", AgeGroups.of("0-29", "30-59", "60+"), 1, 1, 1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("0-29, 30-59", "0-19, 20-59");
  }
}
