package org.wardcast.projection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.forecast.Series;
import org.wardcast.numerics.Vectors;

/**
 * A course that a projection from admissions alone expects, and that its counts do not show yet.
 *
 * @param growth by the day, as the last counts clearly show it; else 0
 * @param continued the daily admissions if that growth, decline or level goes on instead
 * @param direction 1 if the projection ends above that, and −1 if below
 */
record UnseenTurn(
    Projection projection, Series series, double growth, DailySeries continued, int direction) {
  /** A difference by a smaller factor than this is not worth a sentence. */
  private static final double APART = 1.15;

  /** Nor is one of so few admissions in a week. */
  private static final double FEW = 3;

  /** A last count so many standard deviations off its trend is mentioned. */
  private static final double SURPRISING = 2;

  /** A smaller effect on ln count is not spoken of. */
  private static final double NOTABLE = 0.1;

  static Optional<UnseenTurn> of(Projection projection, Series series) {
    if (series.undecided() || !projection.scenarios.get(0).changesNothing()) {
      return Optional.empty();
    }
    Outcome baseline = projection.baseline();
    Target admissions = projection.targets().get(0);
    LocalDate ahead = Conclusion.ahead(projection);
    double growth = projection.fit.source.growth();
    DailySeries mean = baseline.mean(admissions);
    LocalDate origin = projection.origin();
    double now = mean.between(origin.minusDays(6), origin).total() / 7;
    DailySeries continued =
        DailySeries.of(
            admissions.key(),
            mean.start(),
            ahead,
            day ->
                day.isAfter(origin)
                    ? now * Math.exp(growth * (Dates.between(origin, day) + 3))
                    : mean.on(day));
    double unchanged = lastWeek(continued);
    double expected = baseline.weekTo(admissions, ahead).value();
    return Math.max(unchanged, expected) > APART * Math.min(unchanged, expected) + FEW
        ? Optional.of(
            new UnseenTurn(projection, series, growth, continued, expected > unchanged ? 1 : -1))
        : Optional.empty();
  }

  /** The sentences on all that a projection expects and its counts do not show; maybe none. */
  static List<String> sentences(Projection projection, Series series) {
    var sentences = new ArrayList<String>();
    of(projection, series).map(UnseenTurn::words).ifPresent(sentences::add);
    if (sentences.isEmpty()
        && projection.fit.source.growth() == 0
        && !projection.capacities().isEmpty()) {
      sentences.add(
          "The counts show no clear rise or fall, but the intervals and chances allow for one to start.");
    }
    if (Math.abs(series.lastError()) > SURPRISING && !series.undecided()) {
      sentences.add(
          Text.format(
              "The last count lies well %s the trend, and the projection leans on it. If that was chance, the next counts will undo it.",
              series.lastError() > 0 ? "above" : "below"));
    }
    double holidays =
        series
            .lastSeen()
            .datesUntil(projection.end.plusDays(1))
            .mapToDouble(series::holidayEffect)
            .reduce(0, (a, b) -> Math.abs(a) > Math.abs(b) ? a : b);
    if (Math.abs(holidays) > NOTABLE) {
      sentences.add(
          Text.format(
              "Around 28 December admissions are taken to lie up to %s %s their trend, as %s.",
              Text.percent(Math.abs(Math.expm1(holidays))),
              holidays > 0 ? "above" : "below",
              holidays > 0
                  ? "is usual for admissions that rise into the holidays, or was so in earlier years"
                  : "they did in earlier years"));
    }
    return sentences;
  }

  private static double lastWeek(DailySeries days) {
    return days.between(days.end().minusDays(6), days.end()).total();
  }

  String label() {
    return "if this " + course() + " continues";
  }

  private String course() {
    return growth == 0 ? "level" : growth > 0 ? "growth" : "decline";
  }

  private String shown() {
    String rate = Text.percent(Math.abs(Math.expm1(7 * growth)));
    return growth == 0
        ? "show no clear rise or fall"
        : Text.format("are %s by about %s a week", growth > 0 ? "rising" : "falling", rate);
  }

  private String expected() {
    if (growth == 0) {
      return direction > 0 ? "a rise" : "a fall";
    }
    return direction * growth > 0 ? "that to speed up" : "that to slow or turn";
  }

  private String reason() {
    Series.Pulls pulls = series.pulls(Dates.between(series.lastSeen(), continued.end()));
    double holidays =
        series.holidayEffect(continued.end().minusDays(3))
            - series.holidayEffect(series.lastSeen());
    var reasons = new ArrayList<String>();
    if (direction * pulls.depletion() > NOTABLE) {
      reasons.add("they are " + (direction < 0 ? "above" : "below") + " their usual level");
    }
    if (direction * pulls.seasonal() > NOTABLE) {
      reasons.add("earlier years point that way");
    }
    if (direction * holidays > NOTABLE) {
      reasons.add("the holidays at the turn of the year shift the counts");
    }
    if (!reasons.isEmpty()) {
      return String.join(" and ", reasons);
    }
    return direction * growth < 0 ? "such trends tend to fade" : "the last counts hint at it";
  }

  /** On the last day, for one draw of the stays. */
  private double beds(Beds beds, int draw) {
    var outcome = new EnumMap<>(Map.of(projection.targets().get(0), continued.values()));
    beds.adjust(
        List.of(outcome),
        projection.scenarios,
        Map.of(),
        Rng.of(projection.fit.settings.seed, 5, draw));
    return Objects.requireNonNull(outcome.get(projection.fit.inputs.beds()))[continued.days() - 1];
  }

  private String words() {
    var beds = projection.fit.beds();
    return Text.format(
        "%s %s. The projection expects %s, since %s; the data do not show it yet. If this %s continues, there will be about %s admissions%s in the week up to %s, and %s beds.",
        projection.fit.settings.bedsAlone ? "The admissions that the beds imply" : "Admissions",
        shown(),
        expected(),
        reason(),
        course(),
        Conclusion.perPeriod(projection, lastWeek(continued)),
        projection.periodDays() == 1 ? " a day" : "",
        Text.date(continued.end()),
        Text.number(
            Math.rint(Quantiles.of(Vectors.each(25, draw -> beds(beds, draw)), 0.5)[0]), 2));
  }
}
