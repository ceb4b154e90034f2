package org.wardcast.transmission;

import static org.wardcast.core.Note.Topic.VACCINATION;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.wardcast.core.Note;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;
import org.wardcast.numerics.Vectors;

/**
 * Tables of uptake and effectiveness. The doses are read once; a programme follows from them for
 * the variants known on any date.
 *
 * @hidden
 */
public final class VaccinationTables {
  private final ByAge population;
  private final Reading effectiveness;
  private final NavigableMap<Dose, AgeSeries> given = new TreeMap<>();
  private final Set<Note> uptakeNotes = new LinkedHashSet<>();

  /** The population is in bands that add up to those of the uptake as well as to the groups. */
  public VaccinationTables(
      Reading uptake, Reading effectiveness, ByAge finePopulation, AgeGroups groups) {
    if (!uptake.has("cumulative_share") || !effectiveness.has("ve_infection")) {
      throw InputException.of(
          "%s must hold vaccination uptake and %s vaccine effectiveness, but they were read as %s and %s.",
          uptake.source(), effectiveness.source(), uptake.layout(), effectiveness.layout());
    }
    population = finePopulation.regroup(groups);
    this.effectiveness = effectiveness;
    read(uptake, finePopulation);
  }

  /** With each variant's share of infections; none if the effectiveness is against one. */
  public Vaccination programme(Map<String, DailySeries> variants) {
    List<String> known = effectiveness.has("variant") ? effectiveness.values("variant") : List.of();
    if (variants.isEmpty() && known.size() > 1) {
      throw InputException.of(
          "%s has the effectiveness against %s. Choose one variant.",
          effectiveness.source(), String.join(", ", known));
    }
    var only = Map.of("", new DailySeries("share", LocalDate.EPOCH, new double[] {1}));
    var notes = new LinkedHashSet<>(uptakeNotes);
    var effects = new HashMap<Dose, Vaccination.Effect>();
    for (Dose dose : given.keySet()) {
      effects.put(dose, effect(dose, variants.isEmpty() ? only : variants, notes));
    }
    return new Vaccination(population, given, effects, false, List.copyOf(notes));
  }

  private void read(Reading uptake, ByAge finePopulation) {
    var dates = new TreeSet<LocalDate>();
    var rows = new TreeMap<Dose, NavigableMap<AgeBand, List<TableRow>>>();
    for (TableRow row : uptake.rows()) {
      Dose dose =
          new Dose(
              row.has("vaccine") ? row.text("vaccine") : onlyVaccine(),
              row.has("dose") ? row.count("dose") : 1);
      rows.computeIfAbsent(dose, d -> new TreeMap<>())
          .computeIfAbsent(row.ageBand("age_group"), b -> new ArrayList<>())
          .add(row);
      if (anyUptake(row)) {
        dates.add(row.date("date"));
      }
    }
    var reached = new TreeMap<String, Double>();
    for (var entry : rows.entrySet()) {
      NavigableMap<AgeBand, List<TableRow>> bands = entry.getValue();
      if (bands.values().stream().flatMap(List::stream).anyMatch(VaccinationTables::anyUptake)) {
        ByAge persons = finePopulation.regroup(new AgeGroups(List.copyOf(bands.keySet())));
        List<List<TableRow>> byBand = List.copyOf(bands.values());
        double[][] doses = new double[bands.size()][];
        Arrays.setAll(
            doses, i -> daily(byBand.get(i), persons.get(i), dates.first(), dates.last()));
        for (int i = 0; i < doses.length; i++) {
          String who =
              "dose " + entry.getKey().number() + " at ages " + persons.groups().labels().get(i);
          reached.merge(who, Vectors.sum(doses[i]) / persons.get(i), Double::sum);
        }
        AgeSeries byAge = AgeSeries.of("doses", persons.groups(), dates.first(), doses);
        given.put(entry.getKey(), byAge.regroup(population.groups()));
      }
    }
    reached
        .values()
        .removeIf(share -> !(share > 1.005)); // rounded shares may add up to a little more
    if (!reached.isEmpty()) {
      uptakeNotes.add(
          VACCINATION.warning(
              "Over all vaccines, the uptake is above 100%% for %s. So nobody there is left unvaccinated, and the protection is probably too high. Give each vaccine's own share of the whole age group, without a row for their total, and divide by the population that the register covers.",
              String.join(", ", reached.keySet())));
    }
  }

  private static boolean anyUptake(TableRow row) {
    return row.number("cumulative_share") > 0;
  }

  private String onlyVaccine() {
    List<String> names =
        effectiveness.rows().stream().map(row -> row.text("vaccine")).distinct().toList();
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
        uptakeNotes.add(
            VACCINATION.assumption(
                "Where the cumulative uptake falls, no doses are given until it is back at its earlier level."));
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
  private Vaccination.Effect effect(Dose dose, Map<String, DailySeries> variants, Set<Note> notes) {
    List<String> names = List.copyOf(variants.keySet());
    List<DailySeries> shares = List.copyOf(variants.values());
    List<AgeBand> bands = population.groups().bands();
    List<List<Effectiveness>> byVariant =
        names.stream()
            .map(name -> bands.stream().map(b -> lookUp(dose, name, b, notes)).toList())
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

  private Effectiveness lookUp(Dose dose, String variant, AgeBand band, Set<Note> notes) {
    List<TableRow> rows =
        effectiveness.rows().stream()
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
    String used = known.size() == 1 ? known.get(0) : known.contains(wanted) ? wanted : "wildtype";
    if (!known.contains(used)) {
      throw InputException.unknown("effectiveness against the variant", variant, known);
    } else if (!used.equals(wanted) && !variant.isEmpty() && !used.isEmpty()) {
      notes.add(
          VACCINATION.assumption(
              "Vaccines are taken to work against \"%s\" as they do against %s.", variant, used));
    }
    TableRow row =
        rows.stream()
            .filter(r -> r.text("variant").equalsIgnoreCase(used))
            .max(Comparator.comparingInt(r -> r.count("dose")))
            .orElseThrow();
    if (row.count("dose") < dose.number()) {
      notes.add(
          VACCINATION.assumption(
              "For %s no effectiveness is given: it restores that of dose %d.",
              dose, row.count("dose")));
    }
    double infection = row.number("ve_infection");
    double admission = row.has("ve_admission") ? row.number("ve_admission") : infection;
    if (admission < infection) {
      notes.add(
          VACCINATION.assumption(
              "Where the effectiveness against admission is below that against infection it is raised to that: who is not infected is not admitted."));
    }
    return new Effectiveness(infection, Math.max(infection, admission), row.count("delay_days"));
  }
}
