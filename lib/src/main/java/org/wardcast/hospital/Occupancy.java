package org.wardcast.hospital;

import java.util.Arrays;
import org.wardcast.core.Delay;
import org.wardcast.core.Observations;
import org.wardcast.numerics.Vectors;

/**
 * Beds from admissions and back, for one kind of stay: beds(t) = Σ_d admissions(t - d) present(d).
 * The shares still present add up to the mean stay, so that steady beds = admissions × stay.
 *
 * @hidden
 */
public final class Occupancy {
  private final double meanStay;
  private final double[] present;
  private final Convolution convolution;

  /** For a mean stay in days: the day of admission, then a negative binomial of this size. */
  public Occupancy(double meanStay, double size) {
    this.meanStay = meanStay;
    double afterFirstDay = Math.max(0, meanStay - 1);
    double sd = Math.sqrt(afterFirstDay + afterFirstDay * afterFirstDay / size);
    Delay stay = Delay.negativeBinomial(afterFirstDay, size, (int) (afterFirstDay + 7 * sd));
    double[] staying = new double[stay.maxDays() + 1];
    Arrays.setAll(staying, d -> Math.max(0, 1 - stay.cumulative(d - 1)));
    double scale = meanStay / Arrays.stream(staying).sum(); // the tail cut off, or a part of a day
    present = Arrays.stream(staying).map(share -> share * scale).toArray();
    convolution = new Convolution(present);
  }

  /** In days. */
  public double meanStay() {
    return meanStay;
  }

  /** The beds on each day. The admissions before day 0 are taken to have been as on that day. */
  public double[] beds(double[] admissions) {
    double[] beds = convolution.apply(admissions, 0);
    double earlier = meanStay;
    for (int t = 0; t < Math.min(beds.length, present.length); t++) {
      earlier -= present[t];
      beds[t] += admissions[0] * Math.max(0, earlier);
    }
    return beds;
  }

  /**
   * The weekly admissions that explain a series of occupied beds, up to its last day. A day's are
   * its beds less the earlier patients who are expected to be still there; the ward is taken to
   * have been steady before. Days are added up, since the noise of one is mostly undone by the
   * next.
   */
  public Observations admissions(Observations occupied, String name) {
    double[] beds = daily(occupied);
    double[] arrivals = new double[beds.length];
    arrivals[0] = beds[0] / meanStay;
    for (int t = 1; t < beds.length; t++) {
      double earlier = 0;
      for (int d = 1; d < present.length; d++) {
        earlier += present[d] * arrivals[Math.max(0, t - d)];
      }
      arrivals[t] = (beds[t] - earlier) / present[0];
    }
    double[] totals = new double[(beds.length - 1) / 7];
    int first = beds.length - 7 * totals.length;
    Arrays.setAll(
        totals,
        week ->
            Math.max(
                0,
                Math.round(Arrays.stream(arrivals, first + 7 * week, first + 7 * week + 7).sum())));
    return Observations.weekly(name, occupied.date(0).plusDays(first + 6L), totals);
  }

  /**
   * The beds of every day from the first date to the last, on straight lines between the known
   * ones. Before the first and after the last known count, that count holds.
   */
  public static double[] daily(Observations occupied) {
    double[] counts = occupied.counts();
    int period = occupied.periodDays();
    int days = (counts.length - 1) * period + 1;
    if (Arrays.stream(counts).allMatch(Double::isNaN)) {
      return new double[days];
    }
    return Vectors.interpolated(
        Vectors.each(days, t -> t % period == 0 ? counts[t / period] : Double.NaN));
  }
}
