package org.wardcast.evaluation;

import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Text;
import org.wardcast.data.Layouts;
import org.wardcast.data.Reading;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * How close projections came. The weighted interval score (WIS) is in the unit of the counts, and
 * lower is better; bias is the median minus the count; coverage includes both ends.
 */
public final class Scores implements Result {
  final List<DayForecast> days;

  Scores(List<DayForecast> days) {
    if (days.isEmpty()) {
      throw new InputException(
          "There is nothing to score: no projected date has a final count. Check the dates of both.");
    }
    this.days = List.copyOf(days);
  }

  /** Scores a file in the forecast hubs' quantile format against final daily counts. */
  public static Scores of(String hubFile, DailySeries truth) {
    return of(Reading.of(hubFile, Layouts.HUB_FORECASTS), truth);
  }

  /** Scores a table in the forecast hubs' quantile format against final daily counts. */
  public static Scores of(Reading hubTable, DailySeries truth) {
    return new Scores(Hub.read(hubTable, truth));
  }

  /** These scores beside those of other models. */
  public Scores and(Scores others) {
    if (!Collections.disjoint(models(), others.models())) {
      throw InputException.of(
          "Both sets of scores have a model of the same name (%s and %s). Give one another model_id.",
          models(), others.models());
    }
    return new Scores(Stream.concat(days.stream(), others.days.stream()).toList());
  }

  /** Only the projections made on or after a date such as "2020-09-01". */
  public Scores from(String firstOrigin) {
    LocalDate first = Dates.parse(firstOrigin);
    return new Scores(days.stream().filter(day -> !day.origin().isBefore(first)).toList());
  }

  /** The names of the models. */
  public List<String> models() {
    return days.stream().map(DayForecast::model).distinct().toList();
  }

  private List<DayForecast> daysOf(String model) {
    if (!models().contains(model)) {
      throw InputException.unknown("model", model, models());
    }
    return days.stream().filter(day -> day.model().equals(model)).toList();
  }

  /** A model's mean weighted interval score. */
  public double wis(String model) {
    return mean(daysOf(model), DayForecast::wis);
  }

  /**
   * The share of counts inside a model's central interval of so many per cent, such as 50 or 95.
   */
  public double coverage(String model, int percent) {
    Double share = coverage(daysOf(model), (100 - percent) / 200.0);
    if (share == null) {
      throw InputException.of("The model %s does not give a %d%% interval.", model, percent);
    }
    return share;
  }

  private static @Nullable Double coverage(List<DayForecast> days, double lowerLevel) {
    OptionalDouble share =
        days.stream().flatMapToDouble(day -> day.covered(lowerLevel).stream()).average();
    return share.isPresent() ? share.getAsDouble() : null;
  }

  private static double mean(List<DayForecast> days, ToDoubleFunction<DayForecast> score) {
    return days.stream().mapToDouble(score).average().orElseThrow();
  }

  /** The means of each model: by week ahead, and over all weeks. */
  @Override
  public Table table() {
    Table weeks = means("Scores by week ahead", "week", day -> String.valueOf(day.week()));
    return means(weeks.name(), "week", day -> "all").append(weeks);
  }

  /** The means of each model by days ahead. */
  public Table byHorizon() {
    return means("Scores by days ahead", "horizon", DayForecast::horizon);
  }

  /** The means of each model by analysis date. */
  public Table byDate() {
    return means("Scores by analysis date", "origin", DayForecast::origin);
  }

  /** A row for each projected day. */
  public Table byDay() {
    var rows =
        Tables.named(
            "Scores by day",
            "model",
            "origin",
            "horizon",
            "date",
            "observed",
            "median",
            "wis",
            "abs_error",
            "in50",
            "in95");
    for (DayForecast day : days) {
      rows.add(
          day.model(),
          day.origin(),
          day.horizon(),
          day.date(),
          day.observed(),
          day.median(),
          day.wis(),
          Math.abs(day.median() - day.observed()),
          coverage(List.of(day), 0.25),
          coverage(List.of(day), 0.025));
    }
    return rows.build();
  }

  private <K extends Comparable<? super K>> Table means(
      String name, String heading, Function<DayForecast, K> key) {
    var rows =
        Tables.named(name, "model", heading, "n", "wis", "mae", "bias", "coverage50", "coverage95");
    for (String model : models()) {
      grouped(model, key)
          .forEach(
              (value, group) ->
                  rows.add(
                      model,
                      value,
                      group.size(),
                      mean(group, DayForecast::wis),
                      mean(group, day -> Math.abs(day.median() - day.observed())),
                      mean(group, day -> day.median() - day.observed()),
                      coverage(group, 0.25),
                      coverage(group, 0.025)));
    }
    return rows.build();
  }

  private <K extends Comparable<? super K>> Map<K, List<DayForecast>> grouped(
      String model, Function<DayForecast, K> key) {
    return daysOf(model).stream()
        .collect(Collectors.groupingBy(key, TreeMap::new, Collectors.toList()));
  }

  /** The score by days ahead. */
  @Override
  public Figure chart() {
    Figure figure =
        Figure.xy("Weighted interval score (lower is better)", "days ahead", "mean score");
    for (String model : models()) {
      var groups = grouped(model, DayForecast::horizon);
      figure =
          figure.line(
              model,
              groups.keySet().stream().mapToDouble(h -> h).toArray(),
              groups.values().stream()
                  .mapToDouble(group -> mean(group, DayForecast::wis))
                  .toArray());
    }
    return figure;
  }

  /** How often each interval held the count, against how often it should. */
  public Figure calibrationChart() {
    Figure figure =
        Figure.xy("Do the intervals hold?", "width of the interval (%)", "counts inside it (%)");
    for (String model : models()) {
      List<DayForecast> own = daysOf(model);
      List<Double> levels =
          Quantiles.LEVELS.stream().filter(p -> p < 0.5 && coverage(own, p) != null).toList();
      figure =
          figure.line(
              model,
              levels.stream().mapToDouble(p -> 100 * (1 - 2 * p)).toArray(),
              levels.stream()
                  .mapToDouble(p -> 100 * Objects.requireNonNull(coverage(own, p)))
                  .toArray());
    }
    return figure.dashed("as it should be", new double[] {0, 100}, new double[] {0, 100});
  }

  @Override
  public String summary() {
    String model = models().get(0);
    List<DayForecast> own = daysOf(model);
    Double wide = coverage(own, 0.025);
    Double narrow = coverage(own, 0.25);
    return Text.format(
        "Over %d analysis dates, %s has a mean weighted interval score of %s (lower is better)%s.%s",
        own.stream().map(DayForecast::origin).distinct().count(),
        model,
        Text.number(wis(model), 3),
        models().stream()
            .skip(1)
            .map(other -> Text.number(wis(other), 3) + " for " + other)
            .reduce((a, b) -> a + ", " + b)
            .map(others -> ", against " + others)
            .orElse(""),
        wide == null || narrow == null
            ? ""
            : " Its 95% intervals held "
                + Text.percent(wide)
                + " of the counts, and its 50% intervals "
                + Text.percent(narrow)
                + ".");
  }

  @Override
  public List<String> notes() {
    long kinds =
        models().stream()
            .map(
                m ->
                    daysOf(m).stream()
                        .map(d -> List.of(d.origin(), d.date(), d.levels()))
                        .collect(Collectors.toSet()))
            .distinct()
            .count();
    return kinds > 1
        ? List.of(
            "The models do not all cover the same dates and levels, so their means are not strictly comparable.")
        : List.of();
  }

  @Override
  public String toString() {
    return summary();
  }
}
