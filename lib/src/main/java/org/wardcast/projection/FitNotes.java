package org.wardcast.projection;

import static org.wardcast.core.Note.Topic.COUNTS;
import static org.wardcast.core.Note.Topic.DISEASE;
import static org.wardcast.core.Note.Topic.METHOD;
import static org.wardcast.core.Note.Topic.REPORTING;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.fitting.Fitted;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;

/** What the reader of a fit should know. */
record FitNotes(Settings settings, Inputs inputs, Fitted fitted, List<Note> notes) {
  static List<Note> of(Settings settings, Inputs inputs, Fitted fitted) {
    var all = new FitNotes(settings, inputs, fitted, new ArrayList<>());
    inputs.remarks().stream().filter(Note::isWarning).forEach(all.notes::add);
    all.notes.addAll(fitted.notes());
    all.counts();
    all.delays();
    all.idleChoices();
    return all.notes.stream().distinct().toList();
  }

  private void counts() {
    if (inputs.seen().completeness() == Observations.Completeness.UNKNOWN) {
      notes.add(
          REPORTING.assumption(
              "It is not known how complete the last days are. They are taken as complete, except as far as they look incomplete. If they are final, say so: withCompleteCounts() in a notebook, --complete on the command line."));
    }
    if (Arrays.stream(inputs.main().periods().imported()).sum() > 0) {
      notes.add(
          COUNTS.warning(
              inputs.alone()
                  ? "The admissions and beds leave out the imported cases. Rt counts them among those who infect, so it may be below 1 while the counts rise; a scenario's effect is overstated, as it takes all infections for local."
                  : "The imported cases are not projected, and the infections that they cause count as local transmission, so Rt here is too high. The command nowcast gives Rt with imports."));
    }
  }

  private void delays() {
    int maxDelay = inputs.model().disease().windows().maxDelay(settings.method == Method.DRIFT);
    double longest =
        inputs.progression().incubation().mean()
            + inputs.progression().onsetToAdmission().stream()
                .mapToDouble(d -> d.mean().nearest(inputs.asOf()))
                .max()
                .orElseThrow();
    if (longest > maxDelay / 2.0 && !inputs.alone()) {
      notes.add(
          DISEASE.warning(
              "Infection to admission takes up to %s days on average, but the fit looks back only %d days, so it runs ahead of the projection.",
              Text.number(longest, 2), maxDelay));
    }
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
        && fitted.series().stream().noneMatch(s -> s.target() == Target.HOSPITAL_ADMISSIONS)) {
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
}
