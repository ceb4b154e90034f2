package org.wardcast.forecast;

import java.time.LocalDate;
import java.util.List;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.numerics.Vectors;

/**
 * Draws of the weekly counts of one season: those that were counted, and then those of the paths.
 *
 * @param firstWeek the last day of the season's first week
 * @param weeks by draw and week
 * @param past how many of the weeks have ended
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record SeasonDraws(LocalDate firstWeek, double[][] weeks, int past) {
  /** A week without a count is drawn if it is one of the last so many, and else left out. */
  private static final int RECENT = 4;

  /** The season of a year from one day on, as known on a date. */
  static SeasonDraws of(
      Series series, Observations counts, LocalDate start, LocalDate asOf, int count, long seed) {
    int past = Dates.between(start, asOf) / 7 + 1;
    int ahead = (Dates.between(asOf, start.plusYears(1)) - 1) / 7;
    LocalDate firstWeek = asOf.minusWeeks(past - 1L);
    double[] counted = Vectors.each(past + ahead, w -> counted(counts, firstWeek.plusWeeks(w)));
    List<Path> paths =
        series.paths(asOf.minusDays(7 * RECENT - 1), asOf.plusWeeks(ahead), count, seed, false);
    double size = 7 * series.size();
    double[][] weeks = new double[count][];
    for (int k = 0; k < count; k++) {
      double[] days = paths.get(k).expected();
      Rng rng = Rng.of(seed, k, -3);
      weeks[k] = counted.clone();
      for (int w = 0; w < counted.length; w++) {
        int day = 7 * (w - past + RECENT);
        if (Double.isNaN(counted[w])) {
          weeks[k][w] =
              day < 0 ? 0 : rng.negativeBinomial(Vectors.sum(7, d -> days[day + d]), size);
        }
      }
    }
    return new SeasonDraws(firstWeek, weeks, past);
  }

  /** The total of the week up to a day, with what is still to be reported; NaN if unknown. */
  private static double counted(Observations counts, LocalDate end) {
    if (counts.period(end.minusDays(6)) < 0 || end.isAfter(counts.end())) {
      return Double.NaN;
    }
    Observations week = counts.between(end.minusDays(6), end);
    double[] shares = week.shares();
    double[] reported = week.counts();
    return Vectors.sum(shares.length, t -> shares[t] > 0.5 ? reported[t] / shares[t] : Double.NaN);
  }

  /** For each draw, the number of its highest week. */
  public double[] peakWeeks() {
    return Vectors.each(weeks.length, k -> Vectors.highest(weeks[k].length, w -> weeks[k][w]));
  }

  /** For each draw, the count of that week. */
  public double[] peaks() {
    double[] highest = peakWeeks();
    return Vectors.each(weeks.length, k -> weeks[k][(int) highest[k]]);
  }

  /** For each draw, the total of the season. */
  public double[] totals() {
    return Vectors.each(weeks.length, k -> Vectors.sum(weeks[k]));
  }
}
