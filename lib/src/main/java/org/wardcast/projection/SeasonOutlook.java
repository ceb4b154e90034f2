package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.hipparchus.linear.MatrixUtils;
import org.wardcast.core.Estimate;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.internal.SeasonOfYear;
import org.wardcast.data.Csv;
import org.wardcast.forecast.SeasonDraws;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Seasons;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The season under way: when its weekly admissions peak, how high, and how many they are in all. A
 * season is the year from the series' quietest month. The weeks that were counted are included.
 */
public final class SeasonOutlook extends AbstractResult {
  /**
   * Below this strength, counts have no season. The weakest real sets, of severe respiratory
   * infections of any cause, have about twice as much.
   */
  private static final double LEAST_RHYTHM = 0.08;

  private static final int SEASONS_SHOWN = 5;

  private final Observations counted;
  private final Target target;
  private final SeasonOfYear year;
  private final LocalDate origin;
  private final LocalDate firstWeek;
  private final Quantiles peakWeek;
  private final Quantiles peak;
  private final Quantiles total;
  private final double past;
  private final Supplier<SeasonDraws> draws;

  /** The draws are asked for again by the chart, as those of many regions cannot all be kept. */
  SeasonOutlook(
      Observations counted,
      Target target,
      SeasonOfYear year,
      LocalDate origin,
      Supplier<SeasonDraws> draws) {
    this.counted = counted;
    this.target = target;
    this.year = year;
    this.origin = origin;
    this.draws = draws;
    SeasonDraws season = draws.get();
    firstWeek = season.firstWeek();
    double[] weeks = season.peakWeeks();
    peakWeek = Quantiles.ofCounts(origin, new double[][] {weeks});
    peak = Quantiles.ofCounts(origin, new double[][] {season.peaks()});
    total = Quantiles.ofCounts(origin, new double[][] {season.totals()});
    past = Vectors.sum(weeks.length, k -> weeks[k] < season.past() ? 1 : 0) / weeks.length;
  }

  /** The last day of the week with the most admissions: the median of the draws. */
  public LocalDate peakWeek() {
    return week(peakWeek.on(origin).value());
  }

  private LocalDate week(double number) {
    return firstWeek.plusWeeks((long) number);
  }

  /** The admissions in that week. */
  public Estimate peakAdmissions() {
    return peak.on(origin);
  }

  /** The admissions of the whole season. */
  public Estimate admissions() {
    return total.on(origin);
  }

  /** The probability, from 0 to 1, that no week to come is higher than the highest so far. */
  public double chancePeakIsPast() {
    return past;
  }

  /**
   * The values of {@code season.csv} by quantity, at each of the {@link Quantiles#LEVELS}.
   *
   * @hidden
   */
  public Map<String, List<?>> quantiles() {
    return new TreeMap<>(
        Map.of(
            "peak_week", Arrays.stream(peakWeek.at(origin)).mapToObj(this::week).toList(),
            "peak_admissions", Arrays.stream(peak.at(origin)).boxed().toList(),
            "season_admissions", Arrays.stream(total.at(origin)).boxed().toList()));
  }

  @Override
  public String summary() {
    if (year.strength() < LEAST_RHYTHM) {
      return "These counts have no season: their earlier years were about as busy in every month.";
    }
    Estimate weeks = peakWeek.on(origin);
    String when =
        weeks.lower() == weeks.upper() && past > 0.5
            ? Text.format(
                "peaked in the week up to %s, with %s %s",
                Text.date(peakWeek()), Text.number(peakAdmissions().value()), target.label())
            : Text.format(
                "is expected to peak around the week up to %s (95%% interval %s to %s), with %s in that week",
                Text.date(peakWeek()),
                Text.date(week(weeks.lower())),
                Text.date(week(weeks.upper())),
                Conclusion.whole(peakAdmissions(), " " + target.label()));
    return Text.format(
        "The season %s %s. The chance that its peak is past is %s. The whole season is expected to have %s.",
        year.name(origin),
        when,
        Text.chance(past),
        Conclusion.whole(admissions(), " " + target.label()));
  }

  /** The median and 95% interval of the peak's week, of its admissions and of the season's. */
  @Override
  public Table table() {
    var rows =
        Tables.named("The season " + year.name(origin), "quantity", "median", "lower95", "upper95");
    quantiles()
        .forEach(
            (name, q) ->
                rows.add(name, Csv.cell(q.get(11)), Csv.cell(q.get(1)), Csv.cell(q.get(21))));
    return rows.build();
  }

  /** This season and the rest of it, over the earlier ones. */
  @Override
  public Figure chart() {
    SeasonDraws season = draws.get();
    double[][] byWeek = MatrixUtils.createRealMatrix(season.weeks()).transpose().getData();
    Quantiles rest = Quantiles.ofCounts(firstWeek, 7, byWeek).between(origin, LocalDate.MAX);
    Observations weeks = counted.weekly();
    double record = Arrays.stream(weeks.counts()).filter(Double::isFinite).max().orElse(0);
    Figure blank =
        Figure.overTime(
            "This season's " + target.label() + ", over the earlier seasons", target.unit(7));
    return Seasons.draw(weeks, year, SEASONS_SHOWN, blank.fan("projected", rest))
        .mark("analysis date", origin)
        .withCeiling(1.2 * Math.max(record, peakAdmissions().upper()));
  }

  @Override
  public List<Note> remarks() {
    return List.of(
        Note.Topic.METHOD.assumption(
            "The season runs for a year from %s, the quietest time in these counts. Until its wave is under way, its outlook rests on the earlier seasons.",
            Text.date(year.start(origin))));
  }
}
