package org.wardcast.projection;

import static org.wardcast.core.Note.Topic.HOSPITAL;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Disease;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.internal.CountChecks;
import org.wardcast.data.Reading;
import org.wardcast.data.internal.layouts.Headings;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.Occupancy;
import org.wardcast.projection.internal.Feed;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.projection.internal.Surveillance;

/** The analysis of occupied beds alone: a single series of the admissions that they imply. */
final class BedsAlone {
  private BedsAlone() {}

  /** The beds of a table that has no admissions; else null. */
  static @Nullable Target in(Reading reading) {
    if (reading.has(Target.ICU_ADMISSIONS.key())) {
      return null;
    }
    try {
      return unplaced(reading.column(Target.HOSPITAL_ADMISSIONS));
    } catch (InputException noAdmissions) {
      List<Target> present =
          EnumSet.range(Target.ICU_OCCUPANCY, Target.WARD_OCCUPANCY).stream()
              .filter(beds -> reading.has(beds.key()))
              .toList();
      if (present.isEmpty()) {
        throw noAdmissions;
      }
      return present.stream()
          .filter(beds -> isMain(reading, beds))
          .findFirst()
          .orElse(present.get(0));
    }
  }

  private static boolean isMain(Reading reading, Target beds) {
    try {
      return reading.mainColumn().equals(beds.key());
    } catch (InputException noneChosen) {
      return false;
    }
  }

  /** A heading such as "occupied beds" names no place. */
  private static @Nullable Target unplaced(String heading) {
    return !Headings.isBeds(heading)
        ? null
        : Headings.says(heading, "icu") ? Target.ICU_OCCUPANCY : Target.HOSPITAL_OCCUPANCY;
  }

  static Analysis analysis(Reading reading, Target column) {
    var feed = Feed.of(reading, column);
    String heading = reading.heading(reading.column(column));
    if (!reading.has(column.key()) && Headings.says(reading.column(column), "vacant")) {
      throw InputException.of(
              "The column \"%s\" seems to count free beds or capacity. A projection needs admissions or occupied beds; if these are occupied, head the column %s.",
              heading, column.key())
          .at(reading.source());
    } else if (!reading.has(column.key()) && Headings.says(heading, "admissions")) {
      throw InputException.of(
              "The column \"%s\" seems to count admissions, not occupied beds. To project the beds that they fill, choose the target %s; if they are beds, head the column %s.",
              heading, column.admissions().key(), column.key())
          .at(reading.source());
    }
    return SingleSeries.of(reading, asked -> inputs(reading, column, feed, asked))
        .with(s -> s.bedsAlone = true)
        .with(s -> s.startsFromBeds = true);
  }

  /** From the first known count to the last. */
  private static Observations known(Observations beds) {
    int[] known = CountChecks.requireNotNegative(beds).known();
    if (known.length < 3 || (known[known.length - 1] - known[0]) * beds.periodDays() < 14) {
      throw InputException.of(
          "There are too few counts of beds up to %s. A projection needs at least three, over two weeks or more.",
          beds.end());
    }
    return beds.between(beds.date(known[0]), beds.date(known[known.length - 1]));
  }

  private static Inputs inputs(Reading reading, Target column, Feed feed, Settings asked) {
    if (asked.vintages != null) {
      throw new InputException(
          "Vintages are for admissions, and this file has only occupied beds. Replay it without them.");
    }
    boolean icu = column == Target.ICU_OCCUPANCY;
    Target beds = icu ? column : Target.HOSPITAL_OCCUPANCY;
    Target admissions = beds.admissions();
    // The beds lead, in the place of the admissions: they set the analysis date.
    var cut =
        Surveillance.on(
            Map.of(admissions, feed),
            asked.asOf,
            null,
            Map.of(admissions, Observed.COMPLETE),
            null);
    Observations occupied = known(cut.main().periods().withName(beds.key()));
    Disease disease = Objects.requireNonNullElse(asked.disease, Disease.COVID);
    Interval step = icu ? Interval.ICU_STAY : Interval.WARD_STAY;
    var stay =
        new Occupancy(
            asked.stays.getOrDefault(beds, disease.mean(step)), disease.value(step).size());
    Observations implied = stay.admissions(occupied, admissions.key());
    var observed = new EnumMap<Target, Observed>(Target.class);
    observed.put(admissions, new Observed(admissions, implied, Observed.COMPLETE));
    observed.put(beds, new Observed(beds, occupied, Observed.COMPLETE));
    var notes = new ArrayList<Note>();
    notes.add(
        HOSPITAL.assumption(
            "Only the %s is counted. The admissions are not: they are those that explain the beds if a stay lasts %s days, and would be twice as many with half the stay. The projected beds depend little on it.",
            column.label(), Text.number(stay.meanStay(), 3)));
    if (!reading.has(column.key())) {
      notes.add(
          HOSPITAL.assumption(
              "The column \"%s\" is taken to hold the %s. To settle that, head it icu_occupancy or hospital_occupancy.",
              reading.heading(reading.column(column)), column.label()));
    }
    double[] daily = Occupancy.daily(occupied);
    double lastWeek = daily[daily.length - 8];
    if (implied.counts()[implied.size() - 1] == 0 && lastWeek >= 20) {
      notes.add(
          HOSPITAL.warning(
              "In the last week the beds fell faster than stays of %s days allow, even if nobody was admitted. Check the last counts, or give a shorter stay: withMeanStay in a notebook, --stay on the command line.",
              Text.number(stay.meanStay(), 3)));
    }
    if (column == Target.WARD_OCCUPANCY) {
      notes.add(
          HOSPITAL.warning(
              "The file has ward beds only, so hospital occupancy here leaves out the ICU."));
    }
    Map<Target, Observations> later =
        cut.later().isEmpty() ? Map.of() : Map.of(beds, feed.counts());
    var seen = new Surveillance(occupied.end(), observed, later, Completeness.STATED, cut.notes());
    return SingleSeries.inputs(asked, reading, notes, seen);
  }
}
