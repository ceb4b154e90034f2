package org.wardcast.estimation;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.InputException;
import org.wardcast.data.TableRow;

/**
 * A patient's stay on one ward or ICU. Dates are days since 1970.
 *
 * @param group the age group; negative if the age is unknown
 * @param out the day of leaving, or {@link #OPEN}
 */
record Stay(
    String patient,
    String hospital,
    int group,
    boolean icu,
    int in,
    int out,
    Destination to,
    int recorded,
    boolean confirmed) {
  static final int OPEN = Integer.MAX_VALUE;

  /** Where a stay led. Of stays that end on one day, the one that comes last here is the last. */
  enum Destination {
    ICU,
    WARD,
    OTHER,
    HOME,
    DIED,
    NOT_YET
  }

  private static final Map<String, Destination> WORDS =
      new TreeMap<>(
          Map.of(
              "icu",
              Destination.ICU,
              "ward",
              Destination.WARD,
              "other",
              Destination.OTHER,
              "home",
              Destination.HOME,
              "died",
              Destination.DIED));

  static Stay of(TableRow row, AgeGroups groups) {
    int in = Maths.day(row.date("admission_date"));
    int out = row.has("discharge_date") ? Maths.day(row.date("discharge_date")) : OPEN;
    if (out < in) {
      throw row.fault(
          "discharge_date", "It lies before the admission. Correct one of the two dates.");
    }
    Destination to =
        out == OPEN
            ? Destination.NOT_YET
            : row.has("destination")
                ? WORDS.get(row.text("destination").toLowerCase(Locale.ROOT))
                : Destination.HOME;
    if (to == null) {
      throw row.fault("destination", "Write one of " + String.join(", ", WORDS.keySet()) + ".");
    }
    return new Stay(
        row.text("patient_id"),
        row.has("hospital") ? row.text("hospital") : "",
        group(row, groups),
        row.yes("icu"),
        in,
        out,
        to,
        row.has("record_date") ? Math.max(in, Maths.day(row.date("record_date"))) : in,
        !row.has("confirmed") || row.yes("confirmed"));
  }

  /** The group of a row's age; negative if it is unknown. */
  static int group(TableRow row, AgeGroups groups) {
    try {
      return row.has("age") ? groups.indexHolding(row.ageBand("age")) : -1;
    } catch (InputException e) {
      throw e.at(row.place());
    }
  }

  /** The stay as it looked on a day. */
  Stay on(int day) {
    return out > day
        ? new Stay(
            patient, hospital, group, icu, in, OPEN, Destination.NOT_YET, recorded, confirmed)
        : this;
  }

  Stay endingAt(Stay next) {
    return new Stay(
        patient,
        hospital,
        group,
        icu,
        in,
        next.in,
        next.icu ? Destination.ICU : Destination.WARD,
        recorded,
        confirmed);
  }
}
