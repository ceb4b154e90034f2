package org.wardcast.report;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Text;
import org.wardcast.projection.Projection;
import org.wardcast.projection.Regions;
import org.wardcast.view.Html;
import org.wardcast.view.Tables;

/**
 * Regions in order of concern: by the chance of passing their capacity, and then by their busiest
 * week to come: per person if all populations are known, else against their own busiest week so
 * far.
 */
final class Ranking {
  private static final int WEEKS_SHOWN = 10;

  /**
   * @param past the weekly admissions so far
   * @param growth by the day, as the last counts clearly show it; else 0
   * @param ahead those to come
   * @param population NaN if unknown
   * @param chance of passing a capacity; NaN if none is given
   */
  private record Row(
      String name,
      Projection projection,
      Observations past,
      double growth,
      Quantiles ahead,
      double population,
      double chance) {
    double busiest() {
      return Arrays.stream(ahead.values(0.5)).max().orElseThrow();
    }

    double rate() {
      return 1e5 * busiest() / population;
    }

    double ofRecord() {
      return busiest() / Math.max(1, highest(past));
    }

    /** NaN if the region has not reported it. */
    double lastWeek() {
      return past.end().equals(projection.origin())
          ? Math.rint(past.counts()[past.size() - 1])
          : Double.NaN;
    }

    String trend() {
      return growth == 0 ? "unclear" : Text.format("%+.0f%% a week", 100 * Math.expm1(7 * growth));
    }
  }

  private final List<Row> rows;
  private final boolean byRate;
  private final boolean byAge;

  Ranking(Regions regions) {
    byAge = !regions.kind().equals("region");
    Map<String, Double> people = regions.populations();
    List<Row> all =
        regions.parts().keySet().stream()
            .map(name -> row(name, regions, people.getOrDefault(name, Double.NaN)))
            .toList();
    byRate = all.stream().allMatch(row -> row.population > 0);
    Comparator<Row> concern =
        Comparator.comparing((Row row) -> row.chance > 0 ? row.chance : 0)
            .thenComparing(byRate ? Row::rate : Row::ofRecord);
    rows = all.stream().sorted(concern.reversed()).toList();
  }

  private static Row row(String name, Regions regions, double population) {
    Projection projection = regions.get(name);
    Quantiles weeks = projection.weekly(projection.targets().get(0));
    Quantiles ahead =
        weeks.between(Dates.min(projection.origin().plusDays(1), weeks.end()), weeks.end());
    double chance =
        projection.capacities().entrySet().stream()
            .map(limit -> projection.chanceAbove(limit.getKey(), limit.getValue()))
            .mapToDouble(table -> table.doubleColumn("chance").getDouble(0))
            .max()
            .orElse(Double.NaN);
    return new Row(
        name,
        projection,
        projection.observations().weekly(),
        regions.growth(name),
        ahead,
        population,
        chance);
  }

  private static double highest(Observations counts) {
    return Arrays.stream(counts.counts()).filter(count -> count >= 0).max().orElse(0);
  }

  String table() {
    String order = byRate ? "per 100,000 people" : "against its own busiest week so far";
    boolean capacities = rows.stream().anyMatch(row -> row.chance >= 0);
    String first = capacities ? "the chance of passing capacity, then " : "";
    var columns =
        Tables.over(
                "Admissions a week (95% interval), ranked by "
                    + first
                    + "the busiest week to come, "
                    + order,
                rows)
            .column(byAge ? "Age group" : "Region", Row::name);
    if (capacities) {
      columns.column(
          "Chance of passing capacity", row -> row.chance >= 0 ? Text.chance(row.chance) : "");
    }
    columns
        .column("Last week", Row::lastWeek)
        .column("Trend now", Row::trend)
        .column(
            "Week to " + Planning.DAY.format(rows.get(0).ahead.end()),
            row -> Planning.whole(row.ahead.on(row.ahead.end())));
    if (byRate) {
      columns.column("Busiest week per 100,000", row -> Math.rint(10 * row.rate()) / 10);
    } else {
      columns.column("Busiest week, % of record", row -> Math.rint(100 * row.ofRecord()));
    }
    columns
        .column(
            "Beds now", row -> Math.rint(beds(row.projection).on(row.projection.origin()).value()))
        .column(
            "Beds at the end",
            row -> Planning.whole(beds(row.projection).on(row.projection.end())));
    return Html.table(columns.table(), Integer.MAX_VALUE);
  }

  private static Quantiles beds(Projection projection) {
    return projection.quantiles(projection.targets().get(0).beds());
  }

  String sketches() {
    return rows.stream()
        .map(Ranking::sketch)
        .collect(Collectors.joining("", "<div class=\"sketches\">", "</div>"));
  }

  private static String sketch(Row row) {
    LocalDate from = row.past.end().minusWeeks(WEEKS_SHOWN);
    Observations shown = row.past.between(from, row.past.end());
    return new Sketch(from, row.projection.origin(), row.ahead, highest(shown))
        .withCounts(shown)
        .html(row.name);
  }
}
