package org.wardcast.samples;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.stream.Stream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;

/** What surveillance sees of the sample's patients: admissions, their reports, and beds. */
public final class SampleCounts {
  private SampleCounts() {}

  /** Every admission up to the end of the truth, with the day on which it is reported. */
  public static ReportingTriangle admissions(Target target) {
    int delays = SampleEpidemic.reporting(target).maxDays() + 3; // a weekend adds two days
    double[][] counts = new double[SamplePatients.LAST_DAY + 1][delays];
    SamplePatients.ALL.stream()
        .flatMap(p -> target == Target.ICU_ADMISSIONS ? p.icu().stream() : Stream.of(p.first()))
        .filter(stay -> stay.in() < counts.length)
        .forEach(stay -> counts[stay.in()][stay.recorded() - stay.in()]++);
    var cells = new ArrayList<ReportingTriangle.Cell>();
    for (int t = 0; t < counts.length; t++) {
      for (int d = 0; d < delays; d++) {
        cells.add(
            new ReportingTriangle.Cell(
                SamplePatients.date(t), SamplePatients.date(t + d), counts[t][d]));
      }
    }
    return ReportingTriangle.ofIncrements(target.key(), cells, SampleEpidemic.END.plusDays(delays));
  }

  /** The occupied beds up to the end of the truth, from the stays that are on record by a date. */
  public static DailySeries beds(Target occupancy, LocalDate known) {
    double[] beds = new double[SamplePatients.LAST_DAY + 1];
    for (SamplePatients.Admitted patient : SamplePatients.ALL) {
      var days = new BitSet();
      for (SamplePatients.WardStay stay : patient.stays()) {
        if ((stay.icu() || occupancy == Target.HOSPITAL_OCCUPANCY)
            && !SamplePatients.date(stay.recorded()).isAfter(known)) {
          days.set(stay.in(), stay.out() + 1);
        }
      }
      days.get(0, beds.length).stream().forEach(t -> beds[t]++);
    }
    return new DailySeries(occupancy.key(), SampleEpidemic.START, beds);
  }
}
