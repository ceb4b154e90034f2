package org.wardcast.projection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.fitting.Observed;
import org.wardcast.transmission.Compartment;
import org.wardcast.transmission.Epidemic;

/** What the reader of a projection is warned of, and what it assumes. */
final class Caveats {
  private Caveats() {}

  static List<String> warnings(Projection projection) {
    Fit fit = projection.fit;
    var warnings = new ArrayList<>(fit.inputs.warnings());
    fit.inputs
        .readings()
        .forEach(
            file -> file.warnings().forEach(note -> warnings.add(file.source() + ". " + note)));
    Stream.concat(
            fit.inputs.notes().stream(),
            projection.scenarios.stream()
                .flatMap(s -> s.apply(fit.model(), fit.inputs).vaccination().stream())
                .distinct()
                .flatMap(v -> v.notes().stream()))
        .filter(note -> note.startsWith(Text.ATTENTION))
        .distinct()
        .forEach(warnings::add);
    warnings.addAll(fit.notes());
    projection.scenarios.stream()
        .skip(1)
        .forEach(scenario -> idle(scenario, projection.end).ifPresent(warnings::add));
    DailySeries counts = fit.inputs.main().counts();
    if (Dates.between(counts.end(), projection.origin()) > 3) {
      warnings.add(
          "The data end on " + Text.date(counts.end()) + ", well before the analysis date.");
    }
    int unseen = Dates.between(fit.model().timeline().start(), counts.start());
    if (unseen > 90 && !fit.inputs.alone()) {
      warnings.add(
          Text.format(
              "The timeline starts %d days before the first count, and the fit has to invent that part of the epidemic. Check the year, or start it four weeks before the data.",
              unseen));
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

  private static Optional<String> idle(Scenario scenario, LocalDate end) {
    LocalDate first = scenario.firstChange();
    if (scenario.changesNothing()) {
      return Optional.of(
          "The scenario \""
              + scenario.name()
              + "\" changes nothing. In a notebook each change gives a new scenario: project that one.");
    }
    return first.isAfter(end.minusDays(7)) && !first.equals(LocalDate.MAX)
        ? Optional.of(
            Text.format(
                "The scenario \"%s\" starts on %s, too late to show in admissions by %s. Project more days.",
                scenario.name(), Text.date(first), Text.date(end)))
        : Optional.empty();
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
    assumptions.removeIf(note -> note.startsWith(Text.ATTENTION));
    assumptions.add(
        settings.method == Method.DRIFT
            ? "Transmissibility follows a random walk, which goes on into the future with steps of the size seen so far."
            : "Transmissibility changes only on the change points. From 14 days before the analysis date each draw varies it by up to 2%.");
    assumptions.add(
        "Daily admissions vary by chance as "
            + (Double.isInfinite(fit.posterior.size(0))
                ? "Poisson counts."
                : Text.format(
                    "negative binomial counts of size %s: by about %s%% on top of Poisson noise.",
                    Text.number(fit.posterior.size(0)),
                    Text.number(100 / Math.sqrt(fit.posterior.size(0)), 2))));
    if (fit.inputs.alone() && Beds.anchors(fit).isEmpty()) {
      assumptions.add(
          Text.format(
              "A stay is taken to last %s days on average, and beds are in proportion to that. To have them fit your hospitals, give a column %s, or your own stay: withMeanStay in a notebook, --stay on the command line.",
              Text.number(fit.inputs.meanStay(), 2), fit.inputs.beds().key()));
    }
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
}
