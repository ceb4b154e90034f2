package org.wardcast.transmission;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;

/** Builds a vaccination programme from tables of uptake and effectiveness. */
final class VaccinationTables {
  private final ByAge population;
  private final List<TableRow> effectiveness;
  private final Map<String, DailySeries> variants;
  private final Set<String> notes = new LinkedHashSet<>();

  VaccinationTables(ByAge population, Reading effectiveness, Map<String, DailySeries> variants) {
    this.population = population;
    this.effectiveness = effectiveness.rows();
    this.variants = variants;
    List<String> known = effectiveness.has("variant") ? effectiveness.values("variant") : List.of();
    if (variants.isEmpty() && known.size() > 1) {
      throw InputException.of(
          "%s has the effectiveness against %s. Choose one variant.",
          effectiveness.source(), String.join(", ", known));
    }
  }

  Vaccination read(Reading uptake, ByAge finePopulation) {
    var rows = new TreeMap<Dose, NavigableMap<AgeBand, List<TableRow>>>();
    for (TableRow row : uptake.rows()) {
      Dose dose =
          new Dose(
              row.has("vaccine") ? row.text("vaccine") : onlyVaccine(),
              row.has("dose") ? row.count("dose") : 1);
      rows.computeIfAbsent(dose, d -> new TreeMap<>())
          .computeIfAbsent(row.ageBand("age_group"), b -> new ArrayList<>())
          .add(row);
    }
    var dates = new TreeSet<LocalDate>();
    uptake.rows().stream()
        .filter(row -> row.number("cumulative_share") > 0)
        .forEach(row -> dates.add(row.date("date")));
    var given = new TreeMap<Dose, AgeSeries>();
    var effects = new HashMap<Dose, Vaccination.Effect>();
    rows.forEach(
        (dose, bands) -> {
          if (bands.values().stream()
              .flatMap(List::stream)
              .anyMatch(row -> row.number("cumulative_share") > 0)) {
            ByAge persons = finePopulation.regroup(new AgeGroups(List.copyOf(bands.keySet())));
            double[][] doses =
                bands.entrySet().stream()
                    .map(
                        band ->
                            daily(
                                band.getValue(),
                                persons.get(band.getKey().toString()),
                                dates.first(),
                                dates.last()))
                    .toArray(double[][]::new);
            given.put(
                dose,
                AgeSeries.of("doses", persons.groups(), dates.first(), doses)
                    .regroup(population.groups()));
            effects.put(dose, effect(dose));
          }
        });
    return new Vaccination(population, given, effects, false, List.copyOf(notes));
  }

  private String onlyVaccine() {
    List<String> names = effectiveness.stream().map(row -> row.text("vaccine")).distinct().toList();
    if (names.size() != 1) {
      throw InputException.of(
          "The uptake names no vaccine, but the effectiveness has %s. Add a column vaccine, or keep one.",
          names);
    }
    return names.get(0);
  }

  /** A rise in the cumulative share is spread over the days since the row before. */
  private double[] daily(List<TableRow> rows, double persons, LocalDate first, LocalDate last) {
    double[] doses = new double[Dates.between(first, last) + 1];
    double reached = 0;
    int from = 0;
    for (TableRow row : rows) {
      int day = Math.min(doses.length - 1, Dates.between(first, row.date("date")));
      double rise = row.number("cumulative_share") - reached;
      if (rise < -1e-6) {
        notes.add(
            "Where the cumulative uptake falls, no doses are given until it is back at its earlier level.");
      }
      for (int t = from; rise > 0 && t <= day; t++) {
        doses[t] = rise * persons / (day - from + 1);
      }
      reached += Math.max(0, rise);
      from = Math.max(0, day + 1);
    }
    return doses;
  }

  /** The effectiveness against each variant, weighted by the variants' shares on the day. */
  private Vaccination.Effect effect(Dose dose) {
    List<String> names = variants.isEmpty() ? List.of("") : List.copyOf(variants.keySet());
    List<List<Effectiveness>> byVariant =
        names.stream()
            .map(
                name ->
                    population.groups().bands().stream()
                        .map(band -> lookUp(dose, name, band))
                        .toList())
            .toList();
    List<DailySeries> shares =
        names.stream()
            .map(
                name ->
                    variants.getOrDefault(
                        name, new DailySeries(name, LocalDate.EPOCH, new double[] {1})))
            .toList();
    return (group, date) -> {
      double infection = 0;
      double admission = 0;
      double total = 0;
      for (int v = 0; v < names.size(); v++) {
        double share = shares.get(v).nearest(date);
        infection += share * byVariant.get(v).get(group).againstInfection();
        admission += share * byVariant.get(v).get(group).againstAdmission();
        total += share;
      }
      return new Effectiveness(
          infection / total, admission / total, byVariant.get(0).get(group).delayDays());
    };
  }

  private Effectiveness lookUp(Dose dose, String variant, AgeBand band) {
    List<TableRow> rows =
        effectiveness.stream()
            .filter(
                row ->
                    row.text("vaccine").equalsIgnoreCase(dose.vaccine())
                        && row.count("dose") <= dose.number()
                        && row.has("ve_infection"))
            .filter(row -> !row.has("age_group") || row.ageBand("age_group").contains(band))
            .toList();
    if (rows.isEmpty()) {
      throw InputException.of(
          "The effectiveness has no row for %s at ages %s. Add one.", dose, band);
    }
    List<String> known =
        rows.stream().map(row -> row.text("variant").toLowerCase(Locale.ROOT)).distinct().toList();
    String wanted = variant.toLowerCase(Locale.ROOT);
    String used =
        known.contains(wanted) || known.size() == 1
            ? (known.size() == 1 ? known.get(0) : wanted)
            : "wildtype";
    if (!known.contains(used)) {
      throw InputException.unknown("effectiveness against the variant", variant, known);
    } else if (!used.equals(wanted) && !variant.isEmpty() && !used.isEmpty()) {
      notes.add(
          "Vaccines are taken to work against \""
              + variant
              + "\" as they do against "
              + used
              + ".");
    }
    TableRow row =
        rows.stream()
            .filter(r -> r.text("variant").equalsIgnoreCase(used))
            .max(Comparator.comparingInt(r -> r.count("dose")))
            .orElseThrow();
    if (row.count("dose") < dose.number()) {
      notes.add(
          "For "
              + dose
              + " no effectiveness is given: it restores that of dose "
              + row.count("dose")
              + ".");
    }
    double infection = row.number("ve_infection");
    double admission = row.has("ve_admission") ? row.number("ve_admission") : infection;
    if (admission < infection) {
      notes.add(
          "Where the effectiveness against admission is below that against infection it is raised to that: who is not infected is not admitted.");
    }
    return new Effectiveness(infection, Math.max(infection, admission), row.count("delay_days"));
  }
}
