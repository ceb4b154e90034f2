package org.wardcast.projection;

import static org.wardcast.core.Note.Topic.COUNTS;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.internal.CountChecks;
import org.wardcast.data.Reading;
import org.wardcast.data.internal.layouts.Headings;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.Progression;
import org.wardcast.projection.internal.Feed;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.projection.internal.Surveillance;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/**
 * The inputs of an analysis of admissions alone. Its transmission model is never fitted or run for
 * a projection. It only holds the disease, the first day, and the factors that scenarios put on Rt.
 */
final class SingleSeries {

  private SingleSeries() {}

  static Analysis analysis(Reading reading, @Nullable Target chosen) {
    Target occupied = chosen != null ? chosen : BedsAlone.in(reading);
    if (occupied != null && occupied.isBeds()) {
      return BedsAlone.analysis(reading, occupied);
    } else if (chosen != null && !chosen.isAdmissions()) {
      throw InputException.unknown(
          "kind of count",
          chosen.key(),
          EnumSet.range(Target.ICU_ADMISSIONS, Target.WARD_OCCUPANCY).stream()
              .map(Target::key)
              .toList());
    }
    Target target = chosen != null ? chosen : guess(reading);
    var feeds = new EnumMap<Target, Feed>(Target.class);
    feeds.put(target, Feed.of(reading, target));
    if (reading.has(target.beds().key())) {
      feeds.put(target.beds(), Feed.of(reading, target.beds()));
    }
    return of(
        reading,
        asked -> {
          Surveillance seen = Surveillance.on(feeds, asked.asOf, null, Map.of(), asked.vintages);
          var notes = new ArrayList<>(chosen == null ? guessed(reading, target) : List.of());
          notes.addAll(CountChecks.doubts(seen.main().periods()));
          return inputs(asked, reading, notes, seen);
        });
  }

  /** The analysis of one table, whose refusals name it. */
  static Analysis of(Reading reading, Inputs.Source source) {
    var settings = new Settings();
    settings.title = "Projection from " + reading.source();
    return new Analysis(
        asked -> {
          try {
            return source.on(asked);
          } catch (InputException e) {
            throw e.at(reading.source());
          }
        },
        settings);
  }

  /** ICU admissions if a heading speaks of them, else hospital admissions. */
  private static Target guess(Reading reading) {
    if (reading.has(Target.ICU_ADMISSIONS.key())
        && !reading.passesOver(Target.ICU_ADMISSIONS.key())) {
      return Target.ICU_ADMISSIONS;
    }
    return !reading.has(Target.HOSPITAL_ADMISSIONS.key())
            && Headings.says(reading.heading(reading.column(Target.HOSPITAL_ADMISSIONS)), "icu")
        ? Target.ICU_ADMISSIONS
        : Target.HOSPITAL_ADMISSIONS;
  }

  /** Says what the counts were taken for, as the user did not. */
  private static List<Note> guessed(Reading reading, Target target) {
    var notes = new ArrayList<Note>();
    if (!reading.column(target).equals(target.key())) {
      // A bare count is of whatever its date is of.
      String heading = reading.heading(reading.column(target));
      String date = reading.heading("date");
      boolean bare = heading.equalsIgnoreCase("count");
      boolean ofCases =
          date.matches("(?i).*(onset|symptom).*") || reading.layout().equals("line list");
      if (!Headings.says(bare ? date : heading, "admissions") && (!bare || ofCases)) {
        notes.add(
            COUNTS.warning(
                "The %s \"%s\" is taken to hold new %s. If it holds something else, such as cases or patients in hospital, the beds mean nothing.",
                bare ? "count by" : "column", bare ? date : heading, target.label()));
      }
      notes.add(
          COUNTS.assumption(
              "The counts are taken to be %s. To settle that, head their column icu_admissions or hospital_admissions.",
              target.label()));
    }
    if (target == Target.ICU_ADMISSIONS && reading.has(Target.HOSPITAL_ADMISSIONS.key())) {
      notes.add(
          COUNTS.assumption(
              "Only the ICU admissions are projected. For the hospital admissions, choose them: Analysis.of(reading, HOSPITAL_ADMISSIONS) in a notebook, --target hospital_admissions on the command line."));
    }
    return notes;
  }

  static Inputs inputs(Settings asked, Reading reading, List<Note> notes, Surveillance seen) {
    Disease disease = Objects.requireNonNullElse(asked.disease, Disease.COVID);
    Observed main = seen.main();
    if (known(main) == 0) {
      throw InputException.of("There are no counts up to %s.", seen.asOf());
    }
    LocalDate first =
        Dates.max(main.counts().start(), main.counts().end().minusDays(asked.daysShown - 1));
    // A region that has just joined is shown for two weeks all the same, as part of the total.
    first = Dates.min(first, main.counts().end().minusDays(13));
    // So many that Fit.epidemic(), which shows the fitted trend, is not slowed by immunity.
    var everybody =
        ContactMatrix.ofIntensity(
            ByAge.of("population", AgeGroups.ALL, 1e15), new double[][] {{1}});
    var timeline =
        Timeline.starting(
            first.minusDays(disease.windows().runInDays()).toString(),
            Regime.of("unchanged", everybody));
    boolean icu = main.target() == Target.ICU_ADMISSIONS;
    return new Inputs(
        TransmissionModel.of(timeline).withDisease(disease),
        Progression.of(disease, 1, icu ? 1 : 0), // only those who are admitted are modelled
        seen,
        Map.of(),
        notes,
        List.of(reading),
        null);
  }

  static long known(Observed counts) {
    return Arrays.stream(counts.periods().counts()).filter(Double::isFinite).count();
  }
}
