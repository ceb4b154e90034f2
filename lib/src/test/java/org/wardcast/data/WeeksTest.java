package org.wardcast.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;

/** Weekly totals, however they are written. A bar stands for the end of a line. */
class WeeksTest {
  private static final LocalDate MONDAY = LocalDate.of(2024, 1, 1);

  @TempDir Path folder;

  private Reading read(String text, String... options) throws IOException {
    return Reading.of(Files.writeString(folder.resolve("t.csv"), text.replace('|', '\n')), options);
  }

  private static String days(String heading, int days, IntFunction<Object> value) {
    return IntStream.range(0, days)
        .mapToObj(t -> MONDAY.plusDays(t) + "," + value.apply(t))
        .collect(Collectors.joining("|", "date," + heading + "|", ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
      week,n|2020-W52,5|2020-W53,9|2021-W01,7 > 2021-01-10 > ISO weeks
      week,n|2020-W51,NA|2020-W52,5|2020-W53,9|2021-W01,7 > 2021-01-10 > ISO weeks
      yearweek,n|202052,5|202053,9|202101,7 > 2021-01-10 > ISO weeks
      Woche,Anzahl|KW 52 2020,5|KW 53 2020,9|KW 1 2021,7 > 2021-01-10 > ISO weeks
      semaine;nombre|2020-S52;5|2020-S53;9|2021-S01;7 > 2021-01-10 > ISO weeks
      Jaar,Week,aantal|2020,52,5|2020,53,9|2021,1,7 > 2021-01-10 > ISO weeks
      season,week,n|2020/21,52,5|2020/21,53,9|2020/21,1,7 > 2021-01-10 > ISO weeks
      MMWR Year,MMWR Week,n|2020,52,5|2020,53,9|2021,1,7 > 2021-01-09 > MMWR weeks
      epiweek,n|202352,5|202401,9|202402,7 > 2024-01-13 > MMWR weeks
      YEAR,WEEK,n|2025,52,5|2025,53,9|2026,1,7 > 2026-01-10 > MMWR weeks
      date,n|2024-01-06,5|2024-01-13,9|2024-01-20,7 > 2024-01-20 > last day
      date,n|2024-01-01,5|2024-01-08,9|2024-01-15,7 > 2024-01-21 > first day
      Week ending,n|2024-01-01,5|2024-01-08,9|2024-01-15,7 > 2024-01-15 > last day
      week_start,n|2024-01-07,5|2024-01-14,9|2024-01-21,7 > 2024-01-27 > first day
      week_start,week_end,n|2024-01-07,2024-01-13,5|2024-01-14,2024-01-20,9|2024-01-21,2024-01-27,7 > 2024-01-27 > last day
      epiweek,date,n|1,2024-01-01,5|2,2024-01-08,9|3,2024-01-15,7 > 2024-01-21 > first day
      w/c,n|2024-01-07,5|2024-01-14,9|2024-01-21,7 > 2024-01-27 > first day
      week,n,last_updated|2024-W01-1,5,2024-02-01|2024-W02-1,9,2024-02-01|2024-W03-1,7,2024-02-01 > 2024-01-21 > ISO weeks
      week,0-17,18+|2024-W01,1,4|2024-W02,2,7|2024-W03,3,4 > 2024-01-21 > ISO weeks
      Jahr,KW,0-4,5-14,15-34,35-59,60+|2024,1,1,1,1,1,1|2024,2,5,1,1,1,1|2024,3,3,1,1,1,1 > 2024-01-21 > ISO weeks
      region,2024-W01,2024-W02,2024-W03|North,5,9,7 > 2024-01-21 > ISO weeks
      """)
  void aWeekIsDatedByItsLastDayAndTheNotesSayHow(String text, LocalDate end, String said)
      throws IOException {
    Reading reading = read(text);
    assertThat(reading.observations().periodDays()).isEqualTo(7);
    assertThat(reading.observations().counts()).containsExactly(5, 9, 7);
    assertThat(reading.observations().end()).isEqualTo(end);
    assertThat(reading.notes()).anyMatch(note -> note.contains(said));
    assertThat(reading.warnings()).isEmpty();
    assertThat(reading.summary()).contains("3 weeks");
  }

  @Test
  void theUserMaySayWhichWeeksAreMeant() throws IOException {
    assertThat(read("week,n|2024-W01,5", "weeks=mmwr").observations().end())
        .isEqualTo("2024-01-06");
    assertThat(read("date,n|2024-01-07,5|2024-01-14,6", "weeks=starting").observations().end())
        .isEqualTo("2024-01-20");
    assertThatThrownBy(() -> read("week,n|2023-W52,5|2023-W53,1"))
        .hasMessageContainingAll("line 3", "2023 has no such");
    assertThatThrownBy(() -> read("season,week,n|2023,51,5|2023,52,1|2023,1,4|2023,2,3"))
        .hasMessageContainingAll("line 4", "write the season");
    assertThatThrownBy(() -> read(days("n", 4, t -> 1), "weeks=ending"))
        .hasMessageContaining("a week apart");
  }

  @Test
  void aMissingWeekIsUnknownAndNoRuleForGapsMakesDays() throws IOException {
    String text = "date,value,rate|2024-01-06,10,1|2024-01-13,20,2|2024-01-27,40,4";
    Observations weeks = read(text).observations();
    assertThat(weeks.counts()).containsExactly(10, 20, Double.NaN, 40);
    assertThat(weeks.remarks()).singleElement().asString().contains("2024-01-20");
    assertThat(read(text, "gaps=interpolate").observations().counts())
        .containsExactly(10, 20, 30, 40);
    assertThat(read(text, "gaps=zero").observations().counts()).containsExactly(10, 20, 0, 40);
    assertThatThrownBy(() -> read(text, "gaps=interpolate").series())
        .hasMessageContaining("weekly totals");
    String thenWeekly =
        days("n", 20, t -> t % 3) + "|2024-01-27,9|2024-02-03,7|2024-02-10,8|2024-02-17,6";
    assertThatThrownBy(() -> read(thenWeekly, "gaps=interpolate").observations())
        .hasMessageContaining("from=2024-01-27");
    assertThat(read(thenWeekly, "from=2024-01-27").observations().counts())
        .containsExactly(9, 7, 8, 6);
  }

  @Test
  void fastRisingWeeksAreAWaveAndACreepingRiseIsDoubtedThenAskedAbout() throws IOException {
    IntFunction<String> rising =
        weeks ->
            IntStream.rangeClosed(1, weeks)
                .mapToObj(w -> "|2024-W" + w + "," + w * w)
                .collect(Collectors.joining("", "week,admissions", ""));
    assertThat(read(rising.apply(10)).observations().counts()).endsWith(81, 100);
    assertThat(read(rising.apply(10)).warnings()).isEmpty();
    assertThat(read(rising.apply(16)).warnings())
        .singleElement()
        .asString()
        .contains("15 of 15 weeks");
    assertThatThrownBy(() -> read(rising.apply(26))).hasMessageContaining("counts=cumulative");
    assertThat(read(rising.apply(26), "counts=cumulative").observations().counts())
        .endsWith(49, 51);
  }

  @Test
  void theRiseOfAWaveIsNoRunningTotalButItsRunningTotalIs() throws IOException {
    int alarms = 0;
    int caught = 0;
    for (int seed = 0; seed < 40; seed++) {
      Rng rng = Rng.of(21, seed);
      double peak = rng.uniform(300, 5000);
      double width = rng.uniform(4.5, 6);
      var wave = new StringBuilder("week,admissions");
      var running = new StringBuilder(wave);
      for (int w = 1, total = 0; w <= 18; w++) {
        double mean = peak / Math.pow(Math.cosh((w - 12) / width), 2);
        int count = (int) rng.negativeBinomial(mean, 200);
        total += count;
        wave.append(w <= 11 ? "|2024-W" + w + "," + count : "");
        running.append("|2024-W" + w + "," + total);
      }
      alarms += read(wave.toString()).warnings().size();
      caught += read(running.toString()).warnings().size();
    }
    assertThat(alarms).isLessThan(2);
    assertThat(caught).isGreaterThan(36);
  }

  @Test
  void totalsPaddedWithZerosAreWeeks() throws IOException {
    Observations weeks = read(days("cases", 33, t -> t % 7 == 2 ? 100 - t : 0)).observations();
    assertThat(weeks.counts()).containsExactly(98, 91, 84, 77, 70);
    assertThat(weeks.end()).isEqualTo(MONDAY.plusDays(30));
  }

  @Test
  void totalsSpreadOverTheirDaysAreWeeksAndSlowGrowthIsNot() throws IOException {
    int[] totals = {100, 131, 180, 222, 204};
    IntFunction<Object> whole = t -> totals[t / 7] / 7 + (t % 7 < totals[t / 7] % 7 ? 1 : 0);
    for (String text :
        List.of(
            days("n", 35, whole),
            days("n", 35, t -> totals[t / 7] / 7.0),
            days("weekly admissions", 35, t -> totals[t / 7]))) {
      assertThat(read(text).observations().counts()).containsExactly(100, 131, 180, 222, 204);
      assertThat(read(text).observations().end()).isEqualTo(MONDAY.plusDays(34));
    }
    assertThat(read(days("n", 35, whole)).series().total()).isEqualTo(837);
    assertThat(read(days("new cases", 70, t -> 10 + t / 6)).observations().periodDays())
        .isEqualTo(1);
  }

  @Test
  void aDailySeriesGivesPaddedTotalsAndMeansAsWrittenButNoRollingSums() throws IOException {
    assertThat(read(days("cases", 28, t -> t % 7 == 2 ? 100 : 0)).series().total()).isEqualTo(400);
    assertThat(read(days("7-day average", 28, t -> 9 + t % 3)).series().values()).startsWith(9, 10);
    String sums = days("weekly admissions", 28, t -> 90 + t % 3);
    assertThatThrownBy(() -> read(sums).series()).hasMessageContaining("counts=new");
    assertThat(read(sums, "counts=new").series().values()).startsWith(90, 91);
  }

  /** Overdispersed counts of a wave, with a weekday pattern. */
  private static double[] wave(long seed, int days) {
    var random = new RandomDataGenerator(seed);
    double level = 20 * Math.pow(10, random.nextDouble());
    double weekend = 1 - 0.4 * random.nextDouble();
    double phase = 6 * random.nextDouble();
    return IntStream.range(0, days)
        .mapToDouble(t -> level * Math.exp(Math.sin(phase + t / 25.0)) * (t % 7 > 4 ? weekend : 1))
        .map(mean -> random.nextPoisson(mean * random.nextGamma(100, 0.01)))
        .toArray();
  }

  @Test
  void rollingSumsAndMeansAreKnownByTheirNumbersAndDailyCountsAreLeftAlone() throws IOException {
    int found = 0;
    for (int seed = 0; seed < 60; seed++) {
      double[] y = wave(seed, 90);
      assertThat(read(days("admissions", 30 + seed, t -> y[t])).observations().periodDays())
          .isEqualTo(1);
      double per = seed % 2 == 0 ? 1 : 7;
      Reading rolling =
          read(
              days(
                  "admissions",
                  84,
                  t -> Math.rint(100 * Arrays.stream(y, t, t + 7).sum() / per) / 100));
      if (rolling.observations().periodDays() == 7) {
        found++;
        assertThat(Arrays.stream(rolling.observations().counts()).sum())
            .isCloseTo(Arrays.stream(y, 6, 90).sum(), within(0.5));
        assertThat(rolling.warnings()).singleElement().asString().contains("rolling");
      }
    }
    assertThat(found).isGreaterThanOrEqualTo(57);
  }

  @Test
  void vintagesThatHoldOnlyChangesStandUntilTheyAreReplaced() throws IOException {
    Reading reading =
        read(
            "location,reference_date,report_date,count"
                + "|01,2024-01-06,2024-01-10,50|01,2024-01-13,2024-01-17,60|01,2024-01-06,2024-01-24,53|01,2024-01-20,2024-01-24,70"
                + "|2A,2024-01-06,2024-01-10,5|2A,2024-01-13,2024-01-17,6|2A,2024-01-13,2024-01-24,|2A,2024-01-20,2024-01-24,7");
    assertThat(reading.observationsByRegion("count")).containsOnlyKeys("01", "2A");
    assertThat(reading.where("region", "01").observations().counts()).containsExactly(53, 60, 70);
    assertThat(reading.where("region", "2A").observations().counts())
        .containsExactly(5, Double.NaN, 7);
    LocalDate before = LocalDate.of(2024, 1, 23);
    assertThat(reading.asOf(before).observations().counts()).containsExactly(55, 66);
    assertThat(reading.triangle().observationsOn(before).counts()).containsExactly(55, 66);
    String oneRevises =
        "region,date,as_of,n|A,2024-01-01,2024-01-02,50|B,2024-01-01,2024-01-02,40|A,2024-01-01,2024-01-03,55";
    assertThat(read(oneRevises, "gaps=zero").triangle().latest().total()).isEqualTo(95);
  }

  @Test
  void aColumnForEachDelayIsATriangle() throws IOException {
    Reading reading =
        read(
            "date,value_2w,value_1w,value_0w|2024-01-07,2,10,50|2024-01-14,NA,12,60|2024-01-21,NA,NA,70");
    assertThat(reading.observations().counts()).containsExactly(62, 72, 70);
    assertThat(reading.triangle().observationsOn(LocalDate.of(2024, 1, 14)).counts())
        .containsExactly(60, 60);
    Reading numbered =
        read(
            "report_week,onset_week,n|2024-W01,2024-W01,50|2024-W02,2024-W01,10|2024-W02,2024-W02,60");
    assertThat(numbered.observations().counts()).containsExactly(60, 60);
    assertThat(numbered.triangle().observationsOn(LocalDate.of(2024, 1, 7)).counts())
        .containsExactly(50);
    Reading padded = read("date,d0,d1,d2|2024-01-01,50,10,2|2024-01-02,60,12,0|2024-01-03,70,0,0");
    assertThat(padded.triangle().lastReport()).isEqualTo("2024-01-03");
    assertThat(padded.series().values()).containsExactly(62, 72, 70);
  }

  @Test
  void ratesBecomeCountsWithThePopulationOfTheirRegion() throws IOException {
    String text =
        "week,region,admissions per 100k|2024-W01,A,2.5|2024-W02,A,3|2024-W01,B,10|2024-W02,B,20";
    assertThatThrownBy(() -> read(text).observations())
        .hasMessageContainingAll("rates", "population=");
    Path people =
        Files.writeString(folder.resolve("people.csv"), "location,population\nA,2000000\nB,50000");
    assertThat(read(text, "population=" + people).observations().counts()).containsExactly(55, 70);
    assertThat(read(text, "population=2,000,000", "region=A").observations().counts())
        .containsExactly(50, 60);
    assertThat(read("week,rate|2024-W01,0.3|2024-W02,0.1", "population=80000000").warnings())
        .singleElement()
        .asString()
        .contains("too few decimals");
    assertThatThrownBy(() -> read(text, "population=2000000"))
        .hasMessageContaining("several regions");
    assertThat(read("date,cases per million|2024-01-01,4", "population=500000").total("count"))
        .isEqualTo(2);
  }

  /** The calendar year is that of the week's Monday or of its Sunday. */
  @ParameterizedTest
  @CsvSource({
    "2024-11-04,12,0",
    "2024-11-04,9,0",
    "2020-11-02,12,6",
    "2021-12-27,9,6",
    "2019-10-07,330,0",
    "2019-10-07,330,6"
  })
  void aCalendarYearBesideAWeekThatSpansNewYearIsPutRight(LocalDate monday, int weeks, int day)
      throws IOException {
    var text = new StringBuilder("year,week,n");
    for (int w = 0; w < weeks; w++) {
      LocalDate date = monday.plusWeeks(w).plusDays(day);
      text.append(
          "|"
              + date.getYear()
              + ","
              + date.get(java.time.temporal.WeekFields.ISO.weekOfWeekBasedYear())
              + ","
              + w % 5);
    }
    Observations read = read(text.toString()).observations();
    assertThat(read.date(0)).isEqualTo(monday.plusDays(6));
    assertThat(read.counts())
        .containsExactly(IntStream.range(0, weeks).mapToDouble(w -> w % 5).toArray());
    assertThat(read.remarks()).singleElement().asString().contains("New Year");
  }

  @Test
  void aFirstWeekThatFollowsAnotherRegionsLastStaysInItsYear() throws IOException {
    Reading reading = read("region,week,n|A,2024-W51,1|A,2024-W52,1|B,2024-W01,1|B,2024-W05,1");
    assertThat(reading.where("region", "B").observations().date(0)).isEqualTo("2024-01-07");
  }

  @Test
  void aWeeksDailyAverageIsNoTotal() throws IOException {
    String text = "week,average admissions|2024-W01,2|2024-W02,1.43";
    assertThatThrownBy(() -> read(text).observations()).hasMessageContaining("counts=rolling-mean");
    assertThat(read(text, "counts=rolling-mean").observations().counts()).containsExactly(14, 10);
  }

  @Test
  void ratesTakeAPopulationInThousandsOrByAge() throws IOException {
    Path people =
        Files.writeString(folder.resolve("p.csv"), "region,population in thousands\nA,2000");
    assertThat(read("week,rate|2024-W01,2.5", "population=" + people).observations().counts())
        .containsExactly(50);
    Files.writeString(people, "group_name,value\n0-64,300000\n65+,100000");
    assertThat(read("week,rate|2024-W01,2.5", "population=" + people).total("count")).isEqualTo(10);
  }

  @Test
  void aLineListTakesTheOptionWeeks() throws IOException {
    Reading cases = read("id,week|a,2024-W01|b,2024-W01", "counts=rows", "weeks=mmwr");
    assertThat(cases.observations().end()).isEqualTo("2024-01-06");
  }

  /** Six weeks of 100 to 3,000 a day, which vary by 10 to 35% beyond chance. */
  @Test
  void shortRollingSumsOfLargeNoisyCountsSeldomPassInSilence() throws IOException {
    int missed = 0;
    int falseAlarms = 0;
    for (int seed = 0; seed < 100; seed++) {
      var random = new RandomDataGenerator(seed);
      double level = 100 * Math.pow(30, random.nextDouble());
      double spread = 0.1 + 0.25 * random.nextDouble();
      double growth = 0.1 * (random.nextDouble() - 0.5);
      double[] y =
          IntStream.range(0, 48)
              .mapToDouble(
                  t -> level * Math.exp(growth * (t - 24) + spread * random.nextGaussian()))
              .map(random::nextPoisson)
              .toArray();
      missed += isSilent(days("new cases", 42, t -> Arrays.stream(y, t, t + 7).sum())) ? 1 : 0;
      falseAlarms += isSilent(days("new cases", 42, t -> y[t])) ? 0 : 1;
    }
    System.out.println("Rolling sums missed: " + missed + "%; false alarms: " + falseAlarms + "%");
    assertThat(missed).isLessThan(12);
    assertThat(falseAlarms).isLessThan(3);
  }

  private boolean isSilent(String text) throws IOException {
    return read(text).warnings().isEmpty();
  }
}
