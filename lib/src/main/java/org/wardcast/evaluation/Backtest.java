package org.wardcast.evaluation;

import java.time.LocalDate;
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
import org.wardcast.core.Dates;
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

  /** The chart shows about so many projections, at most four weeks apart, up to the last. */
  private static final int MOST_CHARTED = 16;

  /** By region; a single series has the name "". */
  private final Map<String, Observations> truths;

  private final Map<String, List<Prediction>> predictions = new LinkedHashMap<>();
  private final List<Note> notes = new ArrayList<>();
  private final Map<String, Object> figures = new LinkedHashMap<>();
  private final Scores scores;
  private final boolean realTime;

  private Backtest(Trial trial) {
    truths = trial.truths();
    realTime = trial.realTime();
    notes.addAll(trial.doubts());
    LocalDate end = Collections.max(truths.values().stream().map(Observations::end).toList());
    List<LocalDate> origins = trial.dates().stream().filter(date -> date.isBefore(end)).toList();
    List<Replay> replays =
        Work.map(
            "Replaying", origins.size(), k -> new Replay(trial.analyses(), origins.get(k), truths));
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
              failed.size(), origins.size(), truths.size() > 1 ? " for some region" : "", last));
    }
    scores = new Scores(replays.stream().flatMap(r -> r.scored.stream()).toList(), List.of());
    if (origins.size() < trial.dates().size()) {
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
    return new Backtest(Trial.of(Map.of("", analysis), Map.of("", vintages), truth));
  }

  /** Replays an analysis on each report date before the end of the final counts. */
  public static Backtest of(Analysis analysis, ReportingTriangle vintages, DailySeries truth) {
    var truths = Map.of("", Observations.of(truth));
    return new Backtest(Trial.of(Map.of("", analysis), Map.of("", vintages), truths));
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
    return new Backtest(Trial.of(Regions.analyses(counts, analysis), triangles, truth));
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
    return new Backtest(Trial.cutOff(analyses));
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
        region -> Arrays.stream(Trial.pick(region, truths, "").counts()).filter(x -> x > 0).sum();
    var regions = predictions.keySet().stream().filter(truths::containsKey);
    return regions.max(Comparator.comparing(total)).orElseThrow();
  }

  private Target target() {
    return predictions.values().iterator().next().get(0).target();
  }

  /** The final daily counts; of regions, those of the largest. */
  public DailySeries truth() {
    Observations truth = Trial.pick(shown(), truths, "");
    if (truth.periodDays() != 1) {
      throw new InputException("These counts are weekly. To score other forecasts, use score().");
    }
    return new DailySeries(target().key(), truth.date(0), truth.counts());
  }

  /** Each replay's quantiles of the fitted admissions; of regions, those of the largest. */
  public List<Prediction> predictions() {
    return List.copyOf(predictions.get(shown()));
  }

  /**
   * Each replay's quantiles by region; a single series has the name "".
   *
   * @hidden
   */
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
    all.put("origins", Scored.origins(scores.of(MODEL)));
    for (String model : scores.models()) {
      all.put(model.equals(MODEL) ? "wis" : "wis_" + model, scores.wis(model));
    }
    all.put("coverage50", scores.coverage(MODEL, 50));
    all.put("coverage95", scores.coverage(MODEL, 95));
    all.put("wis_log", scores.logWis(MODEL));
    all.putAll(figures);
    return all;
  }

  /** Some of the projections, a week apart or more, over the final counts; misses are ringed. */
  @Override
  public Figure chart() {
    String region = shown();
    LocalDate last = predictions().get(predictions().size() - 1).origin();
    LocalDate first = Dates.max(predictions().get(0).origin(), last.minusWeeks(4L * MOST_CHARTED));
    List<Prediction> own = predictions().stream().filter(p -> !p.origin().isBefore(first)).toList();
    Observations truth = Trial.pick(region, truths, "");
    Observations shown =
        truth.between(own.get(0).origin().minusDays(21), own.get(own.size() - 1).quantiles().end());
    Figure figure =
        Figure.overTime(
            "Projections of "
                + target().label()
                + (region.isEmpty() ? "" : " in " + region)
                + " and what happened",
            target().unit(truth.periodDays()));
    var missed = new TreeMap<Double, Double>();

    LocalDate next = LocalDate.MIN;
    for (Prediction p : own) {
      if (!p.origin().isBefore(next)) {
        figure = figure.band("projections", p.quantiles());
        Scored.of(MODEL, region, p.origin(), p.quantiles(), truth).stream()
            .filter(s -> s.score().covered(95) == 0)
            .forEach(s -> missed.put((double) s.task().date().toEpochDay(), s.score().observed()));
        next = p.origin().plusDays(Math.max(5, Dates.between(first, last) / MOST_CHARTED));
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
