package org.wardcast.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;
import org.wardcast.core.Target;
import org.wardcast.projection.Analysis;

/** Tables as other publishers lay them out. A bar stands for the end of a line. */
class OwnTablesTest {
  private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);

  @TempDir Path folder;

  private Reading read(String text, String... options) throws IOException {
    return Reading.of(Files.writeString(folder.resolve("t.csv"), text.replace('|', '\n')), options);
  }

  private static String table(Map<String, double[]> regions) {
    var text = new StringBuilder("date,region,admissions");
    regions.forEach(
        (name, counts) ->
            IntStream.range(0, counts.length)
                .filter(t -> counts[t] >= 0)
                .forEach(t -> text.append("|" + FIRST.plusDays(t) + "," + name + "," + counts[t])));
    return text.toString();
  }

  private static double[] poisson(RandomDataGenerator random, double mean) {
    return IntStream.range(0, 40).mapToDouble(t -> random.nextPoisson(mean)).toArray();
  }

  private static double[] sum(double[]... parts) {
    return IntStream.range(0, 40)
        .mapToDouble(t -> Stream.of(parts).mapToDouble(part -> part[t]).sum())
        .toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
      Datum;Krankenhausaufnahmen|1. März 2024;4|2. März 2024;3 > hospital_admissions
      Datum;Neuaufnahmen Intensivstation|01.03.2024;4|2024-03-02;3 > icu_admissions
      jour;nouvelles hospitalisations|1er mars 2024;4|2 mars 2024;3 > hospital_admissions
      data,ricoverati in terapia intensiva|1 marzo 2024,4|2 marzo 2024,3 > icu_occupancy
      fecha,ingresos UCI|1 de marzo de 2024,4|2 de marzo de 2024,3 > icu_admissions
      Day,Province,New hospital admissions|,,-|1 March 2024,N,4|2 March 2024,N,3 > hospital_admissions
      date,indicator,value|2024-03-01,Daily ICU occupancy,4|2024-03-02,Daily ICU occupancy,3 > icu_occupancy
      """)
  void headingsAreKnownInSeveralLanguages(String text, String column) throws IOException {
    assertThat(read(text, "date_order=day-first").series())
        .isEqualTo(new DailySeries(column, LocalDate.of(2024, 3, 1), new double[] {4, 3}));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void totalsAreFoundAtEveryLevelAndIndependentRegionsAreNone(int seed) throws IOException {
    var random = new RandomDataGenerator(seed);
    var regions = new TreeMap<String, double[]>();
    Stream.of("a", "b", "c", "d", "e").forEach(name -> regions.put(name, poisson(random, 30)));
    double[] all = sum(regions.values().toArray(double[][]::new));
    var withLarge = new TreeMap<>(regions);
    withLarge.put("large", poisson(random, 150));
    assertThat(read(table(withLarge)).values("region")).hasSize(6);
    assertThat(read(table(withLarge)).warnings()).isEmpty();

    regions.put("north", sum(regions.get("a"), regions.get("c")));
    assertThat(read(table(regions)).series().values()).containsExactly(all);
    regions.put("nation", sum(all, poisson(random, 7))); // with cases of no known region
    Reading reading = read(table(regions));
    assertThat(reading.byRegion()).containsOnlyKeys("a", "b", "c", "d", "e");
    assertThat(reading.series().values()).containsExactly(regions.get("nation"));
    assertThat(reading.where("region", "north").series().values())
        .containsExactly(regions.get("north"));
    assertThat(reading.warnings()).singleElement().asString().contains("% less than their total");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void aTotalMayExceedItsPartsAtEveryLevelOrHaveOnePartOrEndEarly(int seed) throws IOException {
    var random = new RandomDataGenerator(seed);
    var parts = new TreeMap<String, double[]>();
    Stream.of("a", "b", "c", "d").forEach(name -> parts.put(name, poisson(random, 60)));
    double[] all = sum(parts.values().toArray(double[][]::new));
    double[] north = sum(parts.get("a"), parts.get("b"), parts.get("c"));

    var nested = new TreeMap<>(parts);
    nested.put("north", north);
    nested.put("south", parts.get("d"));
    assertThat(read(table(nested)).series().values()).containsExactly(all);

    nested.put("north", sum(north, poisson(random, 6))); // with cases of no known subregion
    assertThat(read(table(nested)).warnings()).singleElement().asString().contains("north");
    nested.put("nation", sum(nested.get("north"), parts.get("d")));
    assertThat(read(table(nested)).series().values()).containsExactly(nested.get("nation"));

    parts.put("Total", IntStream.range(0, 40).mapToDouble(t -> t < 30 ? all[t] : -1).toArray());
    assertThat(read(table(parts)).series().values()).containsExactly(all);
  }

  @Test
  void aRenamedRegionLacksNothingAndOneThatClosesWithZerosIsLate() throws IOException {
    double[] steady = DoubleStream.generate(() -> 130).limit(40).toArray();
    double[] before = IntStream.range(0, 40).mapToDouble(t -> t < 20 ? 70 : -1).toArray();
    double[] after = IntStream.range(0, 40).mapToDouble(t -> t < 20 ? -1 : 70).toArray();
    Reading renamed = read(table(Map.of("old", before, "new", after, "steady", steady)));
    assertThat(renamed.series().values()).containsOnly(200);
    assertThat(renamed.warnings()).isEmpty();

    double[] padded = IntStream.range(0, 40).mapToDouble(t -> t < 37 ? 70 : 0).toArray();
    String late = table(Map.of("late", padded, "steady", steady));
    assertThat(read(late).observations().shares()[39]).isCloseTo(0.65, within(1e-9));
    assertThat(read(late, "real=2024-02-07..2024-02-09").observations().shares()).containsOnly(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
      date,type,value|2024-01-01,Confirmed cases,4 > no hospital admissions
      date,metric,total|2024-01-01,Hospital deaths,4 > no hospital admissions
      date,metric,value|2024-01-01,ED visits,4 > no hospital admissions
      date,indicator,unit,value|2024-01-01,admissions,per 100000,4 > holds rates
      date,admissions per 10k,population|2024-01-01,4,50000 > holds rates
      date,admissions (%)|2024-01-01,4 > no hospital admissions
      date,admissions in 14 days|2024-01-01,4 > more than a week
      """)
  void whatIsNoCountOfAdmissionsIsNotTakenForOne(String text, String why) {
    assertThatThrownBy(() -> read(text).observations(Target.HOSPITAL_ADMISSIONS))
        .hasMessageContaining(why);
  }

  @ParameterizedTest
  @CsvSource({
    "2024-01-13T15:00:00Z,+09:00",
    "2024/01/13 23:00:00+00,+01:00",
    "1705186800000,+01:00"
  })
  void theZoneThatIsOfferedPutsAMidnightOnItsDay(String time, String zone) throws IOException {
    assertThat(read("date,n|" + time + ",1").warnings())
        .singleElement()
        .asString()
        .contains("zone=" + zone);
    assertThat(read("date,n|" + time + ",1", "zone=" + zone).series().start())
        .isEqualTo("2024-01-14");
  }

  /** The names and first rows are those that release 1.0.0 gives. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
      date,admissions|2024-01-01,5|2024-01-08,9|2024-01-15,7 > date,count|2024-01-01,5
      date,New ICU admissions,Ziekenhuisbezetting|2024-01-01,5,9 > date,icu_admissions,hospital_occupancy|2024-01-01,5,9
      Datum,Neuaufnahmen Intensivstation|2024-01-01,5 > date,neuaufnahmen_intensivstation|2024-01-01,5
      date,metric,metric_value|2024-01-01,admissions,5 > date,metric_value|2024-01-01,5
      date,metric,value|2024-01-01,ICU occupancy,5 > date,count|2024-01-01,5
      date,adm_0_17,adm_18_plus|2024-01-01,5,9 > date,adm_0_17,adm_18_plus|2024-01-01,5,9
      date,a_0_17,a_18_plus,b_0_17,b_18_plus|2024-01-01,1,2,3,4 > date,a_0_17,a_18_plus,b_0_17,b_18_plus|2024-01-01,1,2,3,4
      date,cases,imported|2024-01-01,5,2 > date,cases,imported|2024-01-01,5,2
      """)
  void theTidyTableKeepsItsReleasedNamesDatesAndValues(String text, String tidy)
      throws IOException {
    Reading reading = read(text);
    assertThat(Csv.text(reading.table()).replace('\n', '|')).startsWith(tidy + "|");
    assertThat(reading.columns()).isEqualTo(reading.table().columnNames());
    for (var column : reading.table().numberColumns()) {
      assertThat(reading.has(column.name())).isTrue();
      assertThat(reading.rows().get(0).number(column.name())).isEqualTo(column.getDouble(0));
      assertThat(reading.observations(column.name()).size()).isEqualTo(column.size());
      assertThat(reading.total(column.name())).isEqualTo(column.sum());
    }
    assertThat(reading.notes()).containsAll(reading.warnings());
  }

  @Test
  void totalsOfAgesAndSexesAreNotAddedToTheirParts() throws IOException {
    Reading reading =
        read(
            "date,age,sex,n|2024-01-01,total,all,20|2024-01-01,0-17,all,5|2024-01-01,0-4,all,2|2024-01-01,5-17,all,3|2024-01-01,18+,all,15|2024-01-01,total,f,11|2024-01-01,total,m,9");
    assertThat(reading.series().values()).containsExactly(20);
    assertThat(reading.byAge("count").values()).containsExactly(2, 3, 15);
    String endsEarly =
        "date,age,n|2024-01-01,all,5|2024-01-01,0-17,2|2024-01-01,18+,3|2024-01-02,0-17,4|2024-01-02,18+,5";
    assertThat(read(endsEarly).series().values()).containsExactly(5, 9);
    assertThat(read("jour;sexe;n|2024-01-01;0;50|2024-01-01;1;30|2024-01-01;2;20").series().total())
        .isEqualTo(50);
  }

  @ParameterizedTest
  @ValueSource(strings = {"decimal=point", "gaps=zero", "gaps=unknown", "gaps=interpolate"})
  void aRegionThatIsLateOrJoinsLeavesTheRestAShareWhateverTheRuleForGaps(String option)
      throws IOException {
    double[] late = IntStream.range(0, 40).mapToDouble(t -> t < 37 ? 300 : -1).toArray();
    double[] joins = IntStream.range(0, 40).mapToDouble(t -> t < 10 ? -1 : 70).toArray();
    double[] steady = DoubleStream.generate(() -> 130).limit(40).toArray();
    Observations sum =
        read(table(Map.of("late", late, "joins", joins, "steady", steady)), option).observations();
    for (int t = 0; t < 40; t++) {
      assertThat(sum.counts()[t] / sum.shares()[t]).isCloseTo(500, within(1e-9));
    }
    assertThat(sum.remarks())
        .singleElement()
        .asString()
        .contains("2024-02-07 to 2024-02-09 in late", "in joins");
  }

  @Test
  void aGapMayBeUnknownAndDaysMayBeMarked() throws IOException {
    String text = "date,n|2024-01-01,3|2024-01-03,9";
    assertThatThrownBy(() -> read(text).observations()).hasMessageContaining("--read gaps=unknown");
    assertThat(read(text).warnings()).singleElement().asString().contains("2024-01-02");
    Observations days =
        read(text, "gaps=unknown", "real=2024-01-01", "holidays=2024-01-02..2024-01-03")
            .observations();
    assertThat(days.counts()).containsExactly(3, Double.NaN, 9);
    assertThat(days.marks().values())
        .containsExactly(
            Observations.Mark.REAL, Observations.Mark.HOLIDAY, Observations.Mark.HOLIDAY);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,local,imported|2024-01-01,1,2|2024-01-02,2,0",
        "date,cases,imported cases|2024-01-01,3,2|2024-01-02,2,0",
        "onset_date,report_date,source|2024-01-01,2024-01-02,travel|2024-01-01,2024-01-01,travel|2024-01-01,2024-01-02,household|2024-01-02,2024-01-02,work|2024-01-02,2024-01-02,work",
        "date,origin,cases|2024-01-01,local,1|2024-01-01,Imported,2|2024-01-02,local,2",
        "onset_date,report_date,imported|2024-01-01,2024-01-02,yes|2024-01-01,2024-01-01,yes|2024-01-01,2024-01-02,no|2024-01-02,2024-01-02,no|2024-01-02,2024-01-02,"
      })
  void importedCasesAreKeptApart(String text) throws IOException {
    Observations cases = read(text).observations();
    assertThat(cases.counts()).containsExactly(1, 2);
    assertThat(cases.imported()).containsExactly(2, 0);
  }

  @Test
  void oneOptionPicksASeriesOfALongTableAndCasesAreNoAdmissions() throws IOException {
    String text =
        "date,pathogen,metric,value|2024-01-01,RSV,cases,90|2024-01-01,RSV,hospital admissions,4|2024-01-01,Flu,cases,70|2024-01-01,Flu,hospital admissions,6";
    assertThatThrownBy(() -> read(text))
        .hasMessageContainingAll(
            "\"hospital admissions, RSV\"", "--read \"series=hospital admissions, Flu\"");
    assertThat(read(text, "series=hospital admissions, RSV").total("hospital_admissions"))
        .isEqualTo(4);
    Reading cases = read(text, "series=flu,cases");
    assertThat(cases.series().total()).isEqualTo(70);
    assertThatThrownBy(() -> cases.series(Target.HOSPITAL_ADMISSIONS))
        .hasMessageContaining("no hospital admissions");
  }

  @Test
  void theColumnThatTheUserChoosesIsTheOneProjected() throws IOException {
    var text =
        IntStream.range(0, 30)
            .mapToObj(t -> "|" + FIRST.plusDays(t) + ",9," + (90 + t % 7))
            .collect(Collectors.joining("", "jour,incid_rea,incid_hosp", ""));
    assertThat(Analysis.of(read(text, "count_column=incid_hosp")).observations().name())
        .isEqualTo("hospital_admissions");
  }

  @Test
  void datesOrAgesAsColumnsBecomeRows() throws IOException {
    Reading dates =
        read("Report;;;|Kreis;Lat;13.1.2024;14.1.2024;15.1.2024|01;52;1;2;3|02;53;4;5;6");
    assertThat(dates.byRegion().get("02").values()).containsExactly(4, 5, 6);
    Reading ages =
        read("date,admissions_0_17,admissions_18_64,admissions_65_plus,total|2024-01-01,1,2,3,6");
    assertThat(ages.byAge("count").values()).containsExactly(1, 2, 3);
    assertThat(ages.series().total()).isEqualTo(6);
    assertThat(ages.series("admissions_18_64"))
        .isEqualTo(new DailySeries("admissions_18_64", FIRST, new double[] {2}));
    assertThat(ages.observationsByAge("count").get("65+").counts()).containsExactly(3);
  }

  @Test
  void codesKeepTheirTextAndCountsBesideThemStayCounts() throws IOException {
    assertThat(read("country,date,n|NL,2024-01-01,1|NA,2024-01-01,2").values("region"))
        .containsExactly("NA", "NL");
    assertThat(read("date,cases,hospital,age,population|2024-01-01,9,2,0-9,1000").total("hospital"))
        .isEqualTo(2);
  }

  @Test
  void localMidnightsInUtcAreNamedAndAZonePutsThemRight() throws IOException {
    String text = "date,n|2024-03-30T23:00:00Z,1|2024-03-31T22:00:00.000Z,2";
    assertThat(read(text).warnings()).singleElement().asString().contains("a day early", "zone=");
    assertThat(read(text, "zone=Europe/Berlin").series().start()).isEqualTo("2024-03-31");
    assertThat(read(text, "zone=Europe/Berlin").warnings()).isEmpty();
    assertThat(read("date,n|2024-03-30T00:00:00Z,1|2024-03-31T00:00:00Z,2").warnings()).isEmpty();
  }

  @Test
  void aLineListWithNamedColumnsCountsEachCaseAndListsAllItsBadRows() throws IOException {
    String[] named = {"date_column=ill", "report_date_column=seen"};
    String good =
        IntStream.range(0, 20)
            .mapToObj(t -> "|" + FIRST.plusDays(t / 2) + "," + FIRST.plusDays(t))
            .collect(Collectors.joining("", "ill,seen", ""));
    assertThat(read(good, named).triangle().latest().total()).isEqualTo(20);
    String bad = good + "|2024-02-30,2024-01-05|soon,2024-01-05|2024-01-09,2024-01-05";
    assertThatThrownBy(() -> read(bad, named))
        .hasMessageContainingAll("line 22", "line 23", "bad_rows=skip");
    Reading rest = read(bad, named[0], named[1], "bad_rows=skip");
    assertThat(rest.series().total()).isEqualTo(20);
    assertThat(String.join(" ", rest.warnings())).contains("line 22, 23", "line 24");
  }

  @Test
  void hiddenCountsAreTakenAsTheirMiddleOnRequest() throws IOException {
    String text = "date,n|2024-01-01,<5|2024-01-02,7|2024-01-03,<10";
    assertThatThrownBy(() -> read(text)).hasMessageContaining("--read hidden=middle");
    assertThat(read(text, "hidden=middle").series().values()).containsExactly(2.5, 7, 5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Year,Month,Day,n|2023,12,31,4|2024,1,1,3",
        "jour;mois;année;n|31;décembre;2023;4|1;janvier;2024;3",
        "date,n|31DEC2023,4|01jan2024,3"
      })
  void aDateMayBeWrittenInPartsOrJoined(String text) throws IOException {
    assertThat(read(text).series())
        .isEqualTo(new DailySeries("count", FIRST.minusDays(1), new double[] {4, 3}));
    assertThatThrownBy(() -> read(text.replace("31", "32"))).hasMessageContaining("line 2");
  }

  @Test
  void theRowsOfAGroupedLineListCountAsTheirGroups() throws IOException {
    var text =
        new StringBuilder("Geschlecht,Meldedatum,Refdatum,NeuerFall,AnzahlFall,AnzahlTodesfall");
    double[] truth = new double[9];
    for (int row = 0; row < 108; row++) {
      LocalDate onset = FIRST.plusDays(row % 9);
      truth[row % 9] += 1 + row % 4;
      text.append(
          "|M,"
              + Dates.min(onset.plusDays(row % 2), FIRST.plusDays(8))
              + ","
              + onset
              + ",0,"
              + (1 + row % 4)
              + ",0");
    }
    String groups = text.toString();
    assertThat(read(groups).series().values()).containsExactly(truth);
    assertThatThrownBy(() -> read(groups, "count_column=AnzahlFall"))
        .hasMessageContaining("--read count_column=AnzahlFall --read counts=rows");
    assertThat(read(groups, "count_column=AnzahlFall", "counts=rows").series().values())
        .containsExactly(truth);
    assertThat(read(groups, "counts=rows").observations().counts()).containsOnly(12);
    assertThat(read(groups + "|M,2024-01-02,soon,0,9,0".repeat(2), "bad_rows=skip").warnings())
        .anyMatch(note -> note.contains("18 cases with a fault"));
  }

  @Test
  void aTotalOverDiseasesIsWarnedOfUntilItIsChosen() throws IOException {
    String text = "date,cause,n|2024-01-01,RSV,4|2024-01-01,other,5|2024-01-01,all,9";
    assertThat(read(text).warnings()).singleElement().asString().contains("--read series=RSV");
    assertThat(read(text, "series=all").warnings()).isEmpty();
  }

  @Test
  void agesInMonthsAreSeriesToChooseFrom() throws IOException {
    String text = "date,age,n|2024-01-01,0-5 months,4|2024-01-01,1-4 years,5|2024-01-01,all,9";
    assertThat(read(text).series().total()).isEqualTo(9);
    assertThat(read(text, "series=0-5 months").series().total()).isEqualTo(4);
  }
}
