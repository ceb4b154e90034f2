package org.wardcast.evaluation;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.Prediction;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;
import org.wardcast.evaluation.Scored.Task;
import org.wardcast.numerics.Score;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** A file in the forecast hubs' (hubverse) quantile format. */
final class HubFile {
  private final Reading reading;
  private final List<Scored> scored = new ArrayList<>();
  private final List<Note> notes = new ArrayList<>();

  private HubFile(Reading reading) {
    this.reading = reading;
  }

  /** Predictions by location, under our own names; horizons count their days, or their weeks. */
  static Table write(Map<String, List<Prediction>> byLocation) {
    record Row(String location, Prediction of, LocalDate date, double level, double value) {
      int horizon() {
        return -Math.floorDiv(Dates.between(date, of.origin()), of.quantiles().stepDays());
      }
    }
    var rows = new ArrayList<Row>();
    for (var location : byLocation.entrySet()) {
      for (Prediction p : location.getValue()) {
        for (LocalDate date : p.quantiles().dates()) {
          double[] q = p.quantiles().at(date);
          for (int k = 0; k < q.length && date.isAfter(p.origin()); k++) {
            rows.add(new Row(location.getKey(), p, date, Quantiles.LEVELS.get(k), q[k]));
          }
        }
      }
    }
    return Tables.over("Forecasts", rows)
        .column("reference_date", row -> row.of().origin())
        .column("target", row -> row.of().target().key())
        .column("horizon", Row::horizon)
        .column("target_end_date", Row::date)
        .column("location", Row::location)
        .column("output_type", row -> "quantile")
        .column("output_type_id", Row::level)
        .column("value", Row::value)
        .table();
  }

  /** Scores the quantiles against the final counts by region; a single series has the name "". */
  static Scores score(Reading reading, Map<String, Observations> truths) {
    if (!reading.has("output_type_id")) {
      throw InputException.of(
          "%s was read as %s, not as forecasts. It needs the columns reference_date, target_end_date, output_type, output_type_id and value.",
          reading.source(), reading.layout());
    }
    return new HubFile(reading).score(truths);
  }

  private Scores score(Map<String, Observations> truths) {
    String source = reading.source();
    Observations any = truths.values().iterator().next();
    var byTarget =
        grouped(
            reading.rows().stream()
                .filter(row -> row.text("output_type").equalsIgnoreCase("quantile"))
                .toList(),
            row -> row.text("target").replaceFirst("^-?\\d+ (?=(wk|day) ahead)", ""));
    if (byTarget.isEmpty()) {
      throw InputException.of("%s has no rows whose output_type is quantile.", source);
    }
    String target = HubNames.target(List.copyOf(byTarget.keySet()), any.name(), source);
    List<TableRow> rows = Objects.requireNonNull(byTarget.get(target));
    int period = periodDays(target, rows, any);
    notes.add(
        Topic.FILE.assumption(
            "The forecasts%s in %s are scored as %s. Those for dates before their own are not scored.",
            target.isEmpty() ? "" : " of \"" + target + "\"",
            source,
            period == 7 ? "totals of the seven days up to each date" : "daily counts"));
    var byLocation = grouped(rows, row -> row.text("location"));
    boolean single = truths.containsKey("");
    if (single && byLocation.size() > 1) {
      throw InputException.of(
          "%s has more than one location (%s), and the final counts are one series. Choose one: --location CODE on the command line, or where(\"location\", CODE).",
          source, Text.few(byLocation.keySet()));
    }
    var unknown = new ArrayList<String>();
    byLocation.forEach(
        (location, own) ->
            HubNames.location(single ? "" : location, truths.keySet())
                .ifPresentOrElse(
                    region -> add(own, region, period, Objects.requireNonNull(truths.get(region))),
                    () -> unknown.add(location)));
    if (unknown.size() == byLocation.size()) {
      throw InputException.of(
          "The locations of %s (%s) are not the regions of the counts (%s). Name the regions as the hub does.",
          source, Text.few(unknown), Text.few(truths.keySet()));
    } else if (!unknown.isEmpty()) {
      notes.add(
          Topic.REGIONS.cleaning(
              "%s: not among the regions, and so not scored: %s.", source, Text.few(unknown)));
    } else if (scored.isEmpty()) {
      throw InputException.of(
          "There is nothing to score: no date in %s has a final count. These are %s; check the dates of both, and the day on which their weeks end.",
          source, any);
    }
    return new Scores(scored, notes);
  }

  private static Map<String, List<TableRow>> grouped(
      List<TableRow> rows, Function<TableRow, String> key) {
    return rows.stream().collect(groupingBy(key, LinkedHashMap::new, toList()));
  }

  /** Forecasts are weekly if their dates are whole weeks apart and their horizons are not days. */
  private int periodDays(String target, List<TableRow> rows, Observations truth) {
    var dated = rows.stream().filter(row -> row.has("target_end_date")).toList();
    var dates = dated.stream().map(row -> row.date("target_end_date")).distinct().toList();
    boolean oneWeekday = dates.stream().map(LocalDate::getDayOfWeek).distinct().count() <= 1;
    boolean inDays = !dated.isEmpty() && dated.stream().allMatch(HubFile::hasHorizonInDays);
    boolean weekly =
        target.matches("(?i).*\\b(wk|week|weekly)\\b.*")
            || (oneWeekday
                && !inDays
                && !dates.isEmpty()
                && (dates.size() > 1 || reading.has("horizon")))
            || (oneWeekday && !inDays && truth.periodDays() == 7);
    if (!weekly && truth.periodDays() == 7) {
      throw InputException.of(
          "%s has forecasts of single days, and the final counts are weekly. Give daily counts.",
          reading.source());
    }
    return weekly ? 7 : 1;
  }

  private static boolean hasHorizonInDays(TableRow row) {
    return row.has("horizon")
        && row.number("horizon")
            == Dates.between(row.date("reference_date"), row.date("target_end_date"));
  }

  private void add(List<TableRow> rows, String region, int period, Observations truth) {
    String file = reading.source().replaceAll("^(.*[/\\\\])?(\\d{4}-\\d\\d-\\d\\d-)?|\\..*$", "");
    String mark = period == truth.periodDays() ? "" : " (weekly totals)";
    grouped(rows, row -> row.has("model_id") ? row.text("model_id") : file)
        .forEach((model, own) -> add(model + mark, tasks(own, region, period), truth));
  }

  private void add(
      String model, Map<Task, NavigableMap<Double, TableRow>> tasks, Observations truth) {
    tasks.forEach(
        (task, levels) -> {
          var score = new Score(List.copyOf(levels.keySet()), values(levels), task.observed(truth));
          // A week that ends on the forecast's own date is still unknown when that is made.
          LocalDate first = task.origin().plusDays(task.periodDays() == 7 ? 0 : 1);
          if (!task.date().isBefore(first) && !Double.isNaN(score.observed())) {
            scored.add(new Scored(model, task, score));
          }
        });
  }

  private static Map<Task, NavigableMap<Double, TableRow>> tasks(
      List<TableRow> rows, String region, int period) {
    var tasks = new LinkedHashMap<Task, NavigableMap<Double, TableRow>>();
    for (TableRow row : rows) {
      LocalDate origin = row.date("reference_date");
      if (!row.has("target_end_date") && !row.has("horizon")) {
        throw row.fault("reference_date", "Add a column target_end_date, or horizon.");
      }
      LocalDate date =
          row.has("target_end_date")
              ? row.date("target_end_date")
              : origin.plusDays(Math.round(row.number("horizon")) * period);
      var levels =
          tasks.computeIfAbsent(new Task(region, origin, date, period), k -> new TreeMap<>());
      if (levels.put(level(row), row) != null) {
        throw row.fault(
            "output_type_id", "This level stands twice for the same date. Remove one row.");
      }
    }
    return tasks;
  }

  private static double level(TableRow row) {
    String text = row.text("output_type_id").replace(',', '.');
    if (!text.matches("0?\\.\\d*[1-9]\\d*")) {
      throw row.fault("output_type_id", "A quantile's level lies between 0 and 1.");
    }
    return Math.rint(1e9 * Double.parseDouble(text)) / 1e9;
  }

  private static double[] values(NavigableMap<Double, TableRow> quantiles) {
    if (!quantiles.containsKey(0.5)) {
      throw quantiles
          .firstEntry()
          .getValue()
          .fault("output_type_id", "This date has no median. Add the level 0.5.");
    }
    double below = Double.NEGATIVE_INFINITY;
    for (TableRow row : quantiles.values()) {
      if (row.number("value") < below) {
        throw row.fault("value", "Quantiles cannot fall as the level rises. Check this forecast.");
      }
      below = row.number("value");
    }
    return quantiles.values().stream().mapToDouble(row -> row.number("value")).toArray();
  }
}
