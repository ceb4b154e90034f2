package org.wardcast.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.projection.Fit;
import org.wardcast.projection.Projection;
import org.wardcast.projection.Regions;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The report and files of a projection. */
public final class ProjectionReport {
  private ProjectionReport() {}

  /** The page with quantiles.csv and summary.csv. */
  public static Report of(Projection projection) {
    Fit fit = projection.fit();
    Report report =
        Report.of(
                projection.title() + ", as of " + Text.date(projection.origin()),
                projection.summary(),
                projection.notes())
            .withQuantiles(projection.predictions())
            .withSummary(projection.figures())
            .section(
                "Admissions and beds",
                Stream.concat(
                        Stream.of(
                            "Lines are medians. Bands hold the counts that may be seen, chance included; very wide bands are cut off at the top."),
                        projection.targets().stream()
                            .filter(t -> t != Target.RT && t != Target.INFECTIONS)
                            .map(projection::chart))
                    .toArray())
            .section(
                "Transmission",
                "Rt is the number of people that one case infects. Above 1 the epidemic grows. Admissions say little about the last ten days, so there Rt mostly carries on from before.",
                projection.chart(Target.RT));
    var tables = new ArrayList<Object>(projection.capacities());
    tables.add(
        projection.peak(
            projection.targets().contains(Target.ICU_OCCUPANCY)
                ? Target.ICU_OCCUPANCY
                : Target.HOSPITAL_OCCUPANCY));
    if (projection.scenarios().size() > 1) {
      tables.add(projection.averted());
    }
    tables.add(projection.table());
    report =
        report
            .section("In numbers", tables.toArray())
            .section("The fit", fit.summary(), fit.chart());
    if (projection.targets().contains(Target.INFECTIONS)) {
      report =
          report.section(
              "Transmission before and after fitting",
              "The contacts of each period give a first guess at transmission, which the fit corrects. r_no_immunity is what Rt would be if nobody were immune.",
              fit.model().chart(),
              fit.model().table());
    }
    if (!fit.candidates().isEmpty()) {
      report =
          report.section("Parameters and change points", fit.table(), fit.candidates().first(10));
    }
    return report.section("Data and assumptions", projection.assumptions());
  }

  /** One page for all regions; quantiles.csv gets a last column, region. */
  public static Report of(Regions regions) {
    Report report =
        Report.of("Projections by region", regions.summary(), regions.notes())
            .section("All regions", regions.chart(), regions.table());
    var assumed = new LinkedHashMap<String, List<String>>();
    regions.names().forEach(region -> assumed.put(region, regions.get(region).assumptions()));
    var common = new ArrayList<>(assumed.values().iterator().next());
    assumed.values().forEach(common::retainAll);
    var figures = new LinkedHashMap<String, Object>();
    for (var own : assumed.entrySet()) {
      String region = own.getKey();
      Projection one = regions.get(region);
      report =
          report.section(
              region,
              one.summary(),
              one.chart(),
              own.getValue().stream().filter(a -> !common.contains(a)).toList());
      one.figures()
          .forEach(
              (name, value) ->
                  figures.put(
                      name.matches("seed|draws|method|sha256_.*") ? name : region + "/" + name,
                      value));
    }
    return report
        .section("Data and assumptions", common)
        .withSummary(figures)
        .withFile(
            "quantiles.csv",
            () ->
                regions.names().stream()
                    .map(
                        region -> {
                          Table table = Report.quantiles(regions.get(region).predictions());
                          return table.addColumns(
                              StringColumn.create(
                                  "region", Collections.nCopies(table.rowCount(), region)));
                        })
                    .reduce(Table::append)
                    .orElseThrow());
  }
}
