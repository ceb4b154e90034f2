package org.wardcast.transmission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wardcast.transmission.Compartment.PARTLY_PROTECTED;
import static org.wardcast.transmission.Compartment.RECOVERED;
import static org.wardcast.transmission.Compartment.SUSCEPTIBLE;
import static org.wardcast.transmission.Compartment.VACCINATED;
import static org.wardcast.transmission.Models.POPULATION;
import static org.wardcast.transmission.Models.START;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Rng;
import org.wardcast.data.Reading;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

class VaccinationTest {
  private static final Effectiveness FIRST = new Effectiveness(0.6, 0.8, 14);
  private static final Effectiveness SECOND = new Effectiveness(0.8, 0.95, 7);
  private static final TransmissionModel QUIET = Models.threeAges().withInitialInfections(0);

  private static Vaccination oneDose() {
    return Vaccination.none(POPULATION).withCampaign("a", 1, FIRST, "2021-01-10", 1e5, 0.9, 20);
  }

  private static Vaccination twoDoses() {
    return oneDose().withCampaign("a", 2, SECOND, "2021-02-20", 1e5, 0.9, 20);
  }

  private static double oldest(Epidemic epidemic, Compartment compartment, int day) {
    return epidemic.people(compartment).get("60+").get(day) / 3e6;
  }

  @Test
  void theProtectedAreUptakeTimesEffectivenessAfterTheDelay() {
    Epidemic one = QUIET.withVaccination(oneDose()).simulate(200);
    assertThat(oldest(one, VACCINATED, 22)).isZero();
    assertThat(oldest(one, VACCINATED, 23)).isCloseTo(0.6 * 1e5 / 3e6, within(1e-12));
    assertThat(oldest(one, PARTLY_PROTECTED, 199)).isCloseTo(0.9 * 0.2, within(1e-12));
    Epidemic two = QUIET.withVaccination(twoDoses()).simulate(200);
    assertThat(oldest(two, VACCINATED, 199)).isCloseTo(0.9 * 0.8, within(1e-12));
    assertThat(oldest(two, SUSCEPTIBLE, 199)).isCloseTo(1 - 0.9 * 0.95, within(1e-12));
  }

  @Test
  void protectionWanesExponentiallyAndABoosterRestoresIt() {
    TransmissionModel model = QUIET.withWaning(Waning.halfLives(100, 1e9, 400));
    Epidemic waning = model.withVaccination(twoDoses()).simulate(400);
    assertThat(oldest(waning, VACCINATED, 300) / oldest(waning, VACCINATED, 200))
        .isCloseTo(0.5, within(1e-9));
    Epidemic boosted =
        model
            .withVaccination(twoDoses().withCampaign("b", 3, SECOND, "2021-10-01", 3e6, 0.9, 60))
            .simulate(400);
    assertThat(oldest(boosted, VACCINATED, Dates.between(START, LocalDate.of(2021, 10, 8))))
        .isCloseTo(0.9 * 0.8, within(1e-9));
  }

  @Property(tries = 25, seed = "6")
  void anyScheduleConservesPeopleAndKeepsThemPositive(@ForAll long seed) {
    Rng rng = Rng.of(seed);
    Vaccination programme = Vaccination.none(POPULATION);
    for (int k = 0; k < 5; k++) { // out of order, more doses than people, all on one day
      double infection = rng.integer(4) == 0 ? 1 : rng.uniform();
      programme =
          programme.withCampaign(
              "v" + k,
              1 + rng.integer(3),
              new Effectiveness(infection, rng.uniform(infection, 1), rng.integer(15)),
              START.plusDays(rng.integer(80) - 20).toString(),
              Math.pow(10, rng.uniform(4.5, 7.5)),
              rng.integer(2) == 0 ? 1 : 0.5,
              20 * rng.integer(2));
    }
    TransmissionModel model =
        Models.threeAges()
            .withR0(rng.uniform(0.5, 8))
            .withInitialInfections(100)
            .withVaccination(rng.integer(4) == 0 ? programme.straightToImmune() : programme)
            .withWaning(new Waning(rng.uniform() / 10, rng.uniform() / 10, rng.uniform()))
            .withRelativeInfectiousness(rng.uniform());
    for (Epidemic epidemic : List.of(model.simulate(100), model.solve(100))) {
      for (int i = 0; i < 3; i++) {
        for (int t = 0; t < 100; t++) {
          double sum = 0;
          for (Compartment c : Compartment.values()) {
            assertThat(epidemic.people(c).get(i).get(t)).isNotNegative();
            sum += epidemic.people(c).get(i).get(t);
          }
          assertThat(sum).isCloseTo(POPULATION.get(i), within(1e-3));
        }
      }
    }
  }

  @Test
  void withoutEffectTheModelIsThatOf2020() {
    TransmissionModel plain = Models.threeAges();
    TransmissionModel idle =
        plain
            .withRelativeInfectiousness(0.3)
            .withVaccination(
                Vaccination.none(POPULATION)
                    .withCampaign("water", 1, new Effectiveness(0, 0, 0), "2021-01-02", 1e5, 1, 0));
    assertThat(idle.simulate(150).infections()).isEqualTo(plain.simulate(150).infections());
    assertThat(idle.solve(150).infections()).isEqualTo(plain.solve(150).infections());
  }

  @Test
  void aprilsVersionIsDecembersWithoutPartialProtection() {
    var complete =
        Vaccination.none(POPULATION)
            .withCampaign("a", 1, new Effectiveness(0.6, 0.6, 14), "2021-01-10", 1e5, 0.9, 20);
    Epidemic april = Models.threeAges().withVaccination(oneDose().straightToImmune()).simulate(150);
    assertThat(april.infections().total().values())
        .containsExactly(
            Models.threeAges()
                .withVaccination(complete)
                .simulate(150)
                .infections()
                .total()
                .values(),
            within(1e-6));
    assertThat(april.people(VACCINATED).total().total()).isZero();
    assertThat(
            oldest(
                QUIET.withVaccination(oneDose().straightToImmune()).simulate(200), RECOVERED, 199))
        .isCloseTo(0.54, within(1e-12));
  }

  @Test
  void protectionAgainstAdmissionAloneChangesWhoFallsIllButNotTheEpidemic() {
    TransmissionModel model =
        Models.threeAges()
            .withVaccination(
                Vaccination.none(POPULATION)
                    .withCampaign("a", 1, new Effectiveness(0, 0.9, 0), "2020-12-01", 1e7, 1, 0));
    Epidemic epidemic = model.simulate(200);
    double all = epidemic.infections().total().total();
    assertThat(all)
        .isCloseTo(
            Models.threeAges().simulate(200).infections().total().total(), withinPercentage(1e-6));
    assertThat(epidemic.unprotectedInfections().total().total())
        .isCloseTo(0.1 * all, withinPercentage(1e-6));
    assertThat(model.withRelativeInfectiousness(0.5).simulate(1).rt().get(0))
        .isCloseTo(2 * (0.1 + 0.9 * 0.5), within(1e-3));
  }

  @Test
  void theEnginesAgreeWithVaccinationAndWaning() {
    TransmissionModel model =
        Models.threeAges()
            .withR0(1.6)
            .withInitialInfections(20)
            .withVaccination(twoDoses())
            .withWaning(Waning.halfLives(200, 300, 700))
            .withRelativeInfectiousness(0.7);
    Epidemic daily = model.simulate(300);
    Epidemic solved = model.solve(300);
    assertThat(daily.attackRates().values())
        .containsExactly(solved.attackRates().values(), within(0.005));
    for (Compartment c : List.of(SUSCEPTIBLE, PARTLY_PROTECTED, VACCINATED, RECOVERED)) {
      assertThat(oldest(daily, c, 299)).isCloseTo(oldest(solved, c, 299), within(0.005));
    }
  }

  @Test
  void reorderingKeepsTheDosesAndServesTheOtherEndFirst() {
    Epidemic reversed = QUIET.withVaccination(twoDoses().youngestFirst()).simulate(200);
    assertThat(oldest(reversed, VACCINATED, 60)).isZero();
    assertThat(reversed.people(VACCINATED).get("20-59").get(23)).isCloseTo(0.6 * 1e5, within(1e-6));
    assertThat(oldest(reversed, VACCINATED, 199)).isCloseTo(0.9 * 0.8, within(1e-9));
  }

  @Test
  void secondDosesWithoutFirstOnesAreReported() {
    assertThat(
            Vaccination.none(POPULATION)
                .withCampaign("a", 2, SECOND, "2021-01-10", 1e5, 0.5, 60)
                .notes())
        .singleElement()
        .asString()
        .startsWith("Needs attention: 1,500,000 doses have no effect");
    assertThat(twoDoses().notes()).isEmpty();
  }

  @Test
  void tablesGiveDosesAndEffectivenessFollowsTheVariants() {
    Table uptake =
        Tables.named("uptake", "date", "age_group", "vaccine", "dose", "cumulative_share")
            .add(START, "0-59", "a", 1, 0.0)
            .add(START, "60+", "a", 1, 0.25)
            .add(START.plusDays(1), "0-59", "a", 1, 0.0)
            .add(START.plusDays(1), "60+", "a", 1, 0.5)
            .build();
    Table effect =
        Tables.named(
                "effect",
                "variant",
                "vaccine",
                "dose",
                "delay_days",
                "ve_infection",
                "ve_admission")
            .add("wildtype", "a", 1, 0, 0.8, 0.9)
            .add("delta", "a", 1, 0, 0.4, 0.9)
            .build();
    AgeGroups two = AgeGroups.of("0-59", "60+");
    LocalDate change = START.plusDays(10);
    var programme =
        Vaccination.of(
            Reading.of(uptake),
            Reading.of(effect),
            POPULATION,
            two,
            Map.of(
                "wildtype",
                new DailySeries("share", change, new double[] {1, 0}),
                "Delta",
                new DailySeries("share", change, new double[] {0, 1})));
    var contacts = Regime.of("any", Models.contacts(1).mean().regroup(two));
    Epidemic epidemic =
        TransmissionModel.of(Timeline.starting("2021-01-01", contacts))
            .withInitialInfections(0)
            .withVaccination(programme)
            .simulate(20);
    assertThat(oldest(epidemic, VACCINATED, 10)).isCloseTo(0.4, within(1e-12));
    assertThat(oldest(epidemic, VACCINATED, 11)).isCloseTo(0.2, within(1e-12));
    assertThat(oldest(epidemic, PARTLY_PROTECTED, 11)).isCloseTo(0.25, within(1e-12));
  }

  private static Vaccination twoVaccines(double first, double second) {
    var uptake = Tables.named("uptake", "date", "age_group", "vaccine", "dose", "cumulative_share");
    uptake.add(START, "0-59", "a", 1, 0.1).add(START, "60+", "a", 1, first);
    uptake.add(START, "0-59", "b", 1, 0.1).add(START, "60+", "b", 1, second);
    var effect = Tables.named("effect", "vaccine", "dose", "delay_days", "ve_infection");
    effect.add("a", 1, 0, 0.8).add("b", 1, 0, 0.8);
    return Vaccination.of(
        Reading.of(uptake.build()),
        Reading.of(effect.build()),
        POPULATION,
        AgeGroups.of("0-59", "60+"),
        Map.of());
  }

  @Test
  void uptakeAboveEverybodyGetsAWarningThatNamesTheAges() {
    for (Vaccination over : List.of(twoVaccines(0.6, 0.43), twoVaccines(1.03, 0))) {
      assertThat(over.warnings())
          .singleElement()
          .asString()
          .contains("above 100% for dose 1 at ages 60+.");
    }
    assertThat(twoVaccines(0.6, 0.4).warnings()).isEmpty();
  }
}
