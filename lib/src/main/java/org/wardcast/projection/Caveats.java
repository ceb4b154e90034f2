package org.wardcast.projection;

import static org.wardcast.core.Note.Topic.CONTACTS;
import static org.wardcast.core.Note.Topic.COUNTS;
import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.core.Note.Topic.METHOD;
import static org.wardcast.core.Note.Topic.SCENARIO;
import static org.wardcast.core.Note.Topic.VACCINATION;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.fitting.Observed;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.transmission.Compartment;
import org.wardcast.transmission.Epidemic;
import org.wardcast.transmission.TransmissionModel;

/** What the reader of a projection is warned of, and what it assumes. */
final class Caveats {
  private final Projection projection;
  private final Fit fit;
  private final Inputs inputs;
  private final boolean drifts;
  private final List<Note> notes = new ArrayList<>();

  private Caveats(Projection projection) {
    this.projection = projection;
    fit = projection.fit;
    inputs = fit.inputs;
    drifts = fit.settings.method == Method.DRIFT;
  }

  static List<Note> of(Projection projection) {
    return new Caveats(projection).all();
  }

  private List<Note> all() {
    notes.addAll(inputs.remarks());
    notes.addAll(fit.remarks());
    counts();
    method();
    if (!inputs.alone()) {
      model();
    }
    projection.scenarios.forEach(this::scenario);
    projection.targets().forEach(this::unfitted);
    notes.addAll(BedNotes.of(projection));
    notes.addAll(inputs.accounts());
    return notes.stream().distinct().toList();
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
    double record = Arrays.stream(Vectors.trailingSums(counts.values(), 7)).max().orElseThrow();
    if (inputs.alone()
        && projection
                .outcome(projection.scenarios().get(0))
                .weekTo(inputs.main().target(), projection.end)
                .upper()
            > 20 * record + 100) {
      notes.add(
          METHOD.warning(
              "The upper limit is over 20 times the busiest week so far. Nothing holds it to a population, so it only says that the counts allow very fast growth."));
    }
  }

  static boolean tooFewForATrend(DailySeries counts) {
    return counts.between(counts.end().minusDays(13), counts.end()).total() < 20;
  }

  private void method() {
    if (!inputs.alone()) {
      notes.add(
          drifts
              ? METHOD.assumption(
                  "Transmissibility follows a random walk, which goes on into the future with steps of the size seen so far.")
              : METHOD.assumption(
                  "Transmissibility changes only on the change points. From %d days before the analysis date each draw varies it by up to 2%%. As it is otherwise frozen, the intervals tend to be too narrow; the method drift allows for further change.",
                  fit.model().disease().windows().unsettledDays()));
      double size = fit.posterior.size(0) * projection.periodDays();
      String period = projection.periodDays() == 1 ? "Daily" : "Weekly";
      notes.add(
          Double.isInfinite(size)
              ? METHOD.assumption("%s admissions vary by chance as Poisson counts.", period)
              : METHOD.assumption(
                  "%s admissions vary by chance as negative binomial counts of size %s: by about %s%% on top of Poisson noise.",
                  period, Text.number(size, 2), Text.number(100 / Math.sqrt(size), 2)));
    }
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

  /** Contacts, immunity and hospital parameters, which a single series does without. */
  private void model() {
    int unseen = Dates.between(fit.model().timeline().start(), inputs.main().counts().start());
    if (unseen > 90) {
      notes.add(
          COUNTS.warning(
              "The timeline starts %d days before the first count, and the fit has to invent that part of the epidemic. Check the year, or start it four weeks before the data.",
              unseen));
    }
    notes.add(
        CONTACTS.assumption(
            "%s the analysis date each draw takes its own sample of the contact matrices, where there are samples.",
            drifts
                ? "After"
                : "From " + fit.model().disease().windows().unsettledDays() + " days before"));
    Epidemic epidemic = fit.epidemic();
    double susceptible = epidemic.people(Compartment.SUSCEPTIBLE).total().get(0);
    notes.add(immunity(1 - susceptible / fit.model().population().total()));
    double infected = Math.min(1, epidemic.infections().total().total() / susceptible);
    String implied =
        Text.format(
            "The fit implies that %s of those susceptible at the start have been infected by the analysis date.",
            Text.percent(infected));
    notes.add(
        infected > 0.35
            ? METHOD.warning(
                "%s That immunity pushes the projection down. If it is too much, the population or the probability of severe disease is too low.",
                implied)
            : METHOD.assumption(implied));
    notes.add(
        HOSPITAL.assumption(
            fit.settings.parameterUncertainty
                ? "The uncertainty of the parameters estimated from records is carried through."
                : "Delays, stays and probabilities are taken as exact."));
  }

  private Note immunity(double share) {
    boolean alike = Arrays.stream(fit.model().susceptibility().values()).distinct().count() == 1;
    return METHOD.assumption(
        "At the start %s immune, and susceptibility %s.",
        share < 0.005 ? "next to nobody is" : Text.percent(share) + " of the people are",
        alike ? "is the same at all ages" : "differs by age");
  }

  private void scenario(Scenario scenario) {
    var replacements = new Replacements(projection, scenario);
    if (!inputs.alone() || !scenario.changesNothing()) {
      notes.add(SCENARIO.assumption("Scenario %s.%s", scenario, replacements.words()));
    }
    notes.addAll(replacements.warnings());
    TransmissionModel model = scenario.apply(fit.model(), inputs);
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
  private void unfitted(Target target) {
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
