package org.wardcast.projection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.forecast.Forecast;
import org.wardcast.forecast.Series;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.projection.internal.Surveillance;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * A projection for each region or age group of a table of admissions, and for their total. They are
 * fitted together: they share a part of their growth, so a small one borrows from the rest.
 */
public final class Regions extends AbstractResult {

  /** The limit on regions. Each takes about half a megabyte of memory. */
  private static final int MOST = 2000;

  private static final int MANY = 12;

  /** Daily quantiles of the past are most of the work, and say little about weekly counts. */
  private static final int DAYS_SHOWN_OF_MANY = 70;

  private final Map<String, Projection> projections = new LinkedHashMap<>();
  private final List<Note> failures = new ArrayList<>();

  private @Nullable Projection total;

  private record Member(String name, Settings settings, Inputs inputs) {
    Member on(LocalDate date) {
      return new Member(name, settings, inputs.with(inputs.seen().on(date)));
    }

    Projection project(Series series, RecentDraws<CountsDraws> recent) {
      return new Fit(settings, inputs, new CountsModel(settings, inputs, series, recent)).project();
    }
  }

  private Regions(Map<String, Analysis> analyses) {
    var made = new HashMap<String, Projection>();
    var members = new ArrayList<Member>();
    analyses.forEach(
        (name, analysis) ->
            attempt(
                name,
                () -> {
                  if (analysis.inputs().alone()) {
                    members.add(new Member(name, analysis.settings, analysis.inputs()));
                  } else {
                    made.put(name, analysis.project());
                  }
                }));
    LocalDate asOf = members.stream().map(m -> m.inputs.asOf()).reduce(LocalDate.MIN, Dates::max);
    var parts = new ArrayList<Member>();
    var published = new ArrayList<Member>();
    members.forEach(
        m -> attempt(m.name, () -> (m.settings.total ? published : parts).add(m.on(asOf))));
    if (!parts.isEmpty()) {
      Forecast forecast =
          Forecasts.fit(parts.stream().map(Member::inputs).toList(), parts.get(0).settings);
      var recent = new RecentDraws<CountsDraws>();
      for (int r = 0; r < parts.size(); r++) {
        made.put(parts.get(r).name, parts.get(r).project(forecast.region(r), recent));
      }
      Member whole = published.isEmpty() ? sum(parts) : published.get(0);
      total = whole.project(forecast.total(whole.inputs.main().periods()), new RecentDraws<>());
      if (!published.isEmpty()) {
        made.put(whole.name, total);
      }
    }
    analyses.keySet().stream()
        .filter(made::containsKey)
        .forEach(name -> projections.put(name, made.get(name)));
    if (projections.isEmpty()) {
      throw new InputException(
          failures.isEmpty() ? "No region is named. Fill in that column." : failures.get(0).text());
    }
  }

  private static Member sum(List<Member> parts) {
    Surveillance seen = Surveillance.sum(parts.stream().map(part -> part.inputs.seen()).toList());
    return new Member("total", parts.get(0).settings, parts.get(0).inputs.with(seen));
  }

  private void attempt(String name, Runnable step) {
    try {
      step.run();
    } catch (InputException e) {
      failures.add(
          Note.Topic.REGIONS.warning("No projection for %s. %s", name, e.getMessage() + ""));
    }
  }

  /** Projects each region in a file with columns for date, region and admissions. */
  public static Regions project(String file) {
    return project(Reading.of(file), Analysis::of);
  }

  /**
   * Projects each region, or else each age group, with the analysis that a function makes of its
   * rows.
   */
  public static Regions project(Reading table, Function<Reading, Analysis> analysis) {
    return project(analyses(table, analysis));
  }

  /**
   * Projects the analyses of regions together. Those with a model of their own are fitted apart.
   *
   * @hidden
   */
  public static Regions project(Map<String, Analysis> analyses) {
    return new Regions(analyses);
  }

  /**
   * The analysis of each region or else age group, and last that of a region that is their total.
   *
   * @hidden
   */
  public static Map<String, Analysis> analyses(
      Reading table, Function<Reading, Analysis> analysis) {
    String column = areIn(table) || !table.has("age_group") ? "region" : "age_group";
    if (!table.has(column)) {
      throw InputException.of(
          "%s has no column region. Add one, or project the series as a whole.", table.source());
    }
    requireFew(table, column);
    var analyses = new LinkedHashMap<String, Analysis>();
    Function<String, Analysis> own =
        name -> orRefusal(() -> analysis.apply(table.where(column, name)));
    boolean byAge = column.equals("age_group");
    table
        .values(column)
        .forEach(name -> analyses.put(name, own.apply(name).with(s -> s.byAge = byAge)));
    if (!byAge) {
      table
          .totalRegion()
          .ifPresent(all -> analyses.put(all, own.apply(all).with(s -> s.total = true)));
    }
    if (analyses.size() > MANY && table.periodDays() == 7) {
      analyses.replaceAll((name, one) -> one.with(s -> s.daysShown = DAYS_SHOWN_OF_MANY));
    }
    return analyses;
  }

  /**
   * Refuses a table with more regions, or other groups, than the limit.
   *
   * @hidden
   */
  public static void requireFew(Reading table, String column) {
    int count = table.values(column).size();
    if (count > MOST) {
      throw InputException.of(
          "%s has %,d regions, and the limit is %,d. Split the file, add its regions up into larger ones, or choose one: --read region=NAME.",
          table.source(), count, MOST);
    }
  }

  /**
   * A region that cannot be read must not stop the others: its refusal waits until it is fitted.
   */
  private static Analysis orRefusal(Supplier<Analysis> analysis) {
    try {
      return analysis.get();
    } catch (InputException refusal) {
      return new Analysis(
          asked -> {
            throw refusal;
          },
          new Settings());
    }
  }

  /**
   * The projection of all regions together. It is that of their summed counts, so the regions' own
   * projections add up to it only roughly.
   */
  public Projection total() {
    if (total == null) {
      throw new InputException(
          "Regions with models of their own are fitted apart, and have no total.");
    }
    return total;
  }

  /** The regions that have a projection. */
  public List<String> names() {
    return List.copyOf(projections.keySet());
  }

  /**
   * Whether a table has more than one region.
   *
   * @hidden
   */
  public static boolean areIn(Reading table) {
    return table.has("region") && table.values("region").size() > 1;
  }

  /**
   * The projections of the regions, without that of their total.
   *
   * @hidden
   */
  public Map<String, Projection> parts() {
    var parts = new LinkedHashMap<>(projections);
    parts.values().remove(total);
    return parts;
  }

  /**
   * Those and last their total, under the file's name for it or else as "total".
   *
   * @hidden
   */
  public Map<String, Projection> withTotal() {
    var all = new LinkedHashMap<>(projections);
    if (total != null && !all.containsValue(total)) {
      all.putIfAbsent("total", total);
    }
    return all;
  }

  /**
   * The persons in each region or age group, as far as the table was read with a population.
   *
   * @hidden
   */
  public Map<String, Double> populations() {
    Fit first = get(names().get(0)).fit;
    if (first.inputs.readings().isEmpty()) {
      return Map.of();
    }
    Reading table = first.inputs.readings().get(0);
    return first.settings.byAge ? table.populations(names()) : table.populations();
  }

  /**
   * Why regions have no projection.
   *
   * @hidden
   */
  public List<Note> failures() {
    return List.copyOf(failures);
  }

  /** The projection of a region. */
  public Projection get(String region) {
    return Optional.ofNullable(projections.get(region))
        .orElseThrow(() -> InputException.unknown("projected region", region, names()));
  }

  /**
   * What was projected apart: "region" or "age group".
   *
   * @hidden
   */
  public String kind() {
    return get(names().get(0)).fit.settings.byAge ? "age group" : "region";
  }

  /**
   * The growth by the day that a region's last counts clearly show; else 0.
   *
   * @hidden
   */
  public double growth(String region) {
    return get(region).fit.source.growth();
  }

  @Override
  public String summary() {
    var text = new ArrayList<>(RegionsOutlook.sentences(parts(), kind()));
    if (total != null) {
      String which = failures.isEmpty() || projections.containsValue(total) ? "All " : "These ";
      text.add(which + kind() + "s together. " + Conclusion.outlook(total));
      text.addAll(total.fit.source.sentences(total));
    }
    return String.join("\n", text);
  }

  /** Admissions and beds on the last projected day, and Rt on the analysis date. */
  @Override
  public Table table() {
    String title = "The projections by " + kind();
    var rows = Tables.named(title, "region", "target", "date", "median", "lower95", "upper95");
    for (String region : names()) {
      Projection p = get(region);
      for (Target target : p.targets()) {
        LocalDate date = target == Target.RT ? p.origin() : p.end;
        rows.add(
            region, p.keyShown(target), date, p.countShown(p.scenarios().get(0), target, date));
      }
    }
    return rows.build();
  }

  /** Rt on the analysis date, in the first 25 regions. */
  @Override
  public Figure chart() {
    List<String> shown = names().stream().limit(25).toList();
    String some = shown.size() < names().size() ? ", in the first " + shown.size() : "";
    return Figure.byCategory("Rt on the analysis date" + some, kind(), Target.RT.unit(), shown)
        .intervals(
            "Rt",
            shown.stream().map(this::get).map(p -> p.quantiles(Target.RT).on(p.origin())).toList())
        .level("Rt = 1", 1);
  }

  /** Each note once, with the regions that it holds for. */
  @Override
  public List<Note> remarks() {
    var regionsByNote = new LinkedHashMap<Note, List<String>>();
    for (String name : names()) {
      get(name)
          .remarks()
          .forEach(note -> regionsByNote.computeIfAbsent(note, k -> new ArrayList<>()).add(name));
    }
    var notes = new ArrayList<>(failures);
    regionsByNote.forEach(
        (note, regions) -> {
          String where =
              regions.size() == projections.size()
                  ? "All " + kind() + "s"
                  : "In " + String.join(", ", regions);
          notes.add(new Note(note.kind(), note.topic(), where + ". " + note.text()));
        });
    return List.copyOf(notes);
  }

  /** The warnings. */
  @Override
  public List<String> notes() {
    return warnings();
  }
}
