package org.wardcast.evaluation;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.interpolation.LinearInterpolator;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.view.Tables;

/** What one round of a hub asks for one target, and the file that answers it. */
final class Round {
  /** A round that comes later than this after the data is of another season. */
  private static final int MAX_DAYS_AFTER_DATA = 21;

  private static final String DATE = "\\d{4}-\\d\\d-\\d\\d";

  /** The quantiles of the total from one day to another; null if that was not projected. */
  interface Totals {
    double @Nullable [] of(LocalDate first, LocalDate last);
  }

  private final Hub hub;
  private final LocalDate date;
  private final LocalDate known;
  private final JsonNode round;
  private final JsonNode task;
  private final String target;
  private final int periodDays;

  /** The last day of each horizon's period. */
  private final Map<Integer, LocalDate> ends = new TreeMap<>();

  private final List<Note> notes = new ArrayList<>();

  /** Each round's part of the file, by its date. */
  static NavigableMap<LocalDate, JsonNode> dates(Hub hub) {
    var dates = new TreeMap<LocalDate, JsonNode>();
    for (JsonNode round : hub.rounds) {
      String id = round.path("round_id").asText();
      var ids = new ArrayList<>(List.of(id));
      round.path("model_tasks").forEach(task -> ids.addAll(values(task.path("task_ids").path(id))));
      ids.stream()
          .filter(text -> text.matches(DATE))
          .forEach(text -> dates.put(Dates.parse(text), round));
    }
    return dates;
  }

  /** The first round from a date on, for counts that run to {@code known}. */
  static Round first(Hub hub, LocalDate from, LocalDate known, Target series) {
    var dates = dates(hub);
    var next = dates.ceilingEntry(from);
    if (next == null || Dates.between(known, next.getKey()) > MAX_DAYS_AFTER_DATA) {
      throw InputException.of(
          "%s has no round from %s on that is within three weeks of the last count, of %s. Its nearest rounds are %s. Give newer counts, or the hub's present tasks.json.",
          hub.source,
          from,
          known,
          Stream.of(dates.lowerKey(from), dates.ceilingKey(from))
              .filter(Objects::nonNull)
              .toList());
    }
    return new Round(hub, next.getKey(), next.getValue(), known, series);
  }

  private Round(Hub hub, LocalDate date, JsonNode round, LocalDate known, Target series) {
    this.hub = hub;
    this.date = date;
    this.round = round;
    this.known = known;
    var tasks = new LinkedHashMap<String, JsonNode>();
    for (JsonNode one : round.path("model_tasks")) {
      if (one.path("output_type").has("quantile")
          && !values(one.at("/task_ids/horizon")).isEmpty()) {
        one.path("target_metadata")
            .forEach(about -> tasks.putIfAbsent(about.path("target_id").asText(), one));
      }
    }
    if (hub.target != null && !tasks.containsKey(hub.target)) {
      throw InputException.unknown(
          "target with quantiles by horizon named", hub.target, tasks.keySet());
    }
    target =
        hub.target != null
            ? hub.target
            : HubNames.target(List.copyOf(tasks.keySet()), series.key(), hub.source);
    task = Objects.requireNonNull(tasks.get(target));
    String unit = about().path("time_unit").asText();
    if (!unit.matches("day|week")
        || about().path("target_units").asText().matches("(?i).*(rate|prop|per |percent).*")) {
      throw InputException.of(
          "The target \"%s\" of %s is no count by day or by week, which is all that is projected. Choose another: --hub-target NAME on the command line.",
          target, hub.source);
    }
    periodDays = unit.equals("week") ? 7 : 1;
    LocalDate zero = hub.horizonZero == null ? horizonZero() : date.plusDays(hub.horizonZero);
    for (String horizon : values(ids("horizon"))) {
      if (!horizon.matches("-?\\d{1,4}")) {
        throw InputException.of(
            "%s has a horizon \"%s\", which is no whole number.", hub.source, horizon);
      }
      ends.put(Integer.valueOf(horizon), zero.plusDays(Long.parseLong(horizon) * periodDays));
    }
  }

  private JsonNode about() {
    for (JsonNode about : task.path("target_metadata")) {
      if (about.path("target_id").asText().equals(target)) {
        return about;
      }
    }
    throw new IllegalStateException(target);
  }

  private JsonNode ids(String column) {
    return task.path("task_ids").path(column);
  }

  /** The values that are required, then those that are optional. */
  private static List<String> values(JsonNode node) {
    return Stream.concat(required(node).stream(), texts(node.path("optional"))).toList();
  }

  private static List<String> required(JsonNode node) {
    return texts(node.path("required")).toList();
  }

  private static Stream<String> texts(JsonNode array) {
    return IntStream.range(0, array.size()).mapToObj(k -> array.path(k).asText());
  }

  /**
   * The schema does not tie horizons to dates. A round on the last day of a week has that week as
   * horizon 0, as in FluSight; any other has the last whole week as horizon 1, as in RespiCast.
   */
  private LocalDate horizonZero() {
    List<String> allowed = values(ids("target_end_date"));
    DayOfWeek last =
        allowed.isEmpty() ? date.getDayOfWeek() : Dates.parse(allowed.get(0)).getDayOfWeek();
    return periodDays == 1 || last == date.getDayOfWeek()
        ? date
        : date.with(TemporalAdjusters.previous(last)).minusWeeks(1);
  }

  LocalDate lastDate() {
    return Collections.max(ends.values());
  }

  /** Periods that the counts hold already are left out, unless the hub requires them. */
  private List<Integer> horizons() {
    List<String> allowed = values(ids("target_end_date"));
    var horizons = new ArrayList<Integer>();
    ends.forEach(
        (horizon, end) -> {
          boolean open =
              end.isAfter(known) && (allowed.isEmpty() || allowed.contains(end.toString()));
          if (open || required(ids("horizon")).contains(horizon.toString())) {
            horizons.add(horizon);
          }
        });
    return horizons;
  }

  Hub.Submission submission(Map<String, Totals> byRegion, int dataPeriodDays) {
    record Row(String location, int horizon, String type, @Nullable Double level, double value) {}
    var rows = new ArrayList<Row>();
    double[] ours = Quantiles.LEVELS.stream().mapToDouble(p -> p).toArray();
    List<Double> levels = levels();
    boolean whole = task.at("/output_type/quantile/value/type").asText().equals("integer");
    boolean median = task.at("/output_type/median/is_required").asBoolean();
    var locations = locations(byRegion);
    for (var location : locations.entrySet()) {
      for (int horizon : horizons()) {
        LocalDate end = Objects.requireNonNull(ends.get(horizon));
        double[] q = location.getValue().of(end.minusDays(periodDays - 1L), end);
        if (q == null) {
          warn(
              "The projection does not reach the period that ends on %s, so horizon %d is left out. Project more days.",
              end, horizon);
          continue;
        }
        var quantile = new LinearInterpolator().interpolate(ours, q);
        for (double level : levels) {
          double value = Math.rint(quantile.value(level) * (whole ? 1 : 100)) / (whole ? 1 : 100);
          rows.add(new Row(location.getKey(), horizon, "quantile", level, value));
        }
        if (median) {
          rows.add(
              new Row(
                  location.getKey(), horizon, "median", null, q[Quantiles.LEVELS.indexOf(0.5)]));
        }
      }
    }
    if (rows.isEmpty()) {
      throw InputException.of(
          "No horizon of the round of %s in %s was projected. Check the dates.", date, hub.source);
    }
    var columns = Tables.over(hub.model, rows);
    for (String id : (Iterable<String>) task.path("task_ids")::fieldNames) {
      switch (id) {
        case "horizon" -> columns.column(id, Row::horizon);
        case "location" -> columns.column(id, Row::location);
        case "target_end_date", "target_date" -> columns.column(id, row -> ends.get(row.horizon));
        default -> {
          Object value = id.equals(round.path("round_id").asText()) ? date : only(id);
          columns.column(id, row -> value);
        }
      }
    }
    columns
        .column("output_type", Row::type)
        .column("output_type_id", Row::level)
        .column("value", Row::value);
    String file = date + "-" + hub.model + ".csv";
    int first = rows.get(0).horizon;
    notes.add(
        0,
        Topic.FILE.assumption(
            "%s answers the round of %s with \"%s\" for %d location%s. Its horizon %d is the %s %s.",
            file,
            Text.date(date),
            target,
            locations.size(),
            locations.size() == 1 ? "" : "s",
            first,
            periodDays == 7 ? "week that ends on" : "day",
            Text.date(Objects.requireNonNull(ends.get(first)))));
    if (dataPeriodDays == 7 && (periodDays == 1 || Dates.between(known, lastDate()) % 7 != 0)) {
      warn(
          "The hub's periods are not the weeks of the counts, so their totals rest on the model's course within each week.");
    }
    unmet();
    return new Hub.Submission(file, columns.table(), notes.stream().distinct().toList());
  }

  /** Warns if the hub names a disease, and the projection was made for another. */
  void expect(Disease disease) {
    String named = (target + " " + about().path("target_name").asText()).toLowerCase(Locale.ROOT);
    List<Disease> meant =
        Stream.of("flu", "covid", "rsv").filter(named::contains).map(Disease::named).toList();
    if (meant.size() == 1 && !meant.get(0).name().equalsIgnoreCase(disease.name())) {
      warn(
          "The hub asks for %s, and the projection is made for %s. Check the counts, and the disease chosen.",
          meant.get(0).name(), disease.name());
    }
  }

  private void warn(String format, Object... values) {
    notes.add(Topic.FILE.warning(format, values));
  }

  private List<Double> levels() {
    List<Double> levels =
        values(task.at("/output_type/quantile/output_type_id")).stream()
            .map(text -> NumberInput.parseAsDouble(text, -1))
            .sorted()
            .toList();
    if (levels.isEmpty() || levels.get(0) < 0.01 || Collections.max(levels) > 0.99) {
      throw InputException.of(
          "%s asks for the levels %s. Only those from 0.01 to 0.99 are projected.",
          hub.source, levels);
    }
    return levels;
  }

  /** The totals under the hub's own names. */
  private Map<String, Totals> locations(Map<String, Totals> byRegion) {
    List<String> allowed = values(ids("location"));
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
          hub.source, Text.few(allowed), Text.few(unknown));
    } else if (!unknown.isEmpty()) {
      warn("The submission leaves out what is no location of the hub: %s.", Text.few(unknown));
    }
    List<String> lacking =
        required(ids("location")).stream().filter(name -> !found.containsKey(name)).toList();
    if (!lacking.isEmpty()) {
      warn(
          "The hub will refuse the submission, as it also requires the locations %s.",
          Text.few(lacking));
    }
    return found;
  }

  /**
   * The value of a column that the projection does not vary, such as the target or an age group.
   */
  private String only(String column) {
    JsonNode key = about().path("target_keys").path(column);
    List<String> values = values(ids(column));
    List<String> fitting =
        key.isTextual()
            ? List.of(key.asText())
            : values.stream()
                .filter(
                    v ->
                        values.size() == 1
                            || v.matches("(?i)all|total|overall|0+\\+|0+[-_]1\\d\\d"))
                .toList();
    if (fitting.size() > 1 || (fitting.isEmpty() && !values.isEmpty())) {
      throw InputException.of(
          "%s asks for forecasts by %s (%s), which the projection does not tell apart.",
          hub.source, column, Text.few(values));
    }
    return fitting.isEmpty() ? "" : fitting.get(0);
  }

  /** Says what the hub requires besides these quantiles. */
  private void unmet() {
    var unmet = new ArrayList<String>();
    for (JsonNode one : round.path("model_tasks")) {
      unmet.addAll(required(one.at("/task_ids/target")));
    }
    task.path("output_type").properties().stream()
        .filter(type -> type.getValue().path("is_required").asBoolean())
        .forEach(type -> unmet.add(type.getKey()));
    unmet.removeAll(List.of(target, "quantile", "median"));
    if (!unmet.isEmpty()) {
      warn("The hub will refuse the submission, as it also requires: %s.", Text.few(unmet));
    }
  }
}
