package org.wardcast.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.DailySeries;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.data.Csv;
import org.wardcast.data.Reading;
import org.wardcast.projection.Analysis;
import org.wardcast.samples.SampleFiles;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class BacktestTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"analysis.yaml", "observed.csv"})
  void changingLaterDataChangesNothing(String name) throws IOException {
    LocalDate cut = LocalDate.of(2020, 10, 7);
    try (Stream<Path> files = Files.list(SampleFiles.path(""))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    Table observed = Reading.of(folder.resolve("observed.csv")).table();
    for (String column :
        List.of("icu_admissions", "hospital_admissions", "icu_occupancy", "hospital_occupancy")) {
      // For admissions even the earlier days: their late reports had not come in either.
      LocalDate from = column.endsWith("admissions") ? cut.minusDays(30) : cut;
      observed.replaceColumn(column, tripled(observed, column, "date", from));
    }
    Csv.write(observed, folder.resolve("observed.csv"));
    Table vintages = Reading.of(SampleFiles.path("icu-vintages.csv")).table();
    vintages = vintages.where(vintages.dateColumn("report_date").isOnOrBefore(cut.plusDays(7)));
    Table changed =
        vintages.copy().replaceColumn("count", tripled(vintages, "count", "report_date", cut));
    DailySeries truth =
        Reading.of(SampleFiles.path("truth/final-counts.csv")).series(Target.ICU_ADMISSIONS);
    Table before =
        Backtest.of(
                Analysis.read(SampleFiles.path(name)).withDraws(20),
                Reading.of(vintages).triangle(),
                truth)
            .hubTable("NL");
    Table after =
        Backtest.of(
                Analysis.read(folder.resolve(name)).withDraws(20),
                Reading.of(changed).triangle(),
                new DailySeries("other", truth.start(), new double[truth.days()]))
            .hubTable("NL");
    int earlier = 3 * 21 * 23;
    assertThat(Csv.text(after.first(earlier))).isEqualTo(Csv.text(before.first(earlier)));
    assertThat(Csv.text(after)).isNotEqualTo(Csv.text(before));
  }

  private static DoubleColumn tripled(Table table, String column, String dates, LocalDate after) {
    return DoubleColumn.create(
        column,
        IntStream.range(0, table.rowCount())
            .mapToDouble(
                r ->
                    table.numberColumn(column).getDouble(r)
                        * (table.dateColumn(dates).get(r).isAfter(after) ? 3 : 1)));
  }

  @Test
  void theReplayOf2020BeatsRivmsRecordAndSurvivesTheHubFormat() {
    Backtest backtest = BacktestStudy.replay2020(analysis -> analysis);
    Scores scores = backtest.scores();
    assertThat(backtest.predictions()).hasSize(40);
    assertThat(scores.from("2020-04-04").wis(Backtest.MODEL)).isLessThanOrEqualTo(3.2);
    assertThat(scores.from("2020-09-01").wis(Backtest.MODEL)).isLessThanOrEqualTo(5.2);
    assertThat(scores.coverage(Backtest.MODEL, 95)).isBetween(0.92, 0.98);
    assertThat(scores.coverage(Backtest.MODEL, 50)).isBetween(0.45, 0.58);
    Table byHorizon = scores.byHorizon();
    DoubleColumn ours =
        byHorizon
            .where(byHorizon.stringColumn("model").isEqualTo(Backtest.MODEL))
            .doubleColumn("wis");
    assertThat(ours.mean()).isCloseTo(scores.wis(Backtest.MODEL), within(1e-9));
    assertThat(ours.getDouble(20)).isGreaterThan(ours.getDouble(0));
    Path file = Csv.write(backtest.hubTable("NL"), folder.resolve("2021-01-06-team-model.csv"));
    assertThat(Scores.of(file.toString(), backtest.truth()).wis("team-model"))
        .isEqualTo(scores.wis(Backtest.MODEL));
  }

  @Test
  void vintagesOfAnotherSeriesGetAWarning() {
    ReportingTriangle icu =
        Reading.of(SampleFiles.path("icu-vintages.csv")).triangle().asOf("2020-09-30");
    Reading truth = Reading.of(SampleFiles.path("truth/final-counts.csv"));
    Analysis analysis = Analysis.read(SampleFiles.path("observed.csv")).withDraws(4);
    assertThat(Backtest.of(analysis, icu, truth.series(Target.HOSPITAL_ADMISSIONS)).notes())
        .anyMatch(note -> note.contains("different series"));
    assertThat(Backtest.of(analysis, icu, truth).notes())
        .noneMatch(note -> note.contains("different series"));
  }

  @Test
  void withoutVintagesAllOfALongSeriesIsReplayedAndNoReplaySeesItsFuture() {
    DailySeries counts = Reading.of(SampleFiles.path("observed.csv")).series(Target.ICU_ADMISSIONS);
    var replays = Backtest.of(Analysis.of(counts).withDraws(10)).predictions();
    assertThat(replays).hasSize((counts.days() - 42) / 7);
    LocalDate origin = replays.get(30).origin();
    Analysis then = Analysis.of(counts.until(origin)).withDraws(10).withCompleteCounts();
    assertThat(replays.get(30).quantiles().at(origin.plusDays(14)))
        .isEqualTo(then.project().quantiles(Target.ICU_ADMISSIONS).at(origin.plusDays(14)));
  }
}
