package org.wardcast.report;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.evaluation.TrackRecord;
import org.wardcast.projection.Projection;
import org.wardcast.view.Html;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** A projection as someone who plans beds reads it: whole beds under plain headings. */
final class Planning {
  static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("EEE\u00a0d\u00a0MMM", Locale.ENGLISH);

  /** After so many days, the table by day goes on by week. */
  private static final int DAILY_ROWS = 28;

  private final Projection projection;
  private final List<Target> beds;
  private final LocalDate origin;
  private final LocalDate end;

  Planning(Projection projection) {
    this.projection = projection;
    origin = projection.origin();
    end = projection.end();
    boolean needsTotal =
        !projection.targets().contains(Target.WARD_OCCUPANCY)
            || projection.capacities().containsKey(Target.HOSPITAL_OCCUPANCY);
    beds =
        Stream.of(Target.ICU_OCCUPANCY, Target.WARD_OCCUPANCY, Target.HOSPITAL_OCCUPANCY)
            .filter(projection.targets()::contains)
            .filter(kind -> kind != Target.HOSPITAL_OCCUPANCY || needsTotal)
            .toList();
  }

  private static String heading(Target beds) {
    return switch (beds) {
      case ICU_OCCUPANCY -> "ICU beds";
      case WARD_OCCUPANCY -> "Ward beds";
      default -> "Hospital beds, ICU included";
    };
  }

  /** The median with its 95% interval, in whole numbers; the hyphen does not break. */
  static String whole(Estimate e) {
    if (e.lower() == e.upper()) {
      return Text.number(Math.rint(e.value()));
    }
    return Text.format(
        "%,d (%,d\u2011%,d)", Math.round(e.value()), Math.round(e.lower()), Math.round(e.upper()));
  }

  /** What the first screen holds. */
  String overview() {
    var rows = new ArrayList<Map.Entry<String, Function<Target, String>>>();
    List<String> scenarios = projection.scenarios();
    rows.add(
        Map.entry(
            "Now, " + DAY.format(origin), kind -> whole(projection.quantiles(kind).on(origin))));
    // A long horizon serves to compare scenarios; a plan needs the next weeks.
    LocalDate soon = Dates.between(origin, end) > DAILY_ROWS ? origin.plusDays(21) : end;
    for (LocalDate date : Stream.of(soon, end).distinct().toList()) {
      rows.add(
          Map.entry("On " + DAY.format(date), kind -> whole(projection.quantiles(kind).on(date))));
    }
    rows.add(Map.entry("Peak of the trend", this::peak));
    rows.add(Map.entry("Chance of passing capacity", this::chance));
    for (String other : scenarios.subList(1, scenarios.size())) {
      rows.add(
          Map.entry(
              "On " + DAY.format(end) + " in \"" + other + "\"",
              kind -> whole(projection.quantiles(other, kind).on(end))));
    }
    var columns = Tables.over("Occupied beds (95% interval)", rows).column(" ", Map.Entry::getKey);
    beds.forEach(kind -> columns.column(heading(kind), row -> row.getValue().apply(kind)));
    return Html.table(columns.table())
        + Html.paragraph("Assumed: " + projection.measures())
        + Html.paragraph(TrackRecord.of(projection));
  }

  private String peak(Target kind) {
    Table peak = projection.peak(kind);
    LocalDate date = peak.dateColumn("date").get(0);
    double rising = peak.doubleColumn("chance_still_rising_at_end").getDouble(0);
    if (rising > 0.5) {
      return "after " + DAY.format(end) + ", with a chance of " + Text.chance(rising);
    }
    Function<String, Double> cell = heading -> peak.doubleColumn(heading).getDouble(0);
    return date.equals(origin)
        ? "probably now or past"
        : whole(new Estimate(cell.apply("peak"), cell.apply("lower95"), cell.apply("upper95")))
            + " around "
            + DAY.format(date);
  }

  private String chance(Target kind) {
    Double capacity = projection.capacities().get(kind);
    if (capacity == null) {
      return "no capacity given";
    }
    double p = projection.chanceAbove(kind, capacity).doubleColumn("chance").getDouble(0);
    return Text.chance(p) + " for " + Text.number(capacity) + " beds";
  }

  String sketches() {
    return beds.stream()
        .map(this::sketch)
        .collect(Collectors.joining("", "<div class=\"sketches\">", "</div>"));
  }

  private String sketch(Target kind) {
    Double capacity = projection.capacities().get(kind);
    LocalDate from = origin.minusDays(Math.max(42, Dates.between(origin, end)));
    var sketch =
        new Sketch(from, origin, projection.quantiles(kind), capacity == null ? 0 : capacity);
    return capacity == null
        ? sketch.html(heading(kind))
        : sketch.withCapacity(capacity).html(heading(kind) + " (dashed: capacity)");
  }

  Table byDay() {
    List<LocalDate> dates =
        origin
            .datesUntil(end.plusDays(1))
            .filter(
                d -> Dates.between(origin, d) <= DAILY_ROWS || Dates.between(origin, d) % 7 == 0)
            .toList();
    var columns = Tables.over("By day (95% interval)", dates).column("Day", DAY::format);
    for (Target kind : beds) {
      var quantiles = projection.quantiles(kind);
      columns.column(heading(kind), date -> whole(quantiles.on(date)));
    }
    Target admissions = projection.targets().get(0);
    var quantiles = projection.quantiles(admissions);
    return columns.column("New " + admissions.label(), date -> whole(quantiles.on(date))).table();
  }

  Table byWeek() {
    List<Target> targets = ProjectionReport.admissions(projection);
    var dates =
        projection.weekly(targets.get(0)).dates().stream().filter(origin::isBefore).toList();
    var columns = Tables.over("By week (95% interval)", dates).column("Week ending", DAY::format);
    for (Target target : targets) {
      var totals = projection.weekly(target);
      columns.column("New " + target.label(), date -> whole(totals.on(date)));
    }
    return columns.table();
  }
}
