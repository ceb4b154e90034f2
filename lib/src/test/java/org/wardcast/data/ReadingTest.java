package org.wardcast.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.DailySeries;
import org.wardcast.core.InputException;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.data.internal.decoding.Limits;
import org.wardcast.projection.Analysis;
import org.wardcast.view.Html;
import org.wardcast.view.Tables;

/** In the tables of these tests a bar stands for the end of a line. */
class ReadingTest {
  private static final DailySeries CLEAN =
      new DailySeries("icu_admissions", LocalDate.of(2021, 1, 12), new double[] {1234, 987, 1002});

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('|', '\n'));
  }

  private Reading read(String text, String... options) throws IOException {
    return Reading.of(write("t.csv", text), options);
  }

  private static String days(int... counts) {
    return IntStream.range(0, counts.length)
        .mapToObj(t -> LocalDate.of(2021, 1, 1).plusDays(t) + "," + counts[t])
        .collect(Collectors.joining("|", "date,admissions|", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,icu_admissions|2021-01-12,1234|2021-01-13,987|2021-01-14,1002",
        "Titel, met komma;|;| DATUM ;Aantal IC-opnames|14-1-2021;1.002|12-1-2021;1.234||13-1-2021; 987|Totaal;3.223|Bron: RIVM",
        "```|date,icu_admissions|,per day|2021-01-12,1234|2021-01-13,987|2021-01-14,1002|```",
        "date,regio,icu_admissions|2021-01-12,Fryslân,1234|2021-01-13,FRYSLÂN,987|2021-01-14,Frysla\u0302n,1002",
        "sep=;|Datum;IC opnames|12.01.21;1234,0|13.01.21;987,0|14.01.21;1.002,0",
        "Day,New ICU admissions|01/12/2021,\"1,234\"|01/13/2021,987|01/14/2021,\"1,002\"",
        "date\tICU admissions|44208\t1 234|44209\t987|44210.5\t1\u00a0002",
        "\"\",\"when\",\"icu_admissions\"|\"1\",\"Jan 12, 2021\",1234|\"2\",13 januari 2021,987|\"3\",2021-01-14T00:30:00Z,1.002e3",
        "{\"data\": [{\"date\": \"20210112\", \"IC_admission\": 1234}, {\"IC_admission\": \"987\", \"date\": \"20210113\"}, {\"date\": \"20210114\", \"IC_admission\": 1002}]}",
        "date,region,icu_admissions|2021-01-12,A,1000|2021-01-12,B,234|2021-01-12,NL,1234|2021-01-13,A,900|2021-01-13,B,87|2021-01-13,NL,987|2021-01-14,A,1000|2021-01-14,B,2|2021-01-14,NL,1002"
      })
  void aFileAsPeopleSaveItGivesTheCleanSeries(String text) throws IOException {
    assertThat(read(text).series()).isEqualTo(CLEAN);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void accentsSurviveEveryEncodingAlsoWhenPacked(String charset, boolean mark) throws IOException {
    Path file = folder.resolve("packed");
    try (var out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(
          ((mark ? "\ufeff" : "") + "date,region,n\r\n2021-01-01,Fryslân,2\r\n")
              .getBytes(Charset.forName(charset)));
    }
    assertThat(Reading.of(file).byRegion()).containsOnlyKeys("Fryslân");
  }

  @Test
  void aWorkbookWithSeveralSheetsAsksWhichAndReadsExcelDates() throws IOException {
    Path file = folder.resolve("book.xlsx");
    try (var out = Files.newOutputStream(file);
        var book = new Workbook(out, "test", "1.0")) {
      book.newWorksheet("About").value(0, 0, "Counts");
      var old = book.newWorksheet("Old");
      old.value(0, 0, "date");
      old.value(0, 1, "n");
      var sheet = book.newWorksheet("Data");
      sheet.value(2, 1, "Day of admission");
      sheet.value(2, 2, "IC-opnames");
      for (int t = 0; t < 3; t++) {
        sheet.value(3 + t, 1, CLEAN.start().plusDays(t));
        sheet.value(3 + t, 2, CLEAN.get(t));
      }
    }
    assertThatThrownBy(() -> Reading.of(file))
        .hasMessageContainingAll("sheets Old, Data", "--read sheet=");
    assertThat(Reading.of(file, "sheet=data").series()).isEqualTo(CLEAN);
    assertThat(Reading.of(Tables.of(CLEAN)).series()).isEqualTo(CLEAN);

    Path mac = folder.resolve("mac.xlsx");
    try (var zip = new java.util.zip.ZipFile(file.toFile());
        var out = new java.util.zip.ZipOutputStream(Files.newOutputStream(mac))) {
      for (var entry : Collections.list(zip.entries())) {
        String xml = new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8);
        out.putNextEntry(new java.util.zip.ZipEntry(entry.getName()));
        out.write(
            xml.replace("date1904=\"false\"", "date1904=\"1\"").getBytes(StandardCharsets.UTF_8));
      }
    }
    assertThat(Reading.of(mac, "sheet=Data").series().start())
        .isEqualTo(CLEAN.start().plusDays(1462));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      quoteCharacter = '`',
      textBlock =
          """
      date,n|01/02/2021,1|02/02/2021,2 > --read date_order=day-first
      date,n|13/02/2021,1|14/02/2021,1|02/15/2021,2 > line 4: date is "02/15/2021"
      date,n|2021-02-28,1|2021-02-30,2 > line 3: date is "2021-02-30"
      date,n|2021-01-01,1|2021-01-01,2 > line 3: a second row for date 2021-01-01
      date,n|2021-01-01,1|2021-01-04,2 > no number for 2021-01-02 to 2021-01-03
      date,region,n|2021-01-01,A,1|2021-01-02,A,1|2021-01-01,B,2 > no number for 2021-01-02 in B
      date,n|2021-01-04,1|2021-01-11,2|2021-01-18,1 > weekly totals
      date,n|2021-01-01,5|2021-01-02,-2 > line 3: n is "-2"
      date,n|2021-01-01,5|2021-01-02,<5|2021-01-03,1 > line 3: n is "<5"
      date,n|2021-01-01,5|2021-01-02,1,5 > line 3: there are 3 cells
      date;n|2021-01-01;1.234|2021-01-02;2.345 > --read decimal=point
      date,cases,deaths|2021-01-01,5,1 > cases, deaths
      start,end,n|2021-01-01,2021-01-02,1 > --read date_column=start
      date,age,n|2021-01-01,0-9,1|2021-01-01,5-19,1 > does not start where 0-9 ends
      date,age,n|2021-01-01,okt-19,1 > turned an age band into a date
      date,n|1901-01-01,1|2121-01-01,1 > limit of 150 years
      date,n|2021-01-01,"1 > never closed
      2021-01-01,1|2021-01-02,1 > not headings
      age_group,p_severe|0-9,1.2 > It must lie from 0 to 1
      date,n > no rows
      """)
  void whatIsAmbiguousOrMakesNoSenseIsNamed(String text, String message) {
    assertThatThrownBy(() -> read(text).series())
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("t.csv", message);
  }

  @Test
  void gapsAreFilledOnlyAsTheUserChooses() throws IOException {
    String text = "date,n|2021-01-01,3|2021-01-04,9";
    assertThat(read(text, "gaps=interpolate").series().values()).containsExactly(3, 5, 7, 9);
    Reading zero = read(text, "gaps=zero", "as_of=2021-01-05");
    assertThat(zero.series().values()).containsExactly(3, 0, 0, 9, 0);
    assertThat(zero.notes()).anyMatch(note -> note.startsWith("3 days without a number"));
    assertThatThrownBy(() -> read(text, "gap=zero")).hasMessageContainingAll("\"gap\"", "gaps");
    assertThatThrownBy(() -> read(text, "dat_column=date")).hasMessageContaining("date_column");
  }

  @Test
  void aRunningTotalIsAskedAboutAndItsCorrectionKeepsTheTotal() throws IOException {
    String text = days(2, 4, 7, 9, 12, 20, 18, 21, 25, 26, 30, 31, 35);
    assertThatThrownBy(() -> read(text)).hasMessageContaining("--read counts=cumulative");
    Reading reading = read(text, "counts=cumulative");
    assertThat(reading.series().values()).containsExactly(2, 2, 3, 2, 3, 6, 0, 3, 4, 1, 4, 1, 4);
    assertThat(reading.notes())
        .anyMatch(note -> note.contains("of 2 in all (line 8)") && note.contains("2 days changed"));
    assertThatThrownBy(() -> read(days(5, 3, 6, 2, 7, 4), "counts=cumulative"))
        .hasMessageContaining("too often");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.02, 1.12, 1.3})
  void aSeriesThatGrowsEveryDayIsNoRunningTotal(double growth) {
    double[] counts =
        IntStream.range(0, 30).mapToDouble(t -> Math.rint(60 * Math.pow(growth, t))).toArray();
    var series = new DailySeries("hospital_admissions", CLEAN.start(), counts);
    assertThat(Reading.of(series).series()).isEqualTo(series);
    assertThat(Reading.of(series).warnings()).isEmpty();
    assertThat(Analysis.of(series).observations().counts()).containsExactly(counts);
  }

  @Test
  void anOptionThatAPublishedLayoutCannotFollowIsNotIgnoredInSilence() throws IOException {
    String text = "week,variant,cases|2021-01-04,Alpha,1|2021-01-11,Alpha,5";
    assertThat(read(text, "counts=cumulative").warnings())
        .singleElement()
        .asString()
        .contains("counts=cumulative was not used");
    assertThat(read(text, "counts=new").warnings()).isEmpty();
  }

  @Test
  void twoRowsAreWeeksIfTheirHeadingSaysSo() throws IOException {
    var weeks = read("week_ending,admissions|2025-03-09,12|2025-03-16,20").observations();
    assertThat(weeks.periodDays()).isEqualTo(7);
    assertThat(weeks.total()).isEqualTo(32);
    assertThatThrownBy(() -> weeks.withCounts(new double[] {1, Double.NaN}).total())
        .hasMessageContaining("2025-03-16");
  }

  @Test
  void aMissingWeekIsAWarning() throws IOException {
    assertThat(read("week,variant,cases|2021-01-04,Alpha,1|2021-01-18,Alpha,5").warnings())
        .singleElement()
        .asString()
        .contains("2021-01-11");
  }

  @Test
  void thePairSplitInOctober2021IsOneSeriesAndMunicipalitiesAddUp() throws IOException {
    String head =
        "Version;Date_of_report;Date_of_statistics;Municipality_code;Municipality_name;Security_region_code;Security_region_name;Hospital_admission_notification;Hospital_admission";
    String day =
        "|5;%1$s 09:15:00;%2$s;GM0014;Groningen;VR01;Groningen;9;%3$d|5;%1$s 09:15:00;%2$s;GM0080;Leeuwarden;VR02;Fryslân;9;1|5;%1$s 09:15:00;%2$s;;;;;9;1";
    Path old = write("a_tm_03102021.csv", head + day.formatted("2022-09-01", "2021-10-03", 4));
    Path recent = write("a.csv", head + day.formatted("2023-05-01", "2021-10-04", 6));
    Reading both = Reading.of(List.of(recent, old), ReadingOptions.NONE);
    assertThat(both.series(Target.HOSPITAL_ADMISSIONS).values()).containsExactly(6, 8);
    assertThat(both.byRegion().get("Groningen").values()).containsExactly(4, 6);
    assertThat(both.hasTriangle()).isFalse();
    assertThatThrownBy(() -> both.series(Target.ICU_ADMISSIONS))
        .hasMessageContaining("no ICU admissions");
  }

  @Test
  void snapshotsVintagesIncrementsAndALineListGiveOneTriangle() throws IOException {
    Files.createDirectory(folder.resolve("snapshots"));
    write("snapshots/n_2021-01-01.csv", "date,n|2021-01-01,3");
    write("snapshots/n_2021-01-02.csv", "date,n|2021-01-01,4|2021-01-02,2");
    String head =
        "reference_date,report_date,count|2021-01-01,2021-01-01,3|2021-01-02,2021-01-02,2|2021-01-01,2021-01-02,";
    String cases =
        "id,age,onset date,report date"
            + "|7,50,2021-01-01,2021-01-01 10:00".repeat(3)
            + "|8,61,2021-01-01,2021-01-02"
            + "|9,33,2021-01-02,2021-01-02".repeat(2);
    for (Reading reading :
        List.of(
            Reading.of(folder.resolve("snapshots")), read(head + 4), read(head + 1), read(cases))) {
      ReportingTriangle triangle = reading.triangle();
      assertThat(triangle.latest().values()).containsExactly(4, 2);
      assertThat(triangle.asOf("2021-01-01").latest().values()).containsExactly(3);
      assertThat(Html.of(triangle).orElseThrow()).contains("delay_1");
    }
    assertThat(read(cases, "as_of=2021-01-04").series().values()).containsExactly(4, 2, 0, 0);
    assertThat(read(cases, "as_of=2021-01-01").series().values()).containsExactly(3);
    assertThatThrownBy(() -> read(cases + "|1,2,2021-01-05,2021-01-02").triangle())
        .hasMessageContainingAll("line 8", "before the event");
  }

  @Test
  void ageBandsRegroupKeepingTotalsAndAreNeverSplit() throws IOException {
    Reading people = read("Leeftijd;Bevolking|80+;1.000|[0,10);2.000.000|10 - 79;500");
    assertThat(people.population(AgeGroups.of("0-79", "80+")).values())
        .containsExactly(2_000_500, 1000);
    assertThatThrownBy(() -> people.population(AgeGroups.of("0-19", "20+")))
        .hasMessageContainingAll("line 4", "10-79");
  }

  @Test
  void aSquareMatrixBecomesLongAndItsTransposeIsNoticed() throws IOException {
    Reading matrix = read(",0-39,40-79,80+|0-39,9,4,0.2|40-79,4,6,0.3|80+,2,3,1");
    assertThat(
            matrix.where("age_group", "80+").where("contact_age_group", "0-39").total("contacts"))
        .isEqualTo(2);
    assertThat(matrix.notes()).noneMatch(note -> note.contains("transposed"));
    assertThat(read(",0-39,40-79,80+|0-39,9,4,2|40-79,4,6,3|80+,0.2,0.3,1").warnings())
        .anyMatch(note -> note.contains("transposed"));
  }

  @Test
  void aFilePastALimitIsRefusedBeforeItIsRead() throws IOException {
    Path bomb = folder.resolve("bomb.xlsx");
    try (var zip = new java.util.zip.ZipOutputStream(Files.newOutputStream(bomb))) {
      zip.setLevel(1);
      zip.putNextEntry(new java.util.zip.ZipEntry("xl/sharedStrings.xml"));
      byte[] megabyte = new byte[1_000_000];
      for (int i = 0; i <= Limits.WORKBOOK_BYTES / megabyte.length; i++) {
        zip.write(megabyte);
      }
    }
    assertThatThrownBy(() -> Reading.of(bomb))
        .hasMessageContaining("250,000,000 bytes when unpacked");
    assertThatThrownBy(() -> read("a,".repeat(3000))).hasMessageContaining("2,000 columns");
    assertThatThrownBy(() -> read("a".repeat(50_000))).hasMessageContaining("10,000 characters");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,cases,newAdmissions,cumAdmissions|2021-01-12,90,4,104|2021-01-13,80,3,107",
        "date,admissions,7-day average,admissions per 100k|2021-01-12,4,3.5,0.4|2021-01-13,3,3.6,0.3",
        "date,age,admissions|2021-01-12,0-64,1|2021-01-12,65+,3|2021-01-12,All ages,4|2021-01-13,0-64,1|2021-01-13,65+,2|2021-01-13,All ages,3"
      })
  void admissionsAreFoundAmongCasesAveragesAndTotals(String text) throws IOException {
    assertThat(read(text).series(Target.HOSPITAL_ADMISSIONS).values()).containsExactly(4, 3);
  }

  @Test
  void emptyCellsFromBeforeCountingBeganAreNoZeros() throws IOException {
    Reading reading =
        read(
            "date,icu_occupancy,icu_admissions|2021-01-12,50,|2021-01-13,52,7|2021-01-14,51,|2021-01-15,55,6",
            "gaps=zero");
    assertThat(reading.series(Target.ICU_ADMISSIONS).values()).containsExactly(7, 0, 6);
    assertThat(reading.notes())
        .anyMatch(note -> note.contains("icu_admissions has numbers from 2021-01-13"));
  }

  @Test
  void fillingInAYearOrEveryWeekendGetsAWarning() throws IOException {
    String typo = days(3, 1, 4, 1) + "|2022-01-05,2";
    assertThatThrownBy(() -> read(typo).series()).hasMessageContaining("mistyped year");
    assertThat(read(typo, "gaps=zero").warnings())
        .singleElement()
        .asString()
        .contains("2021-01-04 and 2022-01-05");
    String weekdays =
        LocalDate.of(2021, 1, 4)
            .datesUntil(LocalDate.of(2021, 2, 2))
            .filter(date -> date.getDayOfWeek().getValue() < 6)
            .map(date -> date + "," + date.getDayOfMonth() % 3)
            .collect(Collectors.joining("|", "date,admissions|", ""));
    assertThat(read(weekdays, "gaps=interpolate").warnings())
        .singleElement()
        .asString()
        .contains("count twice");
    assertThat(read(weekdays, "gaps=zero").warnings()).isEmpty();
  }

  @Test
  void aRegionThatMayBeTheWholeCountryGetsAWarningUntilOneRegionIsChosen() throws IOException {
    Reading reading =
        read(
            "date,region,admissions|2021-01-12,A,10|2021-01-12,B,5|2021-01-12,NL,17|2021-01-13,A,9|2021-01-13,B,4|2021-01-13,NL,13");
    assertThat(reading.warnings()).singleElement().asString().contains("region=NL");
    assertThat(reading.where("region", "NL").warnings()).isEmpty();
  }

  @Test
  void twoRowsOfADayPointToTheColumnThatTellsThemApart() throws IOException {
    assertThat(read("date,site,admissions|2021-01-12,A,10|2021-01-12,B,5").byRegion())
        .containsOnlyKeys("A", "B");
    assertThatThrownBy(
            () -> read("date,unit,admissions|2021-01-12,A,10|2021-01-12,B,5", "gaps=zero"))
        .hasMessageContainingAll(
            "\"A\", \"B\"", "region_column", "--read gaps=zero --read series=A");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void dailyExportsOfOneListOfCasesCountEachCaseOnce(boolean withReportDates) throws IOException {
    String first = "id,onset_date,report_date|1,2021-01-01,2021-01-03|2,2021-01-02,2021-01-03";
    String second = first + "|3,2021-01-02,2021-01-04|4,2021-01-03,2021-01-04";
    String unwanted = withReportDates ? "^$" : ",(report_date|[\\d-]+)(?=\\||$)";
    write("cases_2021-01-03.csv", first.replaceAll(unwanted, ""));
    write("cases_2021-01-04.csv", second.replaceAll(unwanted, ""));
    ReportingTriangle triangle = Reading.of(folder, "counts=rows").triangle();
    assertThat(triangle.latest().total()).isEqualTo(4);
    assertThat(triangle.knownOn(LocalDate.of(2021, 1, 3)).total()).isEqualTo(2);
  }

  @Test
  void filesThatEachHoldADaysNewCasesAreAddedUp() throws IOException {
    write(
        "new_2021-01-03.csv",
        "id,onset_date,report_date|1,2021-01-01,2021-01-03|2,2021-01-02,2021-01-03");
    write(
        "new_2021-01-04.csv",
        "id,onset_date,report_date|3,2021-01-01,2021-01-04|4,2021-01-02,2021-01-04");
    assertThat(Reading.of(folder).triangle().latest().total()).isEqualTo(4);
  }

  @Test
  void aLoneLastReportAndManyCasesWithoutADateGetAWarning() throws IOException {
    Reading reading =
        read(
            "id,onset_date,report_date|1,2021-01-01,2021-01-03|2,,2021-01-03|3,2021-01-02,2021-01-24");
    assertThat(reading.warnings())
        .hasSize(2)
        .anyMatch(note -> note.contains("lack a date"))
        .anyMatch(note -> note.contains("2021-01-24 (t.csv, line 4)"));
  }
}
