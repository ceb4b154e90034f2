package org.wardcast.projection.internal;

import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.core.Note.Topic.METHOD;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Risks;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.Progression;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Timeline;

/**
 * What stands in for the timeline and the chances of admission that an analysis file leaves out.
 */
final class Defaults {
  /** Immunity does not wane here, so earlier seasons would use up the susceptibles. */
  private static final int DAYS_FITTED = 182;

  private Defaults() {}

  /** The counts of the last half year. */
  static Surveillance recent(Surveillance seen) {
    var observed = new EnumMap<>(seen.observed());
    LocalDate from = seen.asOf().minusDays(DAYS_FITTED - 1);
    observed.values().removeIf(o -> o.periods().end().isBefore(from));
    observed.replaceAll(
        (t, o) -> new Observed(t, o.periods().between(from, o.periods().end()), o.reporting()));
    return new Surveillance(seen.asOf(), observed, seen.later(), seen.completeness(), seen.notes());
  }

  /** No measures, from early enough before the first count to fill the delays. */
  static Timeline timeline(Surveillance seen, Regime regime, Disease disease, List<Note> notes) {
    LocalDate first =
        seen.observed().values().stream()
            .map(o -> o.counts().start())
            .reduce(seen.asOf(), Dates::min);
    notes.add(
        METHOD.assumption(
            "Without a timeline, contacts are those of %s throughout, and the counts are fitted from %s. "
                + " Holidays and measures since then count as changes in transmissibility.",
            regime.name(), Text.date(first)));
    return Timeline.starting(first.minusDays(disease.windows().runInDays()).toString(), regime);
  }

  /** The disease's usual chances and delays. */
  static Progression progression(Disease disease, AgeGroups groups) {
    Risks risks = disease.risks();
    return Progression.of(disease, risks.admitted(groups), risks.icu(groups), Risks.WARD_AFTER_ICU);
  }

  /** Says which chances were assumed, and warns if the admissions are too many for them. */
  static List<Note> remarks(Yaml hospital, Inputs inputs) {
    var notes = new ArrayList<Note>();
    ByAge people = inputs.model().population();
    Progression chances = inputs.progression();
    String source = inputs.model().disease().risks().source();
    double admitted = Vectors.dot(people.values(), chances.severe().values());
    double toIcu =
        Vectors.dot(people.values(), chances.icuPerInfection(inputs.asOf().toString()).values());
    if (!HospitalSection.states(hospital, "p_ward_after_icu")) {
      notes.add(
          HOSPITAL.assumption(
              "Of the ICU's patients, %s are taken to return to the ward.",
              Text.percent(Risks.WARD_AFTER_ICU)));
    }
    if (!HospitalSection.states(hospital, "p_icu")) {
      notes.add(
          HOSPITAL.assumption(
              "The chances of the ICU are %s: about %s of admissions. Give hospital.probabilities if you know better.",
              source, Text.percent(toIcu / admitted)));
    }
    if (!hospital.has("severe")) {
      double infected =
          inputs.main().counts().total()
              / (inputs.beds() == Target.ICU_OCCUPANCY ? toIcu : admitted);
      notes.add(
          HOSPITAL.assumption(
              "The chances of admission are %s: about %s%% of infections, in counts that cover the whole population."
                  + " When the wave turns, and how much a measure averts, depend on this; give hospital.severe if you know better.",
              source, Text.number(100 * admitted / people.total(), 2)));
      if (infected > 0.5) {
        notes.add(
            HOSPITAL.warning(
                "At the assumed chances of admission, these counts would need %s of the population to have been infected. Check that the population is that of the counts, or give hospital.severe.",
                Text.percent(infected)));
      }
    }
    Disease disease = inputs.model().disease();
    boolean borrowed = !disease.name().equals(disease.risks().disease());
    if (borrowed && !(hospital.has("severe") && HospitalSection.states(hospital, "p_icu"))) {
      notes.add(
          HOSPITAL.warning(
              "The chances of admission or of the ICU are those of %s, as none are given for %s. ICU beds and the end of the wave may be far off: give hospital.severe and hospital.probabilities.",
              disease.risks().disease(), disease.name()));
    }
    return notes;
  }
}
