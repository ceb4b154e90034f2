package org.wardcast.fitting;

import java.util.function.IntToDoubleFunction;
import org.wardcast.numerics.Vectors;

/**
 * The turn of the year, around which admissions may lie above their trend. Days count from 1970.
 */
final class NewYear {
  /** By so much ln count may stray further at its height, as care and reporting are upset. */
  static final double SD = 0.2;

  /** What it added to the ln count of weekly admissions that rose into it, in northern winters. */
  private static final double USUAL_SWELL = 0.28;

  private static final double SWELL_SD = 0.22;

  private static final double YEAR = 365.2425;
  private static final double WIDTH_DAYS = 10;

  /** Counts rise into it if two weeks lie surely above the six before, and by 5% or more. */
  private static final int LAST_WEEKS = 2;

  private static final int WEEKS_BEFORE = 6;
  private static final double LEAST_RISE = 0.05;

  private NewYear() {}

  /** A bell of height 1 around 28 December. */
  static double bell(int day) {
    double z = (day - nearest(day)) / WIDTH_DAYS;
    return Math.abs(z) > 4 ? 0 : Math.exp(-z * z / 2);
  }

  private static double nearest(int day) {
    return YEAR * Math.rint((day + 4) / YEAR) - 4;
  }

  /**
   * The prior of the swell. Holidays add to a wave that is under way, but start none, in either
   * hemisphere: counts that do not rise into them get a swell only from a 28 December of their own.
   * So do daily counts, whose holidays are treated apart.
   */
  static Learnt.Parameter prior(Periods counts) {
    int lastDay = counts.day(counts.size() - 1);
    double since = lastDay - nearest(lastDay);
    int end = Math.max(0, counts.size() - (int) Math.max(0, Math.round(since / 7)));
    int middle = end - Math.min(LAST_WEEKS, end / 2);
    boolean rising =
        counts.days() == 7 && rose(counts, Math.max(0, middle - WEEKS_BEFORE), middle, end);
    boolean seen = lastDay - counts.first() > (since < 0 ? since + YEAR : since);
    return new Learnt.Parameter(
        "new_year", rising ? USUAL_SWELL : 0, rising || seen ? SWELL_SD : 0);
  }

  private static boolean rose(Periods weeks, int first, int middle, int end) {
    double before = 0.5 + sum(weeks, first, middle, i -> weeks.counts()[i]);
    double after = 0.5 + sum(weeks, middle, end, i -> weeks.counts()[i]);
    double rateBefore = before / sum(weeks, first, middle, i -> weeks.exposure()[i]);
    double rateAfter = after / sum(weeks, middle, end, i -> weeks.exposure()[i]);
    double rise = Math.log(rateAfter / rateBefore);
    return Double.isFinite(rise) && rise > LEAST_RISE + 2 * Math.sqrt(1 / before + 1 / after);
  }

  private static double sum(Periods weeks, int from, int end, IntToDoubleFunction value) {
    return Vectors.sum(end - from, k -> weeks.known(from + k) ? value.applyAsDouble(from + k) : 0);
  }
}
