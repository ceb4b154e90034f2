package org.wardcast.projection.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.data.Layouts;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;
import org.wardcast.hospital.Progression;
import org.wardcast.hospital.VaryingDelay;
import org.wardcast.numerics.Vectors;

/**
 * The part {@code hospital} of an analysis file: tables, or numbers written out. Between the dates
 * given, values lie on a straight line. What the file leaves out comes from the estimates if there
 * are any, else from the disease.
 */
record HospitalSection(
    Yaml hospital, InputFiles files, AgeGroups groups, Diseases diseases, Progression estimated) {
  private static final String[] DELAYS = {
    "onset_to_admission", "admission_to_icu", "ward_stay", "icu_stay", "ward_stay_after_icu"
  };

  Progression read() {
    hospital.only("severe", "severity_between", "probabilities", "delays", "incubation");
    Delay incubation = hospital.read("incubation", this::incubation).orElse(estimated.incubation());
    var byAge = new EnumMap<Interval, List<VaryingDelay>>(Interval.class);
    var everybody = AgeSeries.constant(ByAge.constant("p_admit", groups, 1));
    return new Progression(
        hospital.read("severe", this::severe).orElse(estimated.severe()),
        probability("p_admit").orElse(states(hospital, "p_icu") ? everybody : estimated.admitted()),
        probability("p_icu").orElse(estimated.icu()),
        probability("p_ward_after_icu").orElse(estimated.wardAfterIcu()),
        diseases.replaces(Interval.INCUBATION) ? diseases.asked().incubation() : incubation,
        delays(Interval.ONSET_TO_ADMISSION),
        forAllAges(Interval.ADMISSION_TO_ICU, byAge),
        forAllAges(Interval.WARD_STAY, byAge),
        forAllAges(Interval.ICU_STAY, byAge),
        forAllAges(Interval.WARD_STAY_AFTER_ICU, byAge),
        byAge,
        hospital.has("probabilities") ? probability("p_death").orElse(null) : estimated.death());
  }

  private ByAge severe(Yaml node) {
    ByAge p =
        node.isFile()
            ? files.read(node, Layouts.SEVERE_PROBABILITY).byAge("p_severe")
            : node.byAge("severe", groups);
    groups.requireSame(p.groups(), "the probability of severe disease");
    return p;
  }

  /** A delay for each age group. */
  private List<VaryingDelay> delays(Interval step) {
    Optional<List<VaryingDelay>> stated =
        hospital
            .find("delays")
            .filter(node -> node.isFile() || node.only(DELAYS).has(step.key()))
            .map(node -> stated(node, step.key()));
    return diseases.replaces(step)
        ? Collections.nCopies(groups.size(), VaryingDelay.of(diseases.asked(), step))
        : stated.orElse(estimated.delays(step));
  }

  /** A step that differs by age is put into {@code byAge}, and its groups' average is given. */
  private VaryingDelay forAllAges(Interval step, Map<Interval, List<VaryingDelay>> byAge) {
    List<VaryingDelay> delays = delays(step);
    if (delays.stream().distinct().count() == 1) {
      return delays.get(0);
    }
    byAge.put(step, delays);
    return new VaryingDelay(
        average(delays, VaryingDelay::mean), average(delays, VaryingDelay::size));
  }

  private static DailySeries average(
      List<VaryingDelay> all, Function<VaryingDelay, DailySeries> part) {
    DailySeries first = part.apply(all.get(0));
    return DailySeries.of(
        first.name(),
        first.start(),
        first.end(),
        date -> all.stream().mapToDouble(delay -> part.apply(delay).on(date)).sum() / all.size());
  }

  private Delay incubation(Yaml node) {
    if (!node.isFile()) {
      double shape = node.only("shape", "scale").get("shape").number();
      double scale = node.get("scale").number();
      if (!(shape > 0 && scale > 0)) {
        throw node.fault("the Weibull shape and scale must be above 0.");
      }
      return Delay.weibull(shape, scale, 100);
    }
    double[] p = byDays(files.read(node, Layouts.INCUBATION), "delay_days", "probability");
    double sum = Arrays.stream(p).sum();
    if (Math.abs(sum - 1) > 0.02) {
      throw node.fault("the probabilities add up to " + Text.number(sum) + ", not to 1.");
    }
    return new Delay(Arrays.stream(p).map(x -> x / Math.max(1, sum)).toArray());
  }

  /** A column as an array by the days in another; days without a row get 0. */
  static double[] byDays(Reading table, String days, String column) {
    double[] values =
        new double[table.rows().stream().mapToInt(row -> row.count(days)).max().orElse(0) + 1];
    table.rows().forEach(row -> values[row.count(days)] = row.number(column));
    return values;
  }

  /** Whether a file gives a probability that every table of probabilities has. */
  static boolean states(Yaml hospital, String name) {
    return hospital
        .find("probabilities")
        .filter(node -> node.isFile() || node.has(name))
        .isPresent();
  }

  private Optional<AgeSeries> probability(String name) {
    return hospital
        .find("probabilities")
        .flatMap(node -> node.within(() -> probability(node, name)));
  }

  private Optional<AgeSeries> probability(Yaml node, String name) {
    if (!node.isFile()) {
      node.only("p_admit", "p_icu", "p_ward_after_icu", "p_death");
      return node.find(name).map(value -> written(value, name, groups));
    }
    Reading table = files.read(node, Layouts.PROBABILITIES);
    boolean absent = name.equals("p_death") && !table.has(name);
    return absent ? Optional.empty() : Optional.of(fromRows(table.rows(), name, name));
  }

  private List<VaryingDelay> stated(Yaml node, String name) {
    AgeSeries mean;
    AgeSeries size;
    if (node.isFile()) {
      List<TableRow> rows = files.read(node, Layouts.DELAYS).rows();
      for (TableRow row : rows) {
        if (!List.of(DELAYS).contains(row.text("delay"))) {
          throw InputException.unknown("delay", row.text("delay"), List.of(DELAYS)).at(row.place());
        }
      }
      List<TableRow> own = rows.stream().filter(row -> row.text("delay").equals(name)).toList();
      mean = fromRows(own, "mean", name);
      size = fromRows(own, "size", name);
    } else if (node.get(name).isNumber()) {
      throw node.get(name)
          .fault(
              "write {mean: DAYS, size: 2}. A mean alone, as hospitals count it, goes under disease.");
    } else {
      Yaml one = node.get(name).only("mean", "size");
      mean = written(one.get("mean"), name, groups);
      size = written(one.get("size"), name, groups);
    }
    return IntStream.range(0, groups.size())
        .mapToObj(i -> new VaryingDelay(mean.get(i), size.get(i)))
        .toList();
  }

  private AgeSeries fromRows(List<TableRow> rows, String column, String name) {
    var byBand = new TreeMap<AgeBand, NavigableMap<LocalDate, Double>>();
    for (TableRow row : rows) {
      byBand
          .computeIfAbsent(row.ageBand("age_group"), band -> new TreeMap<>())
          .put(row.has("date") ? row.date("date") : LocalDate.EPOCH, row.number(column));
    }
    if (byBand.isEmpty()) {
      throw InputException.of("The table has no rows for %s. Add them.", name);
    } else if (byBand.keySet().equals(Set.of(AgeBand.ALL))) {
      return interpolated(
          name, groups, Collections.nCopies(groups.size(), byBand.firstEntry().getValue()));
    }
    groups.requireSame(new AgeGroups(List.copyOf(byBand.keySet())), name);
    return interpolated(name, groups, List.copyOf(byBand.values()));
  }

  /** A number, a list by age, or a map from dates to either. */
  static AgeSeries written(Yaml node, String name, AgeGroups groups) {
    Map<LocalDate, Yaml> dated = node.isMap() ? node.byDate() : Map.of(LocalDate.EPOCH, node);
    var byGroup = new ArrayList<NavigableMap<LocalDate, Double>>();
    for (int i = 0; i < groups.size(); i++) {
      byGroup.add(new TreeMap<>());
      for (var value : dated.entrySet()) {
        byGroup.get(i).put(value.getKey(), value.getValue().byAge(name, groups).get(i));
      }
    }
    return interpolated(name, groups, byGroup);
  }

  private static AgeSeries interpolated(
      String name, AgeGroups groups, List<NavigableMap<LocalDate, Double>> byGroup) {
    var dates = new TreeSet<LocalDate>();
    byGroup.forEach(known -> dates.addAll(known.keySet()));
    List<LocalDate> days = dates.first().datesUntil(dates.last().plusDays(1)).toList();
    double[][] daily =
        byGroup.stream()
            .map(known -> Vectors.each(days, day -> known.getOrDefault(day, Double.NaN)))
            .map(Vectors::interpolated)
            .toArray(double[][]::new);
    return AgeSeries.of(name, groups, dates.first(), daily);
  }
}
