package org.wardcast.projection;

import static org.wardcast.core.Note.Topic.COUNTS;
import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.core.Note.Topic.METHOD;
import static org.wardcast.core.Note.Topic.REPORTING;
import static org.wardcast.core.Note.Topic.SCENARIO;
import static org.wardcast.core.Note.Topic.VACCINATION;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.fitting.Observed;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.transmission.TransmissionModel;

/** What the reader of a fit or a projection is warned of, and what it assumes. */
final class Caveats {
  private final Fit fit;
  private final Settings settings;
  private final Inputs inputs;
  private final List<Note> notes = new ArrayList<>();

  private Caveats(Fit fit) {
    this.fit = fit;
    settings = fit.settings;
    inputs = fit.inputs;
  }

  static List<Note> of(Fit fit) {
    var all = new Caveats(fit);
    fit.inputs.remarks().stream().filter(Note::isWarning).forEach(all.notes::add);
    all.ofFit();
    return all.notes.stream().distinct().toList();
  }

  static List<Note> of(Projection projection) {
    var all = new Caveats(projection.fit);
    all.notes.addAll(all.inputs.remarks());
    all.ofFit();
    all.counts();
    all.notes.addAll(all.fit.source.remarks(projection));
    all.horizon(projection);
    projection.scenarios.forEach(scenario -> all.scenario(projection, scenario));
    projection.targets().forEach(target -> all.unfitted(projection, target));
    all.notes.addAll(BedNotes.of(projection));
    all.notes.addAll(all.inputs.accounts());
    return all.notes.stream().distinct().toList();
  }

  private void ofFit() {
    notes.addAll(fit.source.remarks());
    if (inputs.seen().completeness() == Observations.Completeness.UNKNOWN) {
      notes.add(
          REPORTING.assumption(
              "It is not known how complete the last days are. They are taken as complete, except as far as they look incomplete. If they are final, say so: withCompleteCounts() in a notebook, --complete on the command line."));
    }
    idleChoices();
  }

  /** What was asked for and has no effect. To choose drift over a file's change points is usual. */
  private void idleChoices() {
    boolean drifts = settings.method == Method.DRIFT;
    if (drifts && settings.reweighted) {
      notes.add(
          METHOD.warning("Reweighting has no effect here: it is for the method changepoints."));
    }
    if (drifts && !settings.changePoints.equals(new Settings().changePoints)) {
      notes.add(
          METHOD.assumption(
              "The choice of change points and transition dates has no effect under drift."));
    }
    if (Boolean.TRUE.equals(settings.fitsHospital)
        && fit.posterior.series().stream()
            .noneMatch(s -> s.target() == Target.HOSPITAL_ADMISSIONS)) {
      notes.add(
          METHOD.assumption(
              "The hospital admissions are not fitted, as the vintages are of the ICU's alone."));
    }
    if (Boolean.TRUE.equals(settings.startsFromBeds)
        && inputs.observed().keySet().stream().noneMatch(Target::isBeds)) {
      notes.add(
          METHOD.warning(
              "The beds are to start from those observed, but there are none. Give a column %s.",
              inputs.beds().key()));
    }
  }

  private void counts() {
    DailySeries counts = inputs.main().counts();
    if (Dates.between(counts.end(), inputs.asOf()) > 3) {
      notes.add(
          COUNTS.warning(
              "The data end on %s, well before the analysis date.", Text.date(counts.end())));
    }
    if (tooFewForATrend(counts)) {
      notes.add(
          COUNTS.warning(
              "There were fewer than 20 admissions in the last two weeks, so the data say little about the trend."));
    }
  }

  static boolean tooFewForATrend(DailySeries counts) {
    return counts.between(counts.end().minusDays(13), counts.end()).total() < 20;
  }

  private void horizon(Projection projection) {
    LocalDate until = fit.settings.until;
    if (until != null && !until.isAfter(inputs.asOf())) {
      notes.add(
          METHOD.warning(
              "The projection was to end on %s, which is not after the analysis date. It runs to %s.",
              Text.date(until), Text.date(projection.end)));
    }
    if (projection.end.isAfter(inputs.asOf().plusDays(28))) {
      notes.add(
          METHOD.warning(
              "Beyond about three weeks this compares scenarios and predicts nothing: measures and behaviour will change."));
    }
  }

  private void scenario(Projection projection, Scenario scenario) {
    var replacements = new Replacements(projection, scenario);
    if (!inputs.regimes().isEmpty() || !scenario.changesNothing()) {
      notes.add(SCENARIO.assumption("Scenario %s.%s", scenario, replacements.words()));
    }
    notes.addAll(replacements.warnings());
    TransmissionModel model = scenario.apply(fit.source.transmission(), inputs);
    var parts = new ArrayList<Note>();
    model.timeline().periods().values().forEach(regime -> parts.addAll(regime.remarks()));
    if (model.vaccination().isPresent()) {
      parts.addAll(model.vaccination().get().remarks());
      notes.add(
          VACCINATION.assumption(
              "The vaccines' effectiveness and waning are taken as exact, so what vaccination averts is less certain than its interval says."));
    }
    parts.stream().filter(Note::isWarning).forEach(notes::add);
    LocalDate first = scenario.firstChange();
    if (scenario.changesNothing() && !scenario.equals(projection.scenarios.get(0))) {
      notes.add(
          SCENARIO.warning(
              "The scenario \"%s\" changes nothing. In a notebook each change gives a new scenario: project that one.",
              scenario.name()));
    } else if (first.isAfter(projection.end.minusDays(scenario.changesStays() ? 0 : 7))
        && !first.equals(LocalDate.MAX)) {
      notes.add(
          SCENARIO.warning(
              "The scenario \"%s\" starts on %s, too late for more than a little of its effect to show by %s. Project more days.",
              scenario.name(), Text.date(first), Text.date(projection.end)));
    } else if (!scenario.equals(projection.scenarios.get(0))) {
      replacements.idle().ifPresent(notes::add);
    }
  }

  /** Holds the model against a series that was observed but not fitted. */
  private void unfitted(Projection projection, Target target) {
    Observed observed = inputs.observed().get(target);
    LocalDate day = inputs.asOf().minusDays(7);
    if (observed == null
        || fit.posterior.series().stream().anyMatch(series -> series.target() == target)
        || !observed.counts().covers(day)
        || day.isBefore(projection.firstDay())) {
      return;
    }
    DailySeries mean =
        projection.mean(projection.scenarios().get(0), target).between(day.minusDays(6), day);
    double seen = observed.counts().between(mean.start(), day).total() / mean.days();
    double modelled = mean.total() / mean.days();
    if (Math.abs(seen - modelled) > 0.25 * seen + 3 * Math.sqrt(modelled)) {
      notes.add(
          HOSPITAL.warning(
              "In the week to %s the model has %s at about %s, where %s was observed. Do not rely on that projection before the hospital parameters are checked.",
              Text.date(day), target.label(), Text.number(modelled, 2), Text.number(seen, 2)));
    }
  }
}
