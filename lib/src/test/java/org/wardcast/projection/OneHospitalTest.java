package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;
import static org.wardcast.core.Target.HOSPITAL_OCCUPANCY;
import static org.wardcast.core.Target.ICU_OCCUPANCY;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wardcast.core.Disease;
import org.wardcast.core.Rng;

/** The small files of one hospital, under the headings that it would give them. */
class OneHospitalTest {
  @TempDir Path folder;
  private final Rng rng = Rng.of(3);

  private Analysis read(String headings, int rows, int step, IntFunction<Object> cells)
      throws IOException {
    var text = new StringBuilder("date," + headings + "\n");
    for (int t = 0; t < rows; t++) {
      text.append(LocalDate.of(2025, 3, 2).plusDays((long) t * step) + "," + cells.apply(t) + "\n");
    }
    return Analysis.read(Files.writeString(folder.resolve("mine.csv"), text)).withDraws(50);
  }

  @ParameterizedTest
  @CsvSource({"beds, 0", "occupancy, 0", "COVID beds, 1", "beds occupied, 3", "census, 1"})
  void risingBedsAreNeitherRunningTotalsNorRollingSums(String heading, double noise)
      throws IOException {
    Projection p =
        read(heading, 80, 1, t -> Math.round(60 * Math.exp(0.015 * t) + noise * rng.normal()))
            .withDisease(Disease.OMICRON)
            .project();
    assertThat(p.quantiles(HOSPITAL_OCCUPANCY).on(p.origin()).value())
        .isCloseTo(60 * Math.exp(0.015 * 79), withinPercentage(5));
    assertThat(p.warnings()).isEmpty();
  }

  @Test
  void freeBedsAreNotTakenForOccupiedOnes() {
    assertThatThrownBy(() -> read("available beds", 60, 1, t -> rng.poisson(30)))
        .hasMessageContaining("free beds or capacity");
  }

  @Test
  void bedsThatAreNotUsedAreNamed() throws IOException {
    Projection p =
        read("admissions,occupied beds,free beds", 60, 1, t -> rng.poisson(20) + ",120,7")
            .withDisease(Disease.OMICRON)
            .project();
    assertThat(p.warnings()).singleElement().asString().contains("\"occupied beds\" is not used");
    assertThatThrownBy(() -> p.chart(ICU_OCCUPANCY)).hasMessageContaining("only its own beds");
  }

  @Test
  void thePeakOfWeeklyAdmissionsIsThatOfAWeek() throws IOException {
    Projection p = read("admissions", 20, 7, t -> rng.poisson(700)).project();
    assertThat(p.peak(HOSPITAL_ADMISSIONS).doubleColumn("peak").get(0))
        .isCloseTo(700, withinPercentage(20));
  }

  @Test
  void theBusiestDayIsPassedInHalfOfThePaths() throws IOException {
    Projection p =
        read("admissions", 90, 1, t -> rng.poisson(12))
            .withMeanStay(HOSPITAL_OCCUPANCY, 3)
            .withCapacity(HOSPITAL_OCCUPANCY, 40)
            .project();
    int busiest =
        Integer.parseInt(p.summary().replaceAll("(?s).*busiest day needs (\\d+).*", "$1"));
    assertThat(busiest).isGreaterThan(12 * 3 + 6); // the mean and one standard deviation
    assertThat(p.chanceAbove(HOSPITAL_OCCUPANCY, busiest).doubleColumn("chance").get(0))
        .isBetween(0.4, 0.55);
  }

  @Test
  void aStayThatLeavesNoRoomForTheIcuIsNamed() {
    Analysis analysis = Samples.analysis().withDraws(4);
    assertThat(analysis.withMeanStay(HOSPITAL_OCCUPANCY, 3).project().warnings())
        .anyMatch(warning -> warning.contains("fewer patients than its ICU"));
    assertThat(analysis.withMeanStay(HOSPITAL_OCCUPANCY, 12).project().warnings()).isEmpty();
  }

  @Test
  void aSeasonThatIsOverHasNoRt() throws IOException {
    Projection p =
        read("admissions", 35, 7, t -> rng.poisson(60 * Math.exp(-Math.pow(t - 12, 2) / 30)))
            .project();
    assertThat(p.summary()).contains("nothing about Rt").doesNotContain("growing");
  }
}
