package org.wardcast.evaluation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hipparchus.analysis.interpolation.LinearInterpolator;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Text;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** The file that answers a {@link Round}. */
final class Answer {
  /** The quantiles of the total from one day to another; null if that was not projected. */
  interface Totals {
    double @Nullable [] of(LocalDate first, LocalDate last);
  }

  private record Row(
      String location, int horizon, String type, @Nullable Double level, double value) {}

  private final Round round;
  private final List<Row> rows = new ArrayList<>();
  private final List<Note> notes = new ArrayList<>();

  Answer(Round round) {
    this.round = round;
  }

  /** Warns if the hub names a disease, and the projection was made for another. */
  Answer madeFor(Disease disease) {
    round
        .disease()
        .map(Disease::name)
        .filter(asked -> !asked.equalsIgnoreCase(disease.name()))
        .ifPresent(
            asked ->
                warn(
                    "The hub asks for %s, and the projection is made for %s. Check the counts, and the disease chosen.",
                    asked, disease.name()));
    return this;
  }

  Hub.Submission submission(Map<String, Totals> byRegion, int dataPeriodDays) {
    Map<String, Totals> locations = locations(byRegion);
    locations.forEach(
        (name, totals) -> round.horizons().forEach(horizon -> add(name, horizon, totals)));
    if (rows.isEmpty()) {
      throw InputException.of(
          "No horizon of the round of %s in %s was projected. Check the dates.",
          round.date, round.hub.source);
    }
    String file = round.date + "-" + round.hub.model + ".csv";
    int first = rows.get(0).horizon;
    notes.add(
        0,
        Topic.FILE.assumption(
            "%s answers the round of %s with \"%s\" for %d location%s. Its horizon %d is the %s %s.",
            file,
            Text.date(round.date),
            round.target,
            locations.size(),
            locations.size() == 1 ? "" : "s",
            first,
            round.periodDays == 7 ? "week that ends on" : "day",
            Text.date(end(first))));
    boolean sameWeeks =
        round.periodDays == 7 && Dates.between(round.known, round.lastDate()) % 7 == 0;
    if (dataPeriodDays == 7 && !sameWeeks) {
      warn(
          "The hub's periods are not the weeks of the counts, so their totals rest on the model's course within each week.");
    }
    if (!round.unmet().isEmpty()) {
      warn("The hub will refuse the submission, as it also requires: %s.", Text.few(round.unmet()));
    }
    return new Hub.Submission(file, table(), notes.stream().distinct().toList());
  }

  private LocalDate end(int horizon) {
    return Objects.requireNonNull(round.ends.get(horizon));
  }

  private void add(String location, int horizon, Totals totals) {
    double[] q = totals.of(end(horizon).minusDays(round.periodDays - 1L), end(horizon));
    if (q == null) {
      warn(
          "The projection does not reach the period that ends on %s, so horizon %d is left out. Project more days.",
          end(horizon), horizon);
      return;
    }
    var quantile = new LinearInterpolator().interpolate(Vectors.each(Quantiles.LEVELS, p -> p), q);
    double units = round.wantsWholeNumbers() ? 1 : 100;
    for (double level : round.levels()) {
      double value = Math.rint(quantile.value(level) * units) / units;
      rows.add(new Row(location, horizon, "quantile", level, value));
    }
    if (round.wantsMedian()) {
      rows.add(new Row(location, horizon, "median", null, quantile.value(0.5)));
    }
  }

  private Table table() {
    var columns = Tables.over(round.hub.model, rows);
    for (String id : round.columns()) {
      switch (id) {
        case "horizon" -> columns.column(id, Row::horizon);
        case "location" -> columns.column(id, Row::location);
        case "target_end_date", "target_date" -> columns.column(id, row -> end(row.horizon));
        default -> {
          Object value = round.only(id);
          columns.column(id, row -> value);
        }
      }
    }
    return columns
        .column("output_type", Row::type)
        .column("output_type_id", Row::level)
        .column("value", Row::value)
        .table();
  }

  /** The totals under the hub's own names. */
  private Map<String, Totals> locations(Map<String, Totals> byRegion) {
    List<String> allowed = round.locations();
    if (byRegion.size() == 1 && allowed.size() <= 1) {
      return Map.of(allowed.isEmpty() ? "" : allowed.get(0), byRegion.values().iterator().next());
    }
    var found = new LinkedHashMap<String, Totals>();
    var unknown = new ArrayList<String>();
    byRegion.forEach(
        (region, totals) ->
            HubNames.location(region, allowed)
                .ifPresentOrElse(name -> found.put(name, totals), () -> unknown.add(region)));
    if (found.isEmpty()) {
      throw InputException.of(
          "%s has the locations %s, and not %s. Name the regions as the hub does; for a single series, --location CODE on the command line.",
          round.hub.source, Text.few(allowed), Text.few(unknown));
    } else if (!unknown.isEmpty()) {
      warn("The submission leaves out what is no location of the hub: %s.", Text.few(unknown));
    }
    List<String> lacking =
        round.requiredLocations().stream().filter(name -> !found.containsKey(name)).toList();
    if (!lacking.isEmpty()) {
      warn(
          "The hub will refuse the submission, as it also requires the locations %s.",
          Text.few(lacking));
    }
    return found;
  }

  private void warn(String format, Object... values) {
    notes.add(Topic.FILE.warning(format, values));
  }
}
