package org.wardcast.estimation;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.MonthDay;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.transmission.Multiplier;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * A factor on transmission that repeats every year: a plain cosine, or one fitted to the weather.
 */
public final class Season implements Result, Multiplier {
  static final double YEAR = 365.2425;
  private static final LocalDate SHOWN_FROM = LocalDate.of(2021, 1, 1);

  private final IntToDoubleFunction best;
  private final Function<Rng, IntToDoubleFunction> draws;
  private final Estimate ratio;
  private final List<String> notes;

  /** The curves give the factor on a day since 1970. */
  Season(
      IntToDoubleFunction best,
      Function<Rng, IntToDoubleFunction> draws,
      Estimate ratio,
      List<String> notes) {
    this.best = best;
    this.draws = draws;
    this.ratio = ratio;
    this.notes = List.copyOf(notes);
  }

  /**
   * 1 + amplitude cos(2 pi (date - peak) / year). The peak is a date such as 2021-02-01, or 02-01.
   */
  public static Season cosine(double amplitude, String peak) {
    try {
      return cosine(
          amplitude, MonthDay.parse("--" + peak.strip().replaceFirst("^\\d{4}-", "")).atYear(2021));
    } catch (DateTimeException e) {
      throw InputException.of("\"%s\" is no day of the year. Write month-day, as in 02-01.", peak);
    }
  }

  /** 1 + amplitude cos(2 pi (date - peak) / year). */
  public static Season cosine(double amplitude, LocalDate peak) {
    if (!(amplitude >= 0 && amplitude < 1)) {
      throw InputException.of(
          "The amplitude of a season must be at least 0 and below 1, not %s. Write 0.2 for 20%% above and below the average.",
          amplitude);
    }
    IntToDoubleFunction curve =
        day -> 1 + amplitude * Math.cos(2 * Math.PI * (day - Maths.day(peak)) / YEAR);
    double ratio = (1 + amplitude) / (1 - amplitude);
    return new Season(curve, rng -> curve, new Estimate(ratio, ratio, ratio), List.of());
  }

  /** Highest over lowest for a cosine; for a fit, the coldest day of the year over the warmest. */
  public Estimate ratio() {
    return ratio;
  }

  @Override
  public DailySeries between(LocalDate first, LocalDate last) {
    return Maths.daily("season_multiplier", first, last, best);
  }

  @Override
  public DailySeries draw(LocalDate first, LocalDate last, Rng rng) {
    return Maths.daily("season_multiplier", first, last, draws.apply(rng));
  }

  /** Adds a multiplier as a line in its 95% band. */
  static Figure band(Figure figure, Multiplier multiplier, LocalDate first, LocalDate last) {
    DailySeries best = multiplier.between(first, last);
    List<DailySeries> draws = Maths.draws(400, rng -> multiplier.draw(first, last, rng));
    return Maths.band(
        figure,
        "factor",
        Maths.each(best.days(), t -> Maths.day(first) + t),
        IntStream.range(0, best.days())
            .mapToObj(t -> Maths.interval(best.get(t), draws, d -> d.get(t)))
            .toList());
  }

  @Override
  public String summary() {
    LocalDate peak =
        SHOWN_FROM
            .datesUntil(SHOWN_FROM.plusYears(1))
            .max(Comparator.comparingDouble(d -> best.applyAsDouble(Maths.day(d))))
            .orElseThrow();
    String day = Text.date(peak).replaceAll(" \\d+$", "");
    return ratio.lower() == ratio.upper()
        ? Text.format(
            "Transmission peaks on %s, at %s times its lowest.", day, Text.number(ratio.value(), 3))
        : Text.format(
            "In the depth of winter transmission is %s times that in high summer. %s",
            ratio,
            ratio.covers(1)
                ? "The data leave open whether the season matters at all."
                : "It peaks around " + day + ".");
  }

  private List<Estimate> months() {
    List<IntToDoubleFunction> curves = Maths.draws(1000, draws);
    return IntStream.range(0, 12)
        .map(m -> Maths.day(SHOWN_FROM.plusMonths(m)) + 14)
        .mapToObj(day -> Maths.interval(best.applyAsDouble(day), curves, c -> c.applyAsDouble(day)))
        .toList();
  }

  private static List<String> monthNames() {
    return List.of(
        "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");
  }

  /** The factor in the middle of each month. */
  @Override
  public Table table() {
    var rows = Tables.named("Factor on transmission", "month", "factor", "lower95", "upper95");
    List<Estimate> months = months();
    IntStream.range(0, 12).forEach(m -> rows.add(monthNames().get(m), months.get(m)));
    return rows.build();
  }

  @Override
  public Figure chart() {
    Figure figure =
        Figure.byCategory(
            "Factor on transmission through the year", "month", "factor", monthNames());
    return Maths.band(figure, "factor", Maths.each(12, m -> m), months())
        .level("yearly average", 1);
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public String toString() {
    return summary();
  }
}
