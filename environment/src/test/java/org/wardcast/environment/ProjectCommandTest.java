package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wardcast.core.Text;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Projection;
import org.wardcast.view.Figure;
import org.wardcast.view.Html;
import org.wardcast.view.Result;
import tech.tablesaw.api.Table;

class ProjectCommandTest {
  private static final String SAMPLES = "../data-samples/";

  @TempDir Path folder;

  private String run(int status, String... args) {
    var text = new StringWriter();
    String[] line =
        Stream.concat(Stream.of(args), Stream.of("--out", folder.resolve("out").toString()))
            .toArray(String[]::new);
    assertThat(Main.run(new PrintWriter(text), new PrintWriter(text), line))
        .as(text::toString)
        .isEqualTo(status);
    return text.toString();
  }

  private String read(String name) throws IOException {
    return Files.readString(folder.resolve("out").resolve(name));
  }

  @Test
  void theSampleGivesTheThreeFilesAndBadInputLeavesThemAlone() throws IOException {
    assertThat(
            run(0, "project", SAMPLES + "analysis.yaml", "--seed", "7", "--method", "changepoints"))
        .contains("ICU admissions go from");
    String quantiles = read("quantiles.csv");
    assertThat(quantiles)
        .startsWith("origin,scenario,target,date,level,value\n")
        .doesNotContain("NaN");
    assertThat(
            quantiles
                .lines()
                .filter(
                    row -> row.startsWith("2021-01-06,baseline,") && row.contains(",2021-01-27,")))
        .hasSize(9 * 23);
    assertThat(read("summary.csv"))
        .contains(
            "\nnegative_log_likelihood,",
            "\naic,",
            "\nr0,2.",
            "\nlog_beta_1,",
            "\nseed,7\n",
            "\nversion,",
            "\nsha256_observed.csv,");
    assertThat(read("report.html")).contains("data:image/png").doesNotContain("http", "<script");
    assertThat(run(2, "project", SAMPLES + "analysis.yaml", "--as-of", "2019-01-01"))
        .contains("2019-01-01")
        .doesNotContain("Exception");
    assertThat(read("quantiles.csv")).isEqualTo(quantiles);
  }

  @Test
  void aRegionColumnGivesAProjectionForEachAndItsNamesStayText() throws IOException {
    String rows =
        IntStream.range(0, 80)
            .mapToObj(
                k ->
                    LocalDate.of(2021, 1, 1).plusDays(k / 2)
                        + (k % 2 == 0 ? ",=1+1," : ",<b>Oost</b>,")
                        + (20 + k * 7 % 11))
            .collect(Collectors.joining("\n"));
    run(
        0,
        "project",
        Files.writeString(folder.resolve("regions.csv"), "date,region,admissions\n" + rows)
            .toString());
    assertThat(read("quantiles.csv"))
        .startsWith("origin,scenario,target,date,level,value,region\n")
        .contains(",'=1+1\n", ",<b>Oost</b>\n");
    assertThat(read("report.html")).contains("&lt;b&gt;Oost").doesNotContain("<b>");
  }

  @Test
  void aBacktestWritesScoresAndScoresItsOwnExportAlike() throws IOException {
    String[] line = {
      "backtest",
      SAMPLES + "observed.csv",
      "--vintages",
      SAMPLES + "icu-vintages.csv",
      "--truth",
      SAMPLES + "truth/final-counts.csv",
      "--draws",
      "20"
    };
    assertThat(run(0, line)).contains("Over 16 analysis dates");
    assertThat(read("report.html")).contains("hindsight");
    Path other = Files.copy(folder.resolve("out/hub.csv"), folder.resolve("other.csv"));
    run(
        0,
        Stream.concat(Stream.of(line), Stream.of("--forecasts", other.toString()))
            .toArray(String[]::new));
    List<String> scores = read("scores.csv").lines().toList();
    assertThat(scores.get(0)).isEqualTo("model,week,n,wis,mae,bias,coverage50,coverage95,wis_log");
    assertThat(scores).contains(scores.get(1).replace("wardcast", "other"));
  }

  @Test
  void thePlannersReportOpensWithWholeBedsAndWeeklyTotalsAreWritten() throws IOException {
    run(0, "project", series(t -> true), "--complete", "--stay", "4", "--capacity", "500");
    String page = read("report.html");
    assertThat(page.substring(0, page.indexOf("class=\"lead\"")))
        .containsPattern(">(9|10)\\d \\(\\d+\u2011\\d+\\)<") // 25 admissions a day for 4 days
        .contains("Peak", "below 1% for 500 beds", "no measures are modelled", "Track record");
    List<String> medians =
        read("weekly.csv").lines().filter(row -> row.contains(",2021-03-18,0.5,")).toList();
    assertThat(medians).singleElement().asString().matches(".*,1[678]\\d");
  }

  @Test
  void weeklyRegionsAreRankedPerPersonAndSubmitted() throws IOException {
    var rows = new StringBuilder("week_ending,location,admissions");
    for (int week = 0; week < 20; week++) {
      LocalDate date = LocalDate.of(2025, 8, 3).plusWeeks(week);
      rows.append("\n" + date + ",Capital," + (300 + week * 7 % 11));
      rows.append("\n" + date + ",Islands," + (60 + week * 3 % 7));
    }
    String file = Files.writeString(folder.resolve("weeks.csv"), rows).toString();
    String sample = SAMPLES + "influenza/";
    assertThat(
            run(
                0,
                "project",
                file,
                "--disease",
                "influenza",
                "--population",
                sample + "population.csv",
                "--hub",
                sample + "tasks.json"))
        .contains("2025-12-21-wardcast-default.csv");
    assertThat(read("report.html"))
        .containsSubsequence("per 100,000", ">Islands<", ">Capital<", "<svg");
    assertThat(read("weekly.csv"))
        .startsWith("origin,scenario,target,date,level,value,region\n")
        .containsPattern("2026-01-11,0.5,3\\d\\d,total\n");
    assertThat(read("model-output/2025-12-21-wardcast-default.csv").lines()).hasSize(1 + 2 * 4 * 7);
    run(0, "project", file, "--population", sample + "population.csv", "--capacity", "150");
    assertThat(read("report.html")).containsSubsequence(">Capital<", "above 99%", ">Islands<");
    assertThat(run(2, "project", file, "--hub-round", "2025-12-21")).contains("--hub tasks.json");
    assertThat(run(0, "backtest", file, "--draws", "20")).contains("and 2 regions", "flatters");
    assertThat(read("scores-by-region.csv")).contains("\nwardcast,Islands,");
  }

  private String series(IntPredicate hasRow) throws IOException {
    return Files.writeString(
            folder.resolve("counts.csv"),
            IntStream.range(0, 70)
                .filter(hasRow)
                .mapToObj(t -> LocalDate.of(2021, 1, 1).plusDays(t) + "," + (20 + t * 7 % 11))
                .collect(Collectors.joining("\n", "date,admissions\n", "")))
        .toString();
  }

  @Test
  void aGapAfterTheAnalysisDateDoesNotStopAProjection() throws IOException {
    String file = series(t -> t != 60);
    assertThat(run(2, "project", file)).contains("2021-03-02");
    assertThat(
            run(
                0,
                "project",
                file,
                "--as-of",
                "2021-02-20",
                "--complete",
                "--stay",
                "4",
                "--capacity",
                "5"))
        .contains("stay lasts 4 days", "passes 5 beds by 13 March 2021 is above 99%")
        .doesNotContain("Warning");
  }

  @Test
  void anotherDiseaseBringsItsOwnAssumptions() throws IOException {
    String file = series(t -> true);
    for (String command : List.of("project", "nowcast", "backtest")) {
      run(0, command, file, "--disease", "influenza");
      assertThat(read("report.html"))
          .contains("influenza", "generation interval 3.2 days")
          .doesNotContain("COVID");
    }
    assertThat(run(2, "project", file, "--disease", "influensa")).contains("influenza");
  }

  @Test
  void aWarningShowsOnTheConsoleInTheCellAndAtTheTopOfTheReport() throws IOException {
    Path file = Path.of(series(t -> true));
    Files.writeString(
        file, Files.readString(file).replaceFirst("2021-02-20,\\d+", "2021-02-20,900"));
    Projection projection = Analysis.read(file).project();
    assertThat(projection.warnings()).isNotEmpty();
    String console = run(0, "project", file.toString());
    String cell = Html.of(projection).orElseThrow();
    for (String warning : projection.warnings()) {
      assertThat(console).contains("Warning: " + warning);
      for (String page : List.of(cell, read("report.html"))) {
        assertThat(page).containsOnlyOnce(Html.escape(warning));
        assertThat(page.indexOf(Html.escape(warning))).isLessThan(page.indexOf("<img"));
      }
    }
  }

  @Test
  void theConclusionSpeaksOfTheLastDayAskedFor() throws IOException {
    String file = series(t -> true);
    LocalDate last = Analysis.read(file).date().plusDays(49);
    assertThat(run(0, "project", file, "--days", "49"))
        .contains("on " + Text.date(last) + ", it is");
  }

  @Test
  void aUsersOwnResultShowsItsPlainNotes() {
    record Own(String summary, Table table, Figure chart, List<String> notes) implements Result {}
    var own = new Own("Mine.", Table.create(), Figure.xy("", "", ""), List.of("Take care."));
    assertThat(Html.of(own).orElseThrow()).contains("<li>Take care.</li>");
  }

  @Test
  void aPlainSeriesIsBacktestedOnItsOwnCountsAndTheHindsightIsStated() throws IOException {
    String file = series(t -> true);
    assertThat(run(0, "backtest", file)).contains("Over 4 analysis dates");
    assertThat(read("report.html")).contains("Without vintages");
    assertThat(run(2, "backtest", file, "--truth", file)).contains("both --vintages and --truth");
  }
}
