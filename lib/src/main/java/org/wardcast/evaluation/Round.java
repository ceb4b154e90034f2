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
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;
import org.wardcast.core.Text;

/** What one round of a hub asks for one target. */
final class Round {
  /** A round that comes later than this after the data is of another season. */
  private static final int MAX_DAYS_AFTER_DATA = 21;

  private static final String DATE = "\\d{4}-\\d\\d-\\d\\d";

  final Hub hub;
  final LocalDate date;
  final LocalDate known;
  private final JsonNode round;
  private final JsonNode task;
  final String target;
  final int periodDays;

  /** The last day of each horizon's period. */
  final Map<Integer, LocalDate> ends = new TreeMap<>();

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
  List<Integer> horizons() {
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

  /** The disease that the target's names speak of, if that is one. */
  Optional<Disease> disease() {
    String named = (target + " " + about().path("target_name").asText()).toLowerCase(Locale.ROOT);
    var meant = Stream.of("flu", "covid", "rsv").filter(named::contains).toList();
    return meant.size() == 1 ? Optional.of(Disease.named(meant.get(0))) : Optional.empty();
  }

  boolean wantsWholeNumbers() {
    return task.at("/output_type/quantile/value/type").asText().equals("integer");
  }

  boolean wantsMedian() {
    return task.at("/output_type/median/is_required").asBoolean();
  }

  /** The columns that tell the tasks apart. */
  Iterable<String> columns() {
    return task.path("task_ids")::fieldNames;
  }

  List<String> locations() {
    return values(ids("location"));
  }

  List<String> requiredLocations() {
    return required(ids("location"));
  }

  List<Double> levels() {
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

  /**
   * The value of a column that the projection does not vary, such as the target or an age group.
   */
  Object only(String column) {
    if (column.equals(round.path("round_id").asText())) {
      return date;
    }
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

  /** What the hub requires besides these quantiles. */
  List<String> unmet() {
    var unmet = new ArrayList<String>();
    for (JsonNode one : round.path("model_tasks")) {
      unmet.addAll(required(one.at("/task_ids/target")));
    }
    task.path("output_type").properties().stream()
        .filter(type -> type.getValue().path("is_required").asBoolean())
        .forEach(type -> unmet.add(type.getKey()));
    unmet.removeAll(List.of(target, "quantile", "median"));
    return unmet;
  }
}
