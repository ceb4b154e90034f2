package org.wardcast.evaluation;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.wardcast.evaluation.Scored.mean;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.data.Layouts;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Score;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * How close projections came. The weighted interval score (WIS) is in the unit of the counts, and
 * lower is better; on the log scale it is a relative error, so that small regions and quiet weeks
 * count too. Bias is the median minus the count; coverage includes both ends.
 */
public final class Scores extends AbstractResult {
  private final List<Scored> all;
  private final Map<String, List<Scored>> byModel;
  private final List<Note> notes;

  Scores(List<Scored> all, List<Note> notes) {
    if (all.isEmpty()) {
      throw new InputException(
          "There is nothing to score: no projected date has a final count. Check the dates of both.");
    }
    this.all = List.copyOf(all);
    this.notes = List.copyOf(notes);
    byModel = all.stream().collect(groupingBy(Scored::model, LinkedHashMap::new, toList()));
  }

  /** Scores a file in the forecast hubs' quantile format against final daily counts. */
  public static Scores of(String hubFile, DailySeries truth) {
    return of(Reading.of(hubFile, Layouts.HUB_FORECASTS), truth);
  }

  /** Scores a table in the forecast hubs' quantile format against final daily counts. */
  public static Scores of(Reading hubTable, DailySeries truth) {
    return HubFile.score(hubTable, Map.of("", Observations.of(truth)));
  }

  /**
   * Scores a hub's table against daily or weekly final counts, region by region if they have any.
   */
  public static Scores of(Reading hubTable, Reading truth) {
    return HubFile.score(
        hubTable,
        truth.has("region")
            ? truth.observationsByRegion(truth.mainColumn())
            : Map.of("", truth.observations()));
  }

  /**
   * These scores beside those of other models, or of the same models on other dates. Hubs date a
   * round some days after its data, so a weekly forecast of another model is filed under our latest
   * analysis date in the week up to its own.
   */
  public Scores and(Scores others) {
    var origins = new TreeSet<>(first().stream().map(s -> s.task().origin()).toList());
    boolean weekly =
        first().get(0).task().periodDays() == 7 && !others.models().contains(models().get(0));
    // A round that forecasts the week of its own date was made before that date.
    int earlier = others.all.stream().anyMatch(s -> s.horizon() == 0) ? 1 : 0;
    var both = new ArrayList<>(all);
    for (Scored s : others.all) {
      LocalDate latest = s.task().origin().minusDays(earlier);
      LocalDate ours = origins.floor(latest);
      both.add(weekly && ours != null && Dates.between(ours, latest) < 7 ? s.withOrigin(ours) : s);
    }
    if (both.stream().map(s -> List.of(s.model(), s.task())).distinct().count() < both.size()) {
      throw InputException.of(
          "Both sets of scores have a model of the same name (%s and %s). Give one another model_id.",
          models(), others.models());
    }
    return new Scores(both, Stream.concat(notes.stream(), others.notes.stream()).toList());
  }

  /** Only the projections made on or after a date such as "2020-09-01". */
  public Scores from(String firstOrigin) {
    LocalDate first = Dates.parse(firstOrigin);
    return new Scores(all.stream().filter(s -> !s.task().origin().isBefore(first)).toList(), notes);
  }

  /** The names of the models. */
  public List<String> models() {
    return List.copyOf(byModel.keySet());
  }

  List<Scored> of(String model) {
    List<Scored> own = byModel.get(model);
    if (own == null) {
      throw InputException.unknown("model", model, models());
    }
    return own;
  }

  private List<Scored> first() {
    return of(models().get(0));
  }

  /** A model's mean weighted interval score. */
  public double wis(String model) {
    return mean(of(model), Score::wis);
  }

  /** A model's mean weighted interval score of ln(count + 1). */
  public double logWis(String model) {
    return mean(of(model), Score::logWis);
  }

  /**
   * The share of counts inside a model's central interval of so many per cent, such as 50 or 95.
   */
  public double coverage(String model, int percent) {
    double share = coverage(of(model), percent);
    if (Double.isNaN(share)) {
      throw InputException.of("The model %s does not give a %d%% interval.", model, percent);
    }
    return share;
  }

  /** NaN if none of the forecasts gives that interval. */
  private static double coverage(List<Scored> some, int percent) {
    var given = some.stream().filter(s -> !Double.isNaN(s.score().width(percent))).toList();
    return mean(given, score -> score.covered(percent));
  }

  /** The means of each model: by week ahead, and over all weeks. */
  @Override
  public Table table() {
    Table weeks = means("Scores by week ahead", "week", s -> String.valueOf(s.week()));
    return means(weeks.name(), "week", s -> "all").append(weeks);
  }

  /** The means of each model by days ahead. */
  public Table byHorizon() {
    return means("Scores by days ahead", "horizon", Scored::horizon);
  }

  /** The means of each model by analysis date. */
  public Table byDate() {
    return means("Scores by analysis date", "origin", s -> s.task().origin());
  }

  /** The means of each model by region. */
  public Table byRegion() {
    return means("Scores by region", "region", s -> s.task().region());
  }

  /** A row for each projected day or week. */
  public Table byDay() {
    var columns =
        Tables.over("Scores by day", all)
            .column("model", Scored::model)
            .column("origin", s -> s.task().origin())
            .column("horizon", Scored::horizon)
            .column("date", s -> s.task().date())
            .column("observed", s -> s.score().observed())
            .column("median", s -> s.score().median())
            .column("wis", s -> s.score().wis())
            .column("abs_error", s -> s.score().error())
            .column("in50", s -> coverage(List.of(s), 50))
            .column("in95", s -> coverage(List.of(s), 95))
            .column("wis_log", s -> s.score().logWis());
    boolean regions = !all.get(0).task().region().isEmpty();
    return (regions ? columns.column("region", s -> s.task().region()) : columns).table();
  }

  private <K extends Comparable<? super K>> Table means(
      String name, String heading, Function<Scored, K> key) {
    var groups = models().stream().flatMap(model -> grouped(model, key).values().stream()).toList();
    return Tables.over(name, groups)
        .column("model", group -> group.get(0).model())
        .column(heading, group -> key.apply(group.get(0)))
        .column("n", List::size)
        .column("wis", group -> mean(group, Score::wis))
        .column("mae", group -> mean(group, Score::error))
        .column("bias", group -> mean(group, Score::bias))
        .column("coverage50", group -> coverage(group, 50))
        .column("coverage95", group -> coverage(group, 95))
        .column("wis_log", group -> mean(group, Score::logWis))
        .table();
  }

  private <K extends Comparable<? super K>> Map<K, List<Scored>> grouped(
      String model, Function<Scored, K> key) {
    return of(model).stream().collect(groupingBy(key, TreeMap::new, toList()));
  }

  private List<Rival> rivals() {
    return byModel.values().stream().skip(1).map(other -> Rival.of(first(), other)).toList();
  }

  /**
   * The first model's score over each other's, on the forecasts that both made; below 1 is better.
   */
  public Table ratios() {
    return Tables.over("The score of " + models().get(0) + " over that of others", rivals())
        .column("other", Rival::name)
        .column("n", rival -> rival.theirs().size())
        .column("wis", rival -> rival.ratio(Score::wis))
        .column("wis_log", rival -> rival.ratio(Score::logWis))
        .table();
  }

  /** The score by days ahead, or by weeks. */
  @Override
  public Figure chart() {
    boolean weekly = first().get(0).task().periodDays() == 7;
    String ahead = weekly ? "weeks ahead" : "days ahead";
    Figure figure = Figure.xy("Weighted interval score (lower is better)", ahead, "mean score");
    for (String model : models()) {
      var groups = grouped(model, weekly ? Scored::week : Scored::horizon);
      figure =
          figure.line(
              model,
              groups.keySet().stream().mapToDouble(h -> h).toArray(),
              groups.values().stream().mapToDouble(group -> mean(group, Score::wis)).toArray());
    }
    return figure;
  }

  /** How often each interval held the count, against how often it should. */
  public Figure calibrationChart() {
    Figure figure =
        Figure.xy("Do the intervals hold?", "width of the interval (%)", "counts inside it (%)");
    double[] widths = {10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 98};
    for (String model : models()) {
      double[] held = Arrays.stream(widths).map(w -> 100 * coverage(of(model), (int) w)).toArray();
      figure = figure.line(model, widths, held);
    }
    return figure.dashed("as it should be", new double[] {0, 100}, new double[] {0, 100});
  }

  /** Scores stand side by side only if they are of the same forecasts. */
  @Override
  public String summary() {
    String model = models().get(0);
    List<Scored> own = first();
    var alike = new StringJoiner(", ", ", against ", "").setEmptyValue("");
    var alikeInLogs = new StringJoiner(", ", ", against ", "").setEmptyValue("");
    var rest = new StringBuilder();
    for (Rival rival : rivals()) {
      if (rival.ours().size() == own.size()) {
        alike.add(Rival.mean(rival.theirs(), Score::wis) + " for " + rival.name());
        alikeInLogs.add(Rival.mean(rival.theirs(), Score::logWis) + " for " + rival.name());
      } else if (!rival.ours().isEmpty()) {
        rest.append(rival.onSharedTasks());
      }
    }
    long origins = Scored.origins(own);
    long regions = own.stream().map(s -> s.task().region()).distinct().count();
    double wide = coverage(own, 95);
    double narrow = coverage(own, 50);
    return Text.format(
        "Over %s%s, %s has a mean weighted interval score of %s (lower is better)%s. On the log scale it is %s%s.%s%s",
        origins == 1 ? "one analysis date" : origins + " analysis dates",
        regions > 1 ? " and " + regions + " regions" : "",
        model,
        Text.number(wis(model), 3),
        alike,
        Text.number(logWis(model), 3),
        alikeInLogs,
        Double.isNaN(wide + narrow)
            ? ""
            : Text.format(
                " Its 95%% intervals held %s of the counts, and its 50%% intervals %s.",
                Text.percent(wide), Text.percent(narrow)),
        rest);
  }

  @Override
  public List<Note> remarks() {
    var remarks = new ArrayList<>(notes);
    rivals().forEach(rival -> rival.caveat(first()).ifPresent(remarks::add));
    return remarks;
  }
}
