package org.wardcast.transmission;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** A vaccination programme: doses by day, age, vaccine and dose number, and what each does. */
public final class Vaccination extends AbstractResult {
  /** The effectiveness of one dose by age group and date. */
  @FunctionalInterface
  interface Effect {
    Effectiveness on(int group, LocalDate date);
  }

  private final ByAge population;

  /** Doses per day. */
  final NavigableMap<Dose, AgeSeries> given;

  private final Map<Dose, Effect> effects;
  final boolean straightToImmune;
  private final List<Note> remarks;
  final LocalDate firstDate;
  private final LocalDate lastDate;

  Vaccination(
      ByAge population,
      NavigableMap<Dose, AgeSeries> given,
      Map<Dose, Effect> effects,
      boolean straightToImmune,
      List<Note> remarks) {
    this.population = population;
    this.given = given;
    this.effects = effects;
    this.straightToImmune = straightToImmune;
    this.remarks = List.copyOf(remarks);
    List<DailySeries> series = given.values().stream().map(doses -> doses.get(0)).toList();
    firstDate = series.stream().map(DailySeries::start).reduce(LocalDate.MAX, Dates::min);
    lastDate = series.stream().map(DailySeries::end).reduce(LocalDate.MIN, Dates::max);
  }

  /**
   * From tables of cumulative uptake and of effectiveness. Without effectiveness for a later dose,
   * that dose restores the protection of the last one that has it.
   *
   * @param finePopulation in bands that add up to those of the uptake as well as to {@code groups}
   * @param variantShares each variant's share of infections, if the effectiveness differs by
   *     variant
   */
  public static Vaccination of(
      Reading uptake,
      Reading effectiveness,
      ByAge finePopulation,
      AgeGroups groups,
      Map<String, DailySeries> variantShares) {
    return new VaccinationTables(uptake, effectiveness, finePopulation, groups)
        .programme(variantShares);
  }

  /** A programme without doses, to add campaigns to. */
  public static Vaccination none(ByAge population) {
    return new Vaccination(population, new TreeMap<>(), Map.of(), false, List.of());
  }

  /**
   * Adds a campaign that gives so many doses a day from a date, oldest first, until a share of
   * everybody from an age on has had it. A booster is a campaign with dose number 3.
   */
  public Vaccination withCampaign(
      String vaccine,
      int dose,
      Effectiveness effectiveness,
      String from,
      double dosesPerDay,
      double uptake,
      int fromAge) {
    var key = new Dose(vaccine, dose);
    if (given.containsKey(key)) {
      throw InputException.of(
          "The programme already has %s. Give the campaign another vaccine name or dose number.",
          key);
    }
    List<AgeBand> bands = population.groups().bands();
    double[] quota = new double[bands.size()];
    Arrays.setAll(quota, i -> bands.get(i).from() >= fromAge ? uptake * population.get(i) : 0);
    double days = Math.ceil(Arrays.stream(quota).sum() / dosesPerDay);
    if (bands.stream().noneMatch(b -> b.from() == fromAge)) {
      throw InputException.of(
          "A campaign cannot start at age %d. Choose an age at which a group starts: %s.",
          fromAge, population.groups());
    } else if (!(uptake > 0 && uptake <= 1 && days >= 1 && days <= 3650)) {
      throw InputException.of(
          "A campaign needs an uptake above 0 and up to 1, and enough doses to finish within ten years; not %s and %s a day.",
          uptake, dosesPerDay);
    }
    double[][] doses = new double[quota.length][(int) days];
    for (int t = 0; t < days; t++) {
      allocate(dosesPerDay, quota, true, doses, t);
    }
    var more = new TreeMap<>(given);
    more.put(key, AgeSeries.of("doses", population.groups(), Dates.parse(from), doses));
    var moreEffects = new HashMap<>(effects);
    moreEffects.put(key, (group, date) -> effectiveness);
    return new Vaccination(population, more, moreEffects, straightToImmune, remarks);
  }

  /** The same doses each day and the same final uptake, but the oldest groups are served first. */
  public Vaccination oldestFirst() {
    return reordered(true);
  }

  /** The same doses each day and the same final uptake, but the youngest are served first. */
  public Vaccination youngestFirst() {
    return reordered(false);
  }

  private Vaccination reordered(boolean oldestFirst) {
    var changed = new TreeMap<Dose, AgeSeries>();
    for (int number : given.keySet().stream().map(Dose::number).distinct().toList()) {
      List<Dose> same = given.keySet().stream().filter(dose -> dose.number() == number).toList();
      int days = Dates.between(firstDate, lastDate) + 1;
      double[] quota = new double[population.groups().size()];
      Arrays.setAll(
          quota, i -> same.stream().mapToDouble(dose -> doses(dose).get(i).total()).sum());
      List<DailySeries> supply = same.stream().map(dose -> doses(dose).total()).toList();
      double[][][] doses = new double[same.size()][quota.length][days];
      for (int t = 0; t < days; t++) {
        LocalDate date = firstDate.plusDays(t);
        for (int k = 0; k < same.size(); k++) {
          double today = supply.get(k).covers(date) ? supply.get(k).on(date) : 0;
          allocate(today, quota, oldestFirst, doses[k], t);
        }
      }
      for (int k = 0; k < same.size(); k++) {
        changed.put(same.get(k), AgeSeries.of("doses", population.groups(), firstDate, doses[k]));
      }
    }
    return new Vaccination(population, changed, effects, straightToImmune, remarks);
  }

  private static void allocate(
      double supply, double[] quota, boolean oldestFirst, double[][] doses, int day) {
    double left = supply;
    for (int k = 0; k < quota.length; k++) {
      int i = oldestFirst ? quota.length - 1 - k : k;
      doses[i][day] = Math.min(left, quota[i]);
      quota[i] -= doses[i][day];
      left -= doses[i][day];
    }
  }

  /** RIVM's version of April 2021: the protected go from S straight to R, and there is no R_H. */
  public Vaccination straightToImmune() {
    return new Vaccination(population, given, effects, true, remarks);
  }

  /** The persons in each age group. */
  public ByAge population() {
    return population;
  }

  Effectiveness effectiveness(Dose dose, int group, LocalDate date) {
    Effectiveness e = Objects.requireNonNull(effects.get(dose)).on(group, date);
    return straightToImmune
        ? new Effectiveness(e.againstInfection(), e.againstInfection(), e.delayDays())
        : e;
  }

  AgeSeries doses(Dose dose) {
    return Objects.requireNonNull(given.get(dose));
  }

  @Override
  public String summary() {
    return given.isEmpty()
        ? "No doses are given."
        : Text.format(
            "%s doses are given from %s to %s.",
            Text.number(doses()), Text.date(firstDate), Text.date(lastDate));
  }

  private double doses() {
    return given.values().stream().mapToDouble(s -> s.total().total()).sum();
  }

  /** Each dose with its number, and its effectiveness in the oldest group on the last day. */
  @Override
  public Table table() {
    Function<Dose, Effectiveness> last =
        dose -> effectiveness(dose, population.groups().size() - 1, lastDate);
    return Tables.over("Doses", given.keySet())
        .column("vaccine", Dose::vaccine)
        .column("dose", Dose::number)
        .column("given", dose -> doses(dose).total().total())
        .column("against_infection", last.andThen(Effectiveness::againstInfection))
        .column("against_admission", last.andThen(Effectiveness::againstAdmission))
        .column("delay_days", last.andThen(Effectiveness::delayDays))
        .table();
  }

  /** The share of each age group that has had a first dose. */
  @Override
  public Figure chart() {
    Figure figure = Figure.overTime("First doses by age", "share of the age group");
    for (int i = 0; i < population.groups().size() && !given.isEmpty(); i++) {
      double[] share = new double[Dates.between(firstDate, lastDate) + 1];
      for (Dose dose : given.keySet()) {
        DailySeries daily = doses(dose).get(i);
        for (int t = 0; dose.number() == 1 && t < daily.days(); t++) {
          share[Dates.between(firstDate, daily.start()) + t] += daily.get(t) / population.get(i);
        }
      }
      Arrays.parallelPrefix(share, Double::sum);
      figure =
          figure.line(
              population.groups().labels().get(i), new DailySeries("uptake", firstDate, share));
    }
    return figure;
  }

  @Override
  public List<Note> remarks() {
    double unplaced = 0;
    for (int i = 0; i < population.groups().size() && !given.isEmpty(); i++) {
      var cohorts = new Cohorts(this, i);
      firstDate.datesUntil(lastDate.plusDays(60)).forEach(date -> cohorts.pass(date, Waning.NONE));
      unplaced += cohorts.unplaced * population.get(i);
    }
    var notes = new ArrayList<>(remarks);
    if (unplaced >= 1) {
      Note.Kind kind = unplaced > 0.05 * doses() ? Note.Kind.WARNING : Note.Kind.CLEANING;
      String why =
          " doses have no effect, because nobody in their age group was waiting for that dose.";
      notes.add(new Note(kind, Note.Topic.VACCINATION, Text.number(unplaced, 1) + why));
    }
    return notes;
  }
}
