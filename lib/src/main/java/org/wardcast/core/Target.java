package org.wardcast.core;

import java.util.Arrays;
import java.util.Locale;

/** What a projection or nowcast speaks of. */
public enum Target {
  /** First admissions to intensive care, per day. */
  ICU_ADMISSIONS("ICU admissions", "admissions per day"),
  /** Admissions to hospital per day, those who go on to the ICU included. */
  HOSPITAL_ADMISSIONS("hospital admissions", "admissions per day"),
  /** Occupied ICU beds. */
  ICU_OCCUPANCY("ICU occupancy", "beds"),
  /** Occupied hospital beds, ICU included. */
  HOSPITAL_OCCUPANCY("hospital occupancy", "beds"),
  /** Occupied beds outside the ICU. */
  WARD_OCCUPANCY("ward occupancy", "beds"),
  /** New infections per day. */
  INFECTIONS("infections", "infections per day"),
  /** The effective reproduction number. */
  RT("Rt", "infections per infection"),
  /** Daily counts of another or unknown kind, such as the cases of a nowcast. */
  COUNT("counts", "count per day"),
  /** Patients who leave hospital alive per day; all who leave, if deaths are not modelled. */
  DISCHARGES("discharges", "patients per day"),
  /** Deaths in hospital per day. */
  DEATHS("deaths in hospital", "deaths per day");

  private final String key = name().toLowerCase(Locale.ROOT);
  private final String label;
  private final String unit;

  Target(String label, String unit) {
    this.label = label;
    this.unit = unit;
  }

  /** The target with a name such as {@code icu_admissions}. */
  public static Target named(String key) {
    return Arrays.stream(values())
        .filter(target -> target.key().equalsIgnoreCase(key.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                InputException.unknown(
                    "target", key, Arrays.stream(values()).map(Target::key).toList()));
  }

  /** The name in files: {@code icu_admissions}. */
  public String key() {
    return key;
  }

  /** The name within a sentence: "ICU admissions". */
  public String label() {
    return label;
  }

  /** The unit, for an axis. */
  public String unit() {
    return unit;
  }

  /**
   * The unit of counts over so many days: 1, or 7 for weekly totals.
   *
   * @hidden
   */
  public String unit(int periodDays) {
    return periodDays == 7 ? unit.replace("per day", "per week") : unit;
  }

  /**
   * Whether this counts occupied beds.
   *
   * @hidden
   */
  public boolean isBeds() {
    return admissions() != this;
  }

  /**
   * Whether this counts admissions.
   *
   * @hidden
   */
  public boolean isAdmissions() {
    return beds() != this;
  }

  /**
   * The admissions that fill these beds; any other target itself.
   *
   * @hidden
   */
  public Target admissions() {
    return switch (this) {
      case ICU_OCCUPANCY -> ICU_ADMISSIONS;
      case HOSPITAL_OCCUPANCY, WARD_OCCUPANCY -> HOSPITAL_ADMISSIONS;
      default -> this;
    };
  }

  /**
   * The beds that these admissions fill; any other target itself.
   *
   * @hidden
   */
  public Target beds() {
    return switch (this) {
      case ICU_ADMISSIONS -> ICU_OCCUPANCY;
      case HOSPITAL_ADMISSIONS -> HOSPITAL_OCCUPANCY;
      default -> this;
    };
  }
}
