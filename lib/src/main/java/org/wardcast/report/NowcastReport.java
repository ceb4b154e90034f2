package org.wardcast.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Disease;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.data.Reading;
import org.wardcast.forecast.Forecast;
import org.wardcast.forecast.Series;
import org.wardcast.nowcast.Nowcast;
import org.wardcast.nowcast.Rt;
import org.wardcast.projection.Regions;

/** The report on a file of counts: their nowcast if it has report dates, and Rt if wanted. */
public final class NowcastReport {
  private final Reading reading;

  // Set only on a fresh copy, by the with... methods.
  private @Nullable Integer maxDelay;
  private @Nullable GenerationInterval interval;
  private UnaryOperator<Rt> widened = rt -> rt;
  private @Nullable Disease disease;
  private boolean complete;
  private long seed = 1;

  private NowcastReport(Reading reading) {
    this.reading = reading;
  }

  /** For a reporting triangle, or for a plain series, which needs a serial interval. */
  public static NowcastReport of(Reading reading) {
    return new NowcastReport(reading);
  }

  private NowcastReport with(Consumer<NowcastReport> change) {
    var copy = new NowcastReport(reading);
    copy.maxDelay = maxDelay;
    copy.interval = interval;
    copy.widened = widened;
    copy.disease = disease;
    copy.complete = complete;
    copy.seed = seed;
    change.accept(copy);
    return copy;
  }

  /** With counts taken as complete after so many days. */
  public NowcastReport withMaxDelay(int days) {
    return with(plan -> plan.maxDelay = days);
  }

  /** With Rt as well. */
  public NowcastReport withSerialInterval(GenerationInterval serialInterval) {
    return with(plan -> plan.interval = serialInterval);
  }

  /**
   * With standard errors, in days, of the serial interval's mean and standard deviation.
   *
   * @hidden
   */
  public NowcastReport withIntervalError(double meanError, double sdError) {
    return with(plan -> plan.widened = rt -> rt.withIntervalError(meanError, sdError));
  }

  /** With Rt as well, from this disease's generation interval unless another one is given. */
  public NowcastReport withDisease(Disease other) {
    return with(plan -> plan.disease = other);
  }

  /** With the last counts of a plain series taken as final, however low they are. */
  public NowcastReport withCompleteCounts() {
    if (reading.hasTriangle()) {
      throw InputException.of(
          "%s has report dates, which show how complete its counts are. To take them as complete, give a maximum delay of 0.",
          reading.source());
    }
    return with(plan -> plan.complete = true);
  }

  /** With other random draws than those of seed 1. */
  public NowcastReport withSeed(long other) {
    return with(plan -> plan.seed = other);
  }

  /** Makes the estimates; the result can write itself into a folder. */
  public Report make() {
    if (!reading.hasTriangle() && interval().isEmpty()) {
      throw InputException.of(
          "%s has no report dates, so there is nothing to nowcast. For Rt alone, give a disease or a serial interval: on the command line, --disease influenza, --serial-interval mean=4.7,sd=2.9, or P1,P2,... from day 1 on.",
          reading.source());
    }
    List<String> regions = reading.has("region") ? reading.values("region") : List.of();
    String total = regions.size() > 1 ? reading.totalRegion().orElse("total") : "";
    if (regions.size() > 1) {
      Regions.requireFew(reading, "region");
    }
    Map<String, Series> pooled = pooled(regions, total);
    NowcastPart all = estimate(total, reading, reading.source(), pooled);
    Report report = all.report(reading.source());
    interval().ifPresent(i -> report.withFigure("serial_interval_mean", Text.number(i.mean())));
    if (maxDelay != null && !reading.hasTriangle()) {
      report.withRemark(
          Topic.REPORTING.warning(
              "The maximum delay was not used, since the file has no report dates."));
    }
    all.addRows(report);
    if (regions.size() > 1) {
      addRegions(report, all, regions, pooled);
    }
    if (disease != null) {
      Disease used = interval == null ? disease : disease.withGenerationInterval(interval);
      report.withRemark(used.assumption(Disease.Interval.GENERATION_INTERVAL));
    }
    return report
        .withRemark(Topic.FILE.cleaning(reading.summary()))
        .withRemarks(reading.remarks().stream().map(this::located).toList())
        .withFigure("seed", seed)
        .withFigure("sha256_" + reading.source(), reading.checksum());
  }

  /** A warning names its file, as it does when the counts pass it on. */
  private Note located(Note note) {
    return note.isWarning() ? note.at(reading.source()) : note;
  }

  private Optional<GenerationInterval> interval() {
    return Optional.ofNullable(
        interval == null && disease != null ? disease.generationInterval() : interval);
  }

  /** The weekly totals of regions are fitted together, as in a projection. Else this is empty. */
  private Map<String, Series> pooled(List<String> regions, String total) {
    var counts = new LinkedHashMap<String, Observations>();
    if (regions.size() < 2 || reading.periodDays() == 1 || interval().isEmpty()) {
      return Map.of();
    }
    try {
      regions.forEach(region -> counts.put(region, known(reading.where("region", region))));
      Forecast forecast = Forecast.of(List.copyOf(counts.values()));
      var trends = new HashMap<>(Map.of(total, forecast.total(known(reading))));
      IntStream.range(0, regions.size())
          .forEach(r -> trends.put(regions.get(r), forecast.region(r)));
      return trends;
    } catch (InputException e) {
      return Map.of(); // each region is then tried on its own, and those that fail say why
    }
  }

  private Observations known(Reading rows) {
    if (reading.hasTriangle()) {
      return Nowcast.of(rows.triangle(), maxDelay, seed).withShares();
    }
    return complete ? rows.observations().complete() : rows.observations();
  }

  /** Its complaints name their source, as those of the reading do. */
  private NowcastPart estimate(
      String region, Reading rows, String source, Map<String, Series> pooled) {
    if (!reading.hasTriangle()) {
      Observations counts = known(rows);
      Rt rt =
          at(
              source,
              () ->
                  widened.apply(Rt.of(counts, interval().orElseThrow(), seed, pooled.get(region))));
      return new NowcastPart(region, counts, null, rt);
    }
    ReportingTriangle triangle = rows.triangle();
    Nowcast nowcast = at(source, () -> Nowcast.of(triangle, maxDelay, seed));
    Optional<Rt> rt =
        at(source, () -> interval().map(i -> nowcast.rt(i, pooled.get(region))).map(widened));
    return new NowcastPart(region, nowcast.observations(), nowcast, rt.orElse(null));
  }

  private static <T> T at(String source, Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw e.at(source);
    }
  }

  /** Each region has its own delay. A warning that several share is given once. */
  private void addRegions(
      Report report, NowcastPart all, List<String> regions, Map<String, Series> pooled) {
    Map<String, List<String>> failures = new ConcurrentHashMap<>();
    List<NowcastPart> parts =
        Work.map("Regions", regions.size(), k -> attempt(regions.get(k), pooled, failures)).stream()
            .flatMap(Optional::stream)
            .toList();
    var warnings = new HashMap<>(failures);
    for (NowcastPart part : parts) {
      part.addRows(report);
      warnings.put(part.region(), part.warnings());
    }
    var warned = new LinkedHashMap<String, List<String>>();
    for (String region : regions) {
      for (String text : warnings.getOrDefault(region, List.of())) {
        warned.computeIfAbsent(text, key -> new ArrayList<>()).add(region);
      }
    }
    all.warnings().forEach(warned::remove);
    warned.forEach(
        (text, where) ->
            report.withRemark(Topic.REGIONS.warning(text).at(String.join(", ", where))));
    report.section(
        "Regions",
        (pooled.isEmpty()
                ? "Each region is estimated on its own, and so is their total above."
                : "The regions' trends are fitted together, so a small region borrows from the rest.")
            + (all.rt() == null ? "" : " Those most likely to be growing come first."),
        NowcastPart.lastWeeks(parts, all.rt() != null));
  }

  /** A region that fails does not stop the others. */
  private Optional<NowcastPart> attempt(
      String region, Map<String, Series> pooled, Map<String, List<String>> failures) {
    try {
      return Optional.of(estimate(region, reading.where("region", region), "no estimate", pooled));
    } catch (InputException e) {
      failures.put(region, List.of(String.valueOf(e.getMessage())));
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return "A nowcast report on " + reading.source() + "; call make()";
  }
}
