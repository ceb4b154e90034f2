package org.wardcast.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Delay;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Prediction;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.nowcast.Nowcast;
import org.wardcast.nowcast.Rt;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** The report on a file of counts: their nowcast if it has report dates, and Rt if wanted. */
public final class NowcastReport {
  private static final String SCENARIO = "baseline";
  private static final int ROWS = 14;

  private final Reading reading;
  private final @Nullable Integer maxDelay;
  private final @Nullable GenerationInterval interval;
  private final long seed;

  private NowcastReport(
      Reading reading,
      @Nullable Integer maxDelay,
      @Nullable GenerationInterval interval,
      long seed) {
    this.reading = reading;
    this.maxDelay = maxDelay;
    this.interval = interval;
    this.seed = seed;
  }

  /** For a reporting triangle, or for a plain daily series, which needs a serial interval. */
  public static NowcastReport of(Reading reading) {
    return new NowcastReport(reading, null, null, 1);
  }

  /** With counts taken as complete after so many days. */
  public NowcastReport withMaxDelay(int days) {
    return new NowcastReport(reading, days, interval, seed);
  }

  /** With Rt as well. */
  public NowcastReport withSerialInterval(GenerationInterval serialInterval) {
    return new NowcastReport(reading, maxDelay, serialInterval, seed);
  }

  /** With other random draws than those of seed 1. */
  public NowcastReport withSeed(long other) {
    return new NowcastReport(reading, maxDelay, interval, other);
  }

  /** Makes the estimates; the result can write itself into a folder. */
  public Report make() {
    try {
      return reading.hasTriangle() ? ofTriangle(reading.triangle()) : ofSeries(reading.series());
    } catch (InputException e) {
      throw String.valueOf(e.getMessage()).startsWith(reading.source())
          ? e
          : e.at(reading.source());
    }
  }

  private Report ofTriangle(ReportingTriangle triangle) {
    Nowcast nowcast = maxDelay == null ? Nowcast.of(triangle) : Nowcast.of(triangle, maxDelay);
    nowcast = seed == 1 ? nowcast : nowcast.withSeed(seed);
    LocalDate origin = nowcast.analysisDate();
    Delay delay = nowcast.delay();
    var predictions =
        new ArrayList<>(
            List.of(new Prediction(origin, SCENARIO, Target.COUNT, nowcast.quantiles())));
    var summary = summary(origin);
    summary.put("max_delay", delay.maxDays());
    summary.put("mean_delay", Text.number(delay.mean()));
    String counted = triangle.name();
    String heading =
        counted.startsWith("icu")
            ? "icu"
            : counted.startsWith("hospital") ? "hospital" : "probability";
    var shares = Tables.named("Share reported", "days_before_analysis", heading);
    IntStream.rangeClosed(0, delay.maxDays())
        .forEach(d -> shares.add(d, Math.min(1, delay.cumulative(d))));
    Rt rt = interval == null ? null : nowcast.rt(interval);
    Report report =
        Report.of(
                "Nowcast of " + reading.source() + ", " + Text.date(origin),
                nowcast.summary() + (rt == null ? "" : "\n" + rt.summary()),
                Stream.concat(reading.warnings().stream(), nowcast.warnings().stream()).toList())
            .section(
                "Counts",
                "The last days look low because their reports are still coming in. The nowcast is what they will come to.",
                nowcast.chart(),
                last(nowcast.table()));
    if (rt != null) {
      report = withRt(report, rt, nowcast.reported().end(), origin, predictions, summary);
    }
    var assumptions = new ArrayList<>(nowcast.notes());
    assumptions.removeAll(nowcast.warnings());
    assumptions.addAll(
        rt == null ? List.of("No serial interval was given, so there is no Rt.") : rt.notes());
    report =
        report
            .section(
                "Reporting delay",
                Text.format("A report now takes %s days on average.", Text.number(delay.mean(), 2)),
                Figure.of("Reporting delay", delay))
            .withFile("reporting-probability.csv", shares::build);
    return finish(report, assumptions, predictions, summary);
  }

  private Report ofSeries(DailySeries counts) {
    if (interval == null) {
      throw new InputException(
          "It has no report dates, so there is nothing to nowcast. For Rt alone, give a serial interval: on the command line, --serial-interval mean=4.7,sd=2.9, or P1,P2,... from day 1 on.");
    }
    Rt rt = Rt.of(counts, interval, seed);
    var predictions = new ArrayList<Prediction>();
    var summary = summary(counts.end());
    var warnings =
        new ArrayList<>(
            List.of(
                "The file has no report dates, so its counts are taken as complete. If the last days are not, Rt is too low there."));
    warnings.addAll(reading.warnings());
    if (maxDelay != null) {
      warnings.add("The maximum delay was not used, since the file has no report dates.");
    }
    Report report =
        Report.of(
                "Rt from " + reading.source() + ", " + Text.date(counts.end()),
                rt.summary(),
                warnings)
            .section("Counts", Figure.of(counts));
    return finish(
        withRt(report, rt, counts.end(), counts.end(), predictions, summary),
        rt.notes(),
        predictions,
        summary);
  }

  /** Adds the section, and adds Rt's rows to the predictions and the summary. */
  private Report withRt(
      Report report,
      Rt rt,
      LocalDate lastDay,
      LocalDate origin,
      List<Prediction> predictions,
      Map<String, Object> summary) {
    rt.quantiles()
        .forEach(run -> predictions.add(new Prediction(origin, SCENARIO, Target.RT, run)));
    summary.put("serial_interval_mean", Text.number(Objects.requireNonNull(interval).mean()));
    rt.latest()
        .ifPresent(
            r -> {
              summary.put("rt", Text.number(r.value()));
              summary.put("rt_lower95", Text.number(r.lower()));
              summary.put("rt_upper95", Text.number(r.upper()));
            });
    rt.probabilityOfGrowth(lastDay)
        .ifPresent(p -> summary.put("probability_growing", Text.number(p)));
    if (rt.quantiles().isEmpty()) {
      return report.section("Rt", rt.summary());
    }
    Table table = last(rt.table());
    String reason = "no_estimate_because";
    return report.section(
        "Rt",
        "Rt is the number of cases that each case gives rise to. Above 1 the epidemic grows.",
        rt.chart(),
        table.column(reason).countMissing() == table.rowCount()
            ? table.removeColumns(reason)
            : table);
  }

  private static Table last(Table table) {
    return table.last(Math.min(ROWS, table.rowCount()));
  }

  private Map<String, Object> summary(LocalDate origin) {
    var summary = new LinkedHashMap<String, Object>();
    summary.put("analysis_date", origin.toString());
    return summary;
  }

  private Report finish(
      Report report,
      List<String> assumptions,
      List<Prediction> predictions,
      Map<String, Object> summary) {
    summary.put("seed", seed);
    summary.put("sha256_" + reading.source(), reading.checksum());
    return report
        .section("Assumptions", assumptions)
        .section("Data", reading.summary(), reading.notes())
        .withQuantiles(predictions)
        .withSummary(summary);
  }

  @Override
  public String toString() {
    return "A nowcast report on " + reading.source() + "; call make()";
  }
}
