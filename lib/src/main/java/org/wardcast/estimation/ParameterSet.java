package org.wardcast.estimation;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.GenerationInterval;
import org.wardcast.hospital.Progression;
import org.wardcast.hospital.VaryingDelay;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * Everything that a model needs besides contacts and transmissibility.
 *
 * @param icuReporting its {@code cumulative(d)} is the share on record of the ICU admissions d days
 *     before the analysis date
 * @param hospitalReporting the same for hospital admissions
 * @param stageRate per day; the mean generation interval is 3.5 / stageRate
 * @param susceptibility relative; it serves as infectivity too
 */
public record ParameterSet(
    Progression progression,
    Delay icuReporting,
    Delay hospitalReporting,
    double stageRate,
    ByAge susceptibility) {
  /** The parameters as the tables that an analysis file can name, by file name. */
  Map<String, Table> tables() {
    var tables = new LinkedHashMap<String, Table>();
    tables.put(
        "severe-probability.csv",
        Tables.of(new ByAge("p_severe", susceptibility.groups(), progression.severe().values())));
    tables.put(
        "susceptibility.csv",
        Tables.of(
            new ByAge(
                "relative_susceptibility", susceptibility.groups(), susceptibility.values())));
    tables.put("probabilities.csv", probabilities());
    tables.put("delays.csv", delays());
    var reporting = Tables.named("Reporting", "days_before_analysis", "icu", "hospital");
    IntStream.rangeClosed(0, Math.max(icuReporting.maxDays(), hospitalReporting.maxDays()))
        .forEach(
            d ->
                reporting.add(
                    d,
                    Math.min(1, icuReporting.cumulative(d)),
                    Math.min(1, hospitalReporting.cumulative(d))));
    tables.put("reporting-probability.csv", reporting.build());
    var incubation = Tables.named("Incubation period", "delay_days", "probability");
    IntStream.rangeClosed(0, progression.incubation().maxDays())
        .forEach(d -> incubation.add(d, progression.incubation().probability(d)));
    tables.put("incubation.csv", incubation.build());
    var interval = GenerationInterval.ofStages(stageRate);
    var weights = Tables.named("Generation interval", "lag", "weight");
    IntStream.rangeClosed(1, interval.maxDays())
        .forEach(lag -> weights.add(lag, interval.weight(lag)));
    tables.put("generation-interval.csv", weights.build());
    return tables;
  }

  private Table probabilities() {
    var rows =
        Tables.named("Probabilities", "date", "age_group", "p_admit", "p_icu", "p_ward_after_icu");
    List<String> labels = susceptibility.groups().labels();
    for (LocalDate date :
        dates(
            progression.admitted().get(0),
            progression.icu().get(0),
            progression.wardAfterIcu().get(0))) {
      for (int a = 0; a < labels.size(); a++) {
        rows.add(
            date,
            labels.get(a),
            progression.admitted().get(a).nearest(date),
            progression.icu().get(a).nearest(date),
            progression.wardAfterIcu().get(a).nearest(date));
      }
    }
    return rows.build();
  }

  private Table delays() {
    var rows = Tables.named("Delays", "delay", "age_group", "date", "mean", "size");
    List<String> labels = susceptibility.groups().labels();
    for (int a = 0; a < labels.size(); a++) {
      add(rows, "onset_to_admission", labels.get(a), progression.onsetToAdmission().get(a));
    }
    add(rows, "admission_to_icu", "all", progression.admissionToIcu());
    add(rows, "ward_stay", "all", progression.wardStay());
    add(rows, "icu_stay", "all", progression.icuStay());
    add(rows, "ward_stay_after_icu", "all", progression.wardStayAfterIcu());
    return rows.build();
  }

  private static void add(Tables.Builder rows, String name, String ages, VaryingDelay delay) {
    dates(delay.mean(), delay.size())
        .forEach(
            date ->
                rows.add(name, ages, date, delay.mean().nearest(date), delay.size().nearest(date)));
  }

  /** The dates on which any of these changes; a series of one day is a constant. */
  private static List<LocalDate> dates(DailySeries... series) {
    var varying = Arrays.stream(series).filter(s -> s.days() > 1).toList();
    LocalDate first =
        varying.stream().map(DailySeries::start).reduce(Dates::min).orElse(series[0].start());
    return first
        .datesUntil(varying.stream().map(DailySeries::end).reduce(first, Dates::max).plusDays(1))
        .toList();
  }

  @Override
  public String toString() {
    return "Parameters for ages " + susceptibility.groups();
  }
}
