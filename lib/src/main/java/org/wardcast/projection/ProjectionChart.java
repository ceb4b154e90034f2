package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Target;
import org.wardcast.fitting.Observed;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.view.Figure;

/**
 * The chart of a projection: ten weeks of days or twenty of weeks, then the scenarios in their
 * bands.
 */
final class ProjectionChart {
  private ProjectionChart() {}

  static Target usualTarget(Projection projection) {
    List<Scenario> scenarios = projection.scenarios;
    for (Target beds : Inputs.BEDS) {
      if (projection.targets().contains(beds)
          && scenarios.stream().allMatch(Scenario::changesOnlyStays)
          && scenarios.stream().anyMatch(s -> s.stayFactor(beds, projection.end) != 1)) {
        return beds;
      }
    }
    return projection.counted();
  }

  static Figure of(Projection projection, Target target, @Nullable Observations later) {
    LocalDate origin = projection.origin();
    LocalDate firstChange =
        projection.scenarios.stream()
            .map(Scenario::firstChange)
            .min(Comparator.naturalOrder())
            .orElseThrow();
    LocalDate from =
        Dates.max(
            projection.firstDay(),
            Dates.min(
                origin.minusWeeks(projection.periodDays() == 1 ? 10 : 20),
                Dates.min(firstChange, origin).minusDays(21)));
    int days = projection.byWeek(target) ? 7 : 1;
    if (later != null && projection.byWeek(target) && later.periodDays() != 7) {
      throw new InputException(
          "This chart shows weekly totals. Give the later counts by the week too.");
    }
    Figure figure = Figure.overTime("Projection of " + target.label(), target.unit(days));
    List<String> names = projection.scenarios();
    double top = 0;
    for (String scenario : names) {
      Quantiles whole =
          days == 7 ? projection.weekly(scenario, target) : projection.quantiles(scenario, target);
      Quantiles all = whole.between(from, projection.end);
      Quantiles shown =
          scenario.equals(names.get(0))
              ? all
              : all.between(
                  parting(projection, scenario, target, from).minusDays(days - 1L), projection.end);
      figure = names.size() == 1 ? figure.fan("median", shown) : figure.band(scenario, shown);
      top = Math.max(top, highest(all.values(0.5)));
    }
    Observed known =
        projection.fit.posterior.series().stream()
            .filter(fitted -> fitted.target() == target)
            .findFirst()
            .orElse(projection.fit.inputs.observed().get(target));

    if (known != null && !known.counts().end().isBefore(from)) {
      Observations counts = known.periods().between(from, origin);
      LocalDate settled = known.lastDayWith(0.9, origin);
      double[] shares = counts.shares();
      for (int i = shares.length - 1; i >= 0 && shares[i] < 0.95; i--) {
        settled = Dates.min(settled, counts.date(i - 1));
      }
      if (!settled.isBefore(counts.date(0))) {
        figure = figure.points("reported by then", counts.between(from, settled));
      }
      if (settled.isBefore(counts.end())) {
        figure = figure.points("not yet complete", counts.between(settled.plusDays(1), origin));
      }
      top = Math.max(top, highest(counts.counts()));
    }
    if (later != null && later.end().isAfter(origin) && !later.date(0).isAfter(projection.end)) {
      Observations counts =
          later.between(origin.plusDays(1), projection.end.plusDays(later.periodDays() - 1L));
      figure = figure.circles("reported later", counts);
      top = Math.max(top, highest(counts.counts()));
    }
    Optional<UnseenTurn> turn =
        target == projection.targets().get(0)
            ? projection.fit.source.turn(projection)
            : Optional.empty();
    if (turn.isPresent()) {
      DailySeries continued = turn.get().continued();
      figure =
          figure.dashed(
              turn.get().label(),
              sums(continued.between(origin.minusDays(days - 1L), projection.end), days));
    }
    Double capacity =
        target == Target.RT ? Double.valueOf(1) : projection.fit.settings.capacity.get(target);
    if (capacity != null) {
      figure = figure.level(target == Target.RT ? "Rt = 1" : "capacity", capacity);
      top = Math.max(top, capacity);
    }
    return figure.mark("analysis date", origin).withCeiling(Math.max(5, 3 * top));
  }

  /** The day before a scenario visibly leaves the baseline; before it they are one line. */
  private static LocalDate parting(
      Projection projection, String scenario, Target target, LocalDate from) {
    DailySeries base = projection.mean(projection.scenarios().get(0), target);
    DailySeries other = projection.mean(scenario, target);
    return from.datesUntil(projection.end.plusDays(1))
        .filter(date -> Math.abs(other.on(date) - base.on(date)) > 0.002 * base.on(date))
        .findFirst()
        .orElse(projection.end)
        .minusDays(1);
  }

  /** The sum of the so many days up to each day. */
  static DailySeries sums(DailySeries daily, int days) {
    return new DailySeries(daily.name(), daily.start(), Vectors.trailingSums(daily.values(), days))
        .between(daily.start().plusDays(days - 1L), daily.end());
  }

  private static double highest(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
  }
}
