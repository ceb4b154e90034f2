package org.wardcast.samples;

import java.io.IOException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wardcast.core.DailySeries;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.core.Text;

/** The sample epidemic in the publishers' layouts, and as people save such files. */
class SampleUntidyTest {
  private static final LocalDate FIRST = LocalDate.of(2020, 9, 1);
  private static final LocalDate LAST = SampleEpidemic.ANALYSIS_DATE;
  private static final DateTimeFormatter DUTCH = DateTimeFormatter.ofPattern("d-M-uuuu");
  private static final String RIVM = "Version;Date_of_report;Date_of_statistics;IC_admission\n";

  private final ReportingTriangle icu = SampleCounts.admissions(Target.ICU_ADMISSIONS);
  private final DailySeries hospital =
      SampleCounts.admissions(Target.HOSPITAL_ADMISSIONS).knownOn(LAST);

  private static String rows(LocalDate first, LocalDate last, Function<LocalDate, String> row) {
    return first.datesUntil(last.plusDays(1)).map(row).collect(Collectors.joining());
  }

  /** Shares cases out over groups at random. */
  private static int[] share(double cases, java.util.Random random, int... weights) {
    int[] counts = new int[weights.length];
    for (int i = 0; i < cases; i++) {
      int group = 0;
      for (int left = random.nextInt(IntStream.of(weights).sum());
          left >= weights[group];
          group++) {
        left -= weights[group];
      }
      counts[group]++;
    }
    return counts;
  }

  @Test
  void theCommittedUntidyFilesAreWhatTheSeededGeneratorMakes() throws IOException {
    DailySeries known = icu.knownOn(LAST).between(FIRST, LAST);
    SampleFiles.check(
        "untidy/rivm-icu.csv",
        "\ufeffIC-opnames (synthetic);;;\n;;;\n"
            + RIVM
            + rows(
                FIRST,
                LAST,
                d -> Text.format("1;6-1-2021 10:30;%s; %.0f\n", DUTCH.format(d), known.on(d)))
            + Text.format(";;;\nTotaal;;;%.0f\n", known.total()));
    SampleFiles.check(
        "untidy/twelve-days.csv",
        "Date,ICU admissions\n"
            + rows(
                LocalDate.of(2020, 11, 1),
                LocalDate.of(2020, 11, 12),
                d -> Text.format("%02d/11/2020,%.0f\n", d.getDayOfMonth(), known.on(d))));
    for (LocalDate report : LAST.minusDays(4).datesUntil(LAST.plusDays(1)).toList()) {
      DailySeries then = icu.knownOn(report);
      SampleFiles.check(
          "untidy/snapshots/icu_" + report + ".csv",
          RIVM
              + rows(
                  report.minusDays(21),
                  report,
                  d -> Text.format("1;%s 10:30:00;%s;%.0f\n", report, d, then.on(d))));
    }
    // Thirty admissions are counted twice on one day, and taken off again on the next.
    LocalDate slip = LocalDate.of(2020, 9, 10);
    SampleFiles.check(
        "untidy/running-total.csv",
        "Datum;Ziekenhuisopnames\n"
            + rows(
                FIRST,
                LAST,
                d ->
                    DUTCH.format(d)
                        + ";"
                        + Text.number(
                                hospital.between(FIRST, d).total()
                                    + (d.equals(slip) ? hospital.on(slip.plusDays(1)) + 30 : 0))
                            .replace(',', '.')
                        + "\n"));
    SampleFiles.check("untidy/lcps-beds.csv", beds());
    SampleFiles.check("untidy/rivm-weekly-by-age.csv", weekly());
    var random = new java.util.Random(3);
    SampleFiles.check(
        "untidy/my-regions.csv",
        "Day of admission,Province,New hospital admissions\n"
            + rows(
                FIRST,
                LAST,
                d -> {
                  int[] n = share(hospital.on(d), random, 2, 5, 3);
                  return Text.format(
                      "%1$s,North,%2$d\n%1$s,West,%3$d\n%1$s,South,%4$d\n",
                      Text.date(d), n[0], n[1], n[2]);
                }));
  }

  private static String beds() {
    DailySeries icuBeds = SampleCounts.beds(Target.ICU_OCCUPANCY, LAST);
    DailySeries allBeds = SampleCounts.beds(Target.HOSPITAL_OCCUPANCY, LAST);
    var text = new StringBuilder("Datum,IC_Bedden_COVID,IC_Bedden_Non_COVID,Kliniek_Bedden\n");
    for (LocalDate d = LAST; !d.isBefore(FIRST); d = d.minusDays(1)) {
      boolean christmas =
          d.getMonthValue() == 12 && (d.getDayOfMonth() == 25 || d.getDayOfMonth() == 26);
      text.append(DUTCH.format(d))
          .append(
              christmas
                  ? ",NA,NA,NA\n"
                  : Text.format(",%.0f,500,%.0f\n", icuBeds.on(d), allBeds.on(d) - icuBeds.on(d)));
    }
    return text.toString();
  }

  private String weekly() {
    var random = new java.util.Random(2);
    List<String> bands =
        List.of("0-14", "15-19", "20-39", "40-59", "60-69", "70-79", "80+", "Unknown");
    var text =
        new StringBuilder(
            "Date_of_statistics_week_start;Age_group;Hospital_admission;IC_admission\n");
    for (LocalDate week = LocalDate.of(2020, 9, 7);
        week.plusDays(6).isBefore(LAST);
        week = week.plusWeeks(1)) {
      double toIcu = icu.knownOn(LAST).between(week, week.plusDays(6)).total();
      int[] severe = share(toIcu, random, 1, 1, 10, 56, 64, 60, 7, 1);
      int[] rest =
          share(
              hospital.between(week, week.plusDays(6)).total() - toIcu,
              random,
              3,
              1,
              12,
              44,
              38,
              54,
              47,
              1);
      for (int g = 0; g < bands.size(); g++) {
        text.append(
            Text.format("%s;%s;%d;%d\n", week, bands.get(g), rest[g] + severe[g], severe[g]));
      }
    }
    return text.toString();
  }
}
