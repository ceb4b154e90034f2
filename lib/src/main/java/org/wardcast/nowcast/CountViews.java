package org.wardcast.nowcast;

import java.time.LocalDate;
import java.util.function.Function;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** The table and chart of a nowcast, whatever its method. */
final class CountViews {
  private CountViews() {}

  static Table table(Observations reported, Function<LocalDate, Estimate> nowcast) {
    var rows =
        Tables.named(
            "Nowcast",
            reported.periodDays() == 1 ? "date" : "week_ending",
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
  static Figure chart(String title, Snapshots data, Quantiles quantiles) {
    LocalDate end = data.latest.end();
    LocalDate open = end.minusDays((long) Math.max(1, data.maxDelay) * data.period);
    String name = data.latest.name();
    return Figure.overTime(
            name.equals("count") ? title : title + " of " + Text.label(name),
            "count per " + data.unit())
        .points("reported so far", data.latest.between(firstShown(data), end))
        .fan("nowcast", quantiles.between(Dates.max(open, firstShown(data)), end));
  }

  static Figure withLater(Figure chart, DailySeries later, Snapshots data) {
    return chart.circles("known later", later.between(firstShown(data), data.latest.end()));
  }

  private static LocalDate firstShown(Snapshots data) {
    int days = data.period == 1 ? Math.max(42, Math.min(70, data.maxDelay + 14)) : 182;
    return Dates.max(data.latest.date(0), data.latest.end().minusDays(days));
  }
}
