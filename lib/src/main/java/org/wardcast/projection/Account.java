package org.wardcast.projection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.fitting.Observed;
import org.wardcast.transmission.Compartment;
import org.wardcast.transmission.Epidemic;
import org.wardcast.transmission.Growth;
import tech.tablesaw.api.Table;

/** A projection in words and in single figures. */
final class Account {
  private Account() {}

  static String conclusion(Projection projection) {
    List<String> names = projection.scenarios();
    LocalDate origin = projection.origin();
    LocalDate ahead = Dates.min(projection.end, origin.plusDays(21));
    Target admissions = projection.targets().get(0);
    Target beds =
        admissions == Target.ICU_ADMISSIONS ? Target.ICU_OCCUPANCY : Target.HOSPITAL_OCCUPANCY;
    var text = new StringJoiner("\n");
    text.add(
        Text.format(
            "%s%s go from about %s a day on %s to %s on %s, when %s is %s.",
            names.size() > 1 ? "In the scenario \"" + names.get(0) + "\", " : "The projected ",
            admissions.label(),
            Text.number(
                Math.rint(10 * projection.expected(names.get(0), admissions).on(origin).value())
                    / 10,
                2),
            Text.date(origin),
            whole(projection.quantiles(admissions).on(ahead), ""),
            Text.date(ahead),
            beds.label(),
            whole(projection.quantiles(beds).on(ahead), " beds")));
    Outcome baseline = projection.outcome(names.get(0));
    double growing =
        Arrays.stream(baseline.expected(Target.RT))
            .mapToDouble(rt -> rt[baseline.day(origin)] > 1 ? 1 : 0)
            .average()
            .orElseThrow();
    text.add(
        Growth.verdict(growing)
            + " Rt on the analysis date is "
            + projection.quantiles(Target.RT).on(origin)
            + ".");
    for (String other : names.subList(1, names.size())) {
      Estimate more =
          Comparison.averted(projection, other, admissions, projection.end, DoubleStream::sum);
      Estimate sofar = Comparison.averted(projection, other, admissions, origin, DoubleStream::sum);
      text.add(
          Text.format(
              "The scenario \"%s\" has %s%s by %s.",
              other,
              Math.abs(sofar.value()) < 10
                  ? ""
                  : difference(sofar, admissions) + " by " + Text.date(origin) + ", and ",
              difference(more, admissions),
              Text.date(projection.end)));
    }
    projection.fit.settings.capacity.forEach(
        (target, capacity) ->
            text.add(
                Text.format(
                    "The chance that %s passes %s beds by %s is %s.",
                    target.label(),
                    Text.number(capacity),
                    Text.date(projection.end),
                    names.stream()
                        .map(
                            name ->
                                chance(Comparison.chance(projection, name, target, capacity))
                                    + (names.size() > 1 ? " in \"" + name + "\"" : ""))
                        .collect(Collectors.joining(", ")))));
    return text.toString();
  }

  private static String difference(Estimate more, Target target) {
    boolean fewer = more.value() < 0;
    return whole(fewer ? more.map(x -> -x) : more, (fewer ? " fewer " : " more ") + target.label());
  }

  private static String whole(Estimate e, String unit) {
    return Text.format(
        "%,d%s (95%% interval %,d to %,d)",
        Math.round(e.value()), unit, Math.round(e.lower()), Math.round(e.upper()));
  }

  private static String chance(double p) {
    return p < 0.01 ? "below 1%" : p > 0.99 ? "above 99%" : Text.percent(p);
  }

  static List<String> warnings(Projection projection) {
    Fit fit = projection.fit;
    var warnings = new ArrayList<>(fit.notes());
    DailySeries counts = fit.inputs.main().counts();
    if (Dates.between(counts.end(), projection.origin()) > 3) {
      warnings.add(
          "The data end on " + Text.date(counts.end()) + ", well before the analysis date.");
    }
    if (counts.between(counts.end().minusDays(13), counts.end()).total() < 20) {
      warnings.add(
          "There were fewer than 20 admissions in the last two weeks, so the data say little about the trend.");
    }
    double infected = fit.inputs.alone() ? 0 : infected(fit);
    if (infected > 0.35) {
      warnings.add(
          "The fit implies that "
              + Text.percent(infected)
              + " of those susceptible at the start have since been infected, and that immunity pushes the"
              + " projection down. If that is too many, the population or the probability of severe disease is too low.");
    }
    if (projection.end.isAfter(projection.origin().plusDays(28))) {
      warnings.add(
          "Beyond about three weeks this compares scenarios and predicts nothing: measures and behaviour will change.");
    }
    if (projection.scenarios.stream()
        .anyMatch(s -> s.apply(fit.model(), fit.inputs).vaccination().isPresent())) {
      warnings.add(
          "The vaccines' effectiveness and waning are taken as exact, so what vaccination averts is less certain than its interval says.");
    }
    if (fit.settings.method == Method.CHANGEPOINTS) {
      warnings.add(
          "With change points, transmissibility is frozen after the last one, so the intervals tend to be too narrow. The method drift allows for further change.");
    }
    for (Target beds : projection.targets()) {
      Observed observed = fit.inputs.observed().get(beds);
      LocalDate day = projection.origin().minusDays(7);
      boolean fitted = fit.posterior.series().stream().anyMatch(series -> series.target() == beds);
      if (!fitted
          && observed != null
          && observed.counts().covers(day)
          && !day.isBefore(projection.firstDay())) {
        DailySeries mean =
            projection.mean(projection.scenarios().get(0), beds).between(day.minusDays(6), day);
        double seen = observed.counts().between(mean.start(), day).total() / mean.days();
        double modelled = mean.total() / mean.days();
        if (Math.abs(seen - modelled) > 0.25 * seen + 3 * Math.sqrt(modelled)) {
          warnings.add(
              Text.format(
                  "In the week to %s the model has %s at about %s, where %s was observed. Do not rely on that projection before the hospital parameters are checked.",
                  Text.date(day), beds.label(), Text.number(modelled, 2), Text.number(seen, 2)));
        }
      }
    }
    return warnings;
  }

  private static double infected(Fit fit) {
    Epidemic epidemic = fit.epidemic();
    return Math.min(
        1,
        epidemic.infections().total().total()
            / epidemic.people(Compartment.SUSCEPTIBLE).total().get(0));
  }

  static List<String> assumptions(Projection projection) {
    Fit fit = projection.fit;
    Settings settings = fit.settings;
    var assumptions = new ArrayList<>(fit.inputs.notes());
    assumptions.add(
        settings.method == Method.DRIFT
            ? "Transmissibility follows a random walk, which goes on into the future with steps of the size seen so far."
            : "Transmissibility changes only on the change points. From 14 days before the analysis date each draw varies it by up to 2%.");
    assumptions.add(
        "Daily admissions vary by chance as "
            + (Double.isInfinite(fit.posterior.size(0))
                ? "Poisson counts."
                : "negative binomial counts of size " + Text.number(fit.posterior.size(0)) + "."));
    if (!fit.inputs.alone()) {
      assumptions.add(
          (settings.method == Method.DRIFT ? "After" : "From 14 days before")
              + " the analysis date each draw takes its own sample of the contact matrices, where there are samples.");
      assumptions.add(
          "The fit implies that "
              + Text.percent(infected(fit))
              + " of those susceptible at the start have been infected by the analysis date.");
      assumptions.add(
          settings.parameterUncertainty
              ? "The uncertainty of the parameters estimated from records is carried through."
              : "Delays, stays and probabilities are taken as exact.");
      projection.scenarios.forEach(scenario -> assumptions.add("Scenario " + scenario + "."));
    }
    Beds.anchors(fit)
        .forEach(
            (target, anchor) ->
                assumptions.add(
                    Text.format(
                        "The %s starts from the %s beds observed on %s, with stays scaled to the last four weeks.",
                        target.label(),
                        Text.number(anchor.beds()),
                        Text.date(fit.model().timeline().start().plusDays(anchor.day())))));
    assumptions.addAll(InputFiles.notes(fit.inputs.readings()));
    return assumptions;
  }

  static Map<String, Object> figures(Projection projection) {
    Fit fit = projection.fit;
    var figures = new LinkedHashMap<String, Object>();
    figures.put("negative_log_likelihood", fit.negativeLogLikelihood());
    figures.put("aic", fit.aic());
    if (!fit.inputs.alone()) {
      figures.put("r0", fit.r0());
    }
    figures.put("method", fit.settings.method.key());
    figures.put("converged", true);
    figures.put("analysis_date", projection.origin());
    Table parameters = fit.table();
    for (int p = 0; p < parameters.rowCount(); p++) {
      String name = parameters.getString(p, "parameter");
      figures.put(name, parameters.doubleColumn("estimate").getDouble(p));
      figures.put("se_" + name, parameters.doubleColumn("standard_error").getDouble(p));
    }
    fit.posterior
        .weeklyStep()
        .ifPresentOrElse(
            step -> figures.put("weekly_step", step),
            () ->
                figures.put(
                    "change_points",
                    fit.changePoints().stream()
                        .map(LocalDate::toString)
                        .collect(Collectors.joining(" "))));
    figures.put("draws", fit.settings.draws);
    figures.put("seed", fit.settings.seed);
    fit.inputs.readings().stream()
        .sorted(Comparator.comparing(Reading::source))
        .forEach(file -> figures.put("sha256_" + file.source(), file.checksum()));
    return figures;
  }
}
