package org.wardcast.contacts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wardcast.Shared;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Estimate;
import org.wardcast.data.Reading;
import org.wardcast.transmission.NextGeneration;

class MatrixFileTest {
  private static final ByAge TWO = ByAge.of("population", AgeGroups.of("0-19", "20+"), 100, 300);

  @TempDir Path folder;

  private Reading file(String text) throws IOException {
    return Reading.of(Files.writeString(folder.resolve("matrix.csv"), text));
  }

  private static ByAge cbs() {
    return Reading.of(
            Shared.path("open-data/population/cbs_population_by_sex_age_2000-2025.csv"),
            "year=2020")
        .population();
  }

  @Test
  void aSquareMatrixIsMadeReciprocalWhateverTheOrderOfItsBands() throws IOException {
    ContactMatrix m =
        Regime.read(file("age,20+,0-19\n20+,8,1\n0-19,5,6\n"), null, TWO).get("pre_control").mean();
    assertThat(m.perPerson("0-19", "20+")).isCloseTo((500 + 300) / 2.0 / 100, within(1e-12));
    assertThat(m.perPerson("20+", "0-19")).isCloseTo((500 + 300) / 2.0 / 300, within(1e-12));
    assertThat(m.intensity(0, 1)).isCloseTo(400.0 * 400 / (100 * 300), within(1e-12));
    assertThat(m.notes()).singleElement().asString().contains("Made reciprocal", "25.0%");
    assertThat(m.regroup(AgeGroups.ALL).meanContacts())
        .isCloseTo((100 * 11 + 300 * 9) / 400.0, within(1e-12));
  }

  @Test
  void aTransposedMatrixGetsAWarning() {
    assertThat(ContactMatrix.ofPerPerson(TWO, new double[][] {{6, 1}, {3, 8}}).notes())
        .anyMatch(note -> note.contains("transpose"));
    assertThat(ContactMatrix.ofPerPerson(TWO, new double[][] {{6, 3}, {1, 8}}).notes()).isEmpty();
  }

  @Test
  void faultyMatricesAreRefused() {
    assertThatThrownBy(() -> Regime.read(file("age,0-29,30+\n0-29,1,1\n30+,1,1\n"), null, TWO))
        .hasMessageContainingAll("0-29, 30+", "0-19, 20+");
    assertThatThrownBy(
            () ->
                Regime.read(
                    file("part_age,cont_age,m_est\n0-19,0-19,1\n0-19,20+,1\n20+,20+,1\n"),
                    null,
                    TWO))
        .hasMessageContainingAll("matrix.csv", "20+ with 0-19 are missing");
    assertThatThrownBy(() -> Regime.read(file("age_group,population\n0-19,1\n20+,1\n"), null, TWO))
        .hasMessageContaining("no contact matrix");
    assertThatThrownBy(() -> ContactMatrix.ofIntensity(TWO, new double[][] {{6, 3}, {1, 8}}))
        .hasMessageContaining("must be symmetric");
    assertThatThrownBy(() -> ContactMatrix.ofPerPerson(TWO, new double[][] {{6, -3}, {1, 8}}))
        .hasMessageContaining("0 or more");
  }

  @Test
  void rivmsIntensitiesAreUsedAsTheyAreAndTheFirstLockdownLeavesFortyOnePerCent() {
    String inputs = "reference/rivm-2021-01-06/inputs/";
    Map<String, Regime> regimes =
        Regime.read(
            Reading.of(Shared.path(inputs + "contact_mean.csv")),
            Reading.of(Shared.path(inputs + "contact_samples.csv.gz")),
            Reading.of(Shared.path(inputs + "population.csv")).population());
    assertThat(regimes).hasSize(12);
    assertThat(regimes.get("pre_control").samples()).isEmpty();
    List<String> ages = AgeGroups.decades(80).labels();
    for (var row : Shared.csv(inputs + "contact_samples.csv.gz")) {
      double read =
          regimes
              .get(row.get("regime"))
              .sample(Integer.parseInt(row.get("sample")) - 1)
              .intensity(
                  ages.indexOf(row.get("age_group")), ages.indexOf(row.get("contact_age_group")));
      org.junit.jupiter.api.Assertions.assertEquals(
          Double.parseDouble(row.get("rate")), read, 1e-12);
    }
    ByAge susceptibility =
        Reading.of(Shared.path(inputs + "susceptibility.csv")).byAge("relative_susceptibility");
    Estimate lockdown =
        NextGeneration.of(regimes.get("pre_control"))
            .withSusceptibility(susceptibility)
            .compare(regimes.values())
            .relative("first_lockdown");
    System.out.println("RIVM's first lockdown: " + lockdown);
    assertThat(lockdown.value()).isCloseTo(0.408, within(5e-4));
  }

  @Test
  void eachPicoSurveyIsARegime() {
    Map<String, Regime> surveys =
        Regime.read(
            Reading.of(Shared.path("open-data/contacts/pico_contact_matrices_10y.tsv")),
            null,
            cbs(),
            AgeGroups.decades(80));
    Map.of("baseline", 15.3, "April 2020", 5.4, "June 2020", 11.1, "September 2020", 12.0)
        .forEach(
            (name, contacts) -> {
              assertThat(surveys.get(name).mean().meanContacts()).isCloseTo(contacts, within(0.05));
              assertThat(surveys.get(name).notes())
                  .singleElement()
                  .asString()
                  .startsWith("Made reciprocal");
            });
  }

  @Test
  void backersSettingsAddUpAndRecalibrateAPackageToTheLaterSurvey() {
    Reading backer =
        Reading.of(Shared.path("open-data/contacts/backer2021_S2_contact_matrices.tsv"));
    AgeGroups nine = AgeGroups.decades(80);
    ContactsBySetting before = ContactsBySetting.read(backer, "baseline", cbs(), nine);
    ContactsBySetting during = ContactsBySetting.read(backer, "physical distancing", cbs(), nine);
    assertThat(before.settings()).containsExactly("community", "household");
    assertThat(
            before.baseline().mean().meanContacts()
                / Regime.read(backer, null, cbs(), nine).get("baseline").mean().meanContacts())
        .isCloseTo(1, within(0.02));
    Recalibration check =
        before.recalibrate(Measures.named("distancing").reduce("community", 50), during);
    double observed =
        100
            * (1
                - during.setting("community").mean().meanContacts()
                    / before.setting("community").mean().meanContacts());
    System.out.println("Fewer community contacts in Backer's file: " + observed);
    assertThat(check.measures().reduction("community", 30)).isCloseTo(observed, within(1e-6));
    assertThat(check.notes())
        .anyMatch(note -> note.contains("nothing was changed, for: household"));
    assertThatThrownBy(() -> ContactsBySetting.read(backer, null, cbs(), nine))
        .hasMessageContaining("baseline, physical distancing");
    assertThatThrownBy(() -> ContactsBySetting.read(backer, "baseline", cbs().regroup(nine)))
        .hasMessageContaining("0-4, 5-9");
  }
}
