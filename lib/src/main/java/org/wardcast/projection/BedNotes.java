package org.wardcast.projection;

import static org.wardcast.core.Note.Topic.HOSPITAL;

import java.util.ArrayList;
import java.util.List;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.data.internal.layouts.Headings;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.Occupancy;
import org.wardcast.projection.Beds.Kind;
import org.wardcast.projection.Ward.Anchor;

/** What the beds of a projection rest on. */
final class BedNotes {
  /** A given stay that differs by more than this from the implied one, on the log scale, warns. */
  private static final double STAYS_APART = 0.25;

  private final Projection projection;
  private final Fit fit;
  private final Beds beds;
  private final List<Note> notes = new ArrayList<>();

  private BedNotes(Projection projection) {
    this.projection = projection;
    fit = projection.fit;
    beds = fit.beds();
  }

  static List<Note> of(Projection projection) {
    return new BedNotes(projection).all();
  }

  private List<Note> all() {
    for (var stay : fit.settings.stays.entrySet()) {
      notes.add(
          HOSPITAL.assumption(
              "The mean stay for the %s is %s days, as given.",
              stay.getKey().label(), Text.number(stay.getValue())));
    }
    for (Kind kind : beds.kinds.values()) {
      Anchor anchor = kind.anchor();
      Occupancy stay = kind.stay();
      Observed seen = fit.inputs.observed().get(kind.beds());
      if (anchor == null && seen != null && fit.settings.orDefault(fit.settings.startsFromBeds)) {
        notes.add(
            HOSPITAL.warning(
                "The %s does not start from the beds observed: that takes a count from the last four weeks that is nearly complete.",
                kind.beds().label()));
      }
      if (anchor != null) {
        observed(kind, anchor);
      } else if (stay != null && !beds.routed) {
        modelled(kind, stay.meanStay());
        fit.inputs.readings().forEach(file -> passedOver(file, kind));
      }
    }
    if (beds.routed && fit.inputs.progression().death() == null) {
      notes.add(
          HOSPITAL.assumption(
              "Without a probability p_death, the discharges include the patients who die."));
    }
    if (beds.routed
        && !fit.settings.stays.isEmpty()
        && last(Target.HOSPITAL_OCCUPANCY) < last(Target.ICU_OCCUPANCY)) {
      notes.add(
          HOSPITAL.warning(
              "With the stays that you gave, the hospital has fewer patients than its ICU. A stay for hospital_occupancy includes the days in the ICU; for the ward alone, give one for ward_occupancy."));
    }
    return notes;
  }

  private double last(Target kind) {
    return projection.mean(projection.scenarios().get(0), kind).nearest(projection.end);
  }

  private void modelled(Kind kind, double stay) {
    if (!kind.given()) {
      notes.add(
          HOSPITAL.assumption(
              "A stay is taken to last %s days on average, and beds are in proportion to that. To have them fit your hospitals, give a column %s, or your own stay: withMeanStay in a notebook, --stay on the command line.",
              Text.number(stay, 3), kind.beds().key()));
    }
    if (beds.day(fit.inputs.asOf()) - beds.firstRow < 3 * stay) {
      notes.add(
          HOSPITAL.assumption(
              "Patients from before %s still fill beds. Their admissions are taken to have followed the trend of the first weeks.",
              Text.date(beds.date(beds.firstRow))));
    }
  }

  /** Beds without a place may be those of all patients, so only the user can put them to use. */
  private void passedOver(Reading file, Kind kind) {
    for (String column : file.columns()) {
      if (Headings.isBeds(column)
          && !Headings.isTarget(column)
          && !Headings.says(column, "vacant")) {
        notes.add(
            HOSPITAL.warning(
                "The column \"%s\" is not used. If it holds the beds that these patients occupy, head it %s: the projected beds then start from it.",
                file.heading(column), kind.beds().key()));
      }
    }
  }

  private void observed(Kind kind, Anchor anchor) {
    notes.add(
        HOSPITAL.assumption(
            "The %s starts from the %s beds observed on %s.%s",
            kind.beds().label(),
            Text.number(anchor.beds()),
            Text.date(beds.date(anchor.day())),
            kind.given() || fit.settings.bedsAlone
                ? ""
                : " The stays are scaled to the beds of the last four weeks, unless you give one with withMeanStay or --stay."));
    DailySeries admissions =
        projection.mean(projection.scenarios().get(0), kind.beds().admissions());
    double implied = anchor.impliedStay(t -> admissions.nearest(beds.date(t)));
    if (fit.settings.bedsAlone || Double.isNaN(implied)) {
      return;
    }
    String seen =
        Text.format(
            "The %s of the last weeks implies stays of about %s days.",
            kind.beds().label(), Text.number(implied, 2));
    double given = fit.settings.stays.getOrDefault(kind.beds(), implied);
    notes.add(
        Math.abs(Math.log(implied / given)) > STAYS_APART
            ? HOSPITAL.warning(
                "%s The %s days that you gave are used, so the beds move to another level even if admissions stay the same.",
                seen, Text.number(given))
            : HOSPITAL.assumption(seen));
  }
}
