package org.wardcast.nowcast;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.numerics.Vectors;

/**
 * What the counts of each period will come to, as joint draws.
 *
 * @hidden
 */
public final class FinalCounts {
  private final Observations reported;
  private final double[] shown;
  private final double[][] draws;

  /** From draws by period; a period without any keeps the count that is reported. */
  FinalCounts(Observations reported, double[][] draws) {
    this.reported = reported;
    this.draws = draws;
    shown = reported.counts();
  }

  /** The final count of every period. */
  public Quantiles quantiles() {
    return totals(0, 1);
  }

  /** The final totals of the seven days up to each of the last 35 days, or of each week. */
  public Quantiles weekly() {
    if (reported.isWeekly()) {
      return quantiles();
    } else if (shown.length < 7) {
      throw InputException.of("Weekly totals need at least 7 days, not %d.", shown.length);
    }
    return totals(Math.max(6, shown.length - 35), 7);
  }

  /** The final total of the last so many periods. */
  public Estimate ofLast(int periods) {
    return Estimate.ofDraws(total(shown.length - 1, periods)).map(Math::rint);
  }

  /** The final totals of so many periods up to each period, from one on. */
  private Quantiles totals(int from, int periods) {
    double[][] totals = new double[shown.length - from][];
    Arrays.setAll(totals, k -> total(from + k, periods));
    return Arrays.stream(shown).anyMatch(count -> count % 1 > 0)
        ? Quantiles.ofDraws(reported.date(from), reported.periodDays(), totals)
        : Quantiles.ofCounts(reported.date(from), reported.periodDays(), totals);
  }

  /** Draws of the final total of so many periods up to one; a single one if that is known. */
  double[] total(int last, int periods) {
    int count = IntStream.range(0, periods).map(k -> draws[last - k].length).reduce(1, Math::max);
    return Vectors.each(count, i -> Vectors.sum(periods, k -> count(last - k, i)));
  }

  private double count(int period, int draw) {
    return draws[period].length > 0 ? draws[period][draw] : shown[period];
  }
}
