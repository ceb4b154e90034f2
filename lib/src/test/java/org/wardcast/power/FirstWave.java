package org.wardcast.power;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.wardcast.Shared;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Rng;

/** The Dutch first wave, as van den Broek analysed it, and the reference values for it. */
final class FirstWave {
  private FirstWave() {}

  static List<Map<String, String>> rows(String file) {
    return Shared.csv("reference/reproductive-power/" + file + ".csv");
  }

  /** The series and window that a row of reference values names. */
  static ReproductivePower of(Map<String, String> row) {
    double[] counts =
        rows("nl-first-wave").stream().mapToDouble(day -> number(day, row.get("series"))).toArray();
    var power =
        ReproductivePower.of(new DailySeries(row.get("series"), LocalDate.of(2020, 2, 27), counts));
    return row.get("window").equals("all") ? power.withAllEarlierCases() : power;
  }

  static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  /** The rows of a file that agree in these columns, group by group. */
  static Collection<List<Map<String, String>>> groups(String file, String... columns) {
    return rows(file).stream()
        .collect(Collectors.groupingBy(row -> Arrays.stream(columns).map(row::get).toList()))
        .values();
  }

  /** A birth process with a window of 14 days and this power on each day, after 14 days of 50. */
  static DailySeries simulate(double[] power, double extraVariance, Rng rng) {
    double[] z = new double[power.length + 14];
    Arrays.fill(z, 0, 14, 50);
    for (int t = 14; t < z.length; t++) {
      double y = Arrays.stream(z, t - 14, t).sum();
      double mean = y * power[t - 14] / (1 - power[t - 14]);
      z[t] = rng.negativeBinomial(mean, extraVariance == 0 ? y : mean / extraVariance);
    }
    return new DailySeries("cases", LocalDate.of(2020, 1, 1), z);
  }
}
