package org.wardcast.core.internal;

import java.time.LocalDate;
import java.util.Arrays;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;

/** When counts are still to come, settled, or too old. All its limits are judgements. */
public final class Lateness {
  /** For so many days late counts are waited for. After that a series has stopped. */
  public static final int PATIENCE = 28;

  /** A silence is no accident if so many cases were due. */
  public static final int DUE = 10;

  /** Counts that were drawn up so many days after their date are taken as complete. */
  private static final int SETTLED = 7;

  private Lateness() {}

  /** Whether counts that end on one date are too old to say anything of another. */
  public static boolean isStale(LocalDate lastKnown, LocalDate date) {
    return Dates.between(lastKnown, date) > PATIENCE;
  }

  /** Whether counts of unknown completeness were drawn up late enough to be taken as complete. */
  public static boolean isSettled(Observations counts, LocalDate drawnUp) {
    return counts.completeness() == Completeness.UNKNOWN
        && Dates.between(counts.end(), drawnUp) >= SETTLED;
  }

  /** Makes unknown the zeros that close a series after seven high counts: reports are to come. */
  public static void forgetClosingZeros(double[] counts) {
    int from = counts.length;
    while (from > 0 && counts[from - 1] == 0) {
      from--;
    }
    if (from >= 7 && Arrays.stream(counts, from - 7, from).allMatch(count -> count >= DUE)) {
      Arrays.fill(counts, from, counts.length, Double.NaN);
    }
  }
}
