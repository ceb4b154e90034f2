package org.wardcast.nowcast;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** The table, chart and notes of a nowcast, whatever its method. */
final class CountViews {
  private CountViews() {}

  static Table table(Observations reported, Function<LocalDate, Estimate> nowcast) {
    var rows =
        Tables.named(
            "Nowcast",
            reported.isWeekly() ? "week_ending" : "date",
            "reported",
            "nowcast",
            "lower95",
            "upper95");
    double[] counts = reported.counts();
    for (int t = 0; t < counts.length; t++) {
      rows.add(reported.date(t), counts[t], nowcast.apply(reported.date(t)));
    }
    return rows.build();
  }

  /** The last weeks, with a fan over the periods that are not complete. */
  static Figure chart(String title, Observations latest, int maxDays, Quantiles quantiles) {
    LocalDate end = latest.end();
    LocalDate open = end.minusDays(Math.max(latest.periodDays(), maxDays));
    String name = latest.name();
    return Figure.overTime(
            name.equals("count") ? title : title + " of " + Text.label(name),
            "count per " + latest.unit().word())
        .points("reported so far", latest.between(firstShown(latest, maxDays), end))
        .fan("nowcast", quantiles.between(Dates.max(open, firstShown(latest, maxDays)), end));
  }

  static Figure withLater(Figure chart, DailySeries later, Observations latest, int maxDays) {
    return chart.circles("known later", later.between(firstShown(latest, maxDays), latest.end()));
  }

  /** Says so if the counts shown start later than their triangle. */
  static List<Note> uncovered(ReportingTriangle triangle, Observations latest) {
    return latest.date(0).equals(triangle.start())
        ? List.of()
        : List.of(
            Note.Topic.REPORTING.assumption(
                "The reports leave %ss uncovered, so the nowcast starts on %s. Earlier reports inform the delay only.",
                latest.unit().word(), Text.date(latest.date(0))));
  }

  private static LocalDate firstShown(Observations latest, int maxDays) {
    int days = latest.isWeekly() ? 182 : Math.max(42, Math.min(70, maxDays + 14));
    return Dates.max(latest.date(0), latest.end().minusDays(days));
  }
}
