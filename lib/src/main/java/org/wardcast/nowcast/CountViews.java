package org.wardcast.nowcast;

import java.time.LocalDate;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.Quantiles;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** The table and chart of a nowcast, whatever its method. */
final class CountViews {
  private CountViews() {}

  static Table table(
      DailySeries reported, java.util.function.Function<LocalDate, Estimate> nowcast) {
    var rows = Tables.named("Nowcast", "date", "reported", "nowcast", "lower95", "upper95");
    for (int t = 0; t < reported.days(); t++) {
      LocalDate date = reported.start().plusDays(t);
      rows.add(date, reported.get(t), nowcast.apply(date));
    }
    return rows.build();
  }

  /** The last weeks, with a fan over the days that are not complete. */
  static Figure chart(String title, DailySeries reported, Quantiles quantiles, int maxDelay) {
    LocalDate end = reported.end();
    return Figure.overTime(
            title + " of " + reported.name().replace('_', ' ').replace("icu", "ICU"),
            "count per day")
        .points("reported so far", reported.between(firstShown(reported, maxDelay), end))
        .fan("nowcast", quantiles.between(end.minusDays(Math.max(1, maxDelay)), end));
  }

  static Figure withLater(Figure chart, DailySeries later, DailySeries reported, int maxDelay) {
    return chart.circles(
        "known later", later.between(firstShown(reported, maxDelay), reported.end()));
  }

  private static LocalDate firstShown(DailySeries reported, int maxDelay) {
    return Dates.max(reported.start(), reported.end().minusDays(Math.max(42, maxDelay + 14)));
  }
}
