package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.wardcast.core.Target.HOSPITAL_OCCUPANCY;

import java.time.LocalDate;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wardcast.Shared;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Disease;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.view.Tables;

class PresetsTest {
  private static Analysis flatUntil(String date) {
    var rows = Tables.named("counts", "date", "hospital_admissions");
    for (int week = 11; week >= 0; week--) {
      rows.add(LocalDate.parse(date).minusWeeks(week), 700);
    }
    return Analysis.of(Reading.of(rows.build())).withCompleteCounts();
  }

  @Test
  void theStaysOf2020GetAWarningAfter2022() {
    Analysis recent = flatUntil("2024-10-26");
    assertThat(recent.fit().warnings()).singleElement().asString().contains("--disease omicron");
    assertThat(recent.withDisease(Disease.named("omicron")).fit().warnings()).isEmpty();
    assertThat(recent.withMeanStay(HOSPITAL_OCCUPANCY, 6).fit().warnings()).isEmpty();
    assertThat(flatUntil("2022-10-29").fit().warnings()).isEmpty();
  }

  /** The stays come from these hospitals, so this checks their use and is no validation. */
  @ParameterizedTest
  @CsvSource({"covid, omicron", "influenza, influenza", "rsv, rsv"})
  void usAdmissionsGiveTheBedsThatWereCounted(String disease, String preset) {
    var weeks =
        Shared.csv("seasons/nhsn-three-diseases.csv.gz").stream()
            .filter(row -> row.get("region").equals("US") && row.get("disease").equals(disease))
            .toList();
    var rows = Tables.named("counts", "date", "hospital_admissions");
    weeks.forEach(row -> rows.add(row.get("week_ending"), row.get("hospital_admissions")));
    DailySeries beds =
        Analysis.of(Reading.of(rows.build()))
            .withDisease(Disease.named(preset))
            .withCompleteCounts()
            .withDraws(20)
            .fit()
            .project()
            .mean("baseline", HOSPITAL_OCCUPANCY);
    var shown =
        weeks.stream().filter(row -> beds.covers(LocalDate.parse(row.get("week_ending")))).toList();
    double[] counted =
        shown.stream()
            .mapToDouble(row -> Double.parseDouble(row.get("hospital_occupancy")))
            .toArray();
    double[] modelled =
        shown.stream()
            .mapToDouble(row -> beds.on(LocalDate.parse(row.get("week_ending"))))
            .toArray();
    double total = Arrays.stream(modelled).sum() / Arrays.stream(counted).sum();
    double peak =
        Arrays.stream(modelled).max().orElseThrow() / Arrays.stream(counted).max().orElseThrow();
    double[] ratios = new double[counted.length];
    Arrays.setAll(ratios, i -> Math.round(100 * modelled[i] / counted[i]));
    System.out.println(
        Text.format(
            "%s: total %.2f, peak %.2f, by week %s", preset, total, peak, Arrays.toString(ratios)));
    assertThat(total).isBetween(0.85, 1.15);
    assertThat(peak).isBetween(0.85, 1.15);
  }
}
