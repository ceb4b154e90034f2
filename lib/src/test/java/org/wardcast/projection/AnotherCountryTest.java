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
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.Shared;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.ContactsBySetting;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Vectors;
import org.wardcast.samples.SampleCountry;
import org.wardcast.samples.SampleFiles;

/** A country's folder, a disease and a file of admissions are enough for an analysis. */
class AnotherCountryTest {
  @TempDir Path folder;

  private Analysis analysis(String text) throws IOException {
    return Analysis.read(
        Files.writeString(folder.resolve("a.yaml"), "version: 1\ndisease: influenza\n" + text));
  }

  private static Path country(String name) {
    return Shared.path("world-data/epydemix/" + name).toAbsolutePath();
  }

  /** The published matrix, read here without the library. */
  private static double[][] published(String name, String setting) {
    try {
      return Files.readAllLines(
              country(name)
                  .resolve("contact_matrices/prem_2021/contacts_matrix_" + setting + ".csv"))
          .stream()
          .map(line -> Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray())
          .toArray(double[][]::new);
    } catch (IOException e) {
      throw new java.io.UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Kenya", "Netherlands"})
  void closingSchoolsAvertsWhatASeparateSimulationSays(String name) throws IOException {
    double[] people =
        SampleCountry.inGroups(
            Reading.of(country(name).resolve("demographic")).population().values());
    double[] open = SampleCountry.admissions(people, s -> published(name, s), 999, 66);
    double[] closed = SampleCountry.admissions(people, s -> published(name, s), 45, 66);
    Files.writeString(folder.resolve("admissions.csv"), SampleCountry.counted(open, 45, Rng.of(3)));
    Projection projection =
        analysis(
                """
                country: %s
                observed: admissions.csv
                scenarios:
                  open: {}
                  closed: {plus: {2024-12-16: {school: 100}}}
                """
                    .formatted(country(name)))
            .project();
    LocalDate first = SampleCountry.START.plusDays(45);
    LocalDate last = first.plusDays(20);
    Estimate ifOpen = projection.total("open", Target.HOSPITAL_ADMISSIONS, first, last).on(last);
    Estimate ifClosed =
        projection.total("closed", Target.HOSPITAL_ADMISSIONS, first, last).on(last);
    double trulyOpen = Arrays.stream(open, 45, 66).sum();
    double trulyClosed = Arrays.stream(closed, 45, 66).sum();
    assertThat(ifOpen.covers(trulyOpen)).isTrue();
    assertThat(ifClosed.covers(trulyClosed)).isTrue();
    assertThat(ifClosed.value() / ifOpen.value()).isCloseTo(trulyClosed / trulyOpen, within(0.07));
    assertThat(projection.warnings()).isEmpty();
    assertThat(projection.assumptions())
        .anyMatch(text -> text.contains("CDC's figures for seasonal influenza"));
  }

  @Test
  void aCountrysSettingsAddUpToItsPublishedTotal() {
    ContactsBySetting kenya = ContactsBySetting.ofCountry(country("Kenya").toString());
    double[][] all = published("Kenya", "all");
    double contacts = Vectors.sum(16, i -> kenya.population().get(i) * Vectors.sum(all[i]));
    assertThat(kenya.settings()).containsExactly("community", "home", "school", "work");
    assertThat(kenya.baseline().mean().meanContacts())
        .isCloseTo(contacts / kenya.population().total(), withinPercentage(0.01));
  }

  @Test
  void carriedOverContactsFollowTheOtherPopulationsShares() {
    ByAge here = ByAge.of("population", AgeGroups.of("0-19", "20+"), 200, 800);
    ContactMatrix matrix = ContactMatrix.ofPerPerson(here, new double[][] {{6, 4}, {1, 8}});
    ContactMatrix young =
        matrix.carriedTo(ByAge.of("population", AgeGroups.of("0-9", "10-19", "20+"), 30, 20, 50));
    assertThat(young.perPerson("20+", "20+")).isCloseTo(8 * 0.5 / 0.8, within(1e-12));
    assertThat(young.perPerson("10-19", "0-9")).isCloseTo(6 * 0.3 / 0.2, within(1e-12));
    assertThat(young.perPerson("20+", "10-19")).isCloseTo(1, within(1e-12));
    assertThat(matrix.carriedTo(ByAge.of("population", AgeGroups.ALL, 5)).meanContacts())
        .isCloseTo(matrix.meanContacts(), within(1e-12));
  }

  @Test
  void matricesAndPopulationsOfDifferentSourcesGoTogether() throws IOException {
    String common =
        "observed: %s\npopulation: {file: %s, read: {region: Netherlands}}\n"
            .formatted(
                SampleFiles.path("country/admissions.csv").toAbsolutePath(),
                Shared.path("world-data/prem_pop.csv").toAbsolutePath());
    Analysis mistry =
        analysis(
            common
                + "contacts: {matrices: "
                + Shared.path("world-data/mobs_matrix.csv").toAbsolutePath()
                + "}");
    assertThat(mistry.model().population().total()).isCloseTo(17_134_870, within(10.0));
    assertThat(mistry.notes()).anyMatch(text -> text.contains("aged 80-84 were spread"));
    Analysis carried = analysis(common + "country: " + country("Kenya"));
    assertThat(carried.model().population().values())
        .containsExactly(mistry.model().population().values(), within(1e-3));
    assertThat(
            analysis(
                    common.lines().findFirst().orElseThrow()
                        + "\nage_groups: [0-17, 18+]\ncountry: "
                        + country("Kenya"))
                .model()
                .population()
                .groups())
        .hasToString("0-17, 18+");
    assertThat(carried.notes()).anyMatch(text -> text.contains("carried over"));
  }

  @Test
  void immunityIsToldAsGivenAndChancesBorrowedFromAnotherDiseaseAreWarnedOf() throws IOException {
    Path country = SampleFiles.path("country").toAbsolutePath();
    Analysis flu =
        analysis(
            "country: %s\nobserved: %1$s/admissions.csv\ntransmission: {immune: 0.3}"
                .formatted(country));
    Projection projection = flu.withDraws(4).project();
    assertThat(projection.assumptions())
        .anyMatch(text -> text.contains("30% of the people are immune"))
        .noneMatch(text -> text.contains("nobody is"));
    assertThat(flu.warnings()).isEmpty();
    assertThat(flu.withDisease(Disease.COVID.withName("pertussis")).warnings())
        .anyMatch(text -> text.contains("those of COVID-19, as none are given for pertussis"));
    assertThat(
            projection
                .total("baseline", Target.HOSPITAL_ADMISSIONS, "2024-11-20", "2024-11-30")
                .value())
        .isEqualTo(flu.observations().between("2024-11-20", "2024-11-30").total());
  }

  @Test
  void aWrongFolderAndTooManyAdmissionsAreNamed() throws IOException {
    Files.writeString(
        folder.resolve("many.csv"),
        SampleCountry.counted(Vectors.each(45, t -> 1000), 45, Rng.of(1)));
    assertThatThrownBy(() -> analysis("country: .\nobserved: many.csv").model())
        .hasMessageContainingAll("line 3", "no country's folder");
    assertThat(
            analysis("observed: many.csv\ncountry: " + SampleFiles.path("country").toAbsolutePath())
                .warnings())
        .anyMatch(text -> text.contains("hospital.severe"));
  }
}
