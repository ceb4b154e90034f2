package org.wardcast.projection;

import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.fitting.SeriesFit;
import org.wardcast.numerics.Vectors;

/**
 * A turn that a projection from admissions alone expects, and that its counts do not show yet.
 *
 * @param continued the daily admissions if their last growth or decline goes on instead
 */
record UnseenTurn(Projection projection, DailySeries continued) {
  /** A difference by a smaller factor than this is not worth a sentence. */
  private static final double APART = 1.15;

  static Optional<UnseenTurn> of(Projection projection) {
    if (!(projection.fit.posterior instanceof SeriesFit fit)
        || fit.undecided()
        || !projection.scenarios.get(0).changesNothing()) {
      return Optional.empty();
    }
    Outcome baseline = projection.outcome(projection.scenarios().get(0));
    Target admissions = projection.targets().get(0);
    LocalDate ahead = Conclusion.ahead(projection);
    var turn =
        new UnseenTurn(
            projection,
            new DailySeries(
                admissions.key(),
                projection.fit.model().timeline().start(),
                fit.continued(baseline.day(ahead) + 1)));
    double now = baseline.weekTo(admissions, projection.origin()).value();
    double later = baseline.weekTo(admissions, ahead).value();
    double growth = fit.growth();
    boolean slows = growth > 0 && turn.lastWeek() > APART * later + 1;
    boolean rebounds = growth < 0 && later > APART * now + 1;
    return slows || rebounds ? Optional.of(turn) : Optional.empty();
  }

  private double lastWeek() {
    return continued.between(continued.end().minusDays(6), continued.end()).total();
  }

  private double weeklyGrowth() {
    return Math.pow(continued.on(continued.end()) / continued.on(continued.end().minusDays(1)), 7)
        - 1;
  }

  String label() {
    return "if this " + (weeklyGrowth() > 0 ? "growth" : "decline") + " continues";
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

  String words() {
    var beds = projection.fit.beds();
    return Text.format(
        "%s are %s by about %s a week. The projection expects %s, which the data do not show yet: %s, there will be about %s admissions%s in the week up to %s, and %s beds.",
        projection.fit.settings.bedsAlone ? "The admissions that the beds imply" : "Admissions",
        weeklyGrowth() > 0 ? "rising" : "falling",
        Text.percent(Math.abs(weeklyGrowth())),
        weeklyGrowth() > 0 ? "that to slow or turn" : "them to rise again",
        label(),
        Conclusion.perPeriod(projection, lastWeek()),
        projection.periodDays() == 1 ? " a day" : "",
        Text.date(continued.end()),
        Text.number(
            Math.rint(Quantiles.of(Vectors.each(25, draw -> beds(beds, draw)), 0.5)[0]), 2));
  }
}
