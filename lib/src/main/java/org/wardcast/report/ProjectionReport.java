package org.wardcast.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.wardcast.core.Prediction;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.projection.Fit;
import org.wardcast.projection.Projection;
import org.wardcast.projection.Regions;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** The report and files of a projection. */
public final class ProjectionReport {
  /** With more regions than this, the small charts have to do. */
  private static final int MOST_WITH_SECTIONS = 12;

  private ProjectionReport() {}

  /** The page with quantiles.csv, weekly.csv and summary.csv. */
  public static Report of(Projection projection) {
    Fit fit = projection.fit();
    List<Prediction> predictions = projection.predictions(); // first, as it uses every core
    var planning = new Planning(projection);
    String title = projection.title() + ", as of " + Text.date(projection.origin());
    var report = new Report(title, projection.summary()).withRemarks(projection.remarks());
    report.opensWith(planning::overview);
    report.section("Beds").withHtml(planning::sketches);
    report.section("By day and by week", planning.byDay(), planning.byWeek());
    if (projection.scenarios().size() > 1) {
      report.section("Scenarios compared", plain(whole(projection.averted())));
    }
    report.section(
        "Admissions and beds",
        "Lines are medians. Bands hold the counts that may be seen, chance included; very wide bands are cut off at the top.",
        projection.targets().stream()
            .filter(t -> t != Target.RT && t != Target.INFECTIONS)
            .map(projection::chart)
            .toList());
    season(report, projection);
    report.section(
        "Transmission",
        Text.format(
            "Rt is the number of people that one case infects. Above 1 the epidemic grows. Admissions say little about the last %d days, so there Rt mostly carries on from before.",
            fit.model().disease().windows().daysUntilSeen()),
        projection.chart(Target.RT));
    report.section("The fit", fit.summary(), fit.chart());
    if (projection.targets().contains(Target.INFECTIONS)) {
      report.section(
          "Transmission before and after fitting",
          "The contacts of each period give a first guess at transmission, which the fit corrects. \"R no immunity\" is what Rt would be if nobody were immune.",
          fit.model().chart(),
          plain(fit.model().table()));
    }
    if (!fit.candidates().isEmpty()) {
      report.section(
          "Parameters and change points", plain(fit.table()), plain(fit.candidates().first(10)));
    }
    projection.figures().forEach(report::withFigure);
    return report
        .withQuantiles("", predictions)
        .withWeekly("", weekly(projection))
        .withSeason("", projection);
  }

  /** One page for all regions, ranked by concern; the tables get a last column, region. */
  public static Report of(Regions regions) {
    var all = new LinkedHashMap<>(regions.withTotal());
    List<String> names = List.copyOf(all.keySet());
    List<Projection> projections = List.copyOf(all.values());
    var predictions =
        Work.map("Projecting regions", names.size(), r -> summarised(projections.get(r)));
    var ranking = new Ranking(regions);
    String title =
        "Projections by " + regions.kind() + ", as of " + Text.date(projections.get(0).origin());
    var report = new Report(title, regions.summary()).withRemarks(regions.remarks());
    report.opensWith(() -> ranking.table() + ranking.sketches());
    for (int r = 0; r < names.size(); r++) {
      String region = names.get(r);
      Projection one = projections.get(r);
      report.withWeekly(region, weekly(one)).withSeason(region, one);
      if (regions.names().contains(region)) { // a total that the file lacks is in weekly.csv alone
        report.withQuantiles(region, predictions.get(r));
      }
      for (var figure : one.figures().entrySet()) {
        boolean shared = figure.getKey().matches("seed|draws|method|sha256_.*");
        report.withFigure((shared ? "" : region + "/") + figure.getKey(), figure.getValue());
      }
      if (names.size() <= MOST_WITH_SECTIONS || !regions.parts().containsKey(region)) {
        report.section(region, one.summary().lines().toList(), one.chart());
      }
    }
    projections.stream()
        .filter(one -> !regions.parts().containsValue(one))
        .forEach(total -> season(report, total));
    return report;
  }

  /** Asks for all that the report needs of a region at once, as only a few keep their draws. */
  private static List<Prediction> summarised(Projection projection) {
    weekly(projection);
    projection.seasonIfKnown();
    projection.capacities().forEach(projection::chanceAbove);
    return projection.predictions();
  }

  private static void season(Report report, Projection projection) {
    projection
        .seasonIfKnown()
        .ifPresent(
            season ->
                report
                    .section("The season", season.summary(), season.chart())
                    .withRemarks(season.remarks()));
  }

  static List<Target> admissions(Projection projection) {
    return projection.targets().stream()
        .filter(target -> target == Target.ICU_ADMISSIONS || target == Target.HOSPITAL_ADMISSIONS)
        .toList();
  }

  private static List<Prediction> weekly(Projection projection) {
    var totals = new ArrayList<Prediction>();
    for (String scenario : projection.scenarios()) {
      for (Target target : admissions(projection)) {
        totals.add(
            new Prediction(
                projection.origin(), scenario, target, projection.weekly(scenario, target)));
      }
    }
    return totals;
  }

  private static Table whole(Table table) {
    for (var column : table.columnArray()) {
      if (column instanceof DoubleColumn numbers) {
        table.replaceColumn(numbers.name(), numbers.round().setName(numbers.name()));
      }
    }
    return table;
  }

  /** With headings in words. */
  private static Table plain(Table table) {
    for (var column : table.columnArray()) {
      String words =
          column
              .name()
              .replace("lower95", "95% from")
              .replace("upper95", "95% to")
              .replace('_', ' ');
      column.setName(Character.toUpperCase(words.charAt(0)) + words.substring(1));
    }
    return table;
  }
}
