package org.wardcast.nowcast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.wardcast.Shared;
import org.wardcast.core.Delay;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;

/** The published triangles, built without the readers, and simulated ones. */
public final class Triangles {
  static final String REFERENCE = "reference/nowcast-epilps/";
  static final LocalDate START = LocalDate.of(2021, 3, 1);

  private Triangles() {}

  /** A Belgian set with its later reports, which run five days beyond 31 March. */
  static ReportingTriangle belgianInFull(String name) {
    var cells = cells(REFERENCE + "data/" + name + ".csv");
    return ReportingTriangle.ofIncrements(name, cells, cells.get(cells.size() - 1).report());
  }

  public static ReportingTriangle belgian(String name) {
    ReportingTriangle full = belgianInFull(name);
    return full.asOf(full.lastReport().minusDays(5));
  }

  static ReportingTriangle vintages(String file) {
    return ReportingTriangle.ofTotals("icu_admissions", cells(file));
  }

  private static List<ReportingTriangle.Cell> cells(String file) {
    return Shared.csv(file).stream()
        .map(
            r ->
                new ReportingTriangle.Cell(
                    LocalDate.parse(r.get("reference_date")),
                    LocalDate.parse(r.get("report_date")),
                    Double.parseDouble(r.get("count"))))
        .toList();
  }

  public static GenerationInterval serialInterval(String name) {
    return GenerationInterval.fromDayOne(
        Shared.csv(REFERENCE + "data/serial-intervals.csv").stream()
            .filter(r -> r.get("dataset").equals(name))
            .mapToDouble(r -> Double.parseDouble(r.get("probability")))
            .toArray());
  }

  /** The day on which a case of one day is reported, if it is due on another. */
  public interface Office {
    int reportDay(int day, int due, Rng rng);
  }

  /** Cases from a Monday on, each with its own delay; the reports run on for 30 days more. */
  public static ReportingTriangle simulate(
      int days,
      java.util.function.IntToDoubleFunction mean,
      double size,
      Delay delay,
      Office office,
      Rng rng) {
    var cells = new ArrayList<ReportingTriangle.Cell>();
    double[] p = delay.probabilities();
    for (int t = 0; t < days; t++) {
      var reports = new TreeMap<>(Map.of(t, 0.0));
      for (double i = rng.negativeBinomial(mean.applyAsDouble(t), size); i > 0; i--) {
        reports.merge(office.reportDay(t, t + rng.choose(p), rng), 1.0, Double::sum);
      }
      LocalDate day = START.plusDays(t);
      reports.forEach((r, n) -> cells.add(new ReportingTriangle.Cell(day, START.plusDays(r), n)));
    }
    return ReportingTriangle.ofIncrements("cases", cells, START.plusDays(days + 30L));
  }
}
