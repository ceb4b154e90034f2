package org.wardcast.report;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.wardcast.core.Prediction;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Work;
import org.wardcast.data.Csv;
import org.wardcast.projection.Projection;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** The tables that every command writes. */
final class OutputTables {
  private static final List<String> LEVELS = Quantiles.LEVELS.stream().map(Csv::cell).toList();

  /** The rows of so many predictions are made at a time, on all cores. */
  private static final int BATCH = 32;

  private OutputTables() {}

  /** The rows of summary.csv, with Wardcast's version as the last. */
  static Table summary(Map<String, Object> figures) {
    var rows = Tables.named("Summary", "name", "value");
    figures.forEach(rows::add);
    String version = Report.class.getPackage().getImplementationVersion();
    return rows.add("version", Objects.requireNonNullElse(version, "unreleased")).build();
  }

  /** The rows of season.csv. */
  static Table seasons(Map<String, Projection> byRegion) {
    var rows = Tables.named("Season", "origin", "quantity", "level", "value", "region");
    byRegion.forEach(
        (region, projection) -> {
          for (var quantity : projection.season().quantiles().entrySet()) {
            for (int k = 0; k < LEVELS.size(); k++) {
              String value = Csv.cell(quantity.getValue().get(k));
              rows.add(projection.origin(), quantity.getKey(), LEVELS.get(k), value, region);
            }
          }
        });
    return byRegion.containsKey("") ? rows.build().removeColumns("region") : rows.build();
  }

  /** Writes quantiles.csv or weekly.csv row by row, as many regions make a million rows. */
  static void write(Map<String, List<Prediction>> byRegion, Path file) throws IOException {
    boolean regions = byRegion.keySet().stream().anyMatch(region -> !region.isEmpty());
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("origin,scenario,target,date,level,value" + (regions ? ",region\n" : "\n"));
      var pieces = new ArrayList<Supplier<String>>();
      byRegion.forEach(
          (region, predictions) -> {
            String end = regions ? "," + Csv.cell(region) + "\n" : "\n";
            predictions.forEach(p -> pieces.add(() -> rows(p, end)));
          });
      for (int first = 0; first < pieces.size(); first += BATCH) {
        var batch = pieces.subList(first, Math.min(pieces.size(), first + BATCH));
        for (String rows : Work.map("Writing the tables", batch.size(), k -> batch.get(k).get())) {
          out.write(rows);
        }
      }
    }
  }

  /** With about six significant digits. */
  private static String rows(Prediction p, String end) {
    var rows = new StringBuilder();
    String first = p.origin() + "," + Csv.cell(p.scenario()) + "," + p.target().key() + ",";
    for (LocalDate day : p.quantiles().dates()) {
      String start = first + day + ",";
      double[] q = p.quantiles().at(day);
      double decimals = 6 - Math.floor(Math.log10(Math.abs(q[q.length - 1])));
      double scale = Math.pow(10, Math.max(0, Math.min(12, decimals)));
      for (int k = 0; k < q.length; k++) {
        String value = Csv.cell(Math.rint(q[k] * scale) / scale);
        rows.append(start).append(LEVELS.get(k)).append(',').append(value).append(end);
      }
    }
    return rows.toString();
  }
}
