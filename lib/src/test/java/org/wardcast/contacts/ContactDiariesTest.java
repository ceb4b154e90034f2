package org.wardcast.contacts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wardcast.Shared;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Perron;
import org.wardcast.samples.SampleContacts;
import org.wardcast.samples.SampleDiaries;
import org.wardcast.samples.SampleEpidemic;
import org.wardcast.transmission.NextGeneration;
import org.wardcast.view.Tables;

class ContactDiariesTest {
  private static final ByAge POPULATION = SampleContacts.population();

  private static ContactDiaries polymod() {
    return ContactDiaries.read(
        Shared.path("open-data/contacts/polymod_nl_participants.csv").toString(),
        Shared.path("open-data/contacts/polymod_nl_contacts.csv").toString());
  }

  /** The sample's contacts with every cell off by a random factor, which no smooth surface has. */
  private static ContactsBySetting rough(double sd, Rng rng) {
    ContactsBySetting smooth = SampleContacts.bySetting();
    var matrices = new TreeMap<String, ContactMatrix>();
    for (String setting : smooth.settings()) {
      matrices.put(
          setting,
          ContactMatrix.of(
              POPULATION,
              (i, j) ->
                  smooth.setting(setting).mean().intensity(i, j) * Math.exp(sd * rng.normal())));
    }
    return ContactsBySetting.of(matrices);
  }

  private static double eigenvalue(ContactMatrix contacts) {
    return Perron.value(
        NextGeneration.matrix(
            contacts, SampleEpidemic.susceptibility(), SampleEpidemic.susceptibility()));
  }

  /** Coverage of cells, cells by setting, age groups, the mean and the eigenvalue; then errors. */
  private static double[] study(int surveys, int people, double roughness) {
    double[] sums = new double[7];
    for (int run = 0; run < surveys; run++) {
      ContactsBySetting truth = rough(roughness, Rng.of(3, run));
      ContactMatrix all = truth.baseline().mean();
      ContactDiaries diaries =
          SampleDiaries.of(truth, Measures.named("none"), people, Rng.of(4, run))
              .read()
              .withSeed(run);
      ContactsBySetting fitted = diaries.bySetting(POPULATION);
      Regime estimate = fitted.baseline();
      ContactMatrix plain = diaries.unsmoothed(POPULATION);
      for (int cell = 0; cell < 81; cell++) {
        int i = cell / 9;
        int j = cell % 9;
        sums[0] +=
            estimate.estimate(m -> m.intensity(i, j)).covers(all.intensity(i, j)) ? 1 / 81.0 : 0;
        sums[1] +=
            truth.settings().stream()
                    .filter(
                        s ->
                            fitted
                                .setting(s)
                                .estimate(m -> m.intensity(i, j))
                                .covers(truth.setting(s).mean().intensity(i, j)))
                    .count()
                / 486.0;
        sums[5] += Math.abs(estimate.mean().intensity(i, j) / all.intensity(i, j) - 1) / 81;
        sums[6] += Math.abs(plain.intensity(i, j) / all.intensity(i, j) - 1) / 81;
      }
      List<Estimate> byAge = estimate.contactsByAge();
      sums[2] +=
          IntStream.range(0, 9).filter(i -> byAge.get(i).covers(all.contactsByAge().get(i))).count()
              / 9.0;
      sums[3] += estimate.meanContacts().covers(all.meanContacts()) ? 1 : 0;
      sums[4] += estimate.estimate(ContactDiariesTest::eigenvalue).covers(eigenvalue(all)) ? 1 : 0;
    }
    double[] means = Arrays.stream(sums).map(sum -> sum / surveys).toArray();
    System.out.println(
        Text.format(
            "%d surveys of %d, roughness %s: cells %.3f, by setting %.3f, ages %.3f, mean %.3f, eigenvalue %.3f; error %.3f, unsmoothed %.3f",
            surveys, people, roughness, means[0], means[1], means[2], means[3], means[4], means[5],
            means[6]));
    return means;
  }

  @Test
  void intervalsHoldAndSmoothingBeatsPlainMeans() {
    double[] result = study(6, 300, 0.4);
    assertThat(result[0]).isBetween(0.89, 0.99);
    assertThat(result[1]).isBetween(0.89, 0.99);
    assertThat(result[5]).isLessThan(result[6]);
  }

  @Test
  @Tag("slow")
  void intervalsHoldOverManySurveys() {
    for (double[] result :
        List.of(study(100, 300, 0), study(100, 300, 0.4), study(100, 1500, 0.4))) {
      assertThat(Arrays.stream(result, 0, 5))
          .allMatch(coverage -> coverage >= 0.9 && coverage <= 0.99);
    }
  }

  @Test
  void polymodKeepsItsContactsInEachSettingAndFillsTheAgesThatNobodyHad() {
    ContactsBySetting fitted = polymod().bySetting(POPULATION);
    System.out.println(fitted.table() + "\n" + fitted.baseline().table() + "\n" + fitted.notes());
    for (String setting : fitted.settings()) {
      double plain =
          Shared.csv("open-data/contacts/polymod_nl_matrices_by_setting.csv").stream()
                  .filter(r -> r.get("setting").equals(setting))
                  .mapToDouble(
                      r ->
                          Double.parseDouble(r.get("mean_contacts"))
                              * POPULATION.get(Integer.parseInt(r.get("part_age").substring(0, 1))))
                  .sum()
              / (POPULATION.total() - POPULATION.get("80+"));
      assertThat(fitted.setting(setting).meanContacts().covers(plain))
          .as("%s: %s", setting, plain)
          .isTrue();
    }
    Estimate oldest = fitted.baseline().estimate(m -> m.perPerson(8, 8));
    assertThat(oldest.upper()).isGreaterThan(3 * oldest.lower());
    assertThat(fitted.notes())
        .anyMatch(n -> n.startsWith("Participants left out") && n.endsWith(": 12."))
        .anyMatch(n -> n.contains("aged 80+"));
    assertThatThrownBy(() -> polymod().unsmoothed(POPULATION))
        .hasMessageContaining("No participant is aged 80+");
    assertThat(polymod().bySetting(POPULATION).baseline()).isEqualTo(fitted.baseline());
  }

  @Test
  void aRangeOfAgesIsSharedOutAndASettingNobodyNamedStaysEmpty() {
    var people = Tables.named("people", "part_id", "part_age");
    var met =
        Tables.named(
            "met",
            "part_id",
            "cnt_age_exact",
            "cnt_age_est_min",
            "cnt_age_est_max",
            "cnt_home",
            "cnt_work");
    for (int id = 0; id < 20; id++) {
      people.add(id, id);
      met.add(id, null, 5, 14, 1, 1).add(id, id, null, null, 0, 0);
    }
    ContactDiaries diaries =
        ContactDiaries.read(Reading.of(people.build()), Reading.of(met.build()));
    ByAge population = ByAge.of("population", AgeGroups.of("0-9", "10-19"), 500, 500);
    assertThat(diaries.unsmoothed(population).perPerson(0, 0)).isCloseTo(1.5, within(1e-12));
    ContactsBySetting fitted = diaries.bySetting(population);
    assertThat(fitted.setting("home").mean().meanContacts()).isCloseTo(1, within(1e-4));
    assertThat(fitted.setting("other").mean().meanContacts()).isCloseTo(1, within(1e-4));
    assertThat(fitted.setting("work").meanContacts().upper()).isZero();
    assertThat(
            diaries.bySetting(population.regroup(AgeGroups.ALL)).baseline().mean().meanContacts())
        .isCloseTo(2, within(1e-3));
    Reading stranger = Reading.of(met.add(99, 4, null, null, 1, 0).build());
    assertThatThrownBy(
            () -> ContactDiaries.read(Reading.of(people.build()), stranger).bySetting(population))
        .hasMessageContaining("no such participant");
    assertThatThrownBy(() -> ContactDiaries.read(stranger, Reading.of(people.build())))
        .hasMessageContaining("first the participants");
  }

  @Test
  void ofAPanelOnlyTheParticipantsWaveCounts() {
    var first = Tables.named("first", "part_id", "part_age", "wave");
    var all = Tables.named("all", "part_id", "part_age", "wave");
    var contacts = Tables.named("contacts", "part_id", "cnt_age_exact", "wave");
    for (int wave = 1; wave <= 3; wave++) {
      for (int person = 0; person < 20 + wave; person++) {
        all.add("p" + person, 30, wave);
        if (wave == 1) {
          first.add("p" + person, 30, wave);
        }
        for (int contact = 0; contact < 8 + wave; contact++) {
          contacts.add("p" + person, 30, wave);
        }
      }
    }
    ByAge people = ByAge.of("population", AgeGroups.ALL, 1e6);
    Reading met = Reading.of(contacts.build());
    ContactMatrix matrix = ContactDiaries.read(Reading.of(first.build()), met).unsmoothed(people);
    assertThat(matrix.intensity(0, 0)).isCloseTo(9, within(1e-9));
    assertThat(matrix.notes()).anyMatch(note -> note.contains("another wave"));

    Reading panel = Reading.of(all.build());
    Reading unnumbered = Reading.of(first.build().removeColumns("wave"));
    for (Reading unclear : List.of(panel, unnumbered)) {
      assertThatThrownBy(() -> ContactDiaries.read(unclear, met).unsmoothed(people))
          .hasMessageContaining("participants of one wave");
    }
    assertThat(
            ContactDiaries.read(panel.where("wave", "2"), met).unsmoothed(people).intensity(0, 0))
        .isCloseTo(10, within(1e-9));
  }
}
