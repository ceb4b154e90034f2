package org.wardcast.projection;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.wardcast.core.Rng;

/**
 * One kind of bed in one draw: beds(t) = beds(t - 1) (1 - q(t) / stay) + arrivals(t), where stay is
 * a factor on the length of all stays.
 *
 * @param leaving q, the share of yesterday's beds that is free today
 * @param initial the beds on day 0
 */
@SuppressWarnings("ArrayRecordComponent") // never compared, and never shared
record Ward(double[] arrivals, double[] leaving, double initial) {
  /** The days of observed beds to which the stays are scaled. */
  static final int WINDOW = 28;

  /**
   * Added to the bed-days observed and modelled before their ratio scales the stays. It is two or
   * three patients' worth, so that a nearly empty ward says little about the stay.
   */
  private static final double PRIOR_BED_DAYS = 30;

  /** Observed beds up to the day, counted from the model's start, that a projection starts from. */
  record Anchor(int day, double[] observed) {
    double beds() {
      return on(day);
    }

    double on(int t) {
      return observed[observed.length - 1 - (day - t)];
    }

    /** The first day with observed beds among the last so many. */
    int firstOf(int days) {
      return day + 1 - Math.min(days, observed.length);
    }

    /** Bed-days per patient who left, in the last weeks; NaN if too few did to tell. */
    double impliedStay(IntToDoubleFunction admissions) {
      int first = firstOf(WINDOW + 1);
      double bedDays = 0;
      double left = on(first) - beds();
      for (int t = first; t < day; t++) {
        bedDays += on(t);
        left += admissions.applyAsDouble(t + 1);
      }
      return day - first >= 7 && left >= 20 ? bedDays / left : Double.NaN;
    }
  }

  /** So many beds are added on a day to meet those observed, in steps over the days before it. */
  record Gap(int day, int days, double beds) {}

  /** The factors on the stay up to the last gap and after it, and the gaps to observed beds. */
  record Tie(double stay, double laterStay, Gap... gaps) {
    static final Tie NONE = new Tie(1, 1);
  }

  /** The ward that has these beds. With stays under a day, only some admissions fill a bed. */
  static Ward of(double[] beds, double[] admissions) {
    var ward = new Ward(new double[beds.length], new double[beds.length], beds[0]);
    for (int t = 0; t < beds.length; t++) {
      ward.arrivals[t] = Math.min(beds[t], admissions[t]);
      ward.leaving[t] = t == 0 ? 0 : leaving(beds, ward.arrivals[t], t);
    }
    return ward;
  }

  /** The same stays for other patients. */
  Ward with(double[] others) {
    return new Ward(others, leaving, initial);
  }

  private static double leaving(double[] beds, double arrivals, int t) {
    double stayed = beds[t - 1] > 0 ? (beds[t] - arrivals) / beds[t - 1] : 1;
    return stayed > 1 ? 0 : 1 - stayed;
  }

  /** The expected beds, with a scenario's factor on the stays by day. */
  double[] beds(Tie tie, IntToDoubleFunction scenario) {
    double[] beds = new double[arrivals.length];
    beds[0] = initial * tie.stay;
    int day = 0;
    for (Gap gap : tie.gaps) {
      fill(beds, t -> tie.stay * scenario.applyAsDouble(t), day + 1, gap.day);
      day = gap.day;
      for (int back = 0; back < gap.days && back <= day; back++) {
        beds[day - back] =
            Math.max(0, beds[day - back] + gap.beds * (1 - back / (double) gap.days));
      }
    }
    fill(beds, t -> tie.laterStay * scenario.applyAsDouble(t), day + 1, beds.length - 1);
    return beds;
  }

  private void fill(double[] beds, IntToDoubleFunction stay, int from, int to) {
    for (int t = from; t <= to; t++) {
      beds[t] = beds[t - 1] * (1 - Math.min(1, leaving[t] / stay.applyAsDouble(t))) + arrivals[t];
    }
  }

  /** Keeps the stays, and only starts from the beds last observed. */
  Tie startingFrom(Anchor anchor, double laterChange) {
    double modelled = beds(Tie.NONE, t -> 1)[anchor.day];
    return new Tie(1, laterChange, new Gap(anchor.day, WINDOW, anchor.beds() - modelled));
  }

  /**
   * Also scales the stays until the bed-days of the last four weeks are those observed. It counts
   * from beds observed earlier, so that the patients already there then are not put down to stays.
   */
  Tie scaledTo(Anchor anchor, double laterChange) {
    int first = anchor.firstOf(3 * WINDOW);
    boolean stocked = anchor.day - first >= WINDOW / 2;
    double[] beds = new double[anchor.day + 1];
    int from = anchor.firstOf(WINDOW);
    double observed =
        Arrays.stream(anchor.observed).skip(anchor.observed.length - 1L - anchor.day + from).sum();
    UnivariateFunction excess =
        stay -> {
          beds[0] = initial * stay;
          beds[first] = stocked ? anchor.on(first) : beds[first];
          fill(beds, t -> stay, stocked ? first + 1 : 1, anchor.day);
          double modelled = Arrays.stream(beds, from, anchor.day + 1).sum();
          return modelled + PRIOR_BED_DAYS * stay - observed - PRIOR_BED_DAYS;
        };
    double stay = root(excess, 0.05, 20);
    double atFirst = beds(new Tie(stay, stay), t -> 1)[first];
    var stock = new Gap(first, WINDOW, stocked ? anchor.on(first) - atFirst : 0);
    double atLast = beds(new Tie(stay, stay, stock), t -> 1)[anchor.day];
    var last =
        new Gap(
            anchor.day,
            stocked ? Math.min(WINDOW, anchor.day - first) : WINDOW,
            anchor.beds() - atLast);
    return new Tie(stay, stay * laterChange, stock, last);
  }

  /** Where a rising function is 0, or else the nearest limit. */
  private static double root(UnivariateFunction rising, double least, double most) {
    if (rising.value(least) >= 0) {
      return least;
    }
    return rising.value(most) <= 0
        ? most
        : new BrentSolver(1e-6).solve(200, rising, least, most, 1);
  }

  /**
   * The beds that may be counted from one day to another. Patients stay on from day to day, so the
   * noise lasts; on a day on which the beds are known it starts anew.
   */
  static void drawPath(
      double[] path,
      int from,
      double[] expected,
      double[] admissions,
      int knownDay,
      double size,
      Rng rng) {
    for (int t = from; t < from + path.length; t++) {
      double arrivals = Math.min(expected[t], admissions[t]);
      if (t == knownDay) {
        path[t - from] = Math.rint(expected[t]);
      } else if (t == from) {
        path[0] = rng.poisson(expected[t]);
      } else {
        double stayed = rng.binomial(path[t - from - 1], 1 - leaving(expected, arrivals, t));
        path[t - from] = stayed + rng.negativeBinomial(arrivals, size);
      }
    }
  }
}
