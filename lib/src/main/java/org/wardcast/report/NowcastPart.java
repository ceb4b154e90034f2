package org.wardcast.report;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.util.Precision;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.Prediction;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.nowcast.FinalCounts;
import org.wardcast.nowcast.Nowcast;
import org.wardcast.nowcast.Rt;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The estimates for one region, or for all together, and how a report shows them. A plain series
 * has no nowcast, and without a serial interval there is no Rt.
 */
record NowcastPart(String region, Observations counts, @Nullable Nowcast nowcast, @Nullable Rt rt) {
  private static final int ROWS = 14;
  private static final String GROWING = "probability_above_1";

  private LocalDate origin() {
    return nowcast == null ? counts.end() : nowcast.analysisDate();
  }

  private FinalCounts finalCounts() {
    return nowcast == null ? Objects.requireNonNull(rt).finalCounts() : nowcast.finalCounts();
  }

  /** Rt passes on those of its nowcast. */
  List<String> warnings() {
    return rt == null ? Objects.requireNonNull(nowcast).warnings() : rt.warnings();
  }

  private OptionalDouble growing() {
    return rt == null ? OptionalDouble.empty() : rt.probabilityOfGrowth(counts.end());
  }

  Report report(String source) {
    String title = (nowcast == null ? "Rt from " : "Nowcast of ") + source;
    String conclusion =
        Stream.of(nowcast, rt)
            .filter(Objects::nonNull)
            .map(Result::summary)
            .collect(Collectors.joining("\n"));
    var report = new Report(title + ", " + Text.date(origin()), conclusion);
    report.withFigure("analysis_date", origin());
    if (nowcast == null) {
      report.section("Counts", Figure.of(counts));
    } else {
      addNowcast(report, nowcast);
    }
    if (rt == null) {
      report.withRemark(
          Topic.DISEASE.assumption("Without a disease or a serial interval there is no Rt."));
    } else {
      addRt(report, rt);
    }
    return nowcast == null ? report : addDelay(report, nowcast.delay());
  }

  private void addNowcast(Report report, Nowcast made) {
    report
        .withRemarks(made.remarks())
        .withFigure("max_delay", made.delay().maxDays())
        .withFigure("mean_delay", Text.number(made.delay().mean()))
        .withFile("reporting-probability.csv", () -> shares(made.delay()))
        .section(
            "Counts",
            "The last counts look low while their reports are still coming in. The nowcast is what they will come to.",
            made.chart(),
            last(made.table()));
  }

  private Table shares(Delay delay) {
    String counted = counts.name();
    String heading = counted.matches("(icu|hospital).*") ? counted.split("_")[0] : "probability";
    return Tables.over("Share reported", IntStream.rangeClosed(0, delay.maxDays()).boxed().toList())
        .column("days_before_analysis", days -> days)
        .column(heading, days -> Math.min(1, delay.cumulative(days)))
        .table();
  }

  /** Weekly reports do not show a delay in days. */
  private Report addDelay(Report report, Delay delay) {
    String title = "Reporting delay";
    if (!counts.isWeekly()) {
      String mean =
          Text.format("A report now takes %s days on average.", Text.number(delay.mean(), 2));
      return report.section(title, mean, Figure.of(title, delay));
    }
    double[] byWeek = Vectors.each(delay.maxDays() / 7 + 1, week -> delay.probability(7 * week));
    List<String> weeks = IntStream.range(0, byWeek.length).mapToObj(String::valueOf).toList();
    double first = Arrays.stream(byWeek).filter(share -> share > 0).findFirst().orElseThrow();
    return report.section(
        title,
        Text.format("A week's first report now holds %s of its final count.", Text.percent(first)),
        Figure.byCategory(title, "whole weeks later", "share of the final count", weeks)
            .bars(title, byWeek));
  }

  private void addRt(Report report, Rt made) {
    report.withRemarks(made.remarks());
    made.latest()
        .ifPresent(
            r -> {
              report.withFigure("rt", Text.number(r.value()));
              report.withFigure("rt_lower95", Text.number(r.lower()));
              report.withFigure("rt_upper95", Text.number(r.upper()));
              report.withFigure("probability_growing", Text.number(growing().orElseThrow()));
            });
    List<Quantiles> runs = made.quantiles();
    if (runs.isEmpty()) {
      report.section("Rt", made.summary());
      return;
    }
    Table days = made.table().setName("Rt");
    int[] periodEnds =
        IntStream.rangeClosed(1, counts.size()).map(t -> t * counts.periodDays() - 1).toArray();
    Table table = last(days.rows(periodEnds));
    table.replaceColumn(table.doubleColumn(GROWING).map(NowcastPart::rounded).setName(GROWING));
    String reason = "no_estimate_because";
    LocalDate yearBefore = runs.get(runs.size() - 1).end().minusYears(1);
    report.section(
        "Rt",
        "Rt is the number of cases that each case gives rise to. Above 1 the epidemic grows.",
        made.chart().between(yearBefore.toString(), counts.end().toString()),
        table.column(reason).countMissing() == table.rowCount()
            ? table.removeColumns(reason)
            : table);
  }

  private static double rounded(double probability) {
    return Precision.round(probability, 2);
  }

  private static Table last(Table table) {
    return table.last(Math.min(ROWS, table.rowCount()));
  }

  /** Adds the rows of quantiles.csv and weekly.csv. */
  void addRows(Report report) {
    report.withQuantiles(region, rows(Target.COUNT, finalCounts().quantiles()));
    if (counts.size() * counts.periodDays() >= 7) {
      report.withWeekly(region, rows(Target.COUNT, finalCounts().weekly()));
    }
    if (rt != null) {
      rt.quantiles().forEach(run -> report.withQuantiles(region, rows(Target.RT, run)));
    }
  }

  private List<Prediction> rows(Target target, Quantiles quantiles) {
    return List.of(new Prediction(origin(), "baseline", target, quantiles));
  }

  /** A row for each region, from the most to the least likely to be growing. */
  static Table lastWeeks(List<NowcastPart> parts, boolean withRt) {
    var ranked = parts.stream().sorted(Comparator.comparing(p -> -p.growing().orElse(-1))).toList();
    var columns =
        Tables.over("The last seven days", ranked)
            .column("region", NowcastPart::region)
            .column("until", p -> p.counts.end())
            .column("reported", p -> Arrays.stream(p.lastWeek()).filter(Double::isFinite).sum());
    Function<NowcastPart, Estimate> total = p -> p.finalCounts().ofLast(p.lastWeek().length);
    if (parts.stream().map(total).anyMatch(e -> e.upper() > e.lower())) {
      columns.estimate("nowcast", "", total);
    }
    if (withRt) {
      columns
          .column("rt", NowcastPart::latestRt)
          .column(GROWING, p -> rounded(p.growing().orElse(Double.NaN)));
    }
    return columns.table();
  }

  private double[] lastWeek() {
    return counts.between(counts.end().minusDays(6), counts.end()).counts();
  }

  private String latestRt() {
    return Objects.requireNonNull(rt).latest().map(Estimate::toString).orElse("no estimate");
  }
}
