package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Target;
import org.wardcast.fitting.Observed;
import org.wardcast.view.Figure;

/** The chart of a projection: ten weeks of data, then the scenarios in their bands. */
final class ProjectionChart {
  private ProjectionChart() {}

  static Figure of(Projection projection, Target target, @Nullable DailySeries later) {
    LocalDate origin = projection.origin();
    LocalDate firstChange =
        projection.scenarios.stream()
            .map(Scenario::firstChange)
            .min(Comparator.naturalOrder())
            .orElseThrow();
    LocalDate from =
        Dates.max(
            projection.firstDay(),
            Dates.min(origin.minusDays(70), Dates.min(firstChange, origin).minusDays(21)));
    Figure figure = Figure.overTime("Projection of " + target.label(), target.unit());
    List<String> names = projection.scenarios();
    double top = 0;
    for (String scenario : names) {
      Quantiles all = projection.quantiles(scenario, target).between(from, projection.end);
      Quantiles shown =
          scenario.equals(names.get(0))
              ? all
              : all.between(parting(projection, scenario, target, from), projection.end);
      figure = names.size() == 1 ? figure.fan("median", shown) : figure.band(scenario, shown);
      top = Math.max(top, highest(all.level(0.5)));
    }
    Observed known =
        projection.fit.posterior.series().stream()
            .filter(fitted -> fitted.target() == target)
            .findFirst()
            .orElse(projection.fit.inputs.observed().get(target));

    if (known != null && !known.counts().end().isBefore(from)) {
      DailySeries counts = known.counts().between(from, origin);
      LocalDate settled = known.lastDayWith(0.9, origin);
      if (counts.covers(settled)) {
        figure = figure.points("reported by then", counts.until(settled));
      }
      if (settled.isBefore(counts.end())) {
        figure = figure.points("not yet complete", counts.between(settled.plusDays(1), origin));
      }
      top = Math.max(top, highest(counts));
    }
    if (later != null && later.end().isAfter(origin) && !later.start().isAfter(projection.end)) {
      DailySeries counts = later.between(origin.plusDays(1), projection.end);
      figure = figure.circles("reported later", counts);
      top = Math.max(top, highest(counts));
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

  private static double highest(DailySeries series) {
    return Arrays.stream(series.values()).max().orElseThrow();
  }
}
