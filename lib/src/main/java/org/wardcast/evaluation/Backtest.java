package org.wardcast.evaluation;

import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.wardcast.core.DailySeries;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.Prediction;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.data.Reading;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Projection;
import org.wardcast.projection.Regions;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import tech.tablesaw.api.Table;

/**
 * An analysis replayed on each report date of a table of vintages, with the counts known then, and
 * scored against the final counts beside the flat baselines. Daily counts are scored over the next
 * 21 days, and weekly counts over the four weeks after the last one known.
 */
public final class Backtest extends AbstractResult {
  /** The name of the replayed analysis among the models. */
  public static final String MODEL = "wardcast";

  /** By region; a single series has the name "". */
  private final Map<String, Observations> truths;

  private final Map<String, List<Prediction>> predictions = new LinkedHashMap<>();
  private final List<Note> notes = new ArrayList<>();
  private final Map<String, Object> figures = new LinkedHashMap<>();
  private final Scores scores;
  private final boolean realTime;

  Backtest(
      Map<String, Analysis> analyses,
      List<LocalDate> dates,
      Map<String, Observations> truths,
      boolean realTime) {
    this.truths = truths;
    this.realTime = realTime;
    LocalDate end = Collections.max(truths.values().stream().map(Observations::end).toList());
    List<LocalDate> origins = dates.stream().filter(date -> date.isBefore(end)).toList();
    List<Replay> replays =
        Work.map("Replaying", origins.size(), k -> new Replay(analyses, origins.get(k), truths));
    var failed = replays.stream().filter(replay -> !replay.failure.isEmpty()).toList();
    for (Replay replay : replays) {
      replay.predictions.forEach(
          (region, p) -> predictions.computeIfAbsent(region, k -> new ArrayList<>()).add(p));
      figures.putAll(replay.figures);
    }
    if (!failed.isEmpty()) {
      String last = failed.get(failed.size() - 1).failure;
      if (predictions.isEmpty()) {
        throw new InputException("No date could be replayed. " + last);
      }
      notes.add(
          Topic.METHOD.warning(
              "%d of the %d dates gave no projection%s, which is then not scored. The last of them: %s",
              failed.size(), origins.size(), analyses.size() > 1 ? " for some region" : "", last));
    }
    scores = new Scores(replays.stream().flatMap(r -> r.scored.stream()).toList(), List.of());
    if (origins.size() < dates.size()) {
      notes.add(
          Topic.COUNTS.cleaning(
              "Report dates from %s on are left out: the final counts end there.", Text.date(end)));
    }
    replays.stream().flatMap(replay -> replay.disease.stream()).limit(1).forEach(notes::add);
    notes.add(
        Topic.REPORTING.assumption(
            realTime
                ? "Each replay sees only the counts known on its date."
                : "Without vintages, each replay sees the counts up to its date as they are now. They were less complete then, so the scores flatter."));
    notes.add(
        Topic.METHOD.assumption(
            "Whatever else the analysis states (contact matrices, the timeline and its dates, delays and probabilities) is used on every date, so if it was drawn up later, the scores have hindsight. The baselines are made from the final counts before each date, which favours them."));
  }

  /** Replays an analysis on a file of vintages, and scores it against a file of final counts. */
  public static Backtest of(Analysis analysis, String vintages, String truth) {
    return of(analysis, Reading.of(vintages).triangle(), Reading.of(truth));
  }

  /** Replays an analysis; the final counts are the table's series of the fitted admissions. */
  public static Backtest of(Analysis analysis, ReportingTriangle vintages, Reading truth) {
    return of(Map.of("", analysis), Map.of("", vintages), truth);
  }

  /** Replays an analysis on each report date before the end of the final counts. */
  public static Backtest of(Analysis analysis, ReportingTriangle vintages, DailySeries truth) {
    return of(Map.of("", analysis), Map.of("", vintages), Map.of("", Observations.of(truth)));
  }

  /**
   * Replays the analysis that a function, such as {@code Analysis::of}, makes of a table of
   * vintages. If that has regions they are fitted together, and each is scored; their total is not.
   */
  public static Backtest of(Reading vintages, Reading truth, Function<Reading, Analysis> analysis) {
    return of(vintages, vintages, truth, analysis);
  }

  /**
   * The same, with the analyses made of another table, which gives the beds and the earlier days.
   *
   * @hidden
   */
  public static Backtest of(
      Reading counts, Reading vintages, Reading truth, Function<Reading, Analysis> analysis) {
    if (!Regions.areIn(counts) || !vintages.has("region")) {
      return of(analysis.apply(counts), vintages.triangle(), truth);
    }
    var triangles = new LinkedHashMap<>(vintages.trianglesByRegion(vintages.mainColumn()));
    vintages
        .totalRegion()
        .ifPresent(all -> triangles.put(all, vintages.where("region", all).triangle()));
    return of(Regions.analyses(counts, analysis), triangles, truth);
  }

  private static Backtest of(
      Map<String, Analysis> analyses, Map<String, ReportingTriangle> vintages, Reading truth) {
    String first = analyses.keySet().iterator().next();
    ReportingTriangle reports = pick(first, vintages, "vintages");
    Target target =
        pick(first, analyses, "").withVintages(reports).asOf(reports.lastReport()).target();
    String column = truth.has(target.key()) ? target.key() : truth.mainColumn();
    return of(
        analyses,
        vintages,
        first.isEmpty()
            ? Map.of("", truth.observations(column))
            : truth.observationsByRegion(column));
  }

  private static Backtest of(
      Map<String, Analysis> analyses,
      Map<String, ReportingTriangle> vintages,
      Map<String, Observations> truths) {
    var replayed = new LinkedHashMap<String, Analysis>();
    var finals = new LinkedHashMap<String, Observations>();
    analyses.forEach(
        (region, analysis) -> {
          replayed.put(region, analysis.withVintages(pick(region, vintages, "vintages")));
          if (!analysis.isTotal()) {
            finals.put(region, pick(region, truths, "final counts"));
          }
        });
    List<LocalDate> dates =
        vintages.values().stream()
            .flatMap(v -> v.reportDates().stream())
            .distinct()
            .sorted()
            .toList();
    var doubts = new ArrayList<Note>();
    finals.forEach((region, truth) -> compare(pick(region, vintages, ""), truth, region, doubts));
    var backtest = new Backtest(replayed, dates, finals, true);
    backtest.notes.addAll(0, doubts.subList(0, Math.min(3, doubts.size())));
    return backtest;
  }

  private static <T> T pick(String region, Map<String, T> all, String what) {
    return HubNames.location(region, all.keySet())
        .map(all::get)
        .orElseThrow(
            () ->
                InputException.of(
                    "The %s have no region %s; they have %s. Give files with the same regions.",
                    what, region, Text.few(all.keySet())));
  }

  /** Checks that the vintages and the final counts are one series. */
  private static void compare(
      ReportingTriangle vintages, Observations truth, String region, List<Note> doubts) {
    Observations known = vintages.observationsOn(vintages.lastReport());
    if (known.periodDays() != truth.periodDays()) {
      throw InputException.of(
          "The vintages are %s, and the final counts %s. Give both by day, or both by week.",
          known, truth);
    }
    double[] counts = known.counts();
    double reported = 0;
    double counted = 0;
    for (int t = 0; known.date(t).isBefore(known.end().minusDays(7)); t++) {
      double count =
          new Scored.Task(region, known.end(), known.date(t), known.periodDays()).observed(truth);
      if (!Double.isNaN(count + counts[t])) {
        reported += counts[t];
        counted += count;
      }
    }
    if (Math.abs(reported - counted) > 0.2 * counted + 10) {
      Note doubt =
          Topic.COUNTS.warning(
              "On the same settled days the vintages add up to %s and the final counts to %s. They seem to be different series, and then the scores mean nothing.",
              Text.number(reported), Text.number(counted));
      doubts.add(region.isEmpty() ? doubt : doubt.at(region));
    }
  }

  /** Without vintages: replays an analysis every seventh day on its own counts, cut off there. */
  public static Backtest of(Analysis analysis) {
    return of(Map.of("", analysis));
  }

  /**
   * The same for the analyses of regions, by name.
   *
   * @hidden
   */
  public static Backtest of(Map<String, Analysis> analyses) {
    var truths = new LinkedHashMap<String, Observations>();
    analyses.forEach((region, analysis) -> truths.put(region, analysis.observations()));
    truths.keySet().removeIf(region -> pick(region, analyses, "").isTotal());
    Observations longest =
        Collections.max(truths.values(), Comparator.comparing(Observations::size));
    int days = longest.size() * longest.periodDays();
    if (days < 49) {
      throw InputException.of(
          "There are %d days of counts. A backtest needs 49: six weeks to fit and one to score.",
          days);
    }
    LocalDate first = longest.date(42 / longest.periodDays() - 1);
    var dates = first.datesUntil(longest.end().minusDays(6), Period.ofWeeks(1)).toList();
    return new Backtest(analyses, dates, truths, false);
  }

  /** The scores of the replays and of the baselines. */
  public Scores scores() {
    return scores;
  }

  /** The scores of other forecasts, in the hubs' quantile format, against the same final counts. */
  public Scores score(Reading hubTable) {
    var named = new LinkedHashMap<>(truths);
    named.replaceAll((region, truth) -> truth.withName(target().key()));
    return HubFile.score(hubTable, named);
  }

  /**
   * Whether the replays saw the counts as they were known then.
   *
   * @hidden
   */
  public boolean inRealTime() {
    return realTime;
  }

  /** The region with the most admissions stands for all where only one series fits. */
  private String shown() {
    Function<String, Double> total =
        region -> Arrays.stream(pick(region, truths, "").counts()).filter(x -> x > 0).sum();
    var regions = predictions.keySet().stream().filter(truths::containsKey);
    return regions.max(Comparator.comparing(total)).orElseThrow();
  }

  private Target target() {
    return predictions.values().iterator().next().get(0).target();
  }

  /** The final daily counts; of regions, those of the largest. */
  public DailySeries truth() {
    Observations truth = pick(shown(), truths, "");
    if (truth.periodDays() != 1) {
      throw new InputException("These counts are weekly. To score other forecasts, use score().");
    }
    return new DailySeries(target().key(), truth.date(0), truth.counts());
  }

  /** Each replay's quantiles of the fitted admissions; of regions, those of the largest. */
  public List<Prediction> predictions() {
    return List.copyOf(predictions.get(shown()));
  }

  /** Each replay's quantiles by region; a single series has the name "". */
  public Map<String, List<Prediction>> predictionsByRegion() {
    var copy = new LinkedHashMap<>(predictions);
    copy.replaceAll((region, own) -> List.copyOf(own));
    return copy;
  }

  /** The replays in the hubs' quantile format; a single series gets a location such as "NL". */
  public Table hubTable(String location) {
    return HubFile.write(truths.containsKey("") ? Map.of(location, predictions()) : predictions);
  }

  /** A projection's baseline in the forecast hubs' quantile format, for a location such as "NL". */
  public static Table hubTable(Projection projection, String location) {
    String baseline = projection.scenarios().get(0);
    var own = projection.predictions().stream().filter(p -> p.scenario().equals(baseline)).toList();
    return HubFile.write(Map.of(location, own));
  }

  /**
   * The figures of {@code summary.csv}, by name.
   *
   * @hidden
   */
  public Map<String, Object> figures() {
    var all = new LinkedHashMap<String, Object>();
    all.put("origins", scores.of(MODEL).stream().map(s -> s.task().origin()).distinct().count());
    for (String model : scores.models()) {
      all.put(model.equals(MODEL) ? "wis" : "wis_" + model, scores.wis(model));
    }
    all.put("coverage50", scores.coverage(MODEL, 50));
    all.put("coverage95", scores.coverage(MODEL, 95));
    all.put("wis_log", scores.logWis(MODEL));
    all.putAll(figures);
    return all;
  }

  /** The projections, a week apart or more, over the final counts; misses are ringed. */
  @Override
  public Figure chart() {
    String region = shown();
    List<Prediction> own = predictions();
    Observations truth = pick(region, truths, "");
    Observations shown =
        truth.between(own.get(0).origin().minusDays(21), own.get(own.size() - 1).quantiles().end());
    Figure figure =
        Figure.overTime(
            "Projections of "
                + target().label()
                + (region.isEmpty() ? "" : " in " + region)
                + " and what happened",
            truth.periodDays() == 7
                ? target().unit().replace("per day", "per week")
                : target().unit());
    var missed = new TreeMap<Double, Double>();
    LocalDate next = LocalDate.MIN;
    for (Prediction p : own) {
      if (!p.origin().isBefore(next)) {
        figure = figure.band("projections", p.quantiles());
        Scored.of(MODEL, region, p.origin(), p.quantiles(), truth).stream()
            .filter(s -> s.score().covered(95) == 0)
            .forEach(s -> missed.put((double) s.task().date().toEpochDay(), s.score().observed()));
        next = p.origin().plusDays(5);
      }
    }
    return figure
        .points("final count", shown)
        .points(
            "outside an interval",
            missed.keySet().stream().mapToDouble(x -> x).toArray(),
            missed.values().stream().mapToDouble(y -> y).toArray())
        .withCeiling(2 * Arrays.stream(shown.counts()).filter(x -> x > 0).max().orElse(0) + 5);
  }

  @Override
  public String summary() {
    return scores.summary();
  }

  @Override
  public Table table() {
    return scores.table();
  }

  @Override
  public List<Note> remarks() {
    return List.copyOf(notes);
  }
}
