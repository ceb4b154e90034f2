package org.wardcast.estimation.internal;

import static org.wardcast.estimation.internal.Records.day;

import java.util.Locale;
import org.wardcast.core.AgeGroups;
import org.wardcast.data.TableRow;

/**
 * A patient's stay on one ward or ICU. Dates are days since 1970.
 *
 * @param group the age group; negative if the age is unknown
 * @param out the day of leaving, or {@link #OPEN}
 */
public record Stay(
    String patient,
    String hospital,
    int group,
    boolean icu,
    int in,
    int out,
    Destination to,
    int recorded,
    boolean confirmed) {
  public static final int OPEN = Integer.MAX_VALUE;

  /** Where a stay led. Of stays that end on one day, the one that comes last here is the last. */
  public enum Destination {
    ICU,
    WARD,
    OTHER,
    HOME,
    DIED,
    NOT_YET
  }

  public static Stay of(TableRow row, AgeGroups groups) {
    int in = day(row.date("admission_date"));
    int out = day(row, "discharge_date", OPEN);
    if (out < in) {
      throw row.fault(
          "discharge_date", "It lies before the admission. Correct one of the two dates.");
    }
    Destination to = out == OPEN ? Destination.NOT_YET : destination(row);
    return new Stay(
        row.text("patient_id"),
        row.text("hospital"),
        Records.group(row, groups),
        row.yes("icu"),
        in,
        out,
        to,
        Math.max(in, day(row, "record_date", in)),
        !row.has("confirmed") || row.yes("confirmed"));
  }

  private static Destination destination(TableRow row) {
    return switch (row.text("destination").toLowerCase(Locale.ROOT)) {
      case "icu" -> Destination.ICU;
      case "ward" -> Destination.WARD;
      case "other" -> Destination.OTHER;
      case "home", "" -> Destination.HOME;
      case "died" -> Destination.DIED;
      default -> throw row.fault("destination", "Write one of died, home, icu, other, ward.");
    };
  }

  /** The stay as it looked on a day. */
  Stay on(int day) {
    return out > day ? ending(OPEN, Destination.NOT_YET) : this;
  }

  /** The nights that it had lasted by a day. */
  int days(int day) {
    return Math.min(out, day) - in;
  }

  /** The same, but on record no sooner than a day. */
  Stay recordedFrom(int day) {
    return new Stay(patient, hospital, group, icu, in, out, to, Math.max(recorded, day), confirmed);
  }

  Stay endingAt(Stay next) {
    return ending(next.in, next.icu ? Destination.ICU : Destination.WARD);
  }

  private Stay ending(int day, Destination where) {
    return new Stay(patient, hospital, group, icu, in, day, where, recorded, confirmed);
  }

  /** Whether this is another record of an earlier stay, perhaps from when that was still open. */
  boolean repeats(Stay earlier) {
    boolean sameStart = earlier.in == in && earlier.icu == icu && earlier.hospital.equals(hospital);
    return sameStart && (earlier.out == out ? earlier.to == to : out == OPEN && earlier.out > in);
  }
}
