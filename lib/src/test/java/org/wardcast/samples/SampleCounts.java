package org.wardcast.samples;

import java.time.LocalDate;
import java.util.ArrayList;
import org.wardcast.core.DailySeries;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;

/** What surveillance sees of the sample epidemic: admissions, their reports, and beds. */
public final class SampleCounts {
  private SampleCounts() {}

  /** Every admission up to the end of the truth, with the day on which it is reported. */
  public static ReportingTriangle admissions(Target target) {
    DailySeries expected = SampleEpidemic.load().total(target);
    double[] delay = SampleEpidemic.reporting(target).probabilities();
    Rng rng = Rng.of(2020, target.ordinal());
    var cells = new ArrayList<ReportingTriangle.Cell>();
    for (int t = 0; t < expected.days(); t++) {
      LocalDate date = expected.start().plusDays(t);
      for (int d = 0; d < delay.length; d++) {
        cells.add(
            new ReportingTriangle.Cell(
                date, date.plusDays(d), rng.poisson(expected.get(t) * delay[d])));
      }
    }
    return ReportingTriangle.ofIncrements(
        target.key(), cells, SampleEpidemic.END.plusDays(delay.length));
  }

  /** The occupied beds up to the end of the truth. */
  public static DailySeries beds(Target occupancy, Target admissions) {
    DailySeries expected = SampleEpidemic.load().total(occupancy);
    DailySeries expectedArrivals = SampleEpidemic.load().total(admissions);
    DailySeries arrivals = admissions(admissions).latest();
    Rng rng = Rng.of(2020, occupancy.ordinal());
    double[] beds = new double[expected.days()];
    for (int t = 1; t < beds.length; t++) {
      beds[t] =
          arrivals.get(t)
              + rng.binomial(
                  beds[t - 1], (expected.get(t) - expectedArrivals.get(t)) / expected.get(t - 1));
    }
    return new DailySeries(occupancy.key(), expected.start(), beds);
  }
}
