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
import org.wardcast.fitting.SeriesFit;
import org.wardcast.numerics.Vectors;

/**
 * A course that a projection from admissions alone expects, and that its counts do not show yet.
 *
 * @param continued the daily admissions if their last growth, decline or level goes on instead
 * @param direction 1 if the projection ends above that, and −1 if below
 */
record UnseenTurn(Projection projection, SeriesFit fit, DailySeries continued, int direction) {
  /** A difference by a smaller factor than this is not worth a sentence. */
  private static final double APART = 1.15;

  /** Nor is one of so few admissions in a week. */
  private static final double CHANCE = 3;

  /** A last count so many standard deviations off its trend is mentioned. */
  private static final double SURPRISING = 2;

  static Optional<UnseenTurn> of(Projection projection) {
    if (!(projection.fit.posterior instanceof SeriesFit fit)
        || fit.undecided()
        || !projection.scenarios.get(0).changesNothing()) {
      return Optional.empty();
    }
    Outcome baseline = projection.outcome(projection.scenarios().get(0));
    Target admissions = projection.targets().get(0);
    LocalDate ahead = Conclusion.ahead(projection);
    var continued =
        new DailySeries(
            admissions.key(),
            projection.fit.model().timeline().start(),
            fit.continued(baseline.day(ahead) + 1));
    double unchanged = lastWeek(continued);
    double expected = baseline.weekTo(admissions, ahead).value();
    return Math.max(unchanged, expected) > APART * Math.min(unchanged, expected) + CHANCE
        ? Optional.of(new UnseenTurn(projection, fit, continued, expected > unchanged ? 1 : -1))
        : Optional.empty();
  }

  /** The sentences on all that a projection expects and its counts do not show; maybe none. */
  static List<String> sentences(Projection projection) {
    if (!(projection.fit.posterior instanceof SeriesFit fit)) {
      return List.of();
    }
    var sentences = new ArrayList<String>();
    of(projection).map(UnseenTurn::words).ifPresent(sentences::add);
    if (sentences.isEmpty() && fit.growth() == 0 && !projection.capacities().isEmpty()) {
      sentences.add(
          "The counts show no clear rise or fall, but the intervals and chances allow for one to start.");
    }
    if (Math.abs(fit.lastSurprise()) > SURPRISING && !fit.undecided()) {
      sentences.add(
          Text.format(
              "The last count lies well %s the trend, and the projection leans on it. If that was chance, the next counts will undo it.",
              fit.lastSurprise() > 0 ? "above" : "below"));
    }
    if (fit.swellsWithin(Dates.between(projection.origin(), projection.end))) {
      sentences.add(
          Text.format(
              "Around 28 December admissions are taken to lie up to %s %s their trend. That is judged from these counts, and from northern winters if they rise into the holidays.",
              Text.percent(Math.abs(fit.swell())), fit.swell() > 0 ? "above" : "below"));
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
    return fit.growth() == 0 ? "level" : fit.growth() > 0 ? "growth" : "decline";
  }

  private String shown() {
    String rate = Text.percent(Math.abs(Math.expm1(7 * fit.growth())));
    return fit.growth() == 0
        ? "show no clear rise or fall"
        : Text.format("are %s by about %s a week", fit.growth() > 0 ? "rising" : "falling", rate);
  }

  private String expected() {
    if (fit.growth() == 0) {
      return direction > 0 ? "a rise" : "a fall";
    }
    return direction * fit.growth() > 0 ? "that to speed up" : "that to slow or turn";
  }

  private String reason() {
    List<String> reasons =
        fit.reasons(direction, Dates.between(projection.origin(), continued.end()));
    if (!reasons.isEmpty()) {
      return String.join(" and ", reasons);
    }
    return direction * fit.growth() < 0 ? "such trends tend to fade" : "the last counts hint at it";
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
