package org.wardcast.evaluation;

import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.projection.Analysis;

/**
 * What a backtest replays, on which dates, and against what. The maps are by region; a single
 * series has the name "".
 *
 * @param truths the final counts; the total of the regions has none, as it would outweigh them
 * @param realTime whether the replays see the counts as they were known then
 */
record Trial(
    Map<String, Analysis> analyses,
    List<LocalDate> dates,
    Map<String, Observations> truths,
    boolean realTime,
    List<Note> doubts) {
  private static final int MOST_DOUBTS = 3;

  /** Every seventh day, on the analyses' own counts. */
  static Trial cutOff(Map<String, Analysis> analyses) {
    var truths = new LinkedHashMap<String, Observations>();
    analyses.forEach((region, analysis) -> truths.put(region, analysis.observations()));
    truths.keySet().removeIf(region -> pick(region, analyses, "").isTotal());
    Observations longest =
        Collections.max(truths.values(), Comparator.comparing(Observations::size));
    int days = longest.size() * longest.periodDays();
    if (days < 49) {
      throw InputException.of(
          "There are %d days of counts. A backtest needs 49: six weeks to fit and one to score.",
          days);
    }
    LocalDate first = longest.date(42 / longest.periodDays() - 1);
    var dates = first.datesUntil(longest.end().minusDays(6), Period.ofWeeks(1)).toList();
    return new Trial(analyses, dates, truths, false, List.of());
  }

  /** On each report date, against a table's series of the fitted admissions. */
  static Trial of(
      Map<String, Analysis> analyses, Map<String, ReportingTriangle> vintages, Reading truth) {
    String first = analyses.keySet().iterator().next();
    ReportingTriangle reports = pick(first, vintages, "vintages");
    Target target =
        pick(first, analyses, "").withVintages(reports).asOf(reports.lastReport()).target();
    String column = truth.has(target.key()) ? target.key() : truth.mainColumn();
    return of(
        analyses,
        vintages,
        first.isEmpty()
            ? Map.of("", truth.observations(column))
            : truth.observationsByRegion(column));
  }

  static Trial of(
      Map<String, Analysis> analyses,
      Map<String, ReportingTriangle> vintages,
      Map<String, Observations> truths) {
    var replayed = new LinkedHashMap<String, Analysis>();
    var finals = new LinkedHashMap<String, Observations>();
    var doubts = new ArrayList<Note>();
    analyses.forEach(
        (region, analysis) -> {
          ReportingTriangle reports = pick(region, vintages, "vintages");
          replayed.put(region, analysis.withVintages(reports));
          if (!analysis.isTotal()) {
            Observations truth = pick(region, truths, "final counts");
            finals.put(region, truth);
            compare(reports.observationsOn(reports.lastReport()), truth, region, doubts);
          }
        });
    var dates = vintages.values().stream().flatMap(v -> v.reportDates().stream()).distinct();
    return new Trial(
        replayed,
        dates.sorted().toList(),
        finals,
        true,
        doubts.stream().limit(MOST_DOUBTS).toList());
  }

  static <T> T pick(String region, Map<String, T> all, String what) {
    return HubNames.location(region, all.keySet())
        .map(all::get)
        .orElseThrow(
            () ->
                InputException.of(
                    "The %s have no region %s; they have %s. Give files with the same regions.",
                    what, region, Text.few(all.keySet())));
  }

  /** Checks that the last vintage and the final counts are one series. */
  private static void compare(
      Observations known, Observations truth, String region, List<Note> doubts) {
    if (known.periodDays() != truth.periodDays()) {
      throw InputException.of(
          "The vintages are %s, and the final counts %s. Give both by day, or both by week.",
          known, truth);
    }
    double[] counts = known.counts();
    double reported = 0;
    double counted = 0;
    for (int t = 0; known.date(t).isBefore(known.end().minusDays(7)); t++) {
      double count =
          new Scored.Task(region, known.end(), known.date(t), known.periodDays()).observed(truth);
      if (!Double.isNaN(count + counts[t])) {
        reported += counts[t];
        counted += count;
      }
    }
    if (Math.abs(reported - counted) > 0.2 * counted + 10) {
      Note doubt =
          Note.Topic.COUNTS.warning(
              "On the same settled days the vintages add up to %s and the final counts to %s. They seem to be different series, and then the scores mean nothing.",
              Text.number(reported), Text.number(counted));
      doubts.add(region.isEmpty() ? doubt : doubt.at(region));
    }
  }
}
